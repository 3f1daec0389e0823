//! Each option of JSON, on all four paths.

use crate::{convert, refusals, refused};
use rs_hpp::ErrorKind::{Malformed, MissingRequired, UnknownField, UnknownType};
use rs_hpp::json::{self, ReadOptions, WriteOptions};
use rs_hpp::owning::google::protobuf::Any;
use rs_hpp_runtime_tests::Format::{self, Binary, Json};
use rs_hpp_runtime_tests::{GAME, Options, PART, Subject, TREE, everywhere, hex, pb};

#[track_caller]
fn written(subject: &Subject, json_write: WriteOptions<'static>, input: &str) -> String {
    convert(subject, &Options { json_write, ..Options::default() }, Json, Json, input)
}

#[track_caller]
fn read(subject: &Subject, json_read: ReadOptions<'static>, input: &str) -> String {
    convert(subject, &Options { json_read, ..Options::default() }, Json, Json, input)
}

#[test]
fn pretty() {
    let input = r#"{"left":{},"maps":{"flags":{"1":true}},"known":{"value":[]},"tags":["a","b"]}"#;
    let expected = r#"{
  "left": {},
  "maps": {
    "flags": {
      "1": true
    }
  },
  "known": {
    "value": []
  },
  "tags": [
    "a",
    "b"
  ]
}"#;
    assert_eq!(written(&TREE, WriteOptions::new().pretty(true), input), expected);
}

#[test]
fn default_values_leave_out_fields_with_presence() {
    assert_eq!(
        written(&PART, WriteOptions::new().default_values(true), "{}"),
        r#"{"implicit":0,"packed":[],"expanded":[],"parts":[],"gates":{}}"#
    );
}

#[test]
fn schema_field_names_reach_into_any() {
    let input = r#"{"known":{"any":{"@type":"a/modern.Tree","fin":"y"}},"fin":"z"}"#;
    let output = written(&TREE, WriteOptions::new().schema_field_names(true), input);
    assert_eq!(output, input.replace("fin", "last_word"));
}

