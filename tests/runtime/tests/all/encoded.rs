//! Encoded fields, rule by rule.

use crate::counting::measure;
use crate::grpc_stream::{framed, receive};
use bytes::Bytes;
use rs_hpp::owning::{Encoded, google::protobuf::FieldMask};
use rs_hpp::{Arena, ErrorKind, binary, borrowing, field_mask, json, text};
use rs_hpp_runtime_tests::Format::{Binary, Json, Text};
use rs_hpp_runtime_tests::encoded_relay::owning::relay::{Attachment, Envelope, Parcel};
use rs_hpp_runtime_tests::encoded_relay::{self, borrowing::relay as view};
use rs_hpp_runtime_tests::wire::{delimited, number};
use rs_hpp_runtime_tests::{ENCODED_ENVELOPE, Options, Path};

const TYPED: [Path; 2] = [Path::Owning, Path::Borrowing];

/// An envelope whose second parcel holds a tree with a label that is not UTF-8.
fn damaged() -> Vec<u8> {
    [delimited(3, b""), delimited(3, &delimited(2, &delimited(2, b"\xff")))].concat()
}

#[test]
fn binary_copies_what_other_formats_refuse_with_its_path() {
    let json_write = json::WriteOptions::new().redact(true);
    let redacting = Options {
        json_write,
        text_write: text::WriteOptions::new().redact(true),
        ..Options::default()
    };
    for (path, options) in
        TYPED.into_iter().flat_map(|path| [(path, Options::default()), (path, redacting)])
    {
        let convert = |to| ENCODED_ENVELOPE.convert(path, &options, Binary, to, &damaged());
        assert_eq!(convert(Binary).unwrap(), damaged());
        for error in [Json, Text].map(|to| convert(to).unwrap_err()) {
            assert_eq!(
                (error.kind(), error.path()),
                (ErrorKind::InvalidUtf8, "parcels[1].tree.label")
            );
        }
        let text = br#"parcel { tree { label: "\xff" } }"#;
        let error = ENCODED_ENVELOPE.convert(path, &options, Text, Binary, text).unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::InvalidUtf8, "parcel.tree.label"));
    }
    for schema in [encoded_relay::schema(), rs_hpp::schema()] {
        let checking = binary::ReadOptions::new().schema(schema);
        let errors = [
            checking.from_slice::<Envelope>(&damaged()).map(drop),
            checking.from_slice_in::<view::Envelope>(&damaged(), &Arena::new()).map(drop),
            checking.read_into(&mut Envelope::default(), &damaged()),
            checking.merge(&mut Envelope::default(), &damaged()),
        ];
        for error in errors {
            assert_eq!(error.unwrap_err().path(), "parcels[1].tree.label");
        }
    }
}

#[test]
fn text_is_sorted_and_checked_beside_a_string_that_is_not_utf8() {
    let read = |parcel: &str| {
        text::from_str::<Attachment>(&format!(r#"file_name: "\xff" parcel {{ {parcel} }}"#))
    };
    let sorted = [delimited(1, b"a"), delimited(6, b"1")].concat();
    assert_eq!(read(r#"pin: "1" label: "a""#).unwrap().parcel().as_bytes(), &sorted);
    assert_eq!(read("cards {}").unwrap_err().kind(), ErrorKind::MissingRequired);
}

#[test]
fn contents_that_end_inside_a_field_are_malformed_as_in_a_plain_field() {
    let input = delimited(2, b"\x0a");
    for (path, to) in TYPED.into_iter().flat_map(|path| [(path, Json), (path, Text)]) {
        let error =
            ENCODED_ENVELOPE.convert(path, &Options::default(), Binary, to, &input).unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::Malformed, "parcel.label"));
    }
    let (owning, arena) =
        (Encoded::<Parcel>::from_bytes(Bytes::from_static(b"\x0a")), Arena::new());
    let borrowing = borrowing::Encoded::<view::Parcel<'_>>::from_bytes(b"\x0a");
    for error in [owning.read().unwrap_err(), borrowing.read_in(&arena).unwrap_err()] {
        assert_eq!((error.kind(), error.path()), (ErrorKind::Malformed, "label"));
    }
}

#[test]
fn pieces_are_joined_only_at_the_end_of_a_field() {
    let (cut, rest) = (&b"\x0a\x02"[..], &b"\x10\x01"[..]);
    for (pieces, path) in
        [[cut, rest], [rest, cut]].into_iter().flat_map(|it| TYPED.map(|path| (it, path)))
    {
        let input = pieces.map(|piece| delimited(2, piece)).concat();
        let error = ENCODED_ENVELOPE
            .convert(path, &Options::default(), Binary, Binary, &input)
            .unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::Malformed, "parcel"));
    }
    let mut envelope: Envelope = binary::from_slice(&delimited(2, cut)).unwrap();
    assert!(binary::merge(&mut envelope, &delimited(2, rest)).is_err());
    assert_eq!(envelope.parcel().as_bytes(), cut);
}

