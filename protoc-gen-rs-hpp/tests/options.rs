//! Options, and what is written where. `tests/generated` compiles the code that they change.

mod common;

use std::fs;
use std::time::SystemTime;

use common::{Project, read_tree, write};
use protoc_gen_rs_hpp::{Config, Mode, Root};

fn shop() -> Project {
    let main = "syntax = 'proto3'; package shop; import 'money.proto';
        message Order { money.Amount total = 1; money.Rate rate = 2; oneof by { bytes card = 3; } }
        enum State { STATE_NEW = 0; }";
    let money = "syntax = 'proto3'; package money; message Amount {} message Rate {}";
    Project::new(main).with("money.proto", money)
}

fn refusal(options: &str) -> String {
    let config = Config::new().options(options).map_err(|error| error.to_string());
    config.and_then(|config| shop().compile(config)).unwrap_err()
}

#[test]
fn setters_and_plugin_options_agree() {
    let attribute = r#"#[doc(alias = "a,]b", alias = "c=d")]"#;
    let config = Config::new()
        .mode(Mode::Both)
        .runtime_path("::other::runtime")
        .boxed("shop.Order.total")
        .bytes(".")
        .const_encoding(true)
        .type_attribute("owning:.shop", attribute)
        .enum_attribute("shop", "#[must_use]")
        .field_attribute("*.unknown_fields", "#[doc(hidden)]");
    let options = format!(
        "mode=both, runtime_path=::other::runtime,boxed=shop.Order.total,bytes=.,const_encoding,\
         type_attribute=owning:.shop={attribute},enum_attribute=shop=#[must_use],\
         field_attribute=*.unknown_fields=#[doc(hidden)]"
    );
    let tree = shop().compile(config).unwrap();
    assert_eq!(shop().protoc(&options).unwrap(), tree);

    let (owning, borrowing) = (&tree["owning/main.rs"], &tree["borrowing/main.rs"]);
    assert_eq!((owning.matches(attribute).count(), borrowing.matches(attribute).count()), (3, 0));
    assert!(owning.contains("#[must_use]\npub struct State(pub i32);"));
    assert!(borrowing.contains("#[doc(hidden)]\n    pub unknown_fields: ::other::runtime::"));
    assert!(tree.values().all(|text| !text.contains("::rs_hpp")));
}

#[test]
fn bad_options_are_explained() {
    for (options, message) in [
        ("string_bytes=.", "unknown option `string_bytes`; the nearest is `string_as_bytes`"),
        ("mode=owned", "option `mode` is written `mode=owning|borrowing|both`, not `owned`"),
        ("external=money", "option `external` is written `external=SELECTOR=MODULE`"),
        ("grpc_client=yes", "option `grpc_client` is written `grpc_client=true|false`, not `yes`"),
        ("boxed=shop.Order.totl", "matches nothing; the nearest name is `shop.Order.total`"),
        ("redact=*.Order", "`*.Order` matches no field to redact"),
        ("redact=shop.State", "matches no field to redact"),
        ("redact=*.unknown_fields", "matches no field to redact"),
        ("external=money=pb", "`pb` is not an absolute Rust path"),
        ("type_attribute=.=derive(Eq)", "`derive(Eq)` is not an attribute"),
        ("name=../up", "use letters, digits"),
        ("mode=borrowing,grpc_server", "gRPC needs owning types"),
        ("const_encoding", "needs borrowing types"),
    ] {
        assert!(refusal(options).contains(message), "{options}: {}", refusal(options));
    }
}

#[test]
fn external_packages_and_types_are_not_generated() {
    let tree = shop().compile(Config::new().external("money", "::bank::pb")).unwrap();
    assert_eq!(Vec::from_iter(tree.keys()), ["mod.rs", "owning/main.rs"]);
    assert!(tree["owning/main.rs"].contains("Option<::bank::pb::owning::money::Amount>"));

    let tree = shop().compile(Config::new().external("money.Rate", "crate::rates")).unwrap();
    assert!(tree["owning/main.rs"].contains("Option<super::money::Amount>"));
    assert!(tree["owning/main.rs"].contains("Option<crate::rates::owning::money::Rate>"));
    assert!(!tree["owning/money.rs"].contains("Rate"));
}

#[test]
fn well_known_types_are_external_only_where_a_selector_names_their_package() {
    let main = "syntax = 'proto3'; import 'google/protobuf/empty.proto';
        message Reply { google.protobuf.Empty nothing = 1; }";
    for (selector, root) in [
        ("google.protobuf", "::shared"),
        (".google.protobuf.Empty", "::shared"),
        ("google", "::rs_hpp"),
    ] {
        let tree = Project::new(main).compile(Config::new().external(selector, "::shared"));
        let expected = format!("Option<{root}::owning::google::protobuf::Empty>");
        assert!(tree.unwrap()["owning/main.rs"].contains(&expected), "{selector}");
    }
}

