//! `convert --each`.

use crate::run::{Folder, saved_forms};

const BOOK: &str = "convert -p addressbook.proto -t tutorial.AddressBook --each people";
const BRANCHES: &str = "convert -p modern.proto -t modern.Tree --each branches";
const LINES: &str = "{\"name\":\"a\",\"id\":1}\n{}\n";
const BINARY: &[u8] = b"\x0a\x05\x0a\x01a\x10\x01\x0a\x00";

#[test]
fn elements_go_both_ways() {
    let folder = Folder::new();
    assert_eq!(folder.run(BOOK, BINARY).text(), LINES);
    assert_eq!(folder.run(&format!("{BOOK} --fields id"), BINARY).text(), "{\"id\":1}\n{}\n");
    assert_eq!(folder.run(BOOK, "").text(), "");
    let array = r#"[{"name": "a", "id": 1}, {}]"#;
    for input in saved_forms(LINES).into_iter().chain([array.into()]) {
        assert_eq!(folder.run(&format!("{BOOK} --from json --to binary"), input).bytes(), BINARY);
    }
    for digits in ["hex", "base64"] {
        let typed = folder.run(&format!("{BOOK} --to {digits}"), BINARY).text();
        assert_eq!(folder.run(&format!("{BOOK} --from {digits}"), typed).text(), LINES);
    }
}

#[test]
fn other_fields_are_named_and_have_no_size_limit() {
    let label = [&b"\x12\x64"[..], &[b'a'; 100]].concat();
    let input = [&label[..], b"\x22\x02\x08\x07\x08\x01\xf8\x06\x01"].concat();
    let run = Folder::new().run(&format!("{BRANCHES} --max-size 20"), input);
    run.says(0, "the other fields of the outer message: id, label, 111");
    assert_eq!(run.0.stdout, b"{\"id\":7}\n");
    Folder::new().run(BRANCHES, b"\x20\x05").says(0, "values of branches that are not messages");
}

#[test]
fn an_error_gives_the_number_of_the_element() {
    let folder = Folder::new();
    let after_two = |last: &[u8]| folder.run(BOOK, [BINARY, last].concat());
    after_two(b"\x0a\x03\x0a\x01\xff").says(1, "record 3: name: a string is not valid UTF-8");
    after_two(b"\x0a\xff\xff\xff\xff\x07a").says(1, "record 3: the stream ends after 1 of");
    after_two(b"\x0b\x0c").says(1, "field 1 is a group");
    folder.run(&format!("{BOOK} --from json"), "{}\n{\"id\": []}").says(1, "record 2: id:");
    folder.run(BOOK, LINES).says(1, "use --from json");
    let whole = folder.run(&format!("{BOOK} --from json"), r#"{"people": [{"id": 1}]}"#);
    whole.says(1, "this is a whole tutorial.AddressBook, so leave out --each");
}

#[test]
fn only_a_list_of_messages_will_do() {
    let folder = Folder::new();
    for (flags, cause) in [
        ("-p modern.proto -t modern.Tree --each left", "modern.Tree.left is not repeated"),
        ("-p modern.proto -t modern.Tree --each tags", "is a list of scalars"),
        ("-p modern.proto -t modern.Maps --each trees", "is a map"),
        ("-p classic.proto -t classic.Game --each round", "is a list of groups"),
        ("-p modern.proto -t modern.Tree --each branch", "nearest list of messages is branches"),
        ("-p modern.proto -t modern.Tree --each branches --to text", "text has no stream"),
        ("-p modern.proto -t modern.Tree --each branches --delimited", "cannot be used with"),
    ] {
        folder.run(&format!("convert {flags}"), "").says(2, cause);
    }
}
