//! The options for data that is not canonical, on every path that has them.

use crate::{convert, refusals};
use rs_hpp::ErrorKind::{InvalidUtf8, InvalidValue, UnknownType};
use rs_hpp::json::{ReadOptions, WriteOptions};
use rs_hpp::reflect::Value;
use rs_hpp_runtime_tests::Format::{Binary, Json, Text};
use rs_hpp_runtime_tests::{GAME, Options, Path, Subject, TREE, hex};

fn reading(json_read: ReadOptions<'static>) -> Options {
    Options { json_read, ..Options::default() }
}

fn writing(json_write: WriteOptions<'static>) -> Options {
    Options { json_write, ..Options::default() }
}

#[track_caller]
fn assert_refused(subject: &Subject, options: &Options, input: &str, cause: &str) {
    for error in refusals(subject, options, (Json, Json), input.as_bytes(), InvalidValue) {
        assert!(error.to_string().contains(cause), "{cause:?} is not in {error}");
    }
}

#[test]
fn hex_fields_change_only_the_fields_that_are_named() {
    const NAMES: &[&str] = &["payload", "blobs", "digest", "any"];
    let json = |named: &str| {
        let any = r#"{"@type":"a/google.protobuf.BytesValue","value":"q80="}"#;
        let packed = format!(r#"{{"@type":"a/modern.Tree","payload":"{named}"}}"#);
        format!(
            r#"{{"left":{{"known":{{"any":{packed}}}}},"scalars":{{"someBytes":"q80="}},"lists":{{"blobs":["{named}",""]}},"maps":{{"blobs":{{"1":"{named}"}}}},"known":{{"any":{any},"digest":"{named}"}},"payload":"{named}"}}"#
        )
    };
    let (read, write) = (
        reading(ReadOptions::new().hex_fields(NAMES)),
        writing(WriteOptions::new().hex_fields(NAMES)),
    );
    assert_eq!(convert(&TREE, &write, Json, Json, &json("q80=")), json("abcd"));
    assert_eq!(convert(&TREE, &read, Json, Json, &json("aBCd")), json("q80="));
    let disordered = r#"{"payload":"ff","scalars":{"some_bytes":"/w=="}}"#;
    let ordered = r#"{"scalars":{"someBytes":"/w=="},"payload":"/w=="}"#;
    assert_eq!(convert(&TREE, &read, Json, Json, disordered), ordered);
    for digits in ["abc", "q80=", "+1"] {
        assert_refused(&TREE, &read, &format!(r#"{{"payload":"{digits}"}}"#), "is not hex");
    }
}

#[test]
fn otlp_skips_unknown_fields_and_writes_enums_as_numbers() {
    let options =
        Options { json_write: WriteOptions::new().otlp(), ..reading(ReadOptions::new().otlp()) };
    let input = r#"{"newer":1,"chosenColor":"COLOR_RED"}"#;
    assert_eq!(convert(&TREE, &options, Json, Json, input), r#"{"chosenColor":1}"#);
}

#[test]
fn loose_enums_take_any_case_and_prefix() {
    let (loose, strict) = (reading(ReadOptions::new().loose_enums(true)), Options::default());
    for name in ["red", "Red", "color_red", "ColorRed", "color-red"] {
        let input = format!(r#"{{"chosenColor":"{name}"}}"#);
        assert_eq!(convert(&TREE, &loose, Json, Json, &input), r#"{"chosenColor":"COLOR_RED"}"#);
        assert_refused(&TREE, &strict, &input, r#"(did you mean "COLOR_RED"?); `loose_enums`"#);
    }
    let input = r#"{"bids":["SUIT_HEARTS","spades"],"suits":{"1":"clubs"}}"#;
    let expected = r#"{"bids":["HEARTS","SPADES"],"suits":{"1":"CLUBS"}}"#;
    assert_eq!(convert(&GAME, &loose, Json, Json, input), expected);
    assert_refused(&TREE, &loose, r#"{"chosenColor":"COLOR_BLEU"}"#, r#"mean "COLOR_BLUE"?) ("#);
}

#[test]
fn a_loose_name_that_fits_two_values_is_refused() {
    use rs_hpp::owning::google::protobuf::FileDescriptorSet;
    let set =
        "file { name: 'a' message_type { name: 'M' field { name: 'e' number: 1 type_name: 'E' } }
        enum_type { name: 'E' value { name: 'A_B' number: 0 } value { name: 'AB' number: 1 } } }";
    let set = rs_hpp::binary::to_vec(&rs_hpp::text::from_str::<FileDescriptorSet>(set).unwrap());
    let schema = rs_hpp::reflect::Schema::from_descriptor_set(&set.unwrap()).unwrap();
    let options = ReadOptions::new().loose_enums(true).ignore_unknown_fields(true);
    let read = |json: &[u8]| options.to_binary(schema.message("M").unwrap(), json, &mut Vec::new());
    assert!(read(br#"{"e":"ab"}"#).unwrap_err().to_string().contains("fits both A_B and AB"));
    read(br#"{"e":"AB"}"#).unwrap();
}

#[test]
fn an_any_of_unknown_type_is_kept_encoded() {
    let json_write = WriteOptions::new().keep_unknown_any(true);
    let keep = Options { json_write, ..reading(ReadOptions::new().keep_unknown_any(true)) };
    let known = |any: &str| format!(r#"{{"known":{{"any":{any}}}}}"#);
    let kept = known(r#"{"@type":"a/B","@value":"CAc="}"#);
    assert_eq!(convert(&TREE, &keep, Json, Json, &kept), kept);
    let nested = format!(r#"{{"@type":"a/modern.Tree","id":1,{}"#, &kept[1..]);
    assert_eq!(convert(&TREE, &keep, Json, Json, &known(&nested)), known(&nested));
    let disordered = r#"{"known":{"any":{"@value":"CAc=","@type":"a/B"}},"id":1}"#;
    assert_eq!(
        convert(&TREE, &keep, Json, Json, disordered),
        format!(r#"{{"id":1,{}"#, &kept[1..])
    );
    let known_by_now = known(r#"{"@type":"a/modern.Tree","@value":"CAc="}"#);
    assert_eq!(
        convert(&TREE, &keep, Json, Json, &known_by_now),
        known(r#"{"@type":"a/modern.Tree","id":7}"#)
    );
    let redact = Options { json_write: json_write.redact(true), ..keep };
    assert_eq!(convert(&TREE, &redact, Json, Json, &kept), known(r#"{"@type":"a/B","@value":""}"#));

    for (options, input) in
        [(&Options::default(), &kept), (&keep, &known(r#"{"@type":"a/B","id":1}"#))]
    {
        refusals(&TREE, options, (Json, Json), input.as_bytes(), UnknownType);
    }
    assert_refused(&TREE, &keep, &known(r#"{"@type":"a/B","@value":"","id":1}"#), "beside it");
}

#[test]
fn invalid_utf8_passes_only_where_the_schema_allows() {
    let all = Options::default();
    let options = Options {
        binary_read: all.binary_read.allow_invalid_utf8(true),
        json_write: all.json_write.allow_invalid_utf8(true),
        text_read: all.text_read.allow_invalid_utf8(true),
        text_write: all.text_write.allow_invalid_utf8(true),
        ..all
    };
    let binary = hex("1203 5a6feb 5209 0a01ff 1204 0801 1000 aa06 01fe");
    let json = "{\"title\":\"Zo\u{fffd}\",\"cards\":{\"\u{fffd}\":{\"rank\":1,\"suit\":\"CLUBS\"}},\"[classic.notes]\":[\"\u{fffd}\"]}";
    for path in [Path::Schema, Path::Dynamic] {
        let run = |subject: &Subject, from, to, input: &[u8]| {
            subject.convert(path, &options, from, to, input)
        };
        assert_eq!(run(&GAME, Binary, Json, &binary).unwrap(), json.as_bytes());
        assert_eq!(run(&GAME, Binary, Binary, &binary).unwrap(), binary);
        let text = run(&GAME, Binary, Text, &binary).unwrap();
        assert_eq!(run(&GAME, Text, Binary, &text).unwrap(), binary);
        for (from, to, input) in [(Binary, Json, &binary[..5]), (Text, Binary, br"label: '\353'")] {
            assert_eq!(run(&TREE, from, to, input).unwrap_err().kind(), InvalidUtf8);
        }
    }
    let game = options.binary_read.from_slice_as(GAME.ty(), &binary).unwrap();
    let get = |name| game.get(GAME.ty().field(name).unwrap()).unwrap();
    assert_eq!(get("title"), Value::from(&b"Zo\xeb"[..]));
    let Value::Map(cards) = get("cards") else { panic!("it is a map") };
    assert!(cards.iter().map(|(key, _)| key).eq([Value::from(&b"\xff"[..])]));
}

#[test]
fn slips_in_times_and_masks_are_named() {
    for (member, cause) in [
        (r#""time":"2024-03-04T10:00:00""#, "no time zone"),
        (r#""time":"2024-03-04 10:00:00Z""#, "a space"),
        (r#""time":"2024-03-04t10:00:00z""#, "upper case"),
        (r#""time":"2024-03-04""#, "no time of day"),
        (r#""time":"0000-03-04T10:00:00Z""#, "the years 1 to 9999"),
        (r#""span":"250ms""#, "the only unit"),
        (r#""span":{"seconds":1}"#, r#"a string such as "-1.5s", found an object"#),
    ] {
        assert_refused(&TREE, &Options::default(), &format!(r#"{{"known":{{{member}}}}}"#), cause);
    }
    for error in refusals(
        &TREE,
        &Options::default(),
        (Text, Json),
        b"known { mask { paths: 'line_2' } }",
        InvalidValue,
    ) {
        assert!(
            error.to_string().contains(r#""line_2" has no JSON: a digit after `_`"#),
            "{error}"
        );
    }
}