#[test]
fn well_known_types_stay_the_runtimes_even_as_inputs() {
    let out = tempfile::tempdir().unwrap();
    let config = Config::new().out_dir(out.path());
    config.compile(&["google/protobuf/timestamp.proto"], &[out.path()]).unwrap();
    let code = &read_tree(out.path())["owning/google/protobuf/timestamp.rs"];
    assert!(code.ends_with("\npub use ::rs_hpp::owning::google::protobuf::Timestamp;\n"));
}

#[test]
fn another_shape_under_a_well_known_path_is_an_ordinary_message() {
    let name = "google/protobuf/duration.proto";
    let source = "syntax = 'proto3'; package google.protobuf; message Duration { int64 days = 3; }";
    let project = Project::new("").with(name, source);
    let config = Config::new().out_dir(project.path("out"));
    config.compile(&[name], &[project.path("proto")]).unwrap();
    let code = &read_tree(&project.path("out"))["owning/google/protobuf/duration.rs"];
    assert!(code.contains("pub days: i64") && !code.contains("own_json"), "{code}");
}

#[test]
fn a_descriptor_set_goes_out_and_comes_in() {
    let project = shop();
    let mut expected = project.compile(Config::new().descriptor_set_out("set.binpb")).unwrap();
    expected.remove("set.binpb").unwrap();

    let config = Config::new().descriptor_set_in(project.path("out/set.binpb"));
    let config = config.out_dir(project.path("again"));
    let none: &[&str] = &[];
    config.compile(none, none).unwrap();
    assert_eq!(read_tree(&project.path("again")), expected);

    let error = config.compile(&["mane.proto"], none).unwrap_err().to_string();
    assert_eq!(error, "mane.proto is not in the descriptor set; the nearest is main.proto");
}

#[test]
fn a_file_name_cannot_leave_the_output_folder() {
    let project = shop();
    write(&project.path("set.binpb"), b"\n\x0c\n\x0a../a.proto");
    let config =
        Config::new().descriptor_set_in(project.path("set.binpb")).out_dir(project.path("out"));
    let error = config.compile(&["../a.proto"], &["."]).unwrap_err().to_string();
    assert!(error.starts_with(r#""../a.proto" is not a relative path"#), "{error}");
}

#[test]
fn the_root_can_be_left_out_or_written_alone() {
    let whole = shop().compile(Config::new()).unwrap();
    let mut parts = shop().compile(Config::new().root(Root::Omit)).unwrap();
    let root = shop().compile(Config::new().root(Root::Only)).unwrap();
    assert_eq!((parts.len(), root.len()), (2, 1));
    parts.extend(root);
    assert_eq!(parts, whole);
}

#[test]
fn only_files_that_differ_are_written() {
    let project = shop();
    let files = project.compile(Config::new()).unwrap().into_keys();
    let paths: Vec<_> = files.map(|name| project.path("out").join(name)).collect();
    for path in &paths {
        fs::File::options()
            .write(true)
            .open(path)
            .unwrap()
            .set_modified(SystemTime::UNIX_EPOCH)
            .unwrap();
    }
    let money = "syntax = 'proto3'; package money; message Amount {}\n// New.\nmessage Rate {}";
    write(&project.path("proto/money.proto"), money);
    project.compile(Config::new()).unwrap();
    let is_new = |path| fs::metadata(path).unwrap().modified().unwrap() > SystemTime::UNIX_EPOCH;
    assert_eq!(Vec::from_iter(paths.iter().map(is_new)), [false, false, true]);
}

#[test]
fn code_written_by_hand_is_never_replaced() {
    let project = shop();
    write(&project.path("out/mod.rs"), "fn mine() {}");
    assert!(
        project.compile(Config::new()).unwrap_err().starts_with("out/mod.rs is not generated code")
    );
    assert_eq!(Vec::from_iter(read_tree(&project.path("out")).values()), ["fn mine() {}"]);
}

#[test]
fn a_long_chain_of_messages_needs_no_stack() {
    let links = (0..5_000).map(|n| format!("message M{n} {{ M{} next = 1; }}\n", (n + 1) % 5_000));
    let project = Project::new(format!("syntax = 'proto3';\n{}", String::from_iter(links)));
    let tree = project.compile(Config::new()).unwrap();
    assert_eq!(tree["owning/main.rs"].matches("Option<Box<M").count(), 5_000);
}