#[test]
fn enums_as_numbers() {
    let input = r#"{"maps":{"colors":{"1":"COLOR_INFRARED"}},"chosenNull":null}"#;
    let output = written(&TREE, WriteOptions::new().enums_as_numbers(true), input);
    assert_eq!(output, r#"{"maps":{"colors":{"1":-1}},"chosenNull":null}"#);
}

#[test]
fn unquoted_int64_keeps_the_quotes_of_keys() {
    let input =
        r#"{"maps":{"blobs":{"5":""}},"known":{"count":-9007199254740993},"chosenNumber":4}"#;
    assert_eq!(written(&TREE, WriteOptions::new().unquoted_int64(true), input), input);
}

#[test]
fn decimal_places() {
    let input = r#"{"lists":{"doubles":[3.14159,2.5,0.999,"NaN"],"floats":[0.126]},"known":{"value":1.006}}"#;
    assert_eq!(
        written(&TREE, WriteOptions::new().decimal_places(2), input),
        r#"{"lists":{"doubles":[3.14,2.5,1,"NaN"],"floats":[0.13]},"known":{"value":1.01}}"#
    );
}

#[test]
fn ignore_unknown_fields_skips_keys_and_enum_values() {
    let ignore = ReadOptions::new().ignore_unknown_fields(true);
    let input = r#"{"x":{"y":[1,{}]},"[a.b]":1,"lead":"STARS","bids":["STARS",2,9],"suits":{"1":"STARS"},"id":1}"#;
    assert_eq!(read(&GAME, ignore, input), r#"{"id":"1","bids":["HEARTS"]}"#);
    refused(&GAME, Json, input, UnknownField);
    let options = Options { json_read: ignore, ..Options::default() };
    refusals(&GAME, &options, (Json, Binary), br#"{"x":[1,,]}"#, Malformed);
}

#[test]
fn relaxed_syntax() {
    let input = "// a\n{\"lists\": /* b */ {\"doubles\": [NaN, -Infinity,],},\n\
                 \"known\": {\"any\": {\"id\": 1, /* c */ \"@type\": \"a/modern.Tree\",},},} // d";
    assert_eq!(
        read(&TREE, ReadOptions::new().relaxed(true), input),
        r#"{"lists":{"doubles":["NaN","-Infinity"]},"known":{"any":{"@type":"a/modern.Tree","id":1}}}"#
    );
    for input in [input, r#"{"id":1,}"#, r#"{"scalars":{"aFloat":NaN}}"#] {
        for error in refused(&TREE, Json, input, Malformed) {
            assert!(error.to_string().contains("relaxed"), "{error}");
        }
    }
}

#[test]
fn allow_partial_holds_for_reads_and_writes_in_every_format() {
    let (partial, strict) = (everywhere!(allow_partial(true)), Options::default());
    let arena = rs_hpp::Arena::new();
    let game: pb::owning::classic::Game =
        partial.binary_read.from_slice(&hex("2a02 0801")).unwrap();
    for format in Format::ALL {
        let input = GAME.agreed_with(&partial, Binary, format, &hex("2a02 0801")).unwrap();
        assert_eq!(GAME.agreed_with(&partial, format, Binary, &input).unwrap(), hex("2a02 0801"));
        let writes = [strict.write(format, &game), strict.write(format, &arena.view(&game))];
        for error in refused(&GAME, format, input, MissingRequired)
            .into_iter()
            .chain(writes.map(Result::unwrap_err))
        {
            assert_eq!(
                (error.kind(), error.path()),
                (MissingRequired, "hand[0].suit"),
                "{format:?}"
            );
        }
    }
}

#[test]
fn a_schema_supplies_the_types_of_any() {
    let input = r#"{"@type":"a/modern.Tree","id":3}"#;
    let error = json::from_str::<Any>(input).unwrap_err();
    assert_eq!(error.kind(), UnknownType);
    assert!(error.to_string().contains("a/modern.Tree") && error.to_string().contains("`schema`"));

    let any: Any = ReadOptions::new().schema(pb::schema()).from_str(input).unwrap();
    assert_eq!(any.value, [8, 3]);
    assert_eq!(json::to_string(&any).unwrap_err().kind(), UnknownType);
    assert_eq!(WriteOptions::new().schema(pb::schema()).to_string(&any).unwrap(), input);

    let text = rs_hpp::text::WriteOptions::new().schema(pb::schema()).to_string(&any).unwrap();
    assert_eq!(text, "[a/modern.Tree] {\n  id: 3\n}\n");
    assert_eq!(rs_hpp::text::from_str::<Any>(&text).unwrap_err().kind(), UnknownType);
    let options = rs_hpp::text::ReadOptions::new().schema(pb::schema());
    assert_eq!(options.from_str::<Any>(&text).unwrap(), any);
}

#[test]
fn otlp_has_profile_ids_in_hex_and_still_reads_them_in_base64() {
    use rs_hpp::json::{ReadOptions, WriteOptions};
    use rs_hpp::owning::google::protobuf::FileDescriptorSet;

    let set: FileDescriptorSet = rs_hpp::text::from_str(
        r#"file { name: "p.proto" message_type { name: "P"
            field { name: "profile_id" number: 1 type: TYPE_BYTES }
            field { name: "span_id" number: 2 type: TYPE_BYTES } } }"#,
    )
    .unwrap();
    let schema =
        rs_hpp::reflect::Schema::from_descriptor_set(&rs_hpp::binary::to_vec(&set).unwrap())
            .unwrap();
    let again = |options: ReadOptions<'_>, key: &str, id: &str| {
        let input = format!(r#"{{"{key}":"{id}"}}"#);
        let profile = options.from_slice_as(schema.message("P").unwrap(), input.as_bytes()).ok()?;
        WriteOptions::new().otlp().to_string(&profile).ok()
    };
    let (otlp, hex) = (ReadOptions::new().otlp(), "000102030405060708090a0b0c0d0e0f");
    let base64 = "AAECAwQFBgcICQoLDA0ODw==";
    for id in [hex, base64] {
        assert_eq!(again(otlp, "profileId", id), Some(format!(r#"{{"profileId":"{hex}"}}"#)));
    }
    for damaged in [&hex[1..], &hex.replace('f', "g")] {
        assert_eq!(again(otlp, "profileId", damaged), None);
    }
    assert_eq!(again(otlp, "spanId", base64), None);
    assert_eq!(again(otlp.hex_fields(&["profile_id"]), "profileId", base64), None);
}
