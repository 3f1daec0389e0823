use crate::run::*;

#[test]
fn fmt_has_the_options_of_the_core() {
    let folder = Folder::new();
    for (flags, input, expected) in [
        ("", "[1.50]", "[\n  1.50\n]\n"),
        ("--indent 1", "[1]", "[\n 1\n]\n"),
        ("--tab", "[1]", "[\n\t1\n]\n"),
        ("--single-line", "[1,2]", "[1, 2]\n"),
        ("-c --sort-keys --ascii-only", r#"{"b":"é","a":1}"#, "{\"a\":1,\"b\":\"\\u00e9\"}\n"),
        ("-c", r#"{"a":1,"a":2}"#, "{\"a\":1,\"a\":2}\n"),
        ("-c --duplicate-keys first", r#"{"a":1,"a":2}"#, "{\"a\":1}\n"),
        ("-c --relaxed", "[1, /* two */]", "[1]\n"),
        ("--decimal-places 2", "2.675", "2.68\n"),
        ("--significant-digits 2", "2.675", "2.7\n"),
        ("--lines", "[ 1 ]\n\n[ 2 ]", "[1]\n[2]\n"),
        ("--first", "1 and more", "1\n"),
        ("--encoding utf-16be", "1", "\u{0}1\0\n"),
        ("--byte-order-mark", "1", "\u{feff}1\n"),
    ] {
        assert_eq!(folder.run(&format!("json fmt {flags}"), input).text(), expected, "{flags}");
    }
    for saved in saved_forms(ADA_JSON) {
        assert_eq!(folder.run("json fmt -c", saved).text(), ADA_JSON);
    }
    folder.run("json fmt", "[1,]").says(1, "--relaxed");
    folder.run("json fmt", "1\n2").says(1, "--lines");
    folder.run("json fmt", "").says(1, "standard input");
    folder.run("json fmt --max-depth 1", "[[]]").says(1, "--max-depth");
    folder.run("json fmt --compact --pretty", "").says(2, "--pretty");
}

#[test]
fn get_follows_a_pointer() {
    let folder = Folder::new();
    assert_eq!(folder.run("json get /name", ADA_JSON).text(), "\"Adé\"\n");
    assert_eq!(folder.run("json get /name --raw --lines", ADA_JSON.repeat(2)).text(), "Adé\nAdé\n");
    assert_eq!(folder.run("json get /0 --first", "[1] and more").text(), "1\n");
    folder.run("json get /0 --lines", "[1] []").says(1, "record 2");
    folder.run("json get /0", "[1] and more").says(1, "line 1");
    folder.run("json get /age", ADA_JSON).says(1, "\"age\"");
    folder.run("json get name", ADA_JSON).says(2, "name");
}

#[test]
fn validate_follows_local_references_only() {
    let folder = Folder::new();
    folder.write("list é.json", "\u{feff}{\"type\": \"integer\"}");
    folder.write("s.json", r#"{"items": {"$ref": "list%20%C3%A9.json"}}"#);
    folder.run("json validate -s s.json", "[1, 2.0]").bytes();
    folder.run("json validate -s s.json", "[1, true]").says(1, "/1: true is not");
    folder.run("json validate -s s.json --lines", "[] [null]").says(1, "record 2: /0");
    folder.run("json validate -s s.json", "[1e400]").says(1, "1e400");
    folder.write("s.json", r#"{"$ref": "urn:example:other"}"#);
    folder.run("json validate -s s.json", "1").says(1, "only references to local files");
}

#[test]
fn validate_knows_drafts_and_formats() {
    let folder = Folder::new();
    folder.write("s.json", r#"{"maximum": 1, "exclusiveMaximum": true}"#);
    folder.run("json validate -s s.json", "0").says(1, "not a usable schema");
    folder.run("json validate -s s.json --draft 4", "0").bytes();
    folder.run("json validate -s s.json --draft 4", "1").says(1, "maximum");
    folder.write("s.json", r#"{"format": "date"}"#);
    folder.run("json validate -s s.json", "\"soon\"").bytes();
    folder.run("json validate -s s.json --check-formats", "\"soon\"").says(1, "date");
}
