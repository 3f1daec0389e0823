//! What must hold on every route from a schema to code: the built-in parser, protoc behind the
//! library, the plugin, and a descriptor set.

mod common;

use std::process::Command;
use std::{env, fs};

use common::{Project, Tree, protoc, read_tree, run, try_run};
use protoc_gen_rs_hpp::Config;
use rs_hpp::binary;
use rs_hpp::owning::google::protobuf::FileDescriptorSet;
use rs_hpp::reflect::Schema;

/// Runs the library in a copy of this program, since the environment decides about protoc.
fn library(project: &Project, options: &str, with_protoc: bool) -> Result<Tree, String> {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--exact", "library_in_a_copy", "--ignored", "--nocapture"]);
    command.current_dir(project.path("")).env("OPTIONS", options);
    command.env("PATH", "").env_remove("PROTOC");
    if with_protoc {
        command.env("PROTOC", protoc_bin_vendored::protoc_bin_path().unwrap());
    }
    let _ = fs::remove_dir_all(project.path("out"));
    try_run(&mut command).map(|_| read_tree(&project.path("out")))
}

#[test]
#[ignore = "the other tests run it"]
fn library_in_a_copy() {
    let Ok(options) = env::var("OPTIONS") else { return };
    let config = Config::new().options(&options).unwrap().out_dir("out");
    config.compile(&["main.proto"], &["proto"]).unwrap();
}

/// What protoc writes for the project, with every option kept.
fn full_set(project: &Project) -> Vec<u8> {
    let mut command = protoc();
    command.current_dir(project.path("proto")).args(["-I.", "main.proto", "-o../set.binpb"]);
    run(command.args(["--include_imports", "--include_source_info", "--retain_options"]));
    fs::read(project.path("set.binpb")).unwrap()
}

/// The library (with protoc if `needs_protoc`), the plugin, and the library on a descriptor set.
fn routes(project: &Project, options: &str, needs_protoc: bool) -> [Result<Tree, String>; 3] {
    full_set(project);
    [
        library(project, options, needs_protoc),
        project.protoc(options),
        library(project, &format!("{options},descriptor_set_in=set.binpb"), false),
    ]
}

fn descriptor_set(project: &Project) -> Vec<u8> {
    protoc_gen_rs_hpp::descriptor_set(&["main.proto"], &[project.path("proto")]).unwrap()
}

#[test]
fn options_with_source_retention_are_left_out() {
    let notes = "syntax = 'proto2'; package notes; import 'google/protobuf/descriptor.proto';
        message Memo {
          optional string draft = 1 [retention = RETENTION_SOURCE];
          optional string title = 2;
          repeated Memo replies = 3;
          optional group Aside = 4 { optional string whisper = 1 [retention = RETENTION_SOURCE]; }
        }
        extend google.protobuf.FileOptions {
          optional string owner = 5000 [retention = RETENTION_SOURCE];
        }
        extend google.protobuf.EnumValueOptions {
          repeated string todo = 5000 [retention = RETENTION_SOURCE];
        }
        extend google.protobuf.FieldOptions { optional Memo memo = 5000; }";
    let uses = |n: u8| {
        format!(
            "import 'notes.proto'; option (notes.owner) = 'SECRET';
            enum E{n} {{ V{n} = 0 [(notes.todo) = 'SECRET']; }}
            message M{n} {{
              optional int32 a = 1 [(notes.memo) = {{
                draft: 'SECRET' replies {{ title: 'KEPT' draft: 'SECRET' }}
              }}];
              optional int32 b = 2 [(notes.memo).aside.whisper = 'SECRET'];
            }}"
        )
    };
    // protox refuses `username` beside `user_name`, so protoc takes over.
    let clash = "message N { optional int32 username = 1; optional int32 user_name = 2; }";
    for extra in ["", clash] {
        let project = Project::new(format!("import 'lib.proto'; {} {extra}", uses(1)))
            .with("lib.proto", uses(2))
            .with("notes.proto", notes);
        for tree in routes(&project, "descriptor_set_out=out.binpb", !extra.is_empty()) {
            let tree = tree.unwrap();
            for text in [&tree["mod.rs"].replace(['\\', '\n', ' '], ""), &tree["out.binpb"]] {
                assert_eq!((text.matches("SECRET").count(), text.matches("KEPT").count()), (0, 2));
            }
        }
    }
    let project = Project::new(uses(1)).with("notes.proto", notes);
    assert!(!String::from_utf8_lossy(&descriptor_set(&project)).contains("SECRET"));
}

