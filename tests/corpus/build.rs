//! Generates the corpus's schemas and sets `cfg(corpus)`, if `RS_HPP_CORPUS` names its folder.

use protoc_gen_rs_hpp::{Config, Mode};
use std::env;
use std::error::Error;
use std::path::Path;

#[path = "../proto_files.rs"]
mod proto_files;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rustc-check-cfg=cfg(corpus)");
    println!("cargo::rerun-if-env-changed=RS_HPP_CORPUS");
    let Some(folder) = env::var_os("RS_HPP_CORPUS").filter(|folder| !folder.is_empty()) else {
        return Ok(());
    };
    // A relative path starts at the root of the workspace.
    let folder = Path::new("../..").join(folder).canonicalize()?;
    println!("cargo::rustc-cfg=corpus");
    println!("cargo::rustc-env=RS_HPP_CORPUS={}", folder.display());
    let root = folder.join("proto");
    Config::new().mode(Mode::Both).name("corpus").compile(&proto_files::under(&root)?, &[&root])?;
    Ok(())
}
