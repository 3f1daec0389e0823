//! Names, boxes, derives and defaults. Much of the test is that this file compiles.

use std::collections::{BTreeMap, HashSet};

use rs_hpp::containers::Bytes;
use rs_hpp::reflect::Cardinality;
use rs_hpp::{Arena, Enum, Message, binary};
use rs_hpp_generated_tests::pb::owning::{awkward, defaults, editions, shapes};
use rs_hpp_generated_tests::{alone, pb, tuned};

#[test]
fn the_name_declared_first_is_kept() {
    assert_eq!(<awkward::XmlNode as Enum>::FULL_NAME, "awkward.XMLNode");
    assert_eq!(awkward::XmlNode_::FULL_NAME, "awkward.XmlNode");
    assert_eq!(awkward::self_::Crate_::FULL_NAME, "awkward.Self.Crate");
    assert_eq!(awkward::bin::Item::FULL_NAME, "awkward.bin.Item");
    assert_eq!(awkward::bin_::Item::FULL_NAME, "awkward.Bin.Item");
    assert_eq!(alone::pb::borrowing::awkward::bin_::Item::FULL_NAME, "awkward.Bin.Item");
    assert_eq!(pb::owning::Loose::FULL_NAME, "Loose");
}

#[test]
fn every_field_keeps_its_number() {
    let message = awkward::Self_ {
        self_: Some(1),
        r#gen: Some(2),
        r#type: Some(3),
        type_: Some(4),
        __: Some(5),
        _9: Some(6),
        unknown_fields_: Some(7),
        crate_: Some(awkward::self_::Crate::Default(true)),
        ..Default::default()
    };
    assert_eq!(
        binary::to_vec(&message).unwrap(),
        [8, 1, 16, 2, 24, 3, 32, 4, 40, 5, 48, 6, 56, 7, 80, 1]
    );
    assert_eq!((message.clone_(), message.from_(), message.default_()), (8, 0, true));
    assert_eq!(message.clone(), message);
}

#[test]
fn enum_constants_lose_their_prefix_where_they_can() {
    use awkward::Size;
    let constants = [Size::SMALL, Size::SMALL_, Size::SIZE_2X, Size::SIZE, Size::FULL_NAME];
    assert_eq!(constants.map(i32::from), [1, 1, 2, -3, 4]);
    assert_eq!(pb::borrowing::awkward::Size::SMALL, Size::SMALL);
}

#[test]
fn only_cycles_and_large_messages_are_boxed() {
    let ping = shapes::Ping {
        pong: Some(Box::new(shapes::Pong {
            reply: Some(shapes::pong::Reply::Ping(Box::default())),
            ..Default::default()
        })),
        leaf: Some(shapes::Leaf::DEFAULT),
        ..Default::default()
    };
    assert_eq!(binary::to_vec(&ping).unwrap(), [10, 2, 10, 0, 18, 0]);
    assert_eq!(HashSet::from([ping.clone(), ping]).len(), 1);

    let tree = shapes::Tree { below: Some(shapes::Forest::DEFAULT), ..Default::default() };
    assert_eq!(binary::to_vec(&tree).unwrap(), [10, 0]);

    let large =
        shapes::SixtyFive { inline: Some(shapes::SixtyFour::DEFAULT), ..Default::default() };
    let holder = shapes::Holder {
        large: Some(Box::new(large)),
        choice: Some(shapes::holder::Choice::Member(Box::default())),
        ..Default::default()
    };
    assert_eq!(binary::to_vec(&holder).unwrap(), [10, 2, 10, 0, 18, 0]);
    assert_eq!(shapes::Holder::from(&Arena::new().view(&holder)), holder);
}

#[test]
fn redacted_values_are_not_printed() {
    let login = shapes::Login {
        user: "ada".into(),
        password: "hunter2".into(),
        second_factor: Some(shapes::login::SecondFactor::Code(1234)),
        ..Default::default()
    };
    let expected = r#"Login { user: "ada", password: [REDACTED], second_factor: Some(Code([REDACTED])), pin: None }"#;
    assert_eq!(format!("{login:?}"), expected);
    assert_eq!(format!("{:?}", Arena::new().view(&login)), expected);
}

