//! The text format, on all four paths.

use crate::{convert, refused};
use rs_hpp::ErrorKind::{
    DuplicateField, InvalidUtf8, InvalidValue, Malformed, Truncated, UnknownField,
};
use rs_hpp::{Arena, text};
use rs_hpp_runtime_tests::Format::{Binary, Text};
use rs_hpp_runtime_tests::pb::{borrowing, owning};
use rs_hpp_runtime_tests::{GAME, Options, PART, Subject, TREE, hex};

fn one_line() -> Options {
    Options { text_write: text::WriteOptions::new().single_line(true), ..Options::default() }
}

#[track_caller]
fn becomes(subject: &Subject, input: &str, canonical: &str) {
    assert_eq!(convert(subject, &one_line(), Text, Text, input), canonical);
}

#[test]
fn each_field_has_a_line() {
    let input = "tags: ['a', 'b'] maps < texts [{value: 'v'}] >; left: {}, id: 1 # one";
    let expected = "id: 1\nleft {\n}\nmaps {\n  texts {\n    key: \"\"\n    value: \"v\"\n  }\n}\n\
                    tags: \"a\"\ntags: \"b\"\n";
    assert_eq!(convert(&TREE, &Options::default(), Text, Text, input), expected);
    becomes(&TREE, " # nothing", "");
}

#[test]
fn numbers_in_every_spelling() {
    becomes(
        &TREE,
        "lists { int32s: [0x1F, 017, - 0x80000000] }",
        "lists { int32s: 31 int32s: 15 int32s: -2147483648 }",
    );
    becomes(
        &TREE,
        "lists { floats: [.5, 2.F, 1e39, -1e-60] }",
        "lists { floats: 0.5 floats: 2.0 floats: inf floats: -0.0 }",
    );
    becomes(
        &TREE,
        "lists { doubles: [-Infinity, NaN, 1e300] }",
        "lists { doubles: -inf doubles: nan doubles: 1e300 }",
    );
    becomes(
        &TREE,
        "lists { bools: [t, 0, True] colors: [300, 8] }",
        "lists { bools: true bools: false bools: true colors: COLOR_BLUE colors: 8 }",
    );
    for value in [
        "int32s: 2147483648",
        "int32s: 1.0",
        "int32s: 08",
        "uint32s: -0",
        "floats: 0x1",
        "floats: 01",
        "bools: 2",
        "colors: RED",
        "int32s: '1'",
    ] {
        refused(&TREE, Text, format!("lists {{ {value} }}"), InvalidValue);
    }
    refused(&GAME, Text, "lead: 1", InvalidValue);
}

