//! Compile-time encoding gives the bytes of the run-time writer.

use rs_hpp::binary::{self, const_bytes};
use rs_hpp::borrowing::google::protobuf::{DoubleValue, Value, value};
use rs_hpp_generated_tests::pb::borrowing::constant::{Everything, everything::Choice};
use rs_hpp_generated_tests::pb::borrowing::editions::{Child, Closed, Features, Open};

const LEAST: Everything<'_> = Everything { m: Some(false), ..Everything::DEFAULT };

const FULL: Everything<'_> = Everything {
    a: Some(-0.5),
    b: Some(f32::INFINITY),
    c: Some(-1),
    d: Some(i64::MIN),
    e: Some(u32::MAX),
    f: Some(u64::MAX),
    g: Some(i32::MIN),
    h: Some(-3),
    i: Some(0),
    j: Some(1 << 40),
    k: Some(-2),
    l: Some(-4),
    m: Some(true),
    n: Some("żółw"),
    o: Some(&[0; 3]),
    packed: &[-1; 200],
    floats: &[1.5, -0.0],
    texts: &["", "b"],
    children: &[
        LEAST,
        Everything { o: Some(&[7; 20_000]), choice: Some(Choice::Open(Open(-9))), ..LEAST },
    ],
    counts: &[("z", 1), ("", 0)],
    features: Some(&Features {
        implicit: 3,
        expanded: &[1, 2],
        delimited: Some(&Child::DEFAULT),
        keyed: &[(0, Child::DEFAULT)],
        closed: Some(Closed::ONLY),
        ..Features::DEFAULT
    }),
    choice: Some(Choice::Value(&Value {
        kind: Some(value::Kind::BoolValue(false)),
        ..Value::DEFAULT
    })),
    ..Everything::DEFAULT
};

#[test]
fn every_kind_of_field() {
    static BYTES: [u8; const_bytes!(FULL).len()] = const_bytes!(FULL);
    assert_eq!(BYTES[..], binary::to_vec(&FULL).unwrap());
    assert_eq!(const_bytes!(LEAST), [104, 0]);
}

#[test]
fn only_default_values_are_left_out() {
    assert_eq!(const_bytes!(Features::DEFAULT), [0; 0]);
    assert_eq!(const_bytes!(DoubleValue { value: 0.0, ..DoubleValue::DEFAULT }), [0; 0]);
    assert_eq!(
        const_bytes!(DoubleValue { value: -0.0, ..DoubleValue::DEFAULT }),
        [9, 0, 0, 0, 0, 0, 0, 0, 0x80]
    );
}

#[test]
fn an_encoded_field_is_copied() {
    use rs_hpp::borrowing::Encoded;
    use rs_hpp_generated_tests::routing::borrowing::routing::Batch;

    const BATCH: Batch<'static> =
        Batch { groups: &[Encoded::from_bytes(b"\x0a\x00")], ..Batch::DEFAULT };
    assert_eq!(rs_hpp::binary::const_bytes!(BATCH), *b"\x0a\x02\x0a\x00");
}
