//! Generates the benchmarks' schemas for rs-hpp and for each peer, and those of the corpus too if
//! `RS_HPP_CORPUS` names its folder.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs, process::Command};

const CORPUS_SCHEMAS: [&str; 9] = [
    "benchmark_message1_proto2.proto",
    "benchmark_message1_proto3.proto",
    "benchmark_message2.proto",
    "onnx.proto",
    "opentelemetry/proto/common/v1/common.proto",
    "opentelemetry/proto/resource/v1/resource.proto",
    "opentelemetry/proto/trace/v1/trace.proto",
    "profile.proto",
    "vector_tile.proto",
];
const GOOGLE_SCHEMAS: [&str; 2] =
    ["google/protobuf/descriptor.proto", "google/protobuf/struct.proto"];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rustc-check-cfg=cfg(corpus)");
    println!("cargo::rerun-if-env-changed=RS_HPP_CORPUS");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut files = vec!["shapes.proto"];
    let mut includes = vec![PathBuf::from("../proto")];
    if let Some(corpus) = env::var_os("RS_HPP_CORPUS").filter(|folder| !folder.is_empty()) {
        let corpus = Path::new("..").join(corpus).canonicalize()?;
        println!("cargo::rustc-cfg=corpus");
        println!("cargo::rustc-env=CORPUS={}", corpus.display());
        files.extend(CORPUS_SCHEMAS);
        includes.push(corpus.join("proto"));
    }
    protoc_gen_rs_hpp::Config::new()
        .mode(protoc_gen_rs_hpp::Mode::Both)
        .compile(&files, &includes)?;

    includes.push(protoc_bin_vendored::include_path()?);
    let descriptors = out.join("peers.binpb");
    describe(&files, &includes, &descriptors)?;
    prost(&files, &descriptors, &out.join("prost"))?;
    describe(&[&files, GOOGLE_SCHEMAS.as_slice()].concat(), &includes, &out.join("all.binpb"))?;

    #[cfg(feature = "peers")]
    {
        buffa_build::Config::new()
            .descriptor_set(&descriptors)
            .files(&files)
            .generate_views(true)
            .generate_json(true)
            .out_dir(out.join("buffa"))
            .include_file("mod.rs")
            .compile()?;
        // Each package apart, as upb's generator puts all types in one namespace.
        let (trace, others): (Vec<&str>, _) =
            files.iter().chain(&GOOGLE_SCHEMAS).partition(|file| file.starts_with("opentelemetry"));
        for inputs in others.chunks(1).chain([trace.as_slice()]) {
            let Some(name) = inputs.last().and_then(|file| Path::new(file).file_stem()) else {
                continue;
            };
            protobuf_codegen::CodeGen::new()
                .protoc_path(protoc_bin_vendored::protoc_bin_path()?)
                .inputs(inputs)
                .includes(includes.iter())
                .output_dir(out.join("upb").join(name))
                .generate_and_compile()?;
        }
    }
    Ok(())
}

fn describe(files: &[&str], includes: &[PathBuf], output: &Path) -> Result<(), Box<dyn Error>> {
    let status = Command::new(protoc_bin_vendored::protoc_bin_path()?)
        .args(includes.iter().map(|include| format!("-I{}", include.display())))
        .arg(format!("-o{}", output.display()))
        .args(files)
        .status()?;
    if status.success() { Ok(()) } else { Err("protoc failed".into()) }
}

/// pbjson writes a file of its own for each package, which goes at the end of prost's.
fn prost(files: &[&str], descriptors: &Path, out: &Path) -> Result<(), Box<dyn Error>> {
    if out.exists() {
        fs::remove_dir_all(out)?;
    }
    fs::create_dir_all(out)?;
    prost_build::Config::new()
        .file_descriptor_set_path(descriptors)
        .skip_protoc_run()
        .out_dir(out)
        .include_file("mod.rs")
        .compile_protos(files, &["."])?;
    pbjson_build::Builder::new()
        .register_descriptors(&fs::read(descriptors)?)?
        .out_dir(out)
        .build(&["."])?;
    for entry in fs::read_dir(out)? {
        let serde = entry?.path();
        if let Some(package) = serde.to_str().and_then(|path| path.strip_suffix(".serde.rs")) {
            let types = format!("{package}.rs");
            fs::write(&types, fs::read_to_string(&types)? + &fs::read_to_string(&serde)?)?;
        }
    }
    Ok(())
}
