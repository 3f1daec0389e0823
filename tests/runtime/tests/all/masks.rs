//! Field masks, on owning and dynamic messages. `.ci/checks/masks.sh` compares them with Python's.

use rs_hpp::ErrorKind::{InvalidValue, UnknownField, UnknownType};
use rs_hpp::owning::google::protobuf::FieldMask;
use rs_hpp::reflect::DynamicMessage;
use rs_hpp::{binary, field_mask, text};
use rs_hpp_runtime_tests::pb::owning::classic::{Card, Game, Suit, game};
use rs_hpp_runtime_tests::pb::owning::modern::Tree;
use rs_hpp_runtime_tests::{GAME, TREE, wire};

fn mask(paths: &str) -> FieldMask {
    FieldMask {
        paths: paths.split_terminator(',').map(String::from).collect(),
        ..FieldMask::DEFAULT
    }
}

/// A tree, with an unknown field of this value unless it is zero.
fn tree(fields: &str, unknown: u64) -> Tree {
    let mut tree = text::from_str(fields).unwrap();
    if unknown != 0 {
        binary::merge(&mut tree, &wire::number(99, unknown)).unwrap();
    }
    tree
}

fn dynamic(tree: &Tree) -> DynamicMessage<'static> {
    DynamicMessage::from_message(tree).unwrap()
}

const STORED: &str = "id: 1 label: 'a' left { id: 2 label: 'b' } tags: 'c' chosen_text: 'd'";

#[test]
fn apply_replaces_or_clears_what_is_named_and_keeps_the_rest() {
    let update = "id: 5 scalars { a_bool: true } tags: 'e' chosen_number: 6";
    let source = tree(update, 2);
    for (paths, expected) in [
        ("", tree(STORED, 1)),
        ("*,id", tree(update, 2)),
        ("id,label,tags", tree("id: 5 left { id: 2 label: 'b' } tags: 'e' chosen_text: 'd'", 1)),
        (
            "left.id,chosen_number",
            tree("id: 1 label: 'a' left { label: 'b' } tags: 'c' chosen_number: 6", 1),
        ),
        ("left.id,left,chosen_text,lists.bools", tree("id: 1 label: 'a' tags: 'c'", 1)),
        ("scalars.a_bool", tree(&format!("{STORED} scalars {{ a_bool: true }}"), 1)),
    ] {
        let (mut owning, mut other) = (tree(STORED, 1), dynamic(&tree(STORED, 1)));
        field_mask::apply(&mut owning, &source, &mask(paths)).unwrap();
        field_mask::apply(&mut other, &dynamic(&source), &mask(paths)).unwrap();
        assert_eq!((owning, other), (expected.clone(), dynamic(&expected)), "{paths}");
    }
}

#[test]
fn retain_keeps_only_what_is_named() {
    let long = "left.".repeat(100_000) + "id";
    for (paths, expected) in [
        ("", Tree::DEFAULT),
        (&long, Tree::DEFAULT),
        ("*", tree(STORED, 1)),
        ("tags,left.id,scalars.a_bool", tree("left { id: 2 } tags: 'c'", 0)),
    ] {
        let (mut owning, mut other) = (tree(STORED, 1), dynamic(&tree(STORED, 1)));
        field_mask::retain(&mut owning, &mask(paths)).unwrap();
        field_mask::retain(&mut other, &mask(paths)).unwrap();
        assert_eq!((owning, other), (expected.clone(), dynamic(&expected)));
    }
}

#[test]
fn a_bad_path_is_named_and_changes_nothing() {
    for (path, kind, words) in [
        ("left.lable", UnknownField, r#"modern.Tree has no field "lable" (did you mean "label"?)"#),
        ("chosenText", UnknownField, r#"(did you mean "chosen_text"?)"#),
        ("left.", UnknownField, r#"has no field """#),
        ("left.*", UnknownField, r#"has no field "*""#),
        ("branches.id", InvalidValue, "modern.Tree.branches is a list"),
        ("maps.trees.a", InvalidValue, "modern.Maps.trees is a map"),
        ("id.id", InvalidValue, "modern.Tree.id is not a message"),
    ] {
        let (bad, before) = (mask(&format!("id,{path}")), tree(STORED, 1));
        let (mut owning, mut other) = (before.clone(), dynamic(&before));
        let results = [
            field_mask::check(TREE.ty(), &bad),
            field_mask::apply(&mut owning, &Tree::DEFAULT, &bad),
            field_mask::retain(&mut owning, &bad),
            field_mask::apply(&mut other, &dynamic(&Tree::DEFAULT), &bad),
            field_mask::retain(&mut other, &bad),
        ];
        for error in results.map(Result::unwrap_err) {
            let said = error.to_string();
            assert!(error.kind() == kind && said.contains(path) && said.contains(words), "{error}");
        }
        assert_eq!((owning, other), (before.clone(), dynamic(&before)));
    }
    let (mut tree, game) = (dynamic(&Tree::DEFAULT), DynamicMessage::new(GAME.ty()));
    assert_eq!(field_mask::apply(&mut tree, &game, &mask("*")).unwrap_err().kind(), UnknownType);
}

#[test]
fn numbers_that_a_closed_enum_does_not_declare_stay_where_they_are() {
    let game = |title: &str, id| {
        let mut inner = Game::DEFAULT;
        (inner.title, inner.id) = (Some(title.into()), Some(id));
        inner.lead = Some(Suit(9));
        inner.bids = vec![Suit::HEARTS, Suit(9), Suit::SPADES];
        inner.tricks = inner.bids.clone();
        inner.suits.insert(1, Suit(9));
        inner.stake = Some(game::Stake::StakedSuit(Suit(9)));
        inner.trump = Some(Card { suit: Some(Suit(9)), ..Card::DEFAULT });
        // This one was read, so it is an unknown field, and must not become the field's value.
        binary::ReadOptions::new()
            .allow_partial(true)
            .merge(&mut inner, &wire::number(6, 7))
            .unwrap();
        Game { rematch: Some(Box::new(inner.clone())), ..inner }
    };
    let mut target = game("old", 1);
    field_mask::apply(&mut target, &game("new", 2), &mask("title,rematch.title,staked_sum"))
        .unwrap();
    assert_eq!(target, game("new", 1));

    let named = mask("lead,bids,suits,staked_suit,staked_card,trump.suit");
    let Game { lead, bids, suits, stake, trump, .. } = target.clone();
    let expected = Game { lead, bids, suits, stake, trump, ..Game::DEFAULT };
    let mut copy = Game::DEFAULT;
    field_mask::apply(&mut copy, &target, &named).unwrap();
    field_mask::retain(&mut target, &named).unwrap();
    assert_eq!((&copy, &target), (&expected, &expected));
}

#[test]
fn the_advice_for_a_deep_message_works() {
    let input = (0..101).fold(wire::number(1, 1), |inner, _| wire::delimited(3, &inner));
    let options = binary::ReadOptions::new().max_depth(101);
    let mut owning: Tree = options.from_slice(&input).unwrap();
    let said = field_mask::retain(&mut owning, &mask("id")).unwrap_err().to_string();
    assert!(said.contains("`DynamicMessage`") && !said.contains("max_depth"), "{said}");
    let said = DynamicMessage::from_message(&owning).unwrap_err().to_string();
    assert!(said.contains("write it as binary") && !said.contains("max_depth"), "{said}");

    let mut other = options.from_slice_as(TREE.ty(), &input).unwrap();
    field_mask::retain(&mut other, &mask("id")).unwrap();
    assert_eq!(other, dynamic(&Tree::DEFAULT));
}
