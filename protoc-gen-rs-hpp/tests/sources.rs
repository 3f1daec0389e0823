//! Finding and parsing `.proto` files, as a build script does.

mod common;

use std::env;
use std::process::Command;

use common::{Project, read_tree, try_run};
use protoc_gen_rs_hpp::{Config, descriptor_set};

const BODY: &str = "\n// Café.\nmessage A { repeated int32 a = 1; }\n";
const SYNTAXES: [&str; 2] = ["syntax = 'proto3';", "edition = '2023';"];

/// Runs a copy of the test `name` as the build script of `project`, with protoc or without, and
/// returns what it printed. The environment decides both, so it needs a process of its own.
fn build(name: &str, project: &Project, with_protoc: bool) -> String {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--exact", name, "--nocapture"]).current_dir(project.path(""));
    command.env("AS_BUILD_SCRIPT", "1").env("OUT_DIR", "out").env("TARGET", "any");
    command.env("PATH", "").env_remove("PROTOC");
    if with_protoc {
        command.env("PROTOC", protoc_bin_vendored::protoc_bin_path().unwrap());
    }
    try_run(&mut command).unwrap()
}

/// In the copy that `build` starts, is the build script and returns true.
fn is_build_script(compilations: usize) -> bool {
    if env::var_os("AS_BUILD_SCRIPT").is_none() {
        return false;
    }
    for _ in 0..compilations {
        if let Err(error) = Config::new().compile(&["proto/main.proto"], &["proto"]) {
            println!("\n{error:?}");
        }
    }
    true
}

fn encodings(text: &str) -> [Vec<u8>; 6] {
    let marked = format!("\u{FEFF}{text}");
    [
        text.replace('\n', "\r\n").into_bytes(),
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
    ]
}

#[test]
fn any_encoding_compiles_like_a_clean_file() {
    if is_build_script(1) {
        return;
    }
    let generate = |source: &[u8]| {
        let project = Project::new(source);
        build("any_encoding_compiles_like_a_clean_file", &project, true);
        read_tree(&project.path("out/rs-hpp"))
    };
    for text in SYNTAXES.map(|syntax| format!("{syntax}{BODY}")) {
        let clean = generate(text.as_bytes());
        assert!(clean["owning/main.rs"].contains("/// Café.\n"));
        encodings(&text).iter().for_each(|source| assert_eq!(generate(source), clean));
    }
}

