//! Formats that need a value's type to read it, and those that must not be told it.

use rs_hpp::owning::google::protobuf::{StringValue, Struct, Timestamp};
use rs_hpp::{OwningMessage, json};
use rs_hpp_runtime_tests::pb::owning::classic::Game;
use rs_hpp_runtime_tests::pb::owning::modern::{Color, Scalars, Tree};
use serde::Deserialize;
use serde::de::DeserializeOwned;

#[derive(Deserialize)]
struct Flat<M> {
    #[serde(flatten)]
    message: M,
}

#[track_caller]
fn message<M: OwningMessage>(json: &str) -> M {
    json::from_str(json).unwrap()
}

#[track_caller]
fn yaml_reads_as<M: OwningMessage + DeserializeOwned>(yaml: &str, json: &str) {
    assert_eq!(yaml_serde::from_str::<M>(yaml).unwrap(), message::<M>(json));
}

#[test]
fn a_query_string_reads_back() {
    let scalars: Scalars = message(
        r#"{"aBool": true, "aString": "true", "maybeString": "", "anInt32": -7, "aUint64": "9",
            "aDouble": "-Infinity", "aFloat": 0.5, "someBytes": "1234", "color": "COLOR_RED"}"#,
    );
    let query = serde_urlencoded::to_string(&scalars).unwrap();
    assert!(query.contains("aBool=true"), "{query}");
    assert_eq!(serde_urlencoded::from_str::<Scalars>(&query).unwrap(), scalars);
    assert_eq!(serde_urlencoded::from_str::<Scalars>("color=300").unwrap().color, Color::BLUE);

    let error = serde_urlencoded::from_str::<Scalars>("a_bool=maybe").unwrap_err();
    assert_eq!(error.to_string(), "aBool: provided string was not `true` or `false`");
}

#[test]
fn the_config_crate_sets_a_bool_and_a_password_of_digits() {
    let variables = [
        ("SCALARS__A_BOOL", "true"),
        ("SCALARS__A_STRING", "123456"),
        ("SCALARS__AN_INT32", "80"),
        ("MAPS__FLAGS__7", "true"),
        ("MAPS__TEXTS__PIN", "42"),
        ("KNOWN__NAME", "false"),
    ];
    let expected: Tree = message(
        r#"{"scalars": {"aBool": true, "aString": "123456", "anInt32": 80},
            "maps": {"flags": {"7": true}, "texts": {"pin": "42"}},
            "known": {"name": "false", "time": "1979-05-27T07:32:00Z"}}"#,
    );
    for parses in [false, true] {
        let variables = variables.iter().map(|&(name, value)| (name.into(), value.into()));
        let environment = config::Environment::default().source(Some(variables.collect()));
        let file = "known.time = 1979-05-27T07:32Z";
        let settings = config::Config::builder()
            .add_source(config::File::from_str(file, config::FileFormat::Toml))
            .add_source(environment.separator("__").try_parsing(parses));
        assert_eq!(settings.build().unwrap().try_deserialize::<Tree>().unwrap(), expected);
    }
}

