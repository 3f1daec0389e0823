//! The corners of canonical JSON, on all four paths.

use crate::{convert, refusals, refused};
use rs_hpp::ErrorKind::{self, DuplicateField, InvalidValue, Malformed, UnknownType};
use rs_hpp_runtime_tests::Format::{Binary, Json, Text};
use rs_hpp_runtime_tests::{GAME, Options, Subject, TREE, hex, pb, subject};

/// `member` in the object of the tree's field `parent`.
fn within(parent: &str, member: &str) -> String {
    format!(r#"{{"{parent}":{{{member}}}}}"#)
}

#[track_caller]
fn becomes(subject: &Subject, input: &str, canonical: &str) {
    assert_eq!(convert(subject, &Options::default(), Json, Json, input), canonical);
}

/// Each pair is a value of the field `parent.key`, and its canonical spelling.
#[track_caller]
fn spellings(parent: &str, key: &str, pairs: &[(&str, &str)]) {
    let member = |value| within(parent, &format!(r#""{key}":{value}"#));
    for (input, canonical) in pairs {
        becomes(&TREE, &member(input), &member(canonical));
    }
}

#[track_caller]
fn bad_values(parent: &str, key: &str, kind: ErrorKind, values: &[&str]) {
    for value in values {
        refused(&TREE, Json, within(parent, &format!(r#""{key}":{value}"#)), kind);
    }
}

#[test]
fn integers_are_exact_in_any_spelling() {
    spellings(
        "scalars",
        "anInt64",
        &[
            ("25e2", r#""2500""#),
            (r#""7000e-3""#, r#""7""#),
            ("9007199254740995.000", r#""9007199254740995""#),
            ("-9.223372036854775808e18", r#""-9223372036854775808""#),
            (r#""\u0031""#, r#""1""#),
        ],
    );
    spellings("scalars", "aUint64", &[("18446744073709551615", r#""18446744073709551615""#)]);
    spellings("lists", "int32s", &[(r#"["-5",0e88888888888,-0]"#, "[-5,0,0]")]);
    let bad = [
        "2.25",
        "9223372036854775808",
        "3e400000000",
        r#""2 ""#,
        r#""+2""#,
        r#""0x2""#,
        r#""""#,
        "true",
    ];
    bad_values("scalars", "anInt64", InvalidValue, &bad);
    bad_values("scalars", "aUint32", InvalidValue, &["-1", "4294967296", r#""02""#]);
}

#[test]
fn floats_are_rounded_once_and_keep_their_sign() {
    let bits = |input| TREE.agreed(Json, Binary, within("scalars", input).as_bytes()).unwrap();
    // Just above the midpoint of two floats, but exactly on it as a double.
    assert_eq!(bits(r#""aFloat":1.00000005960464477539062501"#), hex("2a05 15 0100803f"));
    assert_eq!(bits(r#""aFloat":-3.4028235e38"#), hex("2a05 15 ffff7fff"));
    assert_eq!(bits(r#""aDouble":-0.0"#), hex("2a09 09 0000000000000080"));
    spellings(
        "lists",
        "floats",
        &[(r#"[0.1,"2.5","NaN","-Infinity"]"#, r#"[0.1,2.5,"NaN","-Infinity"]"#)],
    );
    bad_values("scalars", "aFloat", InvalidValue, &["-3.5e38", r#""nan""#, r#""inf""#]);
    bad_values("scalars", "aDouble", InvalidValue, &["-2e308"]);
}

#[test]
fn strings_bytes_and_enums() {
    spellings("scalars", "aString", &[(r#""\ud83e\udd80\/\u000a\u0001""#, r#""🦀/\n\u0001""#)]);
    bad_values("scalars", "aString", Malformed, &[r#""\udc00x""#, r#""\ud83ex""#, "\"\t\""]);
    spellings("lists", "blobs", &[(r#"["_-8","/w","/w==",""]"#, r#"["/+8=","/w==","/w==",""]"#)]);
    bad_values("scalars", "someBytes", InvalidValue, &[r#""a""#, r#""a b=""#]);
    spellings(
        "lists",
        "colors",
        &[(r#"[300,41,"COLOR_RED"]"#, r#"["COLOR_BLUE",41,"COLOR_RED"]"#)],
    );
    refused(&GAME, Json, r#"{"lead":1}"#, InvalidValue);
}

#[test]
fn times_are_exact_and_in_range() {
    spellings(
        "known",
        "span",
        &[(r#""-0.25s""#, r#""-0.250s""#), (r#""3.0000010s""#, r#""3.000001s""#)],
    );
    spellings(
        "known",
        "time",
        &[
            (r#""2024-03-01T01:30:00.5+02:00""#, r#""2024-02-29T23:30:00.500Z""#),
            (r#""9999-12-31T23:59:59.999999999Z""#, r#""9999-12-31T23:59:59.999999999Z""#),
        ],
    );
    let input = within("known", r#""span":"-0.25s","time":"1969-12-31T23:59:58.25Z""#);
    let fields = convert(&TREE, &Options::default(), Json, Text, &input);
    assert_eq!(
        fields.split_whitespace().collect::<Vec<_>>().join(" "),
        "known { span { nanos: -250000000 } time { seconds: -2 nanos: 250000000 } }"
    );
    let spans =
        [r#""315576000001s""#, r#""99999999999999999999s""#, r#""0.1234567891s""#, r#""5""#];
    bad_values("known", "span", InvalidValue, &spans);
    let times =
        [r#""9999-12-31T23:30:00-01:00""#, r#""2100-02-29T00:00:00Z""#, r#""2020-01-01T00:00:00""#];
    bad_values("known", "time", InvalidValue, &times);
}

#[test]
fn values_that_json_cannot_spell_are_refused_on_write() {
    for fields in [
        "span { seconds: 1 nanos: -1 }",
        "time { nanos: -1 }",
        "value {}",
        "value { number_value: inf }",
        "mask { paths: 'aB' }",
    ] {
        let input = format!("known {{ {fields} }}");
        refusals(&TREE, &Options::default(), (Text, Json), input.as_bytes(), InvalidValue);
    }
}

#[test]
fn null_is_a_value_only_where_the_type_has_one() {
    becomes(
        &TREE,
        r#"{"id":null,"tags":null,"left":null,"chosenText":null,"chosenNumber":1}"#,
        r#"{"chosenNumber":"1"}"#,
    );
    becomes(&TREE, r#"{"chosenNull":null}"#, r#"{"chosenNull":null}"#);
    spellings("known", "value", &[("null", "null"), (r#"{"k":null}"#, r#"{"k":null}"#)]);
    spellings("known", "values", &[("[null]", "[null]")]);
    bad_values("known", "votes", InvalidValue, &["[null]"]);
    bad_values("lists", "bools", InvalidValue, &["[true,null]"]);
    bad_values("maps", "trees", InvalidValue, &[r#"{"k":null}"#]);
}

#[test]
fn keys_have_two_spellings_and_come_once() {
    becomes(
        &TREE,
        r#"{"last_word":"z","l\u0061bel":"a","chosen_color":0}"#,
        r#"{"label":"a","chosenColor":"COLOR_UNSET","fin":"z"}"#,
    );
    for input in [
        r#"{"id":1,"id":1}"#,
        r#"{"fin":"","last_word":""}"#,
        r#"{"tags":[],"tags":[]}"#,
        r#"{"chosenText":"","chosenNumber":1}"#,
    ] {
        refused(&TREE, Json, input, DuplicateField);
    }
    refused(&GAME, Json, r#"{"[classic.bonus]":1,"[classic.bonus]":1}"#, DuplicateField);
}

#[test]
fn a_key_that_names_two_fields() {
    let clash = subject!(pb, tuned::Clash);
    let binary = |input: &str| clash.agreed(Json, Binary, input.as_bytes()).unwrap();
    // A JSON name comes before a name in the schema, and a lower number before a higher one.
    assert_eq!(binary(r#"{"fooBar":5}"#), hex("0805"));
    assert_eq!(binary(r#"{"first_one":5}"#), hex("2005"));
    assert_eq!(binary(r#"{"firstOne":5,"first_one":6}"#), hex("1805 2006"));
    refused(&clash, Json, r#"{"fooBar":5,"fooBar":6}"#, DuplicateField);
    refusals(&clash, &Options::default(), (Binary, Json), &hex("1005"), InvalidValue);

    let mut options = Options::default();
    options.json_write = options.json_write.schema_field_names(true);
    let written = clash.agreed_with(&options, Binary, Json, &hex("0801 1803 2004")).unwrap();
    assert_eq!(written, br#"{"foo_bar":1,"firstOne":3,"second":4}"#);
    refusals(&clash, &options, (Binary, Json), &hex("1005"), InvalidValue);
}

#[test]
fn maps_are_sorted_and_the_last_key_wins() {
    spellings("maps", "texts", &[(r#"{"b":"1","\u0061":"2","b":"3"}"#, r#"{"a":"2","b":"3"}"#)]);
    spellings(
        "maps",
        "colors",
        &[(r#"{"10":1,"-2":1,"9":1}"#, r#"{"-2":"COLOR_RED","9":"COLOR_RED","10":"COLOR_RED"}"#)],
    );
    spellings(
        "maps",
        "trees",
        &[(r#"{"k":{"id":1},"k":{"label":"x"}}"#, r#"{"k":{"label":"x"}}"#)],
    );
    bad_values("maps", "switches", InvalidValue, &[r#"{"1":1}"#]);
    spellings("known", "mask", &[(r#""""#, r#""""#), (r#""aB.c,d""#, r#""aB.c,d""#)]);
}

#[test]
fn any_finds_its_type_anywhere() {
    spellings(
        "known",
        "any",
        &[
            ("{}", "{}"),
            (
                r#"{"suit":2,"@\u0074ype":"a/b/classic.Card","rank":1}"#,
                r#"{"@type":"a/b/classic.Card","rank":1,"suit":"HEARTS"}"#,
            ),
            (
                r#"{"value":"1.5s","@type":"a/google.protobuf.Duration"}"#,
                r#"{"@type":"a/google.protobuf.Duration","value":"1.500s"}"#,
            ),
        ],
    );
    bad_values("known", "any", UnknownType, &[r#"{"@type":"a/neoclassic.Card"}"#]);
    bad_values("known", "any", InvalidValue, &[r#"{"id":1}"#, r#"{"@type":"modern.Tree"}"#]);
}

#[test]
fn extensions_follow_fields_in_the_order_read() {
    becomes(
        &GAME,
        r#"{"[classic.seeds]":[1],"bag":{"[classic.Chip]":{"worth":2}},"[classic.bonus]":-1,"id":7}"#,
        r#"{"id":"7","bag":{"[classic.Chip.chip]":{"worth":2}},"[classic.seeds]":[1],"[classic.bonus]":-1}"#,
    );
}

#[test]
fn every_unicode_encoding_is_read() {
    for (format, text) in [(Json, r#"{"label":"é🦀"}"#), (Text, "label: 'é🦀'")] {
        let marked = format!("\u{feff}{text}");
        let inputs: [Vec<u8>; 4] = [
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        ];
        for input in inputs {
            assert_eq!(TREE.agreed(format, Binary, &input).unwrap(), hex("1206 c3a9 f09fa680"));
        }
    }
}

#[test]
fn a_mask_may_go_through_the_key_of_a_map() {
    let options = Options::default();
    let json = r#"{"known":{"mask":"labels.my-key,userTags.`é \"\\`"}}"#;
    let text = "known {\n  mask {\n    paths: \"labels.my-key\"\n    \
                paths: \"user_tags.`é \\\"\\\\`\"\n  }\n}\n";
    assert_eq!(convert(&TREE, &options, Json, Text, json), text);
    assert_eq!(convert(&TREE, &options, Text, Json, text), json);
    for mask in ["a, b", "a,,b", "labels.my_key"] {
        refused(&TREE, Json, format!(r#"{{"known":{{"mask":"{mask}"}}}}"#), InvalidValue);
    }
    assert_eq!(
        TREE.agreed(Text, Json, b"known { mask { paths: 'labels.a,b' } }").unwrap_err().kind(),
        InvalidValue
    );
}
