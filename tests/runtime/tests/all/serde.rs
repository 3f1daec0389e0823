//! Messages through serde's formats.

use crate::counting::measure;
use rs_hpp::reflect::DynamicMessage;
use rs_hpp::{Arena, OwningMessage, binary, json};
use rs_hpp_runtime_tests::pb::{borrowing, owning};
use rs_hpp_runtime_tests::random::{Content, sample};
use rs_hpp_runtime_tests::{GAME, PART, Subject, TREE};
use serde::de::{DeserializeOwned, IntoDeserializer};
use serde::{Deserialize, Serialize};

use owning::classic::{Card, Game, Suit};
use owning::modern::{Color, Lists, Scalars, Tree};

#[derive(Serialize, Deserialize)]
struct Flat<M> {
    outer: u8,
    #[serde(flatten)]
    message: M,
}

fn to_cbor(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).unwrap();
    bytes
}

/// The value after a trip through JSON, YAML and CBOR each.
fn trips<T: Serialize + DeserializeOwned>(value: &T) -> [T; 3] {
    [
        serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap(),
        yaml_serde::from_str(&yaml_serde::to_string(value).unwrap()).unwrap(),
        ciborium::from_reader(&to_cbor(value)[..]).unwrap(),
    ]
}

fn through_toml<T: Serialize + DeserializeOwned>(value: &T) -> Option<T> {
    Some(toml::from_str(&toml::to_string(value).ok()?).unwrap())
}

fn has_null(value: &serde_json::Value) -> bool {
    match value {
        serde_json::Value::Array(values) => values.iter().any(has_null),
        serde_json::Value::Object(members) => members.values().any(has_null),
        other => other.is_null(),
    }
}

fn survives<M: OwningMessage + Serialize + DeserializeOwned>(subject: &Subject) {
    let document = |message: &M| -> serde_json::Value {
        serde_json::from_str(&json::to_string(message).unwrap()).unwrap()
    };
    let mut through_toml_count = 0;
    for seed in 0..60 {
        let bytes = sample(subject.ty(), Content::Known, seed).canonical;
        let flat = Flat::<M> { outer: 1, message: binary::from_slice(&bytes).unwrap() };
        let message = &flat.message;
        let postcard = postcard::from_bytes(&postcard::to_allocvec(message).unwrap()).unwrap();
        let flattened = trips(&flat).map(|flat| flat.message);
        for back in trips(message).into_iter().chain(flattened).chain([postcard]) {
            assert!(binary::to_vec(&back).unwrap() == bytes, "seed {seed}: {back:?}\n{message:?}");
        }
        // TOML has no null. It also reorders keys, and with them extensions.
        let expected = Some(document(message)).filter(|document| !has_null(document));
        for back in [through_toml(message), through_toml(&flat).map(|flat| flat.message)] {
            assert_eq!(back.as_ref().map(document), expected, "seed {seed}");
        }
        through_toml_count += usize::from(expected.is_some());
    }
    assert!(through_toml_count >= 15, "{through_toml_count}");
}

#[test]
fn a_dynamic_message_is_written_as_a_generated_one() {
    #[derive(Serialize)]
    struct Dynamic<'s>(#[serde(serialize_with = "rs_hpp::serde::serialize")] DynamicMessage<'s>);

    for seed in 0..20 {
        let bytes = sample(TREE.ty(), Content::Known, seed).canonical;
        let dynamic = Dynamic(binary::from_slice_as(TREE.ty(), &bytes).unwrap());
        let tree: Tree = binary::from_slice(&bytes).unwrap();
        assert_eq!(serde_json::to_string(&dynamic).unwrap(), serde_json::to_string(&tree).unwrap());
        assert_eq!(to_cbor(&dynamic), to_cbor(&tree));
    }
}

#[test]
fn random_messages_survive_every_format() {
    survives::<Tree>(&TREE);
    survives::<Game>(&GAME);
    survives::<owning::edition::Part>(&PART);
}

