//! Reading and editing the fields of dynamic messages. The other tests send them every input.

use crate::counting::measure;
use rs_hpp::ErrorKind::{
    self, DepthLimit, InvalidUtf8, InvalidValue, MemoryLimit, MissingRequired, UnknownField,
    UnknownType,
};
use rs_hpp::owning::google::protobuf::{FileDescriptorSet, Timestamp};
use rs_hpp::reflect::{DynamicMessage, Field, MessageType, Schema, Value, ValueMut, type_of};
use rs_hpp::{Error, any, binary, json, text};
use rs_hpp_runtime_tests::pb::{self, owning::modern::Tree};
use rs_hpp_runtime_tests::random::{Content, sample};
use rs_hpp_runtime_tests::{GAME, PART, TREE, hex, wide, wire};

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
    assert!(!game.has(foreign) && !game.clear(foreign));
    assert_eq!(game.get(foreign).unwrap_err().kind(), UnknownField);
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

/// `Old` extends itself, and has a packed list of a closed enum.
fn old_schema() -> Schema {
    let set: FileDescriptorSet = text::from_str(
        r#"file { name: "old.proto"
            enum_type { name: "E" value { name: "A" number: 1 } value { name: "B" number: 5 } }
            message_type { name: "Old" extension_range { start: 100 end: 200 }
                field { name: "child" number: 1 type_name: "Old" }
                field { name: "text" number: 2 type: TYPE_STRING } }
            extension { name: "next" number: 100 extendee: "Old" type_name: "Old" }
            extension { name: "shades" number: 101 extendee: "Old" type_name: "E" label: LABEL_REPEATED }
            extension { name: "all" number: 102 extendee: "Old" type_name: "Old" label: LABEL_REPEATED } }"#,
    )
    .unwrap();
    Schema::from_descriptor_set(&binary::to_vec(&set).unwrap()).unwrap()
}

#[test]
fn nested_extensions_count_against_the_depth_of_their_read() {
    fn walk(message: &mut DynamicMessage<'_>, levels: &mut u32) -> Result<(), Error> {
        for field in message.fields() {
            let refusal = message.get(field).err().map(|error| error.kind());
            let opened = message.get_mut(field);
            assert_eq!(opened.as_ref().err().map(Error::kind), refusal);
            *levels += u32::from(opened.is_ok());
            match opened? {
                ValueMut::Message(child) => walk(child, levels)?,
                ValueMut::List(mut list) => walk(list.message_mut(0).unwrap(), levels)?,
                _ => panic!(),
            }
        }
        Ok(())
    }
    let schema = old_schema();
    for numbers in [&[100][..], &[100, 1], &[102, 1, 100]] {
        for (depth, limit) in [(10, 10), (11, 10), (8000, 10), (150, 150), (151, 150)] {
            let numbers = numbers.iter().cycle().take(depth as usize);
            let input = numbers.fold(Vec::new(), |inner, number| wire::delimited(*number, &inner));
            let options = binary::ReadOptions::new().max_depth(limit);
            let mut old = options.from_slice_as(schema.message("Old").unwrap(), &input).unwrap();
            assert!(old.clone() == old);
            let mut levels = 0;
            let walked = walk(&mut old, &mut levels).map_err(|error| error.kind());
            assert_eq!(walked, if depth > limit { Err(DepthLimit) } else { Ok(()) });
            assert!(levels <= limit && levels + 1 >= limit, "{levels} of {limit}");
        }
    }
}

#[test]
fn an_extension_is_decoded_under_the_options_of_its_read() {
    let plain = binary::ReadOptions::new();
    let notes = wire::delimited(101, b"").repeat(1000);
    for (name, input, refusing, kind, path, accepting) in [
        (
            "joker",
            wire::delimited(103, &wire::number(1, 1)),
            plain,
            MissingRequired,
            "[classic.joker].suit",
            plain.allow_partial(true),
        ),
        (
            "notes",
            wire::delimited(101, b"\xff"),
            plain,
            InvalidUtf8,
            "[classic.notes]",
            plain.allow_invalid_utf8(true),
        ),
        ("notes", notes, plain.max_memory(10_000), MemoryLimit, "[classic.notes]", plain),
    ] {
        let extension = field(&format!("classic.{name}"));
        let error = refusing.from_slice_as(GAME.ty(), &input).unwrap().get(extension).unwrap_err();
        assert_eq!((error.kind(), error.path()), (kind, path));
        let mut game = accepting.from_slice_as(GAME.ty(), &input).unwrap();
        // The options outlast an edit of the encoded fields.
        game.clear_unknown_fields();
        game.get_mut(extension).unwrap();
    }
}

