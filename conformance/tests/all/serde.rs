//! Messages through serde's formats.

use rs_hpp::reflect::DynamicMessage;
use rs_hpp::{Arena, OwningMessage, binary, json};
use rs_hpp_conformance::pb::{borrowing, owning};
use rs_hpp_conformance::random::{Content, sample};
use rs_hpp_conformance::{GAME, PART, Subject, TREE};
use serde::de::{DeserializeOwned, IntoDeserializer};
use serde::{Deserialize, Serialize};

use owning::classic::{Card, Game, Suit};
use owning::modern::{Color, Scalars, Tree};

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
        assert!(options.deserialize::<Tree, _>(&mut reader).is_err());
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
    assert!(options.redact(true).serialize(&scalars, &mut binary).is_err());
}