#[test]
fn what_json_lacks_arrives_whole() {
    let expected: Tree = json::from_str(
        r#"{"scalars": {"aDouble": "-Infinity", "anInt64": "9007199254740993"},
            "known": {"time": "1979-05-27T07:32:00Z"}, "maps": {"switches": {"true": 1}, "doubles": {"-3": 2}}}"#,
    )
    .unwrap();
    let toml = "scalars = { a_double = -inf, an_int64 = 9007199254740993 }
        known.time = 1979-05-27 00:32:00-07:00
        maps = { switches.true = 1, doubles.-3 = 2.0 }";
    let yaml = "{scalars: {aDouble: -.inf, anInt64: 9007199254740993},
        known: {time: 1979-05-27T07:32:00Z}, maps: {switches: {true: 1}, doubles: {-3: 2}}}";
    assert_eq!(toml::from_str::<Tree>(toml).unwrap(), expected);
    assert_eq!(
        toml::from_str::<Flat<Tree>>(&format!("outer = 1\n{toml}")).unwrap().message,
        expected
    );
    assert_eq!(yaml_serde::from_str::<Tree>(yaml).unwrap(), expected);

    assert!(toml::from_str::<Scalars>("a_double = nan").unwrap().a_double.is_nan());
    let error = toml::from_str::<Scalars>("a_string = inf").unwrap_err();
    assert_eq!(error.message(), "a_string: expected a string, found a number");
}