#[test]
fn source_retention_holds_for_an_option_import() {
    let main = "edition = '2024'; import option 'notes.proto';
        message Card { string pin = 1 [(note) = 'SECRET']; }";
    let notes = "edition = '2024'; import 'google/protobuf/descriptor.proto';
        extend google.protobuf.FieldOptions { string note = 5000 [retention = RETENTION_SOURCE]; }";
    for tree in routes(&Project::new(main).with("notes.proto", notes), "mode=owning", true) {
        assert!(!tree.unwrap()["mod.rs"].replace(['\\', '\n', ' '], "").contains("SECRET"));
    }
}

#[test]
fn a_default_that_is_not_utf8_is_kept_as_bytes_and_refused_as_a_string() {
    let project = Project::new(
        b"option java_package = 'caf\\351';
        // Caf\xE9.
        message Tag { optional string seal = 1 [default = 'a\\376']; }",
    );
    for tree in routes(&project, "string_as_bytes=.,mode=both", true) {
        let tree = tree.unwrap();
        for code in [&tree["owning/main.rs"], &tree["borrowing/main.rs"]] {
            assert!(code.contains(r#"default(b"a\xfe")"#) && code.contains("/// Café."), "{code}");
        }
        let embedded = tree["mod.rs"].replace("\\\n", "").replace(' ', "");
        assert!(embedded.contains(r":\x02a\xfe") && embedded.contains(r"\n\x04caf\xe9"));
    }
    for tree in routes(&project, "mode=owning", true) {
        let error = tree.unwrap_err();
        assert!(error.contains(r#"Tag.seal: "a\xfe" is not UTF-8"#), "{error}");
    }
    let schema = Schema::from_descriptor_set(&full_set(&project)).unwrap();
    let comments = &schema.file("main.proto").unwrap().descriptor().source_code_info().location;
    assert!(comments.iter().any(|at| at.leading_comments() == " Café.\n"));
}

#[test]
fn two_files_may_give_one_number_to_their_options() {
    let option = |package: &str, field: &str| {
        format!(
            "syntax = 'proto3'; package {package}; import 'google/protobuf/descriptor.proto';
            extend google.protobuf.FieldOptions {{ {field} = 7000; }}"
        )
    };
    let with = |fields: &str| {
        let imports = "import 'cache.proto'; import 'ui.proto';";
        Project::new(format!("syntax = 'proto3'; {imports} message Row {{ {fields} }}"))
            .with("cache.proto", option("cache", "int32 seconds"))
            .with("ui.proto", option("ui", "string label"))
    };
    let project = with("int32 a = 1 [(cache.seconds) = 5]; int32 b = 2 [(ui.label) = 'B'];");
    let [by_library, by_plugin, by_set] = routes(&project, "mode=both", false).map(Result::unwrap);
    assert_eq!([&by_library, &by_set], [&by_plugin; 2]);

    let schema = Schema::from_descriptor_set(&descriptor_set(&project)).unwrap();
    let options = schema.message("google.protobuf.FieldOptions").unwrap();
    assert_eq!(Vec::from_iter(options.extended_by()), [schema.extension("cache.seconds").unwrap()]);
    assert_eq!(schema.extension("ui.label").unwrap().number(), 7000);

    let both = with("int32 a = 1 [(cache.seconds) = 5, (ui.label) = 'B'];");
    let error = library(&both, "", false).unwrap_err();
    assert!(error.contains("two options that have number 7000"), "{error}");
}

#[test]
fn a_file_sees_only_what_it_imports() {
    let near = "syntax = 'proto3'; package zoo.birds.base; message Id {}";
    let base = "syntax = 'proto2'; package zoo.base; import 'google/protobuf/descriptor.proto';
        message Id { extensions 5; }
        extend google.protobuf.FieldOptions { optional int32 weight = 5000; }";
    let user = "syntax = 'proto2'; package zoo.birds.v1; import 'hub.proto';
        message Owl { map<int32, base.Id> ids = 1 [(base.weight) = 2]; }
        extend base.Id { optional int32 ring = 5; }
        service Aviary { rpc Find(base.Id) returns (base.Id); }";
    for imports in ["'near.proto'; import 'user.proto'", "'user.proto'; import 'near.proto'"] {
        let project = Project::new(format!("import {imports};"))
            .with("near.proto", near)
            .with("base.proto", base)
            .with("hub.proto", "import 'near.proto'; import public 'base.proto';")
            .with("user.proto", user);
        let [by_library, by_plugin, _] = routes(&project, "mode=owning", false);
        assert_eq!(by_library.unwrap()["owning/user.rs"], by_plugin.unwrap()["owning/user.rs"]);
    }
}

#[test]
fn only_schemas_that_change_data_are_refused() {
    let enums = "enum Late { ONE = 1; NIL = 0; } enum Early { ZERO = 0; TWO = 2; }";
    let outcome = |syntax: &str, body: &str| {
        let main = format!("syntax = '{syntax}'; import 'enums.proto'; {body}");
        library(&Project::new(main).with("enums.proto", enums), "", false)
    };
    for (syntax, body, expected) in [
        ("proto3", "message M { Late a = 1; }", "M.a: the enum Late starts at ONE = 1"),
        ("proto2", "message M { map<bool, Late> a = 1; }", "M.AEntry.value: the enum Late"),
        (
            "proto3",
            "message M { map<bool, bool> a = 1; } message N { repeated M.AEntry b = 1; }",
            "N.b: M.AEntry is a map's entry type",
        ),
        (
            "proto2",
            "message M { optional bool a = 1 [json_name = '[e]']; extensions 2; }
            extend M { optional bool e = 2; }",
            "M.a: its JSON name is the key of e",
        ),
    ] {
        let error = outcome(syntax, body).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
    let harmless = "message M {
        Early a = 1; map<bool, Early> b = 2; optional Late c = 3; repeated Late d = 4;
        oneof choice { Late e = 5; }
    }";
    outcome("proto3", harmless).unwrap();
}

/// Node's gRPC loader calls every file proto3.
#[test]
fn an_open_enum_that_starts_late_loads_but_is_not_generated() {
    let project = Project::new("enum Late { ONE = 1; } message M { optional Late a = 1; }");
    let mut set: FileDescriptorSet = binary::from_slice(&full_set(&project)).unwrap();
    set.file[0].syntax = Some("proto3".into());
    let set = binary::to_vec(&set).unwrap();
    Schema::from_descriptor_set(&set).unwrap();

    common::write(&project.path("set.binpb"), set);
    let error = library(&project, "descriptor_set_in=set.binpb", false).unwrap_err();
    assert!(error.contains("M.a: the enum Late starts at ONE = 1"), "{error}");
}

#[test]
fn two_tools_write_the_same_file() {
    let project = Project::new(
        "syntax = 'proto2'; import 'google/protobuf/descriptor.proto';
        extend google.protobuf.FieldOptions {
          optional int32 late = 5002;
          optional int32 early = 5001;
          optional int32 draft = 5003 [retention = RETENTION_SOURCE];
        }
        message Gauge { optional float top_speed = 1 [default = 1e20, (late) = 1, (early) = 2, (draft) = 3]; }
        service Panel { rpc Read(Gauge) returns (Gauge) {} }",
    );
    Schema::from_descriptor_set(&[full_set(&project), descriptor_set(&project)].concat()).unwrap();
}
