use crate::run::*;

/// The schema and the reader must both give the expected verdict on each line.
fn check(ty: &str, valid: &str, invalid: &str) {
    let folder = Folder::new();
    folder.run(&format!("json-schema {ty} -o s.json"), "").bytes();
    let convert = format!("convert {ty} --from json --delimited");
    let validate = |input: &[u8]| folder.run("json validate -s s.json --lines", input);
    validate(valid.as_bytes()).bytes();
    for flags in ["", "--default-values --schema-field-names --enums-as-numbers --unquoted-int64"] {
        validate(&folder.run(&format!("{convert} {flags}"), valid).bytes()).bytes();
    }
    for line in invalid.trim().lines() {
        assert_eq!(folder.run(&convert, line).0.status.code(), Some(1), "{line}");
        validate(line.as_bytes()).says(1, "does not match");
    }
}

#[test]
fn proto3_and_well_known_types_follow_the_mapping() {
    let valid = r#"
        {"left": {"branches": [{"fin": "a"}, {"last_word": "b"}]}, "tags": null, "payload": "-_8"}
        {"chosenText": "a", "chosenTree": null}
        {"chosenNull": null}
        {"scalars": {"anInt32": "-2147483648", "aUint64": "18446744073709551615", "color": 77}}
        {"scalars": {"anInt64": -9223372036854775808, "aFloat": 3.4028235e38, "aDouble": "NaN"}}
        {"lists": {"uint32s": ["0", "999999999", "4294967289", 1e2], "colors": ["COLOR_RED"]}}
        {"maps": {"doubles": {"-1": "Infinity"}, "switches": {"true": 1}, "trees": {"": {}}}}
        {"known": {"span": "-1.5s", "time": "2020-01-31T23:00:00.5+01:00", "mask": "a.bC,d"}}
        {"known": {"any": {"@type": "x/modern.Tree", "id": 1}, "object": {"a": [null]}}}
        {"known": {"any": {}, "values": [null, 1], "nothing": {}, "count": "1", "votes": [true]}}
    "#;
    let invalid = r#"
        {"left": {"left": {"what": 1}}}
        {"label": 1}
        {"id": 1.5}
        {"id": "2147483648"}
        {"id": -2147483649}
        {"fin": "a", "last_word": "b"}
        {"chosenText": "a", "chosen_number": 1}
        {"chosenText": "a", "chosenNull": null}
        {"payload": "a"}
        {"tags": [null]}
        {"scalars": {"aUint64": "18446744073709551616"}}
        {"scalars": {"aFloat": 1e39}}
        {"scalars": {"color": "RED"}}
        {"maps": {"doubles": {"one": 1}}}
        {"maps": {"switches": {"yes": 1}}}
        {"known": {"span": "315576000001s"}}
        {"known": {"time": "2020-01-31"}}
        {"known": {"any": {"id": 1}}}
        {"known": {"count": {"value": 1}}}
        {"known": {"object": []}}
    "#;
    check(TREE, valid, invalid);
}

#[test]
fn proto2_follows_the_mapping() {
    let valid = r#"
        {"trump": {"rank": 1, "suit": 200}, "table": {"seats": 4}, "round": [{"scores": [1]}]}
        {"[classic.bonus]": 1, "[classic.notes]": ["a"], "bag": {"[classic.Chip.chip]": {}}}
    "#;
    let invalid = r#"
        {"trump": {"rank": 1}}
        {"trump": {"rank": 1, "suit": null}}
        {"lead": 1}
        {"[classic.bonus]": true}
    "#;
    check("-p classic.proto -t classic.Game", valid, invalid);
}

#[test]
fn comments_become_descriptions_and_violations_have_places() {
    let folder = Folder::new();
    folder.run(&format!("json-schema {PERSON} -o s.json"), "").bytes();
    let get =
        |at| folder.run(&format!("json get /$defs/tutorial.Person/{at} s.json -r"), "").text();
    assert_eq!(get("description"), "Someone to keep in touch with.\n");
    assert_eq!(get("properties/id/description"), "Unique within one address book.\n");
    let run = folder.run("json validate -s s.json", r#"{"phones": [{"type": "HOEM"}]}"#);
    run.says(1, "/phones/0/type: \"HOEM\" is not one of");
}

#[test]
fn a_type_with_only_the_name_of_a_well_known_one_is_an_object() {
    let schemas = Folder::new();
    schemas.write(
        "odd.proto",
        "syntax = 'proto3'; package google.protobuf;
        message Timestamp { string label = 1; }
        message BoolValue { string label = 1; }
        message Value { string label = 1; }
        message Holder { Timestamp at = 1; BoolValue flag = 2; oneof one { Value value = 3; int32 id = 4; } }",
    );
    check(
        &format!("-p {} -t google.protobuf.Holder", schemas.path("odd.proto").display()),
        r#"{"at": {"label": "x"}, "flag": {"label": "y"}, "value": null, "id": 1}"#,
        "{\"at\": \"2020-01-31T23:00:00Z\"}\n{\"flag\": \"y\"}\n{\"value\": 1}",
    );
}
