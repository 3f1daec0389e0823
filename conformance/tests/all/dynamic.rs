//! Reading and editing the fields of dynamic messages. The other tests send them every input.

use crate::counting::measure;
use rs_hpp::ErrorKind::{self, InvalidValue, MissingRequired, UnknownField, UnknownType};
use rs_hpp::owning::google::protobuf::{FileDescriptorSet, Timestamp};
use rs_hpp::reflect::{DynamicMessage, Field, MessageType, Schema, Value, ValueMut, type_of};
use rs_hpp::{Error, any, binary, json, text};
use rs_hpp_conformance::pb::{self, owning::modern::Tree};
use rs_hpp_conformance::random::{Content, sample};
use rs_hpp_conformance::{GAME, PART, TREE, hex, wire};

fn ty(name: &str) -> MessageType<'static> {
    pb::schema().message(name).unwrap()
}

/// A field or an extension, by its full name.
fn field(name: &str) -> Field<'static> {
    let (message, own) = name.rsplit_once('.').unwrap();
    pb::schema().extension(name).or_else(|| ty(message).field(own)).unwrap()
}

fn read(name: &str, input: &str) -> DynamicMessage<'static> {
    text::from_slice_as(ty(name), input.as_bytes()).unwrap()
}

fn shown(message: &DynamicMessage<'_>) -> String {
    text::WriteOptions::new().single_line(true).to_string(message).unwrap()
}

/// A copy made of nothing but `fields`, `get` and `set`.
fn rebuilt<'s>(message: &DynamicMessage<'s>) -> DynamicMessage<'s> {
    let mut copy = DynamicMessage::new(message.ty());
    for field in message.fields().collect::<Vec<_>>().into_iter().rev() {
        assert!(message.has(field) && !copy.has(field));
        match message.get(field).unwrap() {
            Value::Message(child) => copy.set(field, rebuilt(&child)).unwrap(),
            value => copy.set(field, value).unwrap(),
        }
    }
    copy
}

#[test]
fn random_messages_survive_a_copy_field_by_field() {
    for (subject, seed) in
        [&TREE, &GAME, &PART].into_iter().flat_map(|s| (0..150).map(move |n| (s, n)))
    {
        let input = sample(subject.ty(), Content::Known, seed);
        let message = binary::from_slice_as(subject.ty(), &input.scrambled.concat()).unwrap();
        let copy = rebuilt(&message);
        let written = binary::to_vec(&copy).unwrap();
        assert_eq!(written.len(), input.canonical.len(), "{} {seed}", subject.name);
        // Edited extensions come in another order, which parsed JSON does not have.
        let document = |message| {
            serde_json::from_slice::<serde_json::Value>(&json::to_vec(message).unwrap()).unwrap()
        };
        assert_eq!(document(&copy), document(&message), "{} {seed}", subject.name);
        assert!(subject.name == GAME.name || written == input.canonical);
    }
}

#[test]
fn a_field_that_is_not_set_gives_its_default() {
    let game = DynamicMessage::new(GAME.ty());
    let get = |name| game.get(field(name)).unwrap();
    assert_eq!(get("classic.Game.id"), Value::I64(7));
    assert_eq!(get("classic.Game.title"), Value::from(""));
    assert_eq!(get("classic.Game.lead"), Value::Enum(0));
    assert_eq!(get("classic.bonus"), Value::I32(0));
    assert_eq!(get("classic.Game.trump"), DynamicMessage::new(ty("classic.Card")).into());
    assert!(matches!(get("classic.Game.bids"), Value::List(list) if list.is_empty()));
    assert!(matches!(get("classic.Game.cards"), Value::Map(map) if map.is_empty()));
    assert_eq!(game.fields().len(), 0);
}

