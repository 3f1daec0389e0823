//! `redact(true)` in JSON and text, on every path.

use rs_hpp::owning::google::protobuf::FileDescriptorSet;
use rs_hpp::reflect::{DynamicMessage, Schema};
use rs_hpp::{Arena, Error, binary, json, text};

mod pb {
    rs_hpp::include_protos!("vault");
}

use pb::owning::vault;

const SECRETS: &str =
    r#"pin: "s" codes: "s" keys { key: "s" value: "s" } phrase: "s" [vault.token]: "s""#;

fn nested(fields: &str) -> Result<vault::Box, Error> {
    text::from_str(&format!(
        r#"label: "a" {fields} boxes {{ label: "b" {fields} }} [vault.spare] {{ label: "c" {fields} }}
        any {{ [type.googleapis.com/vault.Box] {{ label: "d" {fields} }} }}"#
    ))
}

#[test]
fn every_path_leaves_out_the_same_fields() -> Result<(), Error> {
    let (full, public, arena) = (nested(SECRETS)?, nested("")?, Arena::new());
    let view: pb::borrowing::vault::Box = arena.view(&full);
    let (ty, bytes) = (pb::schema().message("vault.Box").unwrap(), binary::to_vec(&full)?);
    macro_rules! check {
        ($plain:expr) => {
            let (expected, options) = ($plain.to_string(&public)?, $plain.redact(true));
            let mut transcoded = Vec::new();
            options.from_binary(ty, &bytes, &mut transcoded)?;
            assert_eq!(options.to_string(&full)?, expected);
            assert_eq!(options.to_string(&view)?, expected);
            assert_eq!(transcoded, expected.as_bytes());
            assert_ne!($plain.to_string(&full)?, expected);
        };
    }
    check!(json::WriteOptions::new());
    check!(json::WriteOptions::new().pretty(true));
    check!(text::WriteOptions::new());

    let defaults = json::WriteOptions::new().default_values(true).redact(true);
    assert_eq!(defaults.to_string(&vault::Box::DEFAULT)?, r#"{"boxes":[]}"#);
    assert!(!format!("{full:?}").contains(r#""s""#));
    Ok(())
}

#[test]
fn a_field_is_left_out_if_either_schema_redacts_it() -> Result<(), Error> {
    let mut set: FileDescriptorSet = binary::from_slice(&pb::schema().to_descriptor_set()?)?;
    let file = set.file.iter_mut().find(|file| file.name() == "vault.proto").unwrap();
    for field in file.message_type[0].field.iter_mut().chain(&mut file.extension) {
        field.options.get_or_insert_default().debug_redact = Some(field.name() == "label");
    }
    let (other, full) = (Schema::from_descriptor_set(&binary::to_vec(&set)?)?, nested(SECRETS)?);
    assert_eq!(
        json::WriteOptions::new().redact(true).schema(&other).to_string(&full)?,
        r#"{"boxes":[{}],"any":{"@type":"type.googleapis.com/vault.Box"},"[vault.spare]":{}}"#
    );
    let text = text::WriteOptions::new().redact(true).schema(&other).to_string(&full)?;
    assert!(text.contains("vault.Box]") && !text.contains('"'), "{text}");
    Ok(())
}

#[test]
fn a_redacted_message_may_lack_required_fields() -> Result<(), Error> {
    let message = vault::Box { lock: Some(vault::Lock::DEFAULT), ..vault::Box::DEFAULT };
    let dynamic = DynamicMessage::from_message(&message)?;
    let (json, text) =
        (json::WriteOptions::new().redact(true), text::WriteOptions::new().redact(true));
    assert_eq!([json.to_string(&message)?, json.to_string(&dynamic)?], ["{}"; 2]);
    assert_eq!([text.to_string(&message)?, text.to_string(&dynamic)?], [""; 2]);

    let (lock, dynamic) =
        (vault::Lock::DEFAULT, DynamicMessage::from_message(&vault::Lock::DEFAULT)?);
    for shown in [text.to_string(&lock), text.to_string(&dynamic), json.to_string(&dynamic)] {
        assert_eq!(shown.unwrap_err().path(), "turns");
    }
    Ok(())
}

#[test]
fn text_leaves_out_what_the_schema_cannot_see_into() -> Result<(), Error> {
    let mut message: vault::Box = text::from_str(r#"any { type_url: "x/newer.Type" value: "s" }"#)?;
    binary::merge(&mut message, b"\x4a\x01s")?;
    let options = text::WriteOptions::new().single_line(true).unknown_fields(true);
    assert_eq!(options.to_string(&message)?.matches(r#""s""#).count(), 2);
    assert_eq!(options.redact(true).to_string(&message)?, r#"any { type_url: "x/newer.Type" }"#);
    Ok(())
}

#[test]
fn an_error_hides_the_keys_in_a_redacted_field() {
    fn check<M: rs_hpp::OwningMessage>(text: &str, expected: &str) {
        let ty = pb::schema().message(M::FULL_NAME).unwrap();
        let typed = json::from_str::<M>(text).unwrap_err();
        let transcoded = json::to_binary(ty, text.as_bytes(), &mut Vec::new()).unwrap_err();
        assert_eq!([typed.path(), transcoded.path()], [expected; 2]);
    }
    check::<vault::Ring>(
        r#"{"rings": {"a": {"tokens": {"SECRET": []}}}}"#,
        "rings.a.tokens.REDACTED",
    );
    check::<vault::Ring>(r#"{"rings": {"tokens": {"rings": {"b": 1}}}}"#, "rings.tokens.rings.b");
    check::<vault::Ring>(r#"{"claims": {"SECRET": [{"S": x}]}}"#, "claims.REDACTED[0].REDACTED");
    check::<vault::Box>(r#"{"lock": {"turns": []}}"#, "lock.turns");
    let in_any = r#"{"any": {"@type": "a/vault.Box", "keys": {"SECRET": 1}}}"#;
    check::<vault::Box>(in_any, "any.keys.REDACTED");

    let mut ring: vault::Ring = json::from_str(r#"{"claims": {"SECRET": 1}}"#).unwrap();
    ring.claims.as_mut().unwrap().fields.values_mut().for_each(|value| value.kind = None);
    assert_eq!(json::to_vec(&ring).unwrap_err().path(), "claims.REDACTED");
}
