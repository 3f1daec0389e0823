//! What the frozen tables mean: the bytes, the JSON, and the items that they expand to.

use std::{fmt::Debug, hash::Hash};

use rs_hpp::{Arena, BorrowingMessage, Enum, Error, ErrorKind, Message, OwningMessage};
use rs_hpp::{binary, json, text};

use crate::{assert_traits, borrowing, owning};

/// Both modes turn `json` into `bytes` and back, and agree on text.
fn assert_stored<'a, O, B>(json: &'a str, bytes: &'a [u8], arena: &'a Arena) -> Result<O, Error>
where
    O: OwningMessage + From<B> + for<'b> From<&'b B>,
    B: BorrowingMessage<'a>,
{
    let (owned, borrowed): (O, B) = (json::from_str(json)?, json::from_str_in(json, arena)?);
    assert_eq!([binary::to_vec(&owned)?, binary::to_vec(&borrowed)?], [bytes; 2]);
    assert_eq!([json::to_string(&owned)?, json::to_string(&borrowed)?], [json; 2]);
    assert_eq!(binary::from_slice::<O>(bytes)?, owned);
    assert_eq!(binary::from_slice_in::<B>(bytes, arena)?, borrowed);
    assert_eq!(text::from_str::<O>(&text::to_string(&borrowed)?)?, owned);
    assert_eq!((&O::from(&borrowed), &O::from(borrowed)), (&owned, &owned));
    assert_eq!(O::FULL_NAME, B::FULL_NAME);
    Ok(owned)
}

#[test]
fn scalars() -> Result<(), Error> {
    assert_stored::<owning::Scalars, borrowing::Scalars>(
        concat!(
            r#"{"a":2,"b":2,"c":3,"d":"4","e":5,"f":"6","g":-7,"h":"-8","i":9,"j":"10","k":11,"#,
            r#""l":"12","m":true,"n":"n","o":"/w=="}"#,
        ),
        b"\x09\0\0\0\0\0\0\0\x40\x15\0\0\0\x40\x18\x03\x20\x04\x28\x05\x30\x06\x38\x0d\x40\x0f\
          \x4d\x09\0\0\0\x51\x0a\0\0\0\0\0\0\0\x5d\x0b\0\0\0\x61\x0c\0\0\0\0\0\0\0\
          \x68\x01\x72\x01n\x7a\x01\xff",
        &Arena::new(),
    )?;
    Ok(())
}

#[test]
fn lists_maps_oneofs_and_messages() -> Result<(), Error> {
    let arena = Arena::new();
    let item = assert_stored::<owning::Item, borrowing::Item>(
        concat!(
            r#"{"displayName":"a","color":"dark-red","steps":[-1,1],"parts":[{}],"#,
            r#""palette":{"k":"dark-red"},"slots":{"1":{}},"parent":{"count":"2"},"#,
            r#""grams":0,"copy":{},"shared":"/w==","secret":"hush"}"#,
        ),
        b"\x0a\x01a\x18\x01\x22\x02\x01\x02\x2a\0\x32\x05\x0a\x01k\x10\x01\x3a\x04\x08\x01\x12\0\
          \x42\x02\x10\x02\x58\0\x62\0\x72\x01\xff\x7a\x04hush",
        &arena,
    )?;
    assert_eq!(item.size, Some(owning::item::Size::Grams(0)));
    assert_eq!((item.parent().count, item.url(), item.copy()), (2, "", &owning::Item::DEFAULT));
    assert!(!format!("{item:?}").contains("hush"));

    let view: borrowing::Item = arena.view(&item);
    assert_eq!(view.source, Some(borrowing::item::Source::Copy(&borrowing::Item::DEFAULT)));
    assert_eq!((view.palette, view.shade().0), (&[("k", owning::Color::DARK_RED)][..], 0));
    Ok(())
}

#[test]
fn groups_and_required_fields() -> Result<(), Error> {
    assert_stored::<owning::Crate, borrowing::Crate>(
        r#"{"id":1,"lid":{"shut":true},"slat":[{}],"history":["GRADE_LOW"],"path":"p"}"#,
        b"\x08\x01\x3b\x08\x01\x3c\x43\x44\x48\x01\x52\x01p",
        &Arena::new(),
    )?;
    let error = binary::to_vec(&owning::Crate::default()).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::MissingRequired, "id"));
    assert_eq!(binary::from_slice::<owning::Crate>(b"\x08\x01\x52\x01\xff")?.path(), b"\xff");
    Ok(())
}

#[test]
#[allow(deprecated)]
fn defaults() {
    let expected = ("none", &b"\xff"[..], f64::INFINITY, owning::Grade::HIGH, -6);
    let it = owning::Crate::DEFAULT;
    assert_eq!((it.label(), it.seal(), it.weight(), it.grade(), it.clone_()), expected);
    let it = borrowing::Crate::DEFAULT;
    assert_eq!((it.label(), it.seal(), it.weight(), it.grade(), it.clone_()), expected);
}

#[test]
fn enums() {
    use owning::{Color, Grade};
    assert_eq!((Grade::FULL_NAME, Grade::VALUES), ("frozen.Grade", &[1, 2, 2].map(Grade)[..]));
    assert_eq!((Grade::TOP.name(), Grade(9).name()), (Some("GRADE_HIGH"), None));
    assert_eq!((Grade::from_name("GRADE_TOP"), Grade::default()), (Some(Grade::HIGH), Grade::LOW));
    assert_eq!(format!("{0} {0:?} {1}", Color::DARK_RED, Color(9)), "COLOR_DARK_RED DARK_RED 9");
    assert_eq!((Color::from(1), i32::from(Color::DARK_RED)), (borrowing::Color::DARK_RED, 1));
}

