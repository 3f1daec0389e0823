//! Generates the tests' schemas, for rs-hpp and for prost.

use protoc_gen_rs_hpp::{Config, Mode};
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let both = Config::new().mode(Mode::Both);
    let own = ["modern", "classic", "edition", "tuned"].map(|name| format!("testing/{name}.proto"));
    both.clone()
        .serde(true)
        .prost(true)
        .bytes("tuned.Upload.chunk")
        .string_as_bytes("tuned.Upload.path")
        .string_as_bytes("tuned.Upload.headers")
        .compile(&[&own[..], &["addressbook.proto".into()]].concat(), &["proto", "../../proto"])?;

    let relay = both.clone().external("modern", "crate::pb").external("classic", "crate::pb");
    let relay = relay.string_as_bytes("relay.Attachment.file_name");
    for config in [relay.clone().name("relay"), relay.name("encoded-relay").encoded("relay")] {
        config.serde(true).prost(true).compile(&["testing/relay.proto"], &["proto"])?;
    }

    prost_build::Config::new()
        .protoc_executable(protoc_bin_vendored::protoc_bin_path()?)
        .compile_well_known_types()
        .disable_comments(["."])
        .include_file("prost.rs")
        .compile_protos(&own[..2], &["proto".into(), protoc_bin_vendored::include_path()?])?;

    let edge_cases = ["edge2.proto", "edge3.proto"];
    both.name("edge_cases").compile(&edge_cases, &["edge-cases"])?;
    Ok(())
}
