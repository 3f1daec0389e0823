//! Messages as values: merging, sharing, `Any`, times, and conversions.

use bytes::{Buf, Bytes, BytesMut};
use rs_hpp::owning::google::protobuf::{self, Duration, Timestamp};
use rs_hpp::{Arena, ErrorKind, any, binary, json, json_core};
use rs_hpp_runtime_tests::pb::{borrowing, owning};
use rs_hpp_runtime_tests::random::{Content, sample};
use rs_hpp_runtime_tests::{TREE, hex};
use std::time::{self, SystemTime, UNIX_EPOCH};

#[test]
fn merging_is_reading_one_input_after_another_and_changes_no_copy() {
    for seed in 0..60 {
        let inputs = [0, 100, 200]
            .map(|part| sample(TREE.ty(), Content::Unknown, seed + part).scrambled.concat());
        let arena = Arena::new();
        let (mut owned, mut borrowed) =
            (owning::modern::Tree::DEFAULT, borrowing::modern::Tree::DEFAULT);
        let mut copies = Vec::new();
        for (index, input) in inputs.iter().enumerate() {
            binary::merge(&mut owned, input).unwrap();
            binary::merge_in(&mut borrowed, input, &arena).unwrap();
            // A sibling that grows the same lists must not write over this one's.
            binary::merge_in(
                &mut copies.last().map_or(borrowed, |(copy, _)| *copy),
                &inputs[0],
                &arena,
            )
            .unwrap();

            let mut expected = Vec::new();
            binary::canonicalize(TREE.ty(), &inputs[..=index].concat(), &mut expected).unwrap();
            assert!(binary::to_vec(&owned).unwrap() == expected, "seed {seed}");
            copies.push((borrowed, expected));
        }
        for (copy, expected) in copies {
            assert!(binary::to_vec(&copy).unwrap() == expected, "seed {seed}");
        }
    }
}

#[test]
fn a_failed_merge_leaves_a_borrowing_message_as_it_was() {
    let (arena, first, broken) = (Arena::new(), hex("1a04 82010161"), hex("1a04 82010162 1201ff"));
    let mut tree: borrowing::modern::Tree = binary::from_slice_in(&first, &arena).unwrap();
    let error = binary::merge_in(&mut tree, &broken, &arena).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidUtf8);
    assert_eq!(tree.left().tags, ["a"]);
}

