//! Input that invites a quadratic cost. Most of it is large enough that the tests would then stall.

use rs_hpp_conformance::Format::{Binary, Json};
use rs_hpp_conformance::wire::{delimited, number};
use rs_hpp_conformance::{GAME, TREE};

const COUNT: usize = 100_000;

#[test]
fn undeclared_numbers_between_those_of_a_list() {
    let (declared, undeclared) = (number(7, 2), number(7, 9));
    let input = [&declared[..], &undeclared].concat().repeat(COUNT);
    let expected = [declared.repeat(COUNT), undeclared.repeat(COUNT)].concat();
    assert!(GAME.agreed(Binary, Binary, &input).unwrap() == expected);
}

#[test]
fn undeclared_numbers_between_those_of_a_map() {
    let entry = |value| delimited(9, &[number(1, 1), number(2, value)].concat());
    let input = [entry(2), entry(9)].concat().repeat(COUNT / 2);
    let expected = [entry(2), entry(9).repeat(COUNT / 2)].concat();
    assert!(GAME.agreed(Binary, Binary, &input).unwrap() == expected);
}

#[test]
fn a_map_value_in_pieces_that_each_add_to_a_map() {
    let text = |key: usize| {
        delimited(2, &[delimited(1, format!("{key:05}").as_bytes()), delimited(2, b"")].concat())
    };
    let value = |texts: &[u8]| delimited(2, &delimited(7, texts));
    let tree =
        |values: Vec<u8>| delimited(7, &delimited(1, &[delimited(1, b"k"), values].concat()));
    let keys = 0..COUNT / 4;
    let input = tree(keys.clone().rev().flat_map(|key| value(&text(key))).collect());
    let expected = tree(value(&keys.flat_map(text).collect::<Vec<_>>()));
    assert!(TREE.agreed(Binary, Binary, &input).unwrap() == expected);
}

#[test]
fn payloads_of_any_that_a_later_piece_mends() {
    // The first piece of `known.value` has no JSON, as it has no kind.
    let known = |value: &[u8]| delimited(8, &delimited(6, value));
    let payload = [known(b""), known(&number(4, 1))].concat();
    let any = [delimited(1, b"a/modern.Tree"), delimited(2, &delimited(3, &payload))].concat();
    let input = delimited(4, &delimited(8, &delimited(1, &any))).repeat(COUNT / 5);
    let branch = r#"{"known":{"any":{"@type":"a/modern.Tree","left":{"known":{"value":true}}}}}"#;
    let expected = format!(r#"{{"branches":[{}]}}"#, [branch].repeat(COUNT / 5).join(","));
    assert!(TREE.agreed(Binary, Json, &input).unwrap() == expected.as_bytes());
}

#[test]
fn every_level_turns_out_to_be_out_of_order() {
    let level = |inner: Vec<u8>, _| [delimited(3, &inner), number(1, 1)].concat();
    let expected = r#"{"id":1,"left":"#.repeat(50) + "{}" + &"}".repeat(50);
    let output = TREE.agreed(Binary, Json, &(0..50).fold(Vec::new(), level)).unwrap();
    assert_eq!(String::from_utf8(output).unwrap(), expected);
}