#[test]
fn a_stray_byte_in_a_default_keeps_its_value() {
    let project = Project::new(b"message A { optional bytes a = 1 [default = '\xE9']; }");
    assert!(
        project.compile(Config::new()).unwrap()["owning/main.rs"].contains(r#"default(b"\xe9")"#)
    );
}

#[test]
fn cargo_watches_the_schema_and_its_imports_only() {
    if is_build_script(1) {
        return;
    }
    for (syntax, by_protoc) in SYNTAXES.into_iter().zip([false, true]) {
        let project = Project::new(format!("{syntax} import 'a/used.proto';"))
            .with("a/used.proto", "import 'google/protobuf/empty.proto';")
            .with("unused.proto", "not even valid");
        let printed = build("cargo_watches_the_schema_and_its_imports_only", &project, true);
        let told: Vec<_> =
            printed.lines().filter_map(|line| Some(line.split_once("cargo::")?.1)).collect();
        let mut expected =
            vec!["rerun-if-changed=proto/a/used.proto", "rerun-if-changed=proto/main.proto"];
        expected.extend(by_protoc.then_some("rerun-if-env-changed=PROTOC"));
        assert_eq!(told, expected);
    }
}

#[test]
fn cargo_watches_nothing_that_is_missing_or_that_the_script_wrote() {
    const NAME: &str = "cargo_watches_nothing_that_is_missing_or_that_the_script_wrote";
    if env::var_os("AS_BUILD_SCRIPT").is_some() {
        let made = env::current_dir().unwrap().join("out/made");
        common::write(&made.join("made.proto"), "import 'main.proto';");
        let includes = [".".into(), "patches".into(), made, "proto".into()];
        Config::new().descriptor_set_out("set.binpb").compile(&["made.proto"], &includes).unwrap();
        let again = Config::new().name("again").descriptor_set_in("proto/../out/rs-hpp/set.binpb");
        return again.compact_strings("*.A").compile(&["main.proto"], &includes).unwrap();
    }
    let printed = build(NAME, &Project::new(BODY), false);
    let told: Vec<_> =
        printed.lines().filter_map(|line| Some(line.split_once("cargo::")?.1)).collect();
    assert_eq!((told.len(), told[0]), (2, "rerun-if-changed=proto/main.proto"), "{printed}");
    assert!(told[1].starts_with("warning=`compact_strings=*.A` has no effect"), "{printed}");
}

#[test]
fn errors_show_the_place_and_the_source_line() {
    if is_build_script(1) {
        return;
    }
    for (line, caret) in [
        ("message A { Missing b = 1; }", "            ^"),
        ("message A { int32 b = ; }", "                      ^"),
        ("/* é */\tmessage A { Missing b = 1; }", "       \t            ^"),
        ("import 'missing.proto';", "^"),
    ] {
        for with_protoc in [false, true] {
            let project = Project::new(format!("syntax = 'proto3';\n{line}\n"));
            let printed = build("errors_show_the_place_and_the_source_line", &project, with_protoc);
            let place = format!("\nproto/main.proto:2:{}: ", caret.len());
            assert!(printed.contains(&place), "{printed}");
            assert!(printed.contains(&format!("\n 2 | {line}\n   | {caret}\n")), "{printed}");
        }
    }
}

#[test]
#[cfg(not(feature = "vendored-protoc"))]
fn editions_without_protoc_say_how_to_get_it() {
    if is_build_script(1) {
        return;
    }
    let project = Project::new("edition = '2023';");
    let printed = build("editions_without_protoc_say_how_to_get_it", &project, false);
    assert!(
        printed.contains("proto/main.proto uses editions, which need protoc: turn on"),
        "{printed}"
    );
}

#[test]
fn a_second_compilation_needs_a_name() {
    if is_build_script(2) {
        return;
    }
    let printed = build("a_second_compilation_needs_a_name", &Project::new(SYNTAXES[0]), false);
    assert_eq!(printed.matches("give each its own `name`").count(), 1);
}

#[test]
fn googles_files_on_the_include_path_do_no_harm() {
    if is_build_script(1) {
        return;
    }
    let name = "google/protobuf/descriptor.proto";
    let newest = std::fs::read(protoc_bin_vendored::include_path().unwrap().join(name)).unwrap();
    let main = format!(
        "syntax = 'proto3'; import '{name}';
        extend google.protobuf.FieldOptions {{ string unit = 50000; }}
        message A {{ google.protobuf.FeatureSetDefaults a = 1 [(unit) = 'm', debug_redact = true]; }}"
    );
    let project = Project::new(main).with(name, newest);
    let printed = build("googles_files_on_the_include_path_do_no_harm", &project, false);
    assert!(!printed.contains("PROTOC"), "{printed}");
    assert_eq!(
        Vec::from_iter(read_tree(&project.path("out/rs-hpp")).keys()),
        ["mod.rs", "owning/main.rs"]
    );
}

#[test]
fn inputs_that_cannot_be_named_are_explained() {
    let project =
        Project::new("").with("b/main.proto", "").with("deep.proto", "message A {".repeat(10_000));
    let refusal = |file: &str, includes: &[&str]| {
        let includes: Vec<_> = includes.iter().map(|include| project.path(include)).collect();
        descriptor_set(&[project.path(file)], &includes).unwrap_err().to_string()
    };
    assert!(refusal("proto/none.proto", &["proto"]).contains("none.proto was not found"));
    assert!(refusal("proto/b", &["proto"]).contains("is a folder"));
    assert!(refusal("proto/main.proto", &["proto/b"]).contains("is not inside an include folder"));
    assert!(refusal("proto/main.proto", &["proto/b", "proto"]).contains("is hidden by"));
    assert!(refusal("proto/deep.proto", &[]).contains("nested more than 100 levels deep"));
}