#[test]
fn yaml_scalars_keep_their_text_wherever_a_string_goes() {
    yaml_reads_as::<Tree>(
        "{label: 1.10, fin: true, chosen_text: 0x10, payload: 1234, tags: [80, 1e3, .inf],
          branches: [{label: &v 2.50}, {label: *v}],
          maps: {texts: {PORT: 80, 1.10: a, 0x10: b, EMPTY: }, trees: {1.0: {label: 1.0}, bare: }},
          known: {name: 1.10, mask: true, object: {1.10: [{2.20: 3.30}]}, value: 1.10}}",
        r#"{"label": "1.10", "fin": "true", "chosenText": "0x10", "payload": "1234",
            "tags": ["80", "1e3", ".inf"], "branches": [{"label": "2.50"}, {"label": "2.50"}],
            "maps": {"texts": {"PORT": "80", "1.10": "a", "0x10": "b", "EMPTY": ""},
                     "trees": {"1.0": {"label": "1.0"}, "bare": {}}},
            "known": {"name": "1.10", "mask": "true", "object": {"1.10": [{"2.20": 3.3}]}, "value": 1.1}}"#,
    );
    yaml_reads_as::<Game>(
        "{'[classic.notes]': [1.10], '[classic.side]': {game: {title: 7}}, table: {game: {title: 8}}}",
        r#"{"[classic.notes]": ["1.10"], "[classic.side]": {"game": {"title": "7"}},
            "table": {"game": {"title": "8"}}}"#,
    );
    for (ty, key) in [("modern.Tree", "label"), ("google.protobuf.StringValue", "value")] {
        yaml_reads_as::<Tree>(
            &format!("known: {{any: {{'@type': x/{ty}, {key}: 1.10}}}}"),
            &format!(r#"{{"known": {{"any": {{"@type": "x/{ty}", "{key}": "1.10"}}}}}}"#),
        );
    }
    yaml_reads_as::<StringValue>("1.10", r#""1.10""#);
}

#[test]
fn a_yaml_bool_is_looked_up_as_an_enum_name() {
    let field = yaml_serde::from_str::<Scalars>("color: TRUE").unwrap_err();
    for error in [field, yaml_serde::from_str::<Color>("TRUE").unwrap_err()] {
        assert!(error.to_string().contains(r#""TRUE" is not a modern.Color"#), "{error}");
    }
}

#[test]
fn a_yaml_file_of_comments_is_an_empty_message() {
    for yaml in ["", "# label: a\n", "---\n# label: a\n"] {
        yaml_reads_as::<Tree>(yaml, "{}");
        yaml_reads_as::<Struct>(yaml, "{}");
    }
}

#[test]
fn hints_leave_nulls_and_quoted_numbers_alone() {
    let json = r#"{"label": null, "tags": null, "left": null, "id": "7", "chosenNull": null,
        "scalars": {"aBool": null, "maybeString": null, "color": 1, "aFloat": "NaN", "anInt64": 1e2},
        "maps": {"texts": null, "switches": {"true": "1"}, "flags": {"7": true}},
        "known": {"name": null, "object": null, "value": null, "values": [null],
                  "any": {"label": "a", "@type": "x/modern.Tree"}}}"#;
    let expected = json::to_string(&message::<Tree>(json)).unwrap();
    for tree in [
        yaml_serde::from_str::<Tree>(json).unwrap(),
        yaml_serde::from_str(&json.replace(": null", ": ")).unwrap(),
        yaml_serde::from_str::<Flat<Tree>>(json).unwrap().message,
        serde_json::from_str(json).unwrap(),
    ] {
        assert_eq!(json::to_string(&tree).unwrap(), expected);
    }
}

#[test]
fn json_stays_strict() {
    for (json, expected) in [
        (r#"{"label": 80}"#, "label: expected a string, found a number"),
        (r#"{"scalars": {"aBool": "true"}}"#, "scalars.aBool: expected true or false"),
        (r#"{"scalars": {"color": true}}"#, "scalars.color: expected a modern.Color"),
        (r#"{"known": {"time": "1979-05-27T07:32Z"}}"#, "known.time: "),
        ("null", "expected an object"),
    ] {
        let error = serde_json::from_str::<Tree>(json).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn formats_whose_values_have_types_get_no_hints() {
    let yaml = "{label: a, maps: {texts: {80: b, true: c}}}";
    let expected: Tree = message(r#"{"label": "a", "maps": {"texts": {"80": "b", "true": "c"}}}"#);
    assert_eq!(yaml_serde::from_str::<Flat<Tree>>(yaml).unwrap().message, expected);
    let tree: yaml_serde::Value = yaml_serde::from_str(yaml).unwrap();
    assert_eq!(Tree::deserialize(&tree).unwrap(), expected);
    assert_eq!(yaml_serde::from_value::<Tree>(tree).unwrap(), expected);
    assert_eq!(ron::from_str::<Tree>(&ron::to_string(&expected).unwrap()).unwrap(), expected);
    let cbor = ciborium::Value::serialized(&expected).unwrap();
    assert_eq!(cbor.deserialized::<Tree>().unwrap(), expected);
}

#[test]
fn a_byte_string_is_text_unless_its_field_is_bytes() {
    let read = |packed: &[u8]| {
        let flat = rmp_serde::from_slice::<Flat<Tree>>(packed).map(|flat| flat.message);
        [flat, rmp_serde::from_slice::<Tree>(packed)].map(|tree| tree.map_err(|it| it.to_string()))
    };
    // MessagePack maps of one key. `\xc4\x03` starts a byte string, and `\xa3` a string.
    for (packed, json) in [
        (&b"\x81\xa7payload\xc4\x03Ada"[..], r#"{"payload": "QWRh"}"#),
        (b"\x81\xa5label\xc4\x03Ada", r#"{"label": "Ada"}"#),
        (b"\x81\xa4tags\x91\xc4\x03Ada", r#"{"tags": ["Ada"]}"#),
    ] {
        assert_eq!(read(packed), [Ok(message(json)), Ok(message(json))]);
    }
    // The last bytes are "1234" in base64.
    for packed in [&b"\x81\xa5label\xa3A\xffa"[..], b"\x81\xa2id\xc4\x03\xd7\x6d\xf8"] {
        for error in read(packed).map(Result::unwrap_err) {
            assert!(error.to_uppercase().contains("UTF-8"), "{error}");
        }
    }
}

#[test]
fn a_toml_time_may_omit_its_seconds() {
    let expected: Tree =
        message(r#"{"label": "1979-05-27T07:32Z", "known": {"time": "1979-05-27T07:32:00Z"}}"#);
    for time in ["1979-05-27T07:32Z", "1979-05-27 00:32-07:00", "1979-05-27t08:32+01:00"] {
        let toml = format!("label = 1979-05-27T07:32Z\nknown.time = {time}");
        assert_eq!(toml::from_str::<Tree>(&toml).unwrap(), expected);
        assert_eq!(toml::from_str::<Flat<Tree>>(&toml).unwrap().message, expected);
        let table: toml::Table = toml.parse().unwrap();
        let time: Timestamp = table["known"]["time"].clone().try_into().unwrap();
        assert_eq!(time.seconds, 296_638_320);
        assert_eq!(table.try_into::<Tree>().unwrap(), expected);
    }
    let error = toml::from_str::<Tree>("known.time = 1979-05-27T07:32").unwrap_err();
    assert!(error.message().contains("is not a timestamp"), "{error}");
}
