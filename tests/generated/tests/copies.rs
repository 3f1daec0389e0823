//! A copy of a well-known type has that type's JSON form, whatever its file is called.

use rs_hpp::{Arena, BorrowingMessage, Error, ErrorKind, OwningMessage, binary, json};

mod pb {
    rs_hpp::include_protos!("copies");
}

mod raw {
    rs_hpp::include_protos!("raw-copies");
}

const JSON: &str = concat!(
    r#"{"at":"1970-01-01T00:00:07.250Z","laps":["-1.500s"],"#,
    r#""detail":{"@type":"t/google.protobuf.Duration","value":"3s"},"mask":"a.bC,d","note":"n","#,
    r#""extra":{"k":[1,null,{}]},"nothing":null,"odd":{"value":true}}"#,
);

fn agrees_with_the_schema<'a, O: OwningMessage, B: BorrowingMessage<'a>>(
    arena: &'a Arena,
) -> Result<(), Error> {
    let mut expected = Vec::new();
    json::to_binary(pb::schema().message("Report").unwrap(), JSON.as_bytes(), &mut expected)?;
    let (owned, view): (O, B) = (json::from_str(JSON)?, json::from_str_in(JSON, arena)?);
    assert_eq!([binary::to_vec(&owned)?, binary::to_vec(&view)?], [&expected[..]; 2]);
    assert_eq!([json::to_string(&owned)?, json::to_string(&view)?], [JSON; 2]);
    Ok(())
}

#[test]
fn every_form_is_read_and_written() -> Result<(), Error> {
    let arena = Arena::new();
    agrees_with_the_schema::<pb::owning::Report, pb::borrowing::Report>(&arena)?;
    agrees_with_the_schema::<raw::owning::Report, raw::borrowing::Report>(&arena)
}

#[test]
fn a_copy_keeps_its_own_fields() -> Result<(), Error> {
    let at: pb::owning::google::protobuf::Timestamp = json::from_str(r#""1970-01-01T00:00:07Z""#)?;
    assert_eq!(at.secs, 7);
    Ok(())
}

#[test]
fn bytes_in_place_of_text_are_checked() {
    use raw::borrowing::google::protobuf::{Any, FieldMask};

    let mask = json::to_string(&FieldMask { paths: &[b"\xff"], ..FieldMask::DEFAULT });
    let any = json::to_string(&Any { r#type: b"\xff", ..Any::DEFAULT });
    assert_eq!([mask, any].map(|json| json.unwrap_err().kind()), [ErrorKind::InvalidUtf8; 2]);
}
