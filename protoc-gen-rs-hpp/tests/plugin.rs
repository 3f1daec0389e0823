//! The plugin under real protoc.

mod common;

use std::fs;
use std::path::Path;
use std::process::Command;

use common::{Project, protoc, read_tree, run, try_run, write};
use protoc_gen_rs_hpp::{Config, Mode};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

#[test]
fn output_compiles_and_runs() {
    let project = Project::new(
        r#"edition = "2023";
        package gen.async;
        message Dyn { string try = 1 [default = "none"]; Dyn next = 2; extensions 9; }
        extend Dyn { int32 extra = 9; }"#,
    );
    // The folder outlives the test, so that the runtime is built once.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("plugin-output");
    for (name, text) in project.protoc("mode=both").unwrap() {
        write(&folder.join("src/pb").join(name), text);
    }
    write(
        &folder.join("src/main.rs"),
        r#"#![deny(warnings)]
        mod pb;
        use pb::{borrowing, owning::r#gen::r#async::{Dyn, EXTRA}};
        fn main() -> Result<(), rs_hpp::Error> {
            let mut message = Dyn { next: Some(Box::default()), ..Dyn::DEFAULT };
            EXTRA.set(&mut message, 5)?;
            let (bytes, arena) = (rs_hpp::binary::to_vec(&message)?, rs_hpp::Arena::new());
            let read: borrowing::r#gen::r#async::Dyn = rs_hpp::binary::from_slice_in(&bytes, &arena)?;
            print!("{bytes:?} {} {}", read.next().r#try(), pb::schema().files().len());
            Ok(())
        }"#,
    );
    fs::copy(Path::new(ROOT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    for edition in [2021, 2024] {
        let runtime = Path::new(ROOT).join("codec");
        let manifest = format!(
            "package = {{ name = 'user', edition = '{edition}' }}\n\
             dependencies.rs-hpp.path = '{}'\n\
             profile.dev.debug = false\n\
             [workspace]",
            runtime.display()
        );
        write(&folder.join("Cargo.toml"), manifest);
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["run", "--quiet", "--offline", "--target-dir=target"]).current_dir(&folder);
        assert_eq!(run(&mut cargo), "[18, 0, 72, 5] none 1");
    }

    // The runtime has none of its optional features here.
    let project = Project::new(
        "syntax = 'proto3'; message Blob { bytes data = 1; }
        service Store { rpc Put(Blob) returns (Blob); }",
    );
    for (name, text) in project.protoc("bytes=.,grpc_client").unwrap() {
        write(&folder.join("src/pb").join(name), text);
    }
    write(&folder.join("src/main.rs"), "mod pb; fn main() {}");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--offline", "--target-dir=target"]).current_dir(&folder);
    let errors = try_run(&mut cargo).unwrap_err();
    assert!(errors.starts_with("error: the generator option `bytes` needs the feature `bytes`"));
    assert!(errors.contains("option `grpc_client` needs the feature `tonic`"), "{errors}");

    the_compiler_helps_those_who_guess(&folder);
}

/// Checks the compiler's notes on wrong calls, in the crate at `folder`.
fn the_compiler_helps_those_who_guess(folder: &Path) {
    let errors_of = |call: &str| {
        let program = format!(
            "#![allow(unused)] use rs_hpp::{{*, owning::google::protobuf::Empty}}; \
             struct Foreign; fn main() {{ {call}; }}"
        );
        write(&folder.join("src/main.rs"), program);
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--offline", "--target-dir=target"]).current_dir(folder);
        try_run(&mut cargo).unwrap_err()
    };
    for (call, note) in [
        ("binary::to_vec(&Box::new(Empty::DEFAULT))", "pass `&*message`"),
        ("json::to_string(&std::sync::Arc::new(Empty::DEFAULT))", "pass `&*message`"),
        ("binary::merge(&mut Box::new(Empty::DEFAULT), &[])", "pass `&mut *message`"),
        ("binary::from_slice::<Foreign>(&[])", "must be a struct that rs-hpp generated"),
        ("binary::from_slice::<borrowing::google::protobuf::Empty>(&[])", "end in `_in`"),
    ] {
        let errors = errors_of(call);
        assert!(errors.contains(note) && !errors.to_lowercase().contains("arena"), "{errors}");
    }
}

#[test]
fn the_checked_in_example_is_current_and_equals_the_library_output() {
    let example = Path::new(ROOT).join("examples/checked-in");
    let checked_in = read_tree(&example.join("src/pb"));
    let (plugin, library) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());

    let mut command = protoc();
    command.current_dir(&example).args([
        "-Iproto",
        "--rs-hpp_opt=mode=both",
        "shop/v1/product.proto",
    ]);
    run(command.arg(format!("--rs-hpp_out={}", plugin.path().display())));
    assert!(read_tree(plugin.path()) == checked_in, "stale: see examples/checked-in/src/lib.rs");

    let config = Config::new().mode(Mode::Both).out_dir(library.path());
    config.compile(&["shop/v1/product.proto"], &[example.join("proto")]).unwrap();
    assert_eq!(read_tree(library.path()), checked_in);
}

#[test]
fn plugin_proto_stays_short() {
    for mode in ["owning", "borrowing"] {
        let out = tempfile::tempdir().unwrap();
        let mut command = protoc();
        command.arg(format!("--rs-hpp_out={}", out.path().display()));
        run(command
            .arg(format!("--rs-hpp_opt=mode={mode}"))
            .arg("google/protobuf/compiler/plugin.proto"));
        let tree = read_tree(out.path());
        let lines = tree.values().flat_map(|text| text.lines()).map(str::trim);
        let code = lines.filter(|line| !line.is_empty() && !line.starts_with("//")).count();
        assert!((80..=250).contains(&code), "{code} lines");
    }
}

#[test]
fn faults_reach_the_user_through_protoc() {
    let error = Project::new("syntax = 'proto3';").protoc("mdoe=both").unwrap_err();
    assert_eq!(error.trim(), "--rs-hpp_out: unknown option `mdoe`; the nearest is `mode`");
    let error = Project::new("syntax = 'proto3';").protoc("out_dir=../up").unwrap_err();
    assert!(error.contains("outside --rs-hpp_out"), "{error}");
}

#[test]
fn imports_are_generated_unless_the_root_is_left_out() {
    let project = Project::new("syntax = 'proto3'; import 'other.proto'; message A { B b = 1; }")
        .with("other.proto", "syntax = 'proto3'; message B {}");
    let files = |options| project.protoc(options).unwrap().into_keys().collect::<Vec<_>>();
    assert_eq!(files(""), ["mod.rs", "owning/main.rs", "owning/other.rs"]);
    assert_eq!(files("root=omit"), ["owning/main.rs"]);
    assert_eq!(files("root=only,out_dir=a,name=b"), ["a/b/mod.rs"]);
    assert_eq!(
        project.protoc("root=only").unwrap()["mod.rs"],
        project.protoc("").unwrap()["mod.rs"]
    );
}

#[test]
fn latin1_comments_pass_through_protoc() {
    let tree = Project::new(b"syntax = 'proto3';\n// Caf\xE9.\nmessage A {}").protoc("").unwrap();
    assert!(tree["owning/main.rs"].contains("/// Café.\n"));
}

#[test]
fn the_plugin_writes_a_binary_descriptor_set() {
    let project = Project::new("syntax = 'proto3'; message A { int32 far = 1000; }");
    let mut command = protoc();
    command.current_dir(project.path("proto")).args(["-I.", "main.proto", "--rs-hpp_out=."]);
    run(command.arg("--rs-hpp_opt=descriptor_set_out=set.binpb"));
    let set = fs::read(project.path("proto/set.binpb")).unwrap();
    let schema = rs_hpp::reflect::Schema::from_descriptor_set(&set).unwrap();
    assert_eq!(schema.message("A").unwrap().field("far").unwrap().number(), 1000);
}

#[test]
fn other_input_is_refused() {
    let project = Project::new("not a request");
    let mut plugin = Command::new(env!("CARGO_BIN_EXE_protoc-gen-rs-hpp"));
    let error = try_run(plugin.stdin(fs::File::open(project.path("proto/main.proto")).unwrap()));
    assert!(error.unwrap_err().contains("the input is not a request from protoc"));
}
