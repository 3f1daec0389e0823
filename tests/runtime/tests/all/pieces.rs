//! The results of input that comes in many pieces. The crate `cost` checks what they cost.

use rs_hpp::{Arena, ErrorKind, binary};
use rs_hpp_runtime_tests::Format::{Binary, Json};
use rs_hpp_runtime_tests::pb::{borrowing, owning};
use rs_hpp_runtime_tests::wire::{delimited, group, number};
use rs_hpp_runtime_tests::{GAME, TREE};

const COUNT: usize = 2000;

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

#[test]
fn a_split_map_is_sorted_wherever_it_is() {
    let text = |key: &[u8]| delimited(2, &[delimited(1, key), delimited(2, b"")].concat());
    let split = delimited(7, &[text(b"b"), number(99, 1), text(b"a")].concat());
    let sorted = delimited(7, &[text(b"a"), text(b"b"), number(99, 1)].concat());
    type Holder = fn(&[u8]) -> Vec<u8>;
    let holders: [Holder; 4] = [
        |tree| delimited(3, tree),
        |tree| delimited(4, tree),
        |tree| delimited(9, tree),
        |tree| delimited(7, &delimited(1, &[delimited(1, b"k"), delimited(2, tree)].concat())),
    ];
    for (outer, inner) in holders.iter().flat_map(|outer| holders.map(|inner| (outer, inner))) {
        // A later element moves the list that leads to the map.
        let later = delimited(4, b"");
        let input = [outer(&inner(&split)), number(1, 1), later.clone()].concat();
        let expected = [outer(&inner(&sorted)), number(1, 1), later].concat();
        let canonical = |input| TREE.agreed(Binary, Binary, input).unwrap();
        assert_eq!(canonical(&input), canonical(&expected));
    }
}

#[test]
fn a_merge_does_not_pay_for_earlier_elements() {
    let options = binary::ReadOptions::new().max_memory(4 << 10);
    let piece = [delimited(5, &[number(1, 1), number(2, 2)].concat()), group(12, b"").repeat(3)];
    let (piece, mut owned) = (piece.concat(), owning::classic::Game::DEFAULT);
    (0..COUNT).for_each(|_| options.merge(&mut owned, &piece).unwrap());
    assert_eq!((owned.hand.len(), owned.round.len()), (COUNT, 3 * COUNT));

    let (arena, twice) = (Arena::new(), piece.repeat(2));
    let mut borrowed: borrowing::classic::Game = arena.view(&owned);
    options.merge_in(&mut borrowed, &twice, &arena).unwrap();
    assert_eq!((borrowed.hand.len(), borrowed.round.len()), (COUNT + 2, 3 * COUNT + 6));
}

#[test]
fn a_merge_pays_for_its_own_elements_however_they_come() {
    // An element is at least three words.
    let options = binary::ReadOptions::new().max_memory(COUNT * size_of::<[usize; 2]>());
    for run in [1, 7, COUNT] {
        let input = [group(12, b"").repeat(run), number(1, 1)].concat().repeat(COUNT / run);
        let error = options.merge(&mut owning::classic::Game::default(), &input).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::MemoryLimit);
        let (arena, mut game) = (Arena::new(), borrowing::classic::Game::DEFAULT);
        let error = options.merge_in(&mut game, &input, &arena).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::MemoryLimit);
    }
}