#[test]
fn equality_does_not_depend_on_how_an_extension_is_held() {
    let schema = old_schema();
    let [shades, next] = ["shades", "next"].map(|name| schema.extension(name).unwrap());
    let read = |input: &[u8]| binary::from_slice_as(shades.message(), input).unwrap();
    let mut forms = Vec::new();
    for (group, numbers) in [&[1, 5][..], &[5, 1], &[1, 9, 5]].into_iter().enumerate() {
        let unpacked = numbers.iter().flat_map(|number| wire::number(101, u64::from(*number)));
        for list in [wire::delimited(101, numbers), unpacked.collect()] {
            let input = [list, wire::number(99, 1)].concat();
            let (mut edited, mut cleared) = (read(&input), read(&input));
            edited.get_mut(shades).unwrap();
            cleared.clear_unknown_fields();
            assert!(cleared.unknown_fields().is_empty());
            assert_eq!(cleared.get(shades).unwrap(), edited.get(shades).unwrap());
            let mut outer = read(&[]);
            outer.set(next, edited.clone()).unwrap();
            forms.extend([(group, read(&input)), (group, edited)]);
            forms.extend([(group + 3, read(&wire::delimited(100, &input))), (group + 3, outer)]);
        }
    }
    forms.extend([6, 6].map(|group| (group, read(&wire::delimited(101, b"\x01\x80")))));
    for (group, left) in &forms {
        for (other, right) in &forms {
            assert_eq!(left == right, group == other, "{left:?} {right:?}");
        }
    }
}

#[test]
fn a_string_that_is_not_utf8_can_be_set_again() {
    for bad in [&b"\xff"[..], &[0xff; 40]] {
        let card = wire::delimited(2, &[wire::number(1, 1), wire::number(2, 0)].concat());
        let entry = wire::delimited(10, &[wire::delimited(1, bad), card].concat());
        let input = [wire::delimited(2, bad), entry, wire::delimited(101, bad)].concat();
        let options = binary::ReadOptions::new().allow_invalid_utf8(true);
        let game = options.from_slice_as(GAME.ty(), &input).unwrap();
        assert_eq!(binary::to_vec(&rebuilt(&game)).unwrap(), input);
        // proto3 demands UTF-8.
        assert_eq!(
            read("modern.Tree", "").set(field("modern.Tree.label"), bad).unwrap_err().kind(),
            InvalidValue
        );
    }
    assert_eq!(
        read("classic.Game", "").set(field("classic.Game.title"), &b"a"[..]).unwrap_err().kind(),
        InvalidValue
    );
}

#[test]
fn a_wide_message_holds_the_last_value_of_each_field_and_oneof() {
    let schema = wide::schema(40);
    let ty = schema.message("Wide").unwrap();
    let fields: Vec<_> = ty.fields().collect();
    for seed in 0..100 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut input, mut edited) = (Vec::new(), DynamicMessage::new(ty));
        let mut expected = std::collections::BTreeMap::new();
        for _ in 0..random.usize(..400) {
            let (field, value) = (*random.choice(&fields).unwrap(), random.i32(0..4));
            input.extend(wire::number(field.number(), value as u64));
            edited.set(field, value).unwrap();
            for rival in field.oneof().iter().flat_map(|oneof| oneof.fields()).chain([field]) {
                expected.remove(&rival.number());
            }
            if value != 0 || field.oneof().is_some() {
                expected.insert(field.number(), wire::number(field.number(), value as u64));
            }
        }
        let read = binary::from_slice_as(ty, &input).unwrap();
        assert!(read == edited && read.fields().map(Field::number).eq(expected.keys().copied()));
        let expected: Vec<u8> = expected.into_values().flatten().collect();
        assert_eq!(binary::to_vec(&read).unwrap(), expected, "{seed}");
        assert_eq!(binary::to_vec(&edited).unwrap(), expected, "{seed}");
    }
}

#[test]
fn dense_json_is_read_as_a_dynamic_value_under_the_default_memory_limit() {
    let value = rs_hpp::schema().message("google.protobuf.Value").unwrap();
    let nested = |open: &str, close: &str| open.repeat(30) + "0" + &close.repeat(30);
    for element in
        [r#"{"a":1}"#, r#"{"":0}"#, "[]", "{}", "0", &nested(r#"{"":"#, "}"), &nested("[", "]")]
    {
        // One element more than a power of two leaves a list that grows the most spare capacity.
        let input = format!("[{}0]", format!("{element},").repeat(1 << 10));
        // The default allows this much for each byte, so it holds at any size.
        let options = json::ReadOptions::new().max_memory(256 * input.len());
        options.from_slice_as(value, input.as_bytes()).unwrap();
    }
    let input = format!("[{}0]", r#"{"a":1},"#.repeat(100_000));
    json::from_slice_as(value, input.as_bytes()).unwrap();
    let tight = json::ReadOptions::new().max_memory(8 << 20);
    let error = tight.from_slice_as(value, input.as_bytes()).map(drop).unwrap_err();
    assert!(error.kind() == MemoryLimit && error.path().contains("values["), "{error}");
}

#[test]
fn each_edit_of_many_encoded_extensions_leaves_the_others() {
    let schema = wide::schema(40);
    let ty = schema.message("Open").unwrap();
    let encode = |numbers: &[u32]| -> Vec<u8> {
        numbers.iter().flat_map(|it| wire::number(*it, 1)).collect()
    };
    // Each extension comes twice, and 41 is unknown.
    let mut numbers: Vec<u32> = (1..=41).chain(1..=40).collect();
    let mut message = binary::from_slice_as(ty, &encode(&numbers)).unwrap();
    for field in message.fields() {
        assert!(message.clear(field) && !message.has(field));
        numbers.retain(|number| *number != field.number());
        assert_eq!(binary::to_vec(&message).unwrap(), encode(&numbers));
        assert_eq!(message, binary::from_slice_as(ty, &encode(&numbers)).unwrap());
    }
    assert_eq!(message.unknown_fields(), encode(&[41]));
}