#[test]
fn strings_join_and_escape() {
    becomes(
        &TREE,
        r#"label: 'é"' "\u00e9\U0001f980" '\303' '\xa9\a\0\?\n'"#,
        r#"label: "é\"é🦀é\007\000?\n""#,
    );
    becomes(&TREE, r"payload: 'é\xff\\'", r#"payload: "\303\251\377\\""#);
    for literal in [r"'\400'", r"'\q'", r"'\x'", r"'\ud800'", r"'\U00110000'", r"'\u12'", "'a\nb'"]
    {
        refused(&TREE, Text, format!("payload: {literal}"), Malformed);
    }
    refused(&TREE, Text, r"label: '\xff'", InvalidUtf8);
}

#[test]
fn messages_merge_and_other_fields_come_once() {
    becomes(
        &GAME,
        "trump { rank: 1 } id: 2 trump { suit: CLUBS }",
        "id: 2 trump { rank: 1 suit: CLUBS }",
    );
    becomes(
        &GAME,
        "suits { key: 1 value: HEARTS } suits { key: 1 }",
        "suits { key: 1 value: CLUBS }",
    );
    refused(&TREE, Text, "id: 0 id: 0", DuplicateField);
    refused(&TREE, Text, "chosen_tree {} chosen_number: 1", DuplicateField);
}

#[test]
fn broken_syntax_is_refused() {
    for input in [
        "id 1",
        "id: [1]",
        "id: 1,,",
        "}",
        "left { >",
        "left: 1",
        "tags: ['a',]",
        "tags: ['a' ; 'b']",
        "é",
    ] {
        refused(&TREE, Text, input, Malformed);
    }
    for input in [
        "id",
        "id:",
        "id: -",
        "left {",
        "label: 'a",
        r"label: '\",
        r"label: '\u1",
        "tags: ['a'",
        "[a.b",
    ] {
        refused(&TREE, Text, input, Truncated);
    }
}

#[test]
fn groups_go_by_the_name_of_their_type() {
    becomes(&GAME, "table { seats: 4 } Round [{}, {}]", "Table { seats: 4 } Round { } Round { }");
    becomes(&PART, "inner { size: 1 } parts {}", "Inner { size: 1 } parts { }");
    refused(&PART, Text, "Part {}", UnknownField);
}

#[test]
fn extensions_and_message_sets() {
    becomes(
        &GAME,
        "[classic.notes]: 'a' [ classic . side ] {} bag { [classic.Chip.chip] { worth: 1 } } [classic.notes]: 'b'",
        r#"bag { [classic.Chip] { worth: 1 } } [classic.notes]: "a" [classic.notes]: "b" [classic.side] { }"#,
    );
    let set = GAME.agreed(Text, Binary, b"bag { [classic.Chip] { worth: 1 } }").unwrap();
    assert_eq!(set, hex("820109 0b 10e807 1a020801 0c"));
}

#[test]
fn any_is_expanded_where_that_loses_nothing() {
    let known = |any: &str| format!("known {{ any {{ {any} }} }}");
    let expanded = known(r#"[a.b/c%2F/modern.Tree] { id: 1 label: "x" }"#);
    becomes(&TREE, &known("[a.b/c%2F/modern.Tree]: < label: 'x' id: 1 >"), &expanded);
    becomes(&TREE, &known(r"value: '\x12\1x\10\1' type_url: 'a.b/c%2F/modern.Tree'"), &expanded);
    for raw in [
        r#"type_url: "a/no.Such" value: "\001""#,
        r#"type_url: "a/modern.Tree" value: "\010\001\032\001\377""#,
        r#"type_url: "a b/modern.Tree""#,
    ] {
        becomes(&TREE, &known(raw), &known(raw));
    }
    refused(&TREE, Text, known("[a/modern.Tree] {} value: ''"), DuplicateField);
    refused(&TREE, Text, known("[a%/modern.Tree] {}"), InvalidValue);
}

#[test]
fn unknown_fields_are_written_on_request() {
    let input =
        hex("4202 0209 a00105 ad0101000000 b1010200000000000000 ba01020807 ba0101ff c301c401");
    let mut options = one_line();
    assert_eq!(GAME.agreed_with(&options, Binary, Text, &input).unwrap(), b"tricks: HEARTS");
    options.text_write = options.text_write.unknown_fields(true);
    let written =
        String::from_utf8(GAME.agreed_with(&options, Binary, Text, &input).unwrap()).unwrap();
    assert_eq!(
        written,
        r#"tricks: HEARTS 8: 9 20: 5 21: 0x00000001 22: 0x0000000000000002 23 { 1: 7 } 23: "\377" 24 { }"#
    );
    refused(&GAME, Text, &written, UnknownField);
    options.text_read = options.text_read.ignore_unknown_fields(true);
    assert_eq!(convert(&GAME, &options, Text, Text, &written), "tricks: HEARTS");
}

#[test]
fn reserved_names_are_skipped() {
    becomes(&TREE, "retired: [1, -inf, 'a' 'b'] retired { [a/b.C] < x: Y > } id: 1", "id: 1");
}

#[test]
fn strings_generated_as_bytes_need_not_be_utf8() {
    let input =
        r#"path: "é\377" headers { key: "\376" value: "\375" } headers { key: "\377" value: "" }"#;
    let arena = Arena::new();
    let owned: owning::tuned::Upload = text::from_str(input).unwrap();
    let borrowed: borrowing::tuned::Upload = text::from_str_in(input, &arena).unwrap();
    assert_eq!(rs_hpp::json::to_string(&owned).unwrap_err().kind(), InvalidUtf8);
    assert_eq!(owned.path(), b"\xc3\xa9\xff");
    assert_eq!(one_line().text_write.to_string(&owned).unwrap(), input);
    assert_eq!(one_line().text_write.to_string(&borrowed).unwrap(), input);

    let error =
        text::from_str::<owning::tuned::Upload>("path: '\\377'\nowner: '\\376'").unwrap_err();
    assert_eq!(error.to_string(), "owner: a string is not valid UTF-8 (line 2, column 8)");
}

#[test]
fn a_carriage_return_ends_a_comment_only_where_there_is_no_line_feed() {
    becomes(&TREE, "# off\rid: 5\n", "");
    becomes(&TREE, "\n# off\rid: 5", "");
    becomes(&TREE, "# on\r\nid: 5\r\n", "id: 5");
    becomes(&TREE, "# on\rid: 5\r", "id: 5");
}

#[test]
fn unknown_enum_values_can_be_ignored() {
    let mut options = one_line();
    options.text_read = options.text_read.ignore_unknown_fields(true);
    for (input, canonical) in [
        ("id: 1 lead: TEAL", "id: 1"),
        ("lead: 9 lead: HEARTS", "lead: HEARTS"),
        ("bids: [HEARTS, TEAL, 9, CLUBS] bids: TEAL", "bids: HEARTS bids: CLUBS"),
        ("suits { key: 1 value: TEAL } suits { key: 2 }", "suits { key: 2 value: CLUBS }"),
        ("staked_suit: TEAL staked_sum: 1", "staked_sum: 1.0"),
        ("[classic.wild]: TEAL", ""),
    ] {
        assert_eq!(convert(&GAME, &options, Text, Text, input), canonical);
        refused(&GAME, Text, input, InvalidValue);
    }
    for no_value in ["lead: 1.5", "lead: -TEAL", "lead: 'TEAL'"] {
        crate::refusals(&GAME, &options, (Text, Text), no_value.as_bytes(), InvalidValue);
    }
}

#[test]
fn floats_survive_a_reader_that_goes_through_a_double() {
    for value in [7.038531e-26_f32, -7.038531e-26, -0.0] {
        let scalars = owning::modern::Scalars { a_float: value, ..Default::default() };
        let input =
            rs_hpp_runtime_tests::wire::delimited(5, &rs_hpp::binary::to_vec(&scalars).unwrap());
        for format in [Text, rs_hpp_runtime_tests::Format::Json] {
            let written = String::from_utf8(TREE.agreed(Binary, format, &input).unwrap()).unwrap();
            let digits = written.rsplit(':').next().unwrap().trim_matches([' ', '\n', '}']);
            assert!(digits.contains('.'), "{written} reads as an integer");
            assert_eq!((digits.parse::<f64>().unwrap() as f32).to_bits(), value.to_bits());
            assert_eq!(TREE.agreed(format, Binary, written.as_bytes()).unwrap(), input);
        }
    }
}
