//! Generates the tests' own schemas, and those of each folder that an environment variable names.

use protoc_gen_rs_hpp::{Config, Mode};
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The name of a compilation and of its `cfg`, the variable, and the schemas' place in its folder.
const OPTIONAL: [(&str, &str, &str); 3] = [
    ("corpus", "RS_HPP_CORPUS", "proto"),
    ("edge_cases", "RS_HPP_EDGE_CASES", ""),
    ("suite", "RS_HPP_SUITE", ""),
];

fn main() -> Result<(), Box<dyn Error>> {
    let both = Config::new().mode(Mode::Both);
    let own = ["modern", "classic", "edition", "tuned"].map(|name| format!("testing/{name}.proto"));
    both.clone()
        .serde(true)
        .bytes("tuned.Upload.chunk")
        .string_as_bytes("tuned.Upload.path")
        .string_as_bytes("tuned.Upload.headers")
        .compile(&[&own[..], &["addressbook.proto".into()]].concat(), &["../proto"])?;

    prost_build::Config::new()
        .protoc_executable(protoc_bin_vendored::protoc_bin_path()?)
        .compile_well_known_types()
        .disable_comments(["."])
        .include_file("prost.rs")
        .compile_protos(&own[..2], &["../proto".into(), protoc_bin_vendored::include_path()?])?;

    for (name, variable, subfolder) in OPTIONAL {
        println!("cargo::rustc-check-cfg=cfg({name})");
        println!("cargo::rerun-if-env-changed={variable}");
        let Some(folder) = env::var_os(variable).filter(|folder| !folder.is_empty()) else {
            continue;
        };
        let folder = Path::new("..").join(folder).canonicalize()?;
        println!("cargo::rustc-cfg={name}");
        println!("cargo::rustc-env={variable}={}", folder.display());
        let root = folder.join(subfolder);
        both.clone().name(name).compile(&schemas(&root)?, &[&root])?;
        if name == "suite" {
            let compact = Config::new().name("compact_suite").compact_strings(".");
            compact.compile(&schemas(&root)?, &[&root])?;
        }
    }
    Ok(())
}

fn schemas(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(schemas(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "proto") {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}