#[test]
fn presence_and_oneofs_follow_the_schema() {
    let mut tree = read("modern.Tree", "id: 1 chosen_text: 'a' payload: 'b'");
    tree.set(field("modern.Tree.id"), 0).unwrap();
    tree.set(field("modern.Tree.weight"), 0u32).unwrap();
    tree.set(field("modern.Tree.chosen_number"), 0i64).unwrap();
    tree.get_mut(field("modern.Tree.tags")).unwrap();
    assert!(!tree.has(field("modern.Tree.tags")));
    assert_eq!(shown(&tree), r#"payload: "b" chosen_number: 0 weight: 0"#);
    tree.get_mut(field("modern.Tree.chosen_tree")).unwrap();
    assert!(tree.clear(field("modern.Tree.weight")) && !tree.clear(field("modern.Tree.weight")));
    assert_eq!(tree, read("modern.Tree", "chosen_tree {} payload: 'b'"));
    assert_ne!(tree, read("modern.Tree", "chosen_tree { id: 1 } payload: 'b'"));
}

#[test]
fn a_refused_edit_names_the_field_and_changes_nothing() {
    type Edit = fn(&mut DynamicMessage<'static>) -> Result<(), Error>;
    fn push(
        game: &mut DynamicMessage<'static>,
        name: &str,
        item: Value<'_, 'static>,
    ) -> Result<(), Error> {
        match game.get_mut(field(name))? {
            ValueMut::List(mut list) => list.push(item),
            ValueMut::Map(mut map) => map.insert(1, item),
            _ => panic!("{name} is no list or map"),
        }
    }
    let closed = "9 is not a classic.Suit, which is a closed enum";
    let cases: [(Edit, ErrorKind, &str, &str); 12] = [
        (
            |game| game.set(field("classic.Game.id"), 1),
            InvalidValue,
            "id",
            "expected an i64, found an i32",
        ),
        (
            |game| game.set(field("classic.Game.staked_sum"), "a"),
            InvalidValue,
            "staked_sum",
            "found a string",
        ),
        (|game| game.set(field("classic.Game.bids"), 2), InvalidValue, "bids", "expected a list"),
        (|game| game.set(field("classic.bonus"), true), InvalidValue, "bonus", "found a bool"),
        (
            |game| game.set(field("classic.Game.trump"), game.clone()),
            InvalidValue,
            "trump",
            "expected a classic.Card, found a classic.Game",
        ),
        (
            |game| game.set(field("modern.Tree.id"), 1),
            UnknownField,
            "id",
            "modern.Tree.id is not a field of classic.Game",
        ),
        (
            |game| game.get_mut(field("modern.Tree.left")).map(drop),
            UnknownField,
            "left",
            "modern.Tree.left",
        ),
        (
            |game| game.get_mut(field("classic.Game.title")).map(drop),
            InvalidValue,
            "title",
            "`set`",
        ),
        (
            |game| game.set(field("classic.Game.staked_suit"), Value::Enum(9)),
            InvalidValue,
            "staked_suit",
            closed,
        ),
        (|game| push(game, "classic.Game.bids", Value::Enum(9)), InvalidValue, "bids[1]", closed),
        (
            |game| push(game, "classic.Game.suits", Value::Enum(9)),
            InvalidValue,
            "suits.value",
            closed,
        ),
        (
            |game| push(game, "classic.Game.cards", 1.into()),
            InvalidValue,
            "cards.key",
            "expected a string",
        ),
    ];
    let input = "id: 3 bids: HEARTS staked_card { rank: 1 suit: CLUBS } [classic.bonus]: 4";
    let before = read("classic.Game", input);
    for (edit, kind, path, words) in cases {
        let mut game = before.clone();
        let error = edit(&mut game).unwrap_err();
        assert_eq!((error.kind(), error.path()), (kind, path), "{error}");
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!(binary::to_vec(&game).unwrap(), binary::to_vec(&before).unwrap());
    }
    let (mut game, foreign) = (before.clone(), field("modern.Tree.id"));
    assert!(!game.has(foreign) && !game.clear(foreign) && game.get(foreign).is_err());
    assert_eq!(game, before);
}

#[test]
fn a_message_exchanged_for_another_type_is_not_written() {
    let mut tree = read("modern.Tree", "branches {} branches {}");
    let ValueMut::List(mut list) = tree.get_mut(field("modern.Tree.branches")).unwrap() else {
        panic!()
    };
    *list.message_mut(1).unwrap() = read("classic.Game", "title: 'a'");
    for error in
        [binary::to_vec(&tree), json::to_vec(&tree), text::to_vec(&tree)].map(Result::unwrap_err)
    {
        assert_eq!((error.kind(), error.path()), (InvalidValue, "branches[1]"));
    }
}

#[test]
fn extensions_are_fields_and_unknown_fields_stay() {
    let known = read(
        "classic.Game",
        "[classic.notes]: 'a' [classic.bonus]: -2 bag { [classic.Chip] { worth: 5 } }",
    );
    // 105 is `wild`, whose enum has no 9.
    let unknown = [wire::number(99, 1), wire::number(105, 9)].concat();
    let input = [binary::to_vec(&known).unwrap(), unknown.clone()].concat();
    let mut game = binary::from_slice_as(GAME.ty(), &input).unwrap();
    assert!(game.fields().map(Field::name).eq(["bag", "bonus", "notes"]));
    assert_eq!(game.get(field("classic.bonus")).unwrap(), Value::I32(-2));

    assert!(game.clear(field("classic.bonus")));
    let ValueMut::List(mut notes) = game.get_mut(field("classic.notes")).unwrap() else { panic!() };
    notes.push("b").unwrap();
    notes.set(0, "c").unwrap();
    assert_eq!(notes.set(2, "d").unwrap_err().path(), "notes[2]");
    let ValueMut::Message(bag) = game.get_mut(field("classic.Game.bag")).unwrap() else { panic!() };
    let ValueMut::Message(chip) = bag.get_mut(field("classic.Chip.chip")).unwrap() else {
        panic!()
    };
    assert_eq!(chip.get(field("classic.Chip.worth")).unwrap(), Value::I32(5));
    chip.set(field("classic.Chip.worth"), 6).unwrap();

    let expected =
        read("classic.Game", "bag { [classic.Chip] { worth: 6 } } [classic.notes]: ['c', 'b']");
    assert_eq!(game.unknown_fields(), unknown);
    assert_eq!(
        binary::to_vec(&game).unwrap(),
        [binary::to_vec(&expected).unwrap(), unknown].concat()
    );
    game.clear_unknown_fields();
    assert_eq!(game, expected);
}

#[test]
fn a_damaged_extension_fails_when_it_is_used() {
    let input = wire::delimited(101, &hex("ff"));
    let mut game = binary::from_slice_as(GAME.ty(), &input).unwrap();
    let error = game.get_mut(field("classic.notes")).unwrap_err();
    assert_eq!(error.to_string(), "[classic.notes]: a string is not valid UTF-8");
    assert_eq!(binary::to_vec(&game).unwrap(), input);
}

#[test]
fn it_converts_to_and_from_generated_messages_and_any() {
    let tree: Tree = text::from_str("id: 1 left { tags: 'a' }").unwrap();
    let dynamic = DynamicMessage::from_message(&tree).unwrap();
    assert_eq!(dynamic.ty(), type_of::<Tree>());
    assert_eq!(dynamic.to_message::<Tree>().unwrap(), tree);
    assert_eq!(dynamic.to_message::<Timestamp>().unwrap_err().kind(), UnknownType);

    // The runtime's `Any` is of another schema than the field.
    let packed = DynamicMessage::from_message(&any::pack(&dynamic).unwrap()).unwrap();
    assert_eq!(packed.unpack_any(pb::schema()).unwrap(), dynamic);
    assert_eq!(packed.unpack_any(rs_hpp::schema()).unwrap_err().kind(), UnknownType);
    assert_eq!(dynamic.unpack_any(pb::schema()).unwrap_err().kind(), UnknownType);
    let mut known = DynamicMessage::new(ty("modern.Known"));
    known.set(field("modern.Known.any"), packed).unwrap();
    assert!(shown(&known).starts_with("any { [type.googleapis.com/modern.Tree] { id: 1"));
}

#[test]
fn every_binary_verb_writes_the_same() {
    for seed in 0..40 {
        let input = sample(TREE.ty(), Content::Unknown, seed).canonical;
        let tree = binary::from_slice_as(TREE.ty(), &input).unwrap();
        let (mut exact, mut buf) =
            (vec![0; binary::encoded_len(&tree).unwrap()], bytes::BytesMut::new());
        binary::to_slice(&tree, &mut exact).unwrap();
        binary::to_buf(&tree, &mut buf).unwrap();
        assert!(exact == input && buf == input, "{seed}");
    }
    let error = binary::to_vec(&DynamicMessage::new(ty("classic.Card"))).unwrap_err();
    assert_eq!((error.kind(), error.path()), (MissingRequired, "rank"));
}

#[test]
fn memory_follows_the_fields_that_are_set() {
    let (scalars, input) = (ty("modern.Scalars"), wire::delimited(14, &[b'a'; 30]));
    let usage = measure(|| drop(binary::from_slice_as(scalars, &input).unwrap()));
    assert!(usage.peak <= 64, "{usage:?}");
}

#[test]
fn the_deepest_message_is_cloned_compared_and_shown_on_a_small_stack() {
    let check = || {
        for (opening, times) in
            [("left {", 100), ("branches {", 100), ("maps { trees { value {", 33)]
        {
            let closing = "}".repeat(opening.matches('{').count());
            let tree = read("modern.Tree", &(opening.repeat(times) + &closing.repeat(times)));
            assert!(tree.clone() == tree);
            assert_eq!(format!("{tree:?}").matches("Tree").count(), times + 1);
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_loaded_schema_gives_its_defaults_and_hides_redacted_values() {
    let set: FileDescriptorSet = text::from_str(
        r#"file { name: "a.proto"
            enum_type { name: "E" value { name: "A" number: 3 } value { name: "B" number: 4 } }
            message_type { name: "M"
                field { name: "blob" number: 1 type: TYPE_BYTES default_value: "a\\377" }
                field { name: "text" number: 2 type: TYPE_STRING default_value: "a\\b" }
                field { name: "ratio" number: 3 type: TYPE_FLOAT default_value: "-inf" }
                field { name: "first" number: 4 type_name: "E" }
                field { name: "named" number: 5 type_name: "E" default_value: "B" }
                field { name: "pin" number: 6 type: TYPE_INT32 options { debug_redact: true } } } }"#,
    )
    .unwrap();
    let load = || Schema::from_descriptor_set(&binary::to_vec(&set).unwrap()).unwrap();
    let (schema, reloaded) = (load(), load());
    let ty = schema.message("M").unwrap();
    let message = text::from_slice_as(ty, b"pin: 1234").unwrap();
    let values: Vec<_> = ty.fields().map(|field| message.get(field).unwrap()).collect();
    let (blob, ratio) = (b"a\xff".to_vec().into(), f32::NEG_INFINITY.into());
    assert_eq!(values, [blob, r"a\b".into(), ratio, Value::Enum(3), Value::Enum(4), 1234.into()]);
    assert_eq!(format!("{message:?}"), "M { pin: [REDACTED] }");

    let error = message.get(reloaded.message("M").unwrap().field("pin").unwrap()).unwrap_err();
    assert_eq!(error.to_string(), "pin: M.pin is from another `Schema` than this M");
}