#[test]
fn borrowing_strings_point_into_the_input() {
    let (arena, encoded, text) = (Arena::new(), hex("1202 6162"), r#"{"label":"ab"}"#);
    let tree: borrowing::modern::Tree = binary::from_slice_in(&encoded, &arena).unwrap();
    assert_eq!(tree.label.as_ptr(), encoded[2..].as_ptr());
    let tree: borrowing::modern::Tree = json::from_str_in(text, &arena).unwrap();
    assert_eq!(tree.label.as_ptr(), text[10..].as_ptr());
}

#[test]
fn bytes_fields_share_a_bytes_input() {
    let input = Bytes::from(hex("0a03 010203 1a0161"));
    let upload: owning::tuned::Upload = binary::from_buf(input.clone()).unwrap();
    assert_eq!(upload.chunk.as_ref().unwrap().as_ptr(), input[2..].as_ptr());
    assert_eq!(upload, binary::from_buf(input[..3].chain(&input[3..])).unwrap());

    let mut output = BytesMut::from(&b"x"[..]);
    binary::to_buf(&upload, &mut output).unwrap();
    assert_eq!(output[1..], input);
    let mut small = [0; 7];
    assert_eq!(
        binary::to_buf(&upload, &mut &mut small[..]).unwrap_err().kind(),
        ErrorKind::BufferTooSmall
    );
    assert_eq!(small, [0; 7]);
}

#[test]
fn any_gives_back_only_the_type_that_it_holds() {
    let (arena, tree) = (Arena::new(), owning::modern::Tree { id: 4, ..Default::default() });
    let packed = any::pack(&tree).unwrap();
    assert_eq!(
        (&*packed.type_url, &*packed.value),
        ("type.googleapis.com/modern.Tree", &[8, 4][..])
    );
    assert_eq!(any::unpack::<owning::modern::Tree>(&packed).unwrap(), tree);
    assert_eq!(any::unpack::<Duration>(&packed).unwrap_err().kind(), ErrorKind::UnknownType);
    let lent = any::pack_in(&tree, &arena).unwrap();
    assert_eq!(any::unpack_in::<borrowing::modern::Tree>(&lent, &arena).unwrap().id, 4);
    assert!(!any::is::<owning::modern::Tree>("a/postmodern.Tree"));
}

#[test]
fn times_convert_to_and_from_std() {
    let before = UNIX_EPOCH - time::Duration::from_millis(1250);
    let stamp = Timestamp::try_from(before).unwrap();
    assert_eq!((stamp.seconds, stamp.nanos), (-2, 750_000_000));
    assert_eq!(SystemTime::try_from(&stamp).unwrap(), before);
    assert_eq!(
        SystemTime::try_from(Timestamp { nanos: -1, ..stamp }).unwrap_err().kind(),
        ErrorKind::InvalidValue
    );

    let span = Duration::try_from(time::Duration::new(3, 4)).unwrap();
    assert_eq!((span.seconds, span.nanos), (3, 4));
    assert_eq!(time::Duration::try_from(&span).unwrap(), time::Duration::new(3, 4));
    assert_eq!(
        time::Duration::try_from(Duration { seconds: -3, nanos: -4, ..span }).unwrap_err().kind(),
        ErrorKind::InvalidValue
    );
    assert_eq!(
        Duration::try_from(time::Duration::MAX).unwrap_err().kind(),
        ErrorKind::InvalidValue
    );
}

#[test]
fn json_documents_convert_to_and_from_value() {
    let document = json_core::from_str(r#"{"b":[1.5,null,true],"a":{"c":"é"}}"#).unwrap();
    let value = protobuf::Value::try_from(&document).unwrap();
    assert_eq!(value.struct_value().fields["b"].list_value().values[0].number_value(), 1.5);
    assert_eq!(json_core::Value::try_from(&value).unwrap(), document);
    assert_eq!(json_core::Value::try_from(&Arena::new().view(&value)).unwrap(), document);
    let object = protobuf::Struct::try_from(&document).unwrap();
    assert_eq!(&object, value.struct_value());
    assert_eq!(json_core::Value::try_from(&object).unwrap(), document);

    let error =
        protobuf::Value::try_from(&json_core::from_str(r#"{"a":[1e999]}"#).unwrap()).unwrap_err();
    assert_eq!(
        (error.kind(), error.path(), error.offset()),
        (ErrorKind::InvalidValue, "a[0]", None)
    );
    assert_eq!(
        protobuf::Value::try_from(&json_core::Value::from(f64::NAN)).unwrap_err().kind(),
        ErrorKind::InvalidValue
    );
    assert_eq!(
        protobuf::Struct::try_from(&json_core::Value::Null).unwrap_err().kind(),
        ErrorKind::InvalidValue
    );
    assert_eq!(
        json_core::Value::try_from(&protobuf::Value::DEFAULT).unwrap_err().kind(),
        ErrorKind::InvalidValue
    );
    let deep = (0..100).fold(json_core::Value::Null, |inner, _| [inner].into());
    assert_eq!(protobuf::Value::try_from(&deep).unwrap_err().kind(), ErrorKind::DepthLimit);
}

#[test]
fn a_schema_does_not_refuse_a_string_that_was_generated_as_bytes() {
    let checking = binary::ReadOptions::new().schema(rs_hpp_runtime_tests::pb::schema());
    let upload: owning::tuned::Upload = checking.from_slice(b"\x12\x01\xff").unwrap();
    assert_eq!(upload.path(), b"\xff");
    let error = checking.from_slice::<owning::tuned::Upload>(b"\x1a\x01\xff").unwrap_err();
    assert_eq!((error.kind(), error.path()), (rs_hpp::ErrorKind::InvalidUtf8, "owner"));
}
