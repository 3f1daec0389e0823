//! What errors say, and that all four paths say the same.

use crate::refused;
use rs_hpp::ErrorKind::{self, InvalidUtf8, InvalidValue, Malformed, Truncated, UnknownField};
use rs_hpp::{Error, binary, json, text};
use rs_hpp_runtime_tests::Format::{self, Binary, Json, Text};
use rs_hpp_runtime_tests::pb::{self, owning::classic};
use rs_hpp_runtime_tests::{GAME, Subject, TREE, hex, subject};

#[track_caller]
fn says(subject: &Subject, format: Format, input: impl AsRef<[u8]>, kind: ErrorKind, words: &str) {
    for error in refused(subject, format, input, kind) {
        assert_eq!(error.to_string(), words);
    }
}

#[test]
fn an_error_is_one_word() {
    assert_eq!(size_of::<Result<(), Error>>(), size_of::<usize>());
}

#[test]
fn json_errors_have_a_path_a_line_and_a_column() {
    let input = r#"{
  "people": [
    {},
    {
      "phones": [
        {
          "type": "HOEM"
        }]}]}"#;
    for error in refused(&subject!(pb, tutorial::AddressBook), Json, input, InvalidValue) {
        assert_eq!(
            error.to_string(),
            r#"people[1].phones[0].type: "HOEM" is not a tutorial.Person.PhoneType (line 7, column 19)"#
        );
        assert_eq!(error.path(), "people[1].phones[0].type");
        assert_eq!(
            (error.offset(), error.line(), error.column()),
            (input.find("\"HOEM"), Some(7), Some(19))
        );
    }
}

#[test]
fn text_errors_have_a_path_a_line_and_a_column() {
    says(
        &GAME,
        Text,
        "Round {}\nRound { scores: 1 scores: [2, x] }",
        InvalidValue,
        "Round[1].scores[2]: x is not a signed 32-bit integer (line 2, column 31)",
    );
    says(
        &GAME,
        Text,
        "title: 'é' lead: HAERTS",
        InvalidValue,
        r#"lead: HAERTS is not a classic.Suit (did you mean "HEARTS"?) (line 1, column 18)"#,
    );
    says(
        &TREE,
        Text,
        "left {\n  id: 1",
        Truncated,
        "left: the input ends before a field or `}` (line 2, column 8)",
    );
    says(
        &TREE,
        Text,
        r"tags: ['a', '\377']",
        InvalidUtf8,
        "tags[1]: a string is not valid UTF-8 (line 1, column 13)",
    );
}

#[test]
fn an_unknown_field_gets_the_nearest_name_and_the_option() {
    for (format, input) in [(Json, r#"{"left":{"lable":""}}"#), (Text, "left {   lable: '' }")] {
        for error in refused(&TREE, format, input, UnknownField) {
            let words = r#"modern.Tree has no field "lable" (did you mean "label"?); `ignore_unknown_fields` skips it (line 1, column 10)"#;
            assert!(
                error.path().starts_with("left") && error.to_string().ends_with(words),
                "{error}"
            );
        }
    }
}

#[test]
fn binary_errors_have_a_path_and_an_offset() {
    says(
        &TREE,
        Binary,
        hex("2200 2205 1a03 1201ff"),
        InvalidUtf8,
        "branches[1].left.label: a string is not valid UTF-8 (byte 8)",
    );
    says(
        &TREE,
        Binary,
        hex("0801 1205 61"),
        Truncated,
        "label: the input ends in the middle of a field (byte 2)",
    );
    says(
        &TREE,
        Binary,
        hex("1a02 1205 0801"),
        Malformed,
        "left.label: a field runs past the end of its message (byte 2)",
    );
    says(
        &TREE,
        Binary,
        hex("82010161 820101ff"),
        InvalidUtf8,
        "tags[1]: a string is not valid UTF-8 (byte 7)",
    );
    says(
        &TREE,
        Binary,
        hex("2200 2205 08"),
        Truncated,
        "branches[1]: the input ends in the middle of a field (byte 2)",
    );
}

#[test]
fn offsets_count_the_bytes_of_the_input_in_any_encoding() {
    for (format, text) in [(Json, "\u{feff}{\"id\":true}"), (Text, "\u{feff}id:   true")] {
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for (input, offset) in [(text.as_bytes(), 9), (&utf16, 14)] {
            for error in refused(&TREE, format, input, InvalidValue) {
                assert_eq!((error.offset(), error.column()), (Some(offset), Some(7)));
            }
        }
    }
}

#[test]
fn a_failed_append_leaves_the_buffer_as_it_was() {
    // The fault comes after output of every size.
    let game = classic::Game {
        title: Some("t".repeat(5000)),
        rematch: Some(Box::new(classic::Game {
            title: Some("u".repeat(200)),
            ..Default::default()
        })),
        hand: vec![classic::Card::DEFAULT],
        ..Default::default()
    };
    let partial = rs_hpp_runtime_tests::everywhere!(allow_partial(true));
    let [as_binary, as_json, as_text] = Format::ALL.map(|to| partial.write(to, &game).unwrap());
    let (ty, mut buffer) = (GAME.ty(), b"kept".to_vec());
    let results = [
        binary::append(&game, &mut buffer),
        json::append(&game, &mut buffer),
        text::append(&game, &mut buffer),
        binary::canonicalize(ty, &as_binary, &mut buffer),
        json::from_binary(ty, &as_binary, &mut buffer),
        text::from_binary(ty, &as_binary, &mut buffer),
        json::to_binary(ty, &as_json, &mut buffer),
        text::to_binary(ty, &as_text, &mut buffer),
        json::to_binary(ty, br#"{"id":1} x"#, &mut buffer),
        binary::to_slice(&game, &mut buffer).map(drop),
        binary::to_slice(&*game.rematch.unwrap(), &mut buffer).map(drop),
    ];
    assert!(results.iter().all(Result::is_err));
    assert_eq!(results[10].as_ref().unwrap_err().kind(), ErrorKind::BufferTooSmall);
    assert_eq!(buffer, b"kept");
}