#[test]
fn defaults_have_the_values_of_the_schema() {
    macro_rules! check {
        ($values:expr) => {
            let values = $values;
            assert!(values.nan().is_nan());
            assert_eq!(values.infinite(), f64::NEG_INFINITY);
            assert_eq!(values.negative_zero().to_bits(), (-0.0_f64).to_bits());
            assert_eq!((values.whole(), values.large()), (16.0, 1e300));
            assert_eq!((values.lowest(), values.highest()), (i64::MIN, u64::MAX));
            assert_eq!(values.text(), "\"); panic!(\"\\\n\u{202e}\0");
            assert_eq!(values.raw(), b"\xfe\x017\"\\\x07");
            assert_eq!((values.first().0, values.chosen().0, values.member()), (7, -1, true));
        };
    }
    check!(defaults::Values::DEFAULT);
    check!(pb::borrowing::defaults::Values::DEFAULT);
    assert_eq!(awkward::F64::DEFAULT.limit(), f64::NEG_INFINITY);
}

#[test]
fn edition_features_reach_the_wire_and_the_schema() {
    let message = editions::Features {
        explicit: Some(0),
        implicit: 0,
        packed: vec![1, 2],
        expanded: vec![1, 2],
        delimited: Some(editions::Child::DEFAULT),
        prefixed: Some(editions::Child::DEFAULT),
        keyed: BTreeMap::from([(1, editions::Child::DEFAULT)]),
        ..Default::default()
    };
    let expected = [8, 0, 26, 2, 1, 2, 32, 1, 32, 2, 43, 44, 50, 0, 58, 4, 8, 1, 18, 0];
    assert_eq!(binary::to_vec(&message).unwrap(), expected);

    let strays: editions::Features = binary::from_slice(&[64, 5, 72, 5]).unwrap();
    assert_eq!((strays.closed, strays.open), (None, Some(editions::Open(5))));

    let ty = pb::schema().message("editions.Features").unwrap();
    assert_eq!(ty.field("implicit").unwrap().cardinality(), Cardinality::Implicit);
    let open = pb::schema().enum_type("editions.Open").unwrap();
    assert_eq!(open.value_by_number(1).unwrap().json_name(), "re-spelled");
}

#[test]
fn options_change_storage() {
    use tuned::owning::tuned::{CHUNK, Upload, upload};

    let written = Upload {
        origin: Some(Box::new(shapes::Leaf::DEFAULT)),
        chunk: Some(Bytes::from_static(b"shared")),
        digest: Some(vec![1]),
        path: Some(vec![0xFF]),
        parts: BTreeMap::from([(Bytes::from_static(b"\xFE"), Bytes::from_static(b"part"))]),
        ..Default::default()
    };
    let mut bytes = binary::to_vec(&written).unwrap();
    // An unknown field, then the extension.
    bytes.extend([64, 1, 0xA2, 6, 1, 9]);
    let input = Bytes::from(bytes);
    let mut read: Upload = binary::from_buf(input.clone()).unwrap();
    assert!(input.as_ptr_range().contains(&read.chunk().as_ptr()));
    assert_eq!(CHUNK.get(&read).unwrap(), Some(vec![9]));
    CHUNK.clear(&mut read);
    assert_eq!(read, written);
    assert_eq!(Upload::from(&Arena::new().view(&read)), written);

    assert_eq!((Upload::DEFAULT.chunk(), Upload::DEFAULT.path()), (&b"empty"[..], &b"/"[..]));
    assert!(upload::Size::Small(9) < upload::Size::Large(1));
    assert!(tuned::schema().message("shapes.Leaf").is_some());
}

#[test]
#[deny(unfulfilled_lint_expectations)]
fn deprecated_fields_and_their_getters_warn() {
    let login = shapes::Login::DEFAULT;
    #[expect(deprecated)]
    let field = login.pin;
    #[expect(deprecated)]
    let value = login.pin();
    assert_eq!((field, value), (None, 0));
}

#[test]
fn the_readme_shows_the_schema_that_its_example_is_tested_with() {
    assert!(include_str!("../../../README.md").contains(include_str!("../proto/greeting.proto")));
}

#[test]
fn the_readme_shows_the_structs_as_they_are_generated() {
    for code in [
        include_str!(concat!(env!("OUT_DIR"), "/rs-hpp/owning/greeting.rs")),
        include_str!(concat!(env!("OUT_DIR"), "/rs-hpp/borrowing/greeting.rs")),
    ] {
        let item = code.split("\n\n").find(|item| item.contains("pub struct Greeting")).unwrap();
        assert!(include_str!("../../../README.md").contains(item), "{item}");
    }
}
