//! The runtime's own types are checked in. `RS_HPP_REGENERATE=1` rewrites them.

mod common;

use std::path::Path;
use std::{env, fs};

use protoc_gen_rs_hpp::{Config, Mode};

const FILES: [&str; 12] = [
    "any",
    "api",
    "compiler/plugin",
    "descriptor",
    "duration",
    "empty",
    "field_mask",
    "source_context",
    "struct",
    "timestamp",
    "type",
    "wrappers",
];

/// Each section of the file documents the owning message that its heading names. The borrowing twin
/// gets the first paragraph.
fn with_docs(mut config: Config) -> Config {
    for section in include_str!("well_known.md").split("\n## ").skip(1) {
        let (name, text) = section.split_once("\n\n").unwrap();
        let mut mode = "";
        for line in text.lines() {
            mode = if line.is_empty() { "owning:" } else { mode };
            let selector = format!("{mode}google.protobuf.{name}");
            config = config.message_attribute(&selector, &format!("#[doc = {line:?}]"));
        }
    }
    config
}

#[test]
fn checked_in_types_are_current() {
    let scratch = tempfile::tempdir().unwrap();
    // Without source info, none of Google's comments reach the output.
    let set = scratch.path().join("set.binpb");
    let files = FILES.map(|name| format!("google/protobuf/{name}.proto"));
    common::run(common::protoc().arg("-o").arg(&set).args(&files));

    let checked_in = Path::new(env!("CARGO_MANIFEST_DIR")).join("../codec/src/typed/generated");
    let fresh = scratch.path().join("generated");
    let config = Config::new().mode(Mode::Both).runtime_path("crate").const_encoding(true);
    let config =
        ["Duration", "Timestamp"].iter().fold(config.serde(true).prost(true), |config, name| {
            config
                .message_attribute(&format!("google.protobuf.{name}"), "#[derive(PartialOrd, Ord)]")
        });
    let config = with_docs(config);
    config.descriptor_set_in(&set).out_dir(&fresh).compile(&files, &["."]).unwrap();

    let fresh = common::read_tree(&fresh);
    if env::var_os("RS_HPP_REGENERATE").is_some() {
        fs::remove_dir_all(&checked_in).unwrap();
        fresh.iter().for_each(|(path, text)| common::write(&checked_in.join(path), text));
    }
    assert!(
        common::read_tree(&checked_in) == fresh,
        "codec/src/typed/generated is stale: run this test with RS_HPP_REGENERATE=1"
    );
}