#[test]
fn unknown_fields() -> Result<(), Error> {
    let (arena, input) = (Arena::new(), b"\x08\x01\x28\x09");
    let mut owned: owning::Crate = binary::from_slice(input)?;
    let mut borrowed: borrowing::Crate = binary::from_slice_in(input, &arena)?;
    assert_eq!((owned.grade, borrowed.grade), (None, None));
    assert_eq!(
        [owned.unknown_fields.as_bytes(), borrowed.unknown_fields.as_bytes()],
        [b"\x28\x09"; 2]
    );
    owned.unknown_fields.clear();
    borrowed.unknown_fields.clear();
    assert_eq!(owned.unknown_fields, rs_hpp::owning::UnknownFields::DEFAULT);
    assert_eq!(borrowed.unknown_fields, rs_hpp::borrowing::UnknownFields::DEFAULT);
    assert_eq!(
        [size_of_val(&owned.unknown_fields), size_of_val(&borrowed.unknown_fields)],
        [size_of::<usize>(); 2]
    );

    assert!(binary::from_slice::<owning::Terse>(input)?.unknown_fields.is_empty());
    assert!(binary::from_slice_in::<borrowing::Terse>(input, &arena)?.unknown_fields.is_empty());
    Ok(())
}

#[test]
fn extensions() -> Result<(), Error> {
    let arena = Arena::new();
    let mut owned = assert_stored::<owning::Crate, borrowing::Crate>(
        concat!(
            r#"{"id":1,"[frozen.owner]":"o","[frozen.audit]":"GRADE_LOW","[frozen.tag]":{},"#,
            r#""[frozen.stops]":[1,2],"[frozen.notes]":["n"],"[frozen.strap]":{}}"#,
        ),
        b"\x08\x01\xaa\x06\x01o\xb0\x06\x01\xba\x06\0\xc2\x06\x02\x01\x02\xca\x06\x01n\xc3\x3e\xc4\x3e",
        &arena,
    )?;
    assert_eq!((owning::SHELF::NUMBER, owning::SHELF::FULL_NAME), (100, "frozen.shelf"));
    assert_eq!((owning::SHELF.get(&owned)?, owning::SHELF.get_or_default(&owned)?), (None, 3));
    assert_eq!(owning::STOPS.get(&owned)?, [1, 2]);
    owning::SHELF.set(&mut owned, 4)?;
    owning::OWNER.clear(&mut owned);

    let mut borrowed: borrowing::Crate = arena.view(&owned);
    assert_eq!(borrowing::SHELF.get_or_default(&borrowed, &arena)?, 4);
    assert_eq!(borrowing::OWNER.get(&borrowed, &arena)?, None);
    borrowing::NOTES.set(&mut borrowed, &["x"], &arena)?;
    assert_eq!(borrowing::NOTES.get(&borrowed, &arena)?, ["x"]);
    borrowing::STRAP.clear(&mut borrowed, &arena);
    assert_eq!(borrowing::STRAP.get(&borrowed, &arena)?, None);
    Ok(())
}

#[test]
fn message_sets() -> Result<(), Error> {
    let arena = Arena::new();
    let bundle = assert_stored::<owning::Bundle, borrowing::Bundle>(
        r#"{"[frozen.Tag.item]":{"text":"t"}}"#,
        b"\x0b\x10\x04\x1a\x03\x0a\x01t\x0c",
        &arena,
    )?;
    assert_eq!(owning::tag::ITEM.get_or_default(&bundle)?.text(), "t");
    assert_eq!(borrowing::tag::ITEM.get_or_default(&arena.view(&bundle), &arena)?.text(), "t");
    Ok(())
}

#[test]
fn constants() {
    const ITEM: borrowing::Item = borrowing::Item {
        steps: &[-1],
        slots: &[(1, borrowing::Item::DEFAULT)],
        source: Some(borrowing::item::Source::Url("u")),
        ..borrowing::Item::DEFAULT
    };
    const BYTES: [u8; 12] = binary::const_bytes!(ITEM);
    assert_eq!(&BYTES, b"\x22\x01\x01\x3a\x04\x08\x01\x12\0\x52\x01u");
}

#[test]
fn traits_and_variance() {
    fn shorten<'a>(item: borrowing::Item<'static>, _: &'a str) -> borrowing::Item<'a> {
        item
    }
    assert_eq!(shorten(borrowing::Item::DEFAULT, ""), borrowing::Item::default());
    assert_traits!(owning::Item, borrowing::Item => Message + Eq + Hash + Unpin);
    assert_traits!(borrowing::Crate => Copy + Debug + Default + PartialEq + Send + Sync);
    assert_traits!(owning::Color => Enum + Copy + Ord + Hash);
}

/// The workings of `Message` must not make a user's own names ambiguous.
#[test]
fn a_users_trait_beside_message() {
    trait Row {
        const EMPTY: u8 = 1;
        const FIELD_NAMES: u8 = 2;
        fn print_json(&self) -> u8 {
            4
        }
    }
    impl Row for owning::Terse {}
    fn sum<M: OwningMessage + Row>(message: &M) -> u8 {
        M::EMPTY + M::FIELD_NAMES + message.print_json()
    }
    assert_eq!(sum(&owning::Terse::DEFAULT), 7);
}