#[test]
fn errors_have_our_path_and_the_place_of_the_message() {
    let input = "[{},\n{\"branches\": [{\"id\": \"x\"}]},\n{}]";
    assert_eq!(
        serde_json::from_str::<Vec<Tree>>(input).unwrap_err().to_string(),
        r#"branches[0].id: "x" is not an int32 at line 2 column 27"#,
    );
    let error = yaml_serde::from_str::<Vec<Tree>>("- {}\n- lable: a").unwrap_err();
    assert!(error.to_string().contains(r#"no field "lable""#), "{error}");
    assert_eq!(error.location().unwrap().line(), 2);

    let error = serde_json::to_string(&Card::DEFAULT).unwrap_err().to_string();
    assert!(error.starts_with("rank: this required field is not set"), "{error}");
}

#[test]
fn limits_hold() {
    let refusal = |options: json::ReadOptions<'_>, json: &str| {
        let mut reader = serde_json::Deserializer::from_str(json);
        let readable = options.deserialize::<Tree, _>(&mut reader).unwrap_err().to_string();
        let bytes = postcard::to_allocvec(&json::from_str::<Tree>(json).unwrap()).unwrap();
        let mut reader = postcard::Deserializer::from_bytes(&bytes);
        assert_eq!(
            options.deserialize::<Tree, _>(&mut reader),
            Err(postcard::Error::SerdeDeCustom)
        );
        assert!(postcard::from_bytes::<Tree>(&bytes).is_ok());
        readable
    };
    let (options, wide) =
        (json::ReadOptions::new(), format!(r#"{{"branches": [{}{{}}]}}"#, "{},".repeat(999)));
    assert!(refusal(options.max_depth(1), r#"{"left": {"left": {}}}"#).contains("max_depth"));
    assert!(refusal(options.max_memory(10_000), &wide).contains("max_memory"));
    assert!(refusal(options.max_size(100), &wide).contains("max_size"));

    let nested = |levels| format!("{}{{}}{}", r#"{"left":"#.repeat(levels), "}".repeat(levels));
    assert!(serde_json::from_str::<Tree>(&nested(100)).is_ok());
    assert!(
        serde_json::from_str::<Tree>(&nested(101)).unwrap_err().to_string().contains("max_depth")
    );
}

/// A list that holds itself, from a format with no limit of its own.
struct Bottomless;

impl IntoDeserializer<'_> for Bottomless {
    type Deserializer =
        serde::de::value::SeqDeserializer<std::iter::Once<Self>, serde::de::value::Error>;

    fn into_deserializer(self) -> Self::Deserializer {
        Self::Deserializer::new(std::iter::once(self))
    }
}

#[test]
fn endless_nesting_is_an_error() {
    let error = Tree::deserialize(Bottomless.into_deserializer()).unwrap_err();
    assert!(error.to_string().contains("depth limit of 100"), "{error}");
}

#[test]
fn enums_and_borrowing_messages() {
    let colors = vec![Color::RED, Color(7), Color::INFRARED];
    assert_eq!(serde_json::to_string(&colors).unwrap(), r#"["COLOR_RED",7,"COLOR_INFRARED"]"#);
    trips(&colors).iter().for_each(|back| assert_eq!(*back, colors));
    let error = serde_json::from_str::<Suit>("7").unwrap_err().to_string();
    assert!(error.starts_with("7 is not a classic.Suit"), "{error}");

    let (tree, arena) = (Tree { label: "a\n".into(), ..Tree::DEFAULT }, Arena::new());
    let view: borrowing::modern::Tree<'_> = arena.view(&tree);
    assert_eq!(serde_json::to_string(&view).unwrap(), r#"{"label":"a\n"}"#);
}

#[test]
fn bytes_are_read_where_serde_buffers_them() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    #[serde(tag = "kind")]
    enum Event {
        Planted { tree: Tree },
    }
    let event = Event::Planted { tree: Tree { id: 3, ..Tree::DEFAULT } };
    trips(&event).iter().for_each(|back| assert_eq!(*back, event));
}

#[test]
fn options_reach_the_format() {
    let scalars = Scalars { a_uint64: u64::MAX, ..Scalars::DEFAULT };
    let options =
        json::WriteOptions::new().pretty(true).schema_field_names(true).unquoted_int64(true);
    let value = options.serialize(&scalars, serde_json::value::Serializer).unwrap();
    assert_eq!(value, serde_json::json!({"a_uint64": u64::MAX}));

    let mut binary = postcard::Serializer { output: postcard::ser_flavors::AllocVec::new() };
    assert!(options.serialize(&scalars, &mut binary).is_ok());
    let refused = options.redact(true).serialize(&scalars, &mut binary);
    assert_eq!(refused, Err(postcard::Error::SerdeSerCustom));
}

#[test]
fn the_buffer_counts_against_an_explicit_memory_limit() {
    const LIMIT: usize = 1 << 20;
    let options = json::ReadOptions::new().max_memory(LIMIT);
    let check = |read: &mut dyn FnMut() -> String, formats_own: usize| {
        let mut error = String::new();
        let peak = measure(|| error = read()).peak;
        assert!(error.contains("memory limit of 1048576 bytes"), "{error}");
        assert!(peak <= formats_own + LIMIT + 4096, "{peak}");
    };

    let yaml = format!("tags: [&a {}{}]", "x".repeat(46_000), ", *a".repeat(4000));
    // The first read builds the schema, which later reads share.
    yaml_serde::from_str::<Tree>("{}").unwrap();
    let events = measure(|| _ = yaml_serde::from_str::<serde::de::IgnoredAny>(&yaml)).peak;
    let mut read = || {
        let reader = yaml_serde::Deserializer::from_str(&yaml);
        options.deserialize::<Tree, _>(reader).unwrap_err().to_string()
    };
    check(&mut read, events);

    // Each is one long token, but for the last: its text fits, and so would its message alone.
    for document in [
        serde_json::json!({"label": "x".repeat(8 * LIMIT)}),
        serde_json::json!({"label": "\0".repeat(LIMIT / 3)}),
        serde_json::json!({"maps": {"texts": {"x".repeat(8 * LIMIT): ""}}}),
        serde_json::json!({"label": "x".repeat(LIMIT * 2 / 5), "lists": {"doubles": vec![0; 30_000]}}),
    ] {
        check(&mut || options.deserialize::<Tree, _>(&document).unwrap_err().to_string(), 0);
    }

    // A binary format may hand over a map in place of the encoded bytes.
    let packed = rmp_serde::to_vec(&serde_json::json!({"tags": vec!["x"; LIMIT]})).unwrap();
    let mut read = || {
        let mut reader = rmp_serde::Deserializer::from_read_ref(&packed);
        options.deserialize::<Tree, _>(&mut reader).unwrap_err().to_string()
    };
    check(&mut read, 0);

    let fits = serde_json::json!({"label": "x".repeat(LIMIT * 2 / 5)});
    assert_eq!(options.deserialize::<Tree, _>(&fits).unwrap().label.len(), LIMIT * 2 / 5);
}

/// The input is what serde_json passes on with `arbitrary_precision`. The feature itself would be turned
/// on for every crate of the workspace.
#[test]
fn an_exact_number_takes_no_more_depth_or_size_than_a_plain_one() {
    let exact = serde_json::json!({"doubles": [{"$serde_json::private::Number": "1.5"}]});
    let options = json::ReadOptions::new().max_depth(0).max_size(r#"{"doubles":[1.5]}"#.len());
    assert_eq!(options.deserialize::<Lists, _>(&exact).unwrap().doubles, [1.5]);
}

#[test]
fn an_untagged_enum_in_a_binary_format_reads_back_as_its_first_message() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    #[serde(untagged)]
    enum Either {
        Scalars(Box<Scalars>),
        Tree(Box<Tree>),
    }
    let tree = Either::Tree(Box::new(Tree { label: "a".into(), ..Tree::DEFAULT }));
    let back = rmp_serde::from_slice(&rmp_serde::to_vec(&tree).unwrap()).unwrap();
    assert!(matches!(back, Either::Scalars(_)), "{back:?}");
    assert_eq!(trips(&tree)[0], tree);
}

#[test]
fn a_tag_beside_a_messages_fields_loses_unknown_fields() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    #[serde(tag = "kind")]
    enum Event {
        Beside(Tree),
        Inside { tree: Tree },
    }
    let tree: Tree = binary::from_slice(b"\x08\x03\xf8\x06\x01").unwrap();
    let through_cbor = |event| ciborium::from_reader::<Event, _>(&to_cbor(&event)[..]).unwrap();
    let known = Tree { id: 3, ..Tree::DEFAULT };
    assert_ne!(known, tree);
    assert_eq!(through_cbor(Event::Beside(tree.clone())), Event::Beside(known));
    assert_eq!(through_cbor(Event::Inside { tree: tree.clone() }), Event::Inside { tree });
}

#[test]
fn a_struct_variant_of_a_flattened_enum_loses_unknown_fields() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    enum Event {
        Named { tree: Tree },
        Unnamed(Tree),
    }
    #[derive(Serialize, Deserialize)]
    struct Entry {
        #[serde(flatten)]
        event: Event,
    }
    let tree: Tree = binary::from_slice(b"\x08\x03\xf8\x06\x01").unwrap();
    let through_cbor =
        |event| ciborium::from_reader::<Entry, _>(&to_cbor(&Entry { event })[..]).unwrap().event;
    let known = Tree { id: 3, ..Tree::DEFAULT };
    assert_eq!(through_cbor(Event::Named { tree: tree.clone() }), Event::Named { tree: known });
    assert_eq!(through_cbor(Event::Unnamed(tree.clone())), Event::Unnamed(tree));
}

#[test]
fn a_flattened_option_is_none_if_it_gets_another_structs_keys() {
    fn lenient<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Option<Tree>, D::Error> {
        json::ReadOptions::new().ignore_unknown_fields(true).deserialize(from).map(Some)
    }
    #[derive(Deserialize)]
    struct Paging {
        page: u32,
    }
    #[derive(Deserialize)]
    struct Request {
        #[serde(flatten)]
        strict: Option<Tree>,
        #[serde(flatten, deserialize_with = "lenient")]
        lenient: Option<Tree>,
        #[serde(flatten)]
        paging: Paging,
    }
    let request: Request = serde_json::from_str(r#"{"id": 3, "page": 2}"#).unwrap();
    assert_eq!((request.strict, request.lenient.unwrap().id, request.paging.page), (None, 3, 2));
}
