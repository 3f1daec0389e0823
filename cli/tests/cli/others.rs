use crate::run::*;

#[test]
fn inspect_shows_offsets_and_likely_nesting() {
    let input = b"\x0a\x02hi\x22\x02\x10\x07\x2b\x0d\0\0\xc0\x3f\x2c\x32\x03\x01\xac\x02";
    let expected = r#"     0  1: len 2 "hi"
     4  4: len 2 {
     6    2: varint 7
        }
     8  5: group {
     9    1: i32 1069547520 (float 1.5)
        }
    15  6: len 3 bytes 01 ac 02 (packed 1 300)
"#;
    let folder = Folder::new();
    assert_eq!(folder.run("inspect", input).text(), expected);
    let stream = folder.run("inspect --delimited", b"\0\x02\x08\x01").text();
    assert_eq!(stream, "record 1, 0 bytes\nrecord 2, 2 bytes\n     0  1: varint 1\n");
}

#[test]
fn inspect_shows_damaged_input_up_to_the_fault() {
    let folder = Folder::new();
    let cut = folder.run("inspect", b"\x08\x01\x12\x7fa");
    cut.says(1, "longer than the rest of the input (byte 2)");
    assert_eq!(cut.0.stdout, b"     0  1: varint 1\n");
    folder.run("inspect", [0x0b; 1000]).says(1, "nest too deeply");
    folder.run("inspect", b"\x0c").says(1, "not open");
    folder.run("inspect", ADA_JSON).says(1, "the input is text");
}

#[test]
fn generate_writes_what_the_plugin_does() {
    let folder = Folder::new();
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/checked-in");
    let mut command = folder.command("generate shop/v1/product.proto -o pb --mode both -I");
    Run(command.arg(format!("{example}/proto")).output().unwrap()).bytes();
    for file in ["pb/mod.rs", "pb/owning/shop/v1/product.rs", "pb/borrowing/shop/v1/product.rs"] {
        assert_eq!(folder.read(file), std::fs::read(format!("{example}/src/{file}")).unwrap());
    }
    folder.run("generate modern.proto -o pb --opt boxd=.", "").says(2, "boxed");
    folder.write("bad.proto", "message {");
    folder.run("generate bad.proto -o pb", "").says(1, "bad.proto:1:9");
}

#[test]
fn help_has_examples_and_completions_have_flags() {
    let folder = Folder::new();
    for command in ["", "convert", "inspect", "generate", "json-schema", "json fmt", "json get"] {
        assert!(folder.run(&format!("{command} --help"), "").text().contains("\nExample"));
    }
    assert!(folder.run("completions zsh", "").text().contains("--delimited"));
}

#[test]
fn generate_names_the_cause_of_an_option_that_does_nothing() {
    let folder = Folder::new();
    let generate =
        |option: &str| folder.run(&format!("generate modern.proto -o pb --opt {option}"), "");
    generate("ignore_unknown_fields").says(2, "`ignore_unknown_fields`: it is not the generator's");
    generate("relaxed").says(2, "unknown option `relaxed`");
    generate("compact_strings=*.Tree").says(0, "`modern.Tree` selects all inside it");
    for (option, useless, useful, noun) in [
        ("compact_strings", "*.id", "modern.Maps.trees", "string field"),
        ("bytes", "*.label", "modern.Maps.blobs", "bytes field"),
        ("boxed", "*.branches", "*.scalars", "singular message field"),
        ("drop_unknown_fields", "*.id", "*.Tree", "message"),
        ("known_enums", "*.Tree", "modern", "enum"),
    ] {
        let warning = format!("`{option}={useless}` has no effect, as it selects no {noun}");
        generate(&format!("{option}={useless}")).says(0, &warning);
        generate(&format!("{option}={useful}")).bytes();
    }
    generate("field_attribute=*.Tree=#[doc(hidden)]").says(0, "selects no field");
}

#[test]
fn a_markdown_fence_is_named() {
    let folder = Folder::new();
    let convert = |flags| format!("convert {PERSON} {flags}");
    for command in [
        convert("--from json"),
        convert("--from json --delimited"),
        convert("--from text"),
        "json fmt".into(),
    ] {
        folder.run(&command, "```json\n{}\n```\n").says(1, "Markdown code fence");
    }
}

#[test]
fn opentelemetry_gets_a_warning_while_an_id_is_base64() {
    let folder = Folder::new();
    folder.write(
        "otel.proto",
        "syntax = 'proto3'; package opentelemetry.proto;
        message Profile { bytes profile_id = 1; Link link = 2; } message Link { bytes span_id = 1; }",
    );
    let convert = |flags: &str| {
        let command = "convert -p otel.proto -t opentelemetry.proto.Profile --from json --to hex";
        folder.run(&format!("{command} {flags}"), r#"{"profileId":"abcd"}"#)
    };
    convert("--hex-fields profile_id").says(0, "without --otlp these are taken as base64: span_id");
    assert_eq!(convert("--hex-fields profile_id,span_id").text(), "0a02abcd\n");
    assert_eq!(convert("--otlp").text(), "0a02abcd\n");
}
