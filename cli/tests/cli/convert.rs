use crate::run::*;

#[test]
fn every_format_converts_to_every_other() {
    let folder = Folder::new();
    let forms = [
        ("binary", "binpb", ADA_BINARY),
        ("json", "JSON", ADA_JSON.as_bytes()),
        ("text", "txtpb", ADA_TEXT.as_bytes()),
    ];
    for (from, from_name, input) in forms {
        folder.write(&format!("in.{from_name}"), input);
        for (to, to_name, expected) in forms {
            let piped = folder.run(&format!("convert {PERSON} --from {from} --to {to}"), input);
            assert_eq!(piped.bytes(), expected);
            folder.run(&format!("convert {PERSON} in.{from_name} -o out.{to_name}"), "").bytes();
            assert_eq!(folder.read(&format!("out.{to_name}")), expected);
        }
    }
    assert_eq!(folder.run(&format!("convert {PERSON}"), ADA_BINARY).text(), ADA_JSON);
}

#[test]
fn flags_reach_the_options() {
    let folder = Folder::new();
    let scalars = "convert -p modern.proto -t modern.Scalars --from json";
    for (flags, input, expected) in [
        ("--pretty", r#"{"aBool":true}"#, "{\n  \"aBool\": true\n}"),
        ("--schema-field-names", r#"{"aBool":true}"#, r#"{"a_bool":true}"#),
        ("--enums-as-numbers", r#"{"color":"COLOR_RED"}"#, r#"{"color":1}"#),
        ("--unquoted-int64", r#"{"anInt64":"5"}"#, r#"{"anInt64":5}"#),
        ("--decimal-places 1", r#"{"aDouble":1.26}"#, r#"{"aDouble":1.3}"#),
        ("--ignore-unknown-fields", r#"{"what":1}"#, "{}"),
        ("--relaxed", "{/* none */}", "{}"),
        ("--to text --single-line", r#"{"anInt32":1,"aBool":true}"#, "an_int32: 1 a_bool: true"),
    ] {
        assert_eq!(
            folder.run(&format!("{scalars} {flags}"), input).text(),
            format!("{expected}\n")
        );
    }
    let defaults = folder.run(&format!("{scalars} --default-values"), "{}").text();
    assert!(defaults.contains(r#""aBool":false"#));
    let unknown = folder.run(&format!("convert {PERSON} --to text --unknown-fields"), b"\x78\x01");
    assert_eq!(unknown.text(), "15: 1\n");

    let card = "convert -p classic.proto -t classic.Card";
    folder.run(card, "").says(1, "--allow-partial");
    assert_eq!(folder.run(&format!("{card} --allow-partial"), "").text(), "{}\n");
    folder.run(&format!("convert {PERSON} --max-size 3"), ADA_BINARY).says(1, "--max-size");
}

#[test]
fn a_raised_depth_limit_has_the_stack_for_it() {
    let folder = Folder::new();
    let deep = format!("{}{{}}{}\n", r#"{"left":"#.repeat(10_000), "}".repeat(10_000));
    folder.run(&format!("convert {TREE} --from json"), &deep).says(1, "--max-depth");
    let convert = |flags, input| {
        folder.run(&format!("convert {TREE} --max-depth 10000 {flags}"), input).bytes()
    };
    let text = convert("--from json --to text --single-line", deep.clone().into_bytes());
    assert_eq!(convert("--from text", text), deep.as_bytes());
}

#[test]
fn types_come_from_descriptor_sets_or_are_built_in() {
    let folder = Folder::new();
    let duration = folder.run("convert -t google.protobuf.Duration", b"\x08\x02");
    assert_eq!(duration.text(), "\"2s\"\n");
    folder.run("generate addressbook.proto -o pb --opt descriptor_set_out=set.binpb", "").bytes();
    let person =
        folder.run("convert --descriptor-set pb/set.binpb -t .tutorial.Person", ADA_BINARY);
    assert_eq!(person.text(), ADA_JSON);
    folder.run("convert --descriptor-set modern.proto -t a", "").says(1, "goes to --proto");
}

#[test]
fn misspellings_get_the_nearest_names() {
    let folder = Folder::new();
    for name in ["tutorial.Persn", "person"] {
        let run = folder.run(&format!("convert -p addressbook.proto -t {name}"), "");
        run.says(2, "nearest are tutorial.Person,");
    }
    folder.run("convert -t tutorial.Person", "").says(2, "--proto");
    folder.run(&format!("convert {PERSON} --from json"), r#"{"emial":""}"#).says(1, "email");
    folder.run(&format!("convert {PERSON} --from text"), "emial: ''").says(1, "email");
}

#[test]
fn a_wrong_format_is_named() {
    let folder = Folder::new();
    let stream = [b"\x08", ADA_BINARY].concat().repeat(2);
    let lines = ADA_JSON.repeat(2);
    for (flags, input, advice) in [
        ("", ADA_JSON.as_bytes(), "--from json"),
        ("--from text", ADA_JSON.as_bytes(), "--from json"),
        ("--from binary", ADA_TEXT.as_bytes(), "--from text"),
        ("--from json", ADA_TEXT.as_bytes(), "--from text"),
        ("--from json", ADA_BINARY, "--from binary"),
        ("--from text", ADA_BINARY, "--from binary"),
        ("--from json", lines.as_bytes(), "--delimited"),
        ("", &stream, "--delimited"),
        ("--delimited", lines.as_bytes(), "--from json"),
        ("--delimited --from json", &stream, "--from binary"),
        // This is also a valid fixed64 field.
        ("", b"id: 1234\n", "--from text"),
        ("", b"\x1f\x8b\x08\0\0\0\0\0", "gzip"),
        ("--delimited --from json", b"\x1f\x8b\x08\0\0\0\0\0", "gzip"),
        ("--from json", b"{\"name\":\"Ad\xe9\"}", "UTF-8"),
        ("--from text", b"name: \"Ad\xe9\"", "UTF-8"),
    ] {
        folder.run(&format!("convert {PERSON} {flags}"), input).says(1, advice);
    }
    folder.run(&format!("convert {PERSON}"), b"\x78\x01").says(0, "none of its fields");
}

#[test]
fn saved_files_read_as_clean_ones() {
    let folder = Folder::new();
    for (format, text) in [("json", ADA_JSON), ("text", ADA_TEXT)] {
        for saved in saved_forms(text) {
            let run = folder.run(&format!("convert {PERSON} --from {format}"), saved);
            assert_eq!(run.text(), ADA_JSON);
        }
    }
    for saved in saved_forms(&String::from_utf8(folder.read("addressbook.proto")).unwrap()) {
        folder.write("addressbook.proto", saved);
        assert_eq!(folder.run(&format!("convert {PERSON}"), ADA_BINARY).text(), ADA_JSON);
    }
    // In UTF-16 these characters hold the bytes of a newline.
    let lines = "{\"name\":\"\u{a0a}\u{100}\u{a0a}\u{10a}\"}\n{}\n{\"id\":1}\n";
    let utf32 = |bytes: fn(u32) -> [u8; 4]| lines.chars().flat_map(|c| bytes(c.into())).collect();
    for saved in
        saved_forms(lines).into_iter().chain([u32::to_le_bytes, u32::to_be_bytes].map(utf32))
    {
        folder.write("people.jsonl", saved);
        assert_eq!(folder.run(&format!("convert {PERSON} people.jsonl"), "").text(), lines);
    }
}

#[test]
fn carriage_returns_end_comments_and_a_packed_schema_is_named() {
    let folder = Folder::new();
    let schema = String::from_utf8(folder.read("addressbook.proto")).unwrap();
    folder.write("addressbook.proto", schema.replace('\n', "\r"));
    let text = format!("# Ada\n{ADA_TEXT}").replace('\n', "\r");
    assert_eq!(folder.run(&format!("convert {PERSON} --from text"), text).text(), ADA_JSON);
    let lines = folder.run(&format!("convert {PERSON} --from json --delimited"), "{}\r{}\r");
    assert_eq!(lines.text(), "{}\n{}\n");
    folder.write("addressbook.proto", b"\x1f\x8b\x08\0");
    folder.run(&format!("convert {PERSON}"), "").says(1, "gzip");
}

#[test]
fn streams_convert_and_errors_give_the_record() {
    let folder = Folder::new();
    let convert =
        |flags, input| folder.run(&format!("convert {PERSON} --delimited {flags}"), input);
    let (lines, stream) = (format!("{ADA_JSON}{{}}\n"), [b"\x08", ADA_BINARY, b"\0"].concat());
    assert_eq!(convert("--from json --to binary", lines.as_bytes()).bytes(), stream);
    assert_eq!(convert("", &stream).text(), lines);
    assert_eq!(convert("", b"").text(), "");
    assert_eq!(convert("--from json --relaxed", b"// none\n{}").text(), "{}\n");

    let cut = convert("", b"\0\0\x05\x10");
    cut.says(1, "record 3: the stream ends");
    assert_eq!(cut.0.stdout, b"{}\n{}\n");
    convert("--from json", b"{}\n\n{\"id\": \"x\"}\n")
        .says(1, "record 2: id: \"x\" is not an int32 (line 3, column 8)");
    convert("--from json --max-size 4", b"{}\n{\"id\":1}\n").says(1, "line 2 is over");
    convert("--to text", b"").says(2, "text has no such form");
}

#[test]
fn fields_keeps_what_it_names() {
    let folder = Folder::new();
    let game = "convert -p classic.proto -t classic.Game --from text --fields";
    let input = "id: 1 title: 'a' trump { rank: 2 suit: HEARTS }";
    let kept = folder.run(&format!("{game} trump.rank,title"), input).text();
    assert_eq!(kept, "{\"title\":\"a\",\"trump\":{\"rank\":2}}\n");
    assert_eq!(folder.run(&format!("{game} id --to binary"), input).bytes(), [8, 1]);
    folder.run(&format!("{game} id"), "trump {}").says(1, "required");
    folder.run(&format!("{game} trump.rnak"), input).says(2, r#"(did you mean "rank"?)"#);
}

#[test]
fn redact_leaves_out_marked_fields() {
    let folder = Folder::new();
    let schema = "message Login { string user = 1; string pin = 2 [debug_redact = true]; }";
    folder.write("login.proto", format!("syntax = 'proto3'; {schema}"));
    let run = |flags: &str| {
        let login = "convert -p login.proto -t Login --from text --redact";
        folder.run(&format!("{login} {flags}"), "user: 'a' pin: '1'")
    };
    assert_eq!(run("--to json").text(), "{\"user\":\"a\"}\n");
    assert_eq!(run("--to text --fields user,pin").text(), "user: \"a\"\n");
    run("--to binary").says(2, "--redact applies to JSON and text");
}
