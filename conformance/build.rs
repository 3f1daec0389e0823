//! Generates the suite's schemas. They are Google's, so `run.sh` downloads them and names their
//! folder in `RS_HPP_SUITE`.

use protoc_gen_rs_hpp::{Config, Mode};
use std::env;
use std::error::Error;
use std::path::Path;

#[path = "../tests/proto_files.rs"]
mod proto_files;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rustc-check-cfg=cfg(suite)");
    println!("cargo::rerun-if-env-changed=RS_HPP_SUITE");
    let Some(folder) = env::var_os("RS_HPP_SUITE").filter(|folder| !folder.is_empty()) else {
        return Ok(());
    };
    println!("cargo::rustc-cfg=suite");
    let folder = Path::new("..").join(folder).canonicalize()?;
    let schemas = proto_files::under(&folder)?;
    Config::new().name("suite").mode(Mode::Both).compile(&schemas, &[&folder])?;
    Config::new().name("compact_suite").compact_strings(".").compile(&schemas, &[&folder])?;
    Ok(())
}