#[test]
fn joining_counts_against_the_limit_and_leaves_clones_alone() {
    let piece = delimited(2, &delimited(1, &[b'a'; 100]));
    let options =
        Options { binary_read: binary::ReadOptions::new().max_memory(5000), ..Options::default() };
    for path in TYPED {
        let convert =
            |count| ENCODED_ENVELOPE.convert(path, &options, Binary, Binary, &piece.repeat(count));
        assert_eq!(convert(5).unwrap().len(), 513);
        assert_eq!(convert(60).unwrap_err().kind(), ErrorKind::MemoryLimit);
    }
    let mut envelope = Envelope::DEFAULT;
    (0..1000).for_each(|_| options.binary_read.merge(&mut envelope, &piece).unwrap());
    let before = envelope.clone();
    binary::merge(&mut envelope, &piece).unwrap();
    assert_eq!([&before, &envelope].map(|it| it.parcel().as_bytes().len()), [102_000, 102_102]);
}

#[test]
fn one_memory_limit_covers_all_fields_of_json() {
    let parcel = format!(r#"{{"label": "{}"}}"#, "a".repeat(1000));
    let options =
        Options { json_read: json::ReadOptions::new().max_memory(10_000), ..Options::default() };
    for path in TYPED {
        let text = |count| format!(r#"{{"parcels": [{}]}}"#, vec![&*parcel; count].join(","));
        let convert =
            |count| ENCODED_ENVELOPE.convert(path, &options, Json, Binary, text(count).as_bytes());
        assert_eq!(convert(2).unwrap().len(), 2012);
        assert_eq!(convert(12).unwrap_err().kind(), ErrorKind::MemoryLimit);
    }
}

#[test]
fn empty_is_present_and_required_fields_wait_for_the_read() {
    let input = [delimited(2, b""), delimited(4, &delimited(1, b"a")), delimited(6, b"")].concat();
    let envelope: Envelope = binary::from_slice(&input).unwrap();
    assert_eq!(
        (&envelope.parcel, &envelope.by_name["a"]),
        (&Some(Encoded::default()), &Encoded::default())
    );
    assert_eq!(envelope.chosen_card().read().unwrap_err().kind(), ErrorKind::MissingRequired);
    assert_eq!(json::to_vec(&envelope).unwrap_err().path(), "chosenCard.rank");
    assert_eq!(envelope.chosen_parcel().read().unwrap(), Parcel::DEFAULT);
    assert!(view::Envelope::DEFAULT.parcel().as_bytes().is_empty());
}

#[test]
fn either_mode_makes_a_field_of_either_mode() {
    let (arena, owned) = (Arena::new(), Parcel { pin: Some("1234".into()), ..Parcel::DEFAULT });
    let from_short_lived = {
        let pin = String::from("1234");
        borrowing::Encoded::new_in(
            &view::Parcel { pin: Some(&pin), ..view::Parcel::DEFAULT },
            &arena,
        )
        .unwrap()
    };
    let envelope = view::Envelope { parcel: Some(from_short_lived), ..view::Envelope::DEFAULT };
    assert_eq!(envelope.parcel(), borrowing::Encoded::new_in(&owned, &arena).unwrap());
    let field = Encoded::new(&envelope.parcel().read_in(&arena).unwrap()).unwrap();
    assert_eq!((&field, field.read().unwrap()), (&Encoded::new(&owned).unwrap(), owned));
    assert_eq!(format!("{field:?}"), "Encoded<relay.Parcel>(6 bytes)");
}

#[test]
fn a_read_from_bytes_copies_nothing() {
    let input = Bytes::from(delimited(2, &delimited(2, &[0; 5000])));
    let usage = measure(|| {
        let envelope: Envelope = binary::from_buf(input.clone()).unwrap();
        let parcel = envelope.parcel().read().unwrap();
        assert_eq!(parcel.tree().as_bytes().as_ptr(), input[6..].as_ptr());
    });
    assert!(usage.peak < 100, "{usage:?}");
}

#[test]
fn a_mask_decodes_only_what_it_enters_and_an_error_changes_nothing() {
    let mask = |paths: &str| FieldMask {
        paths: paths.split(' ').map(String::from).collect(),
        ..FieldMask::DEFAULT
    };
    let bad_tree = delimited(2, b"\xff");
    let source: Envelope =
        binary::from_slice(&[number(1, 7), delimited(2, &bad_tree)].concat()).unwrap();
    let mut target = Envelope::DEFAULT;
    let error = field_mask::apply(&mut target, &source, &mask("id parcel.tree.id")).unwrap_err();
    assert_eq!((error.path(), &target), ("parcel.tree", &Envelope::DEFAULT));
    field_mask::apply(&mut target, &source, &mask("parcel.tree")).unwrap();
    assert_eq!(target.parcel().as_bytes(), &bad_tree);
}

#[test]
fn the_grpc_codec_passes_bytes_on_unchecked() {
    let mut received = receive::<Encoded<Parcel>>(vec![Ok(framed(b"\xff"))]);
    assert_eq!(received.next().unwrap().unwrap().as_bytes(), &b"\xff"[..]);
    assert!(received.next().is_none());
}
