//! Generates each program's schemas, for rs-hpp and for each peer. Those of real data are among them if
//! `RS_HPP_CORPUS` or `RS_HPP_TRAFFIC` names their folder.

use protoc_gen_rs_hpp::{Config, Mode};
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
const TRAFFIC_SCHEMAS: [&str; 2] = ["onnx.proto", "vector_tile.proto"];
const DESCRIPTOR: &str = "google/protobuf/descriptor.proto";

fn main() -> Result<(), Box<dyn Error>> {
    let (own, out) = (PathBuf::from("../proto"), PathBuf::from(env::var("OUT_DIR")?));
    declare_race();

    let (mut files, mut includes) = (vec!["shapes.proto"], vec![own.clone()]);
    if let Some(folder) = real_data("RS_HPP_CORPUS", "corpus")? {
        files.extend(CORPUS_SCHEMAS);
        includes.push(folder);
    }
    every_library("corpus", &files, &[DESCRIPTOR, "google/protobuf/struct.proto"], includes, &out)?;

    let (mut files, mut includes) = (vec!["traffic.proto"], vec![own.clone()]);
    Config::new().name("seeded").mode(Mode::Both).compile(&files, &includes)?;
    if let Some(folder) = real_data("RS_HPP_TRAFFIC", "real_traffic")? {
        files.extend(TRAFFIC_SCHEMAS);
        includes.push(folder);
    }
    if !is_before("second_release") {
        let compact = Config::new().name("compact").options("compact_strings=.")?;
        compact.compile(&[&files[..], &[DESCRIPTOR]].concat(), &includes)?;
    }
    every_library("traffic", &files, &[DESCRIPTOR], includes.clone(), &out)?;
    if !is_before("encoded") {
        forwarding(&files, &includes, &out)?;
    }

    #[cfg(feature = "service")]
    {
        let server = Config::new().name("service").mode(Mode::Both).grpc_server(true);
        let encoded = if is_before("encoded") { "" } else { "grpc_encoded=traffic.EncodedArchive" };
        server
            .grpc_borrowing("traffic.BorrowingCollector")
            .options(encoded)?
            .compile(&["traffic.proto"], &[own])?;
        fs::create_dir_all(out.join("service"))?;
        tonic_prost_build::configure()
            .build_client(false)
            .compile_well_known_types(true)
            .extern_path(".google.protobuf", "::pbjson_types")
            .file_descriptor_set_path(out.join("traffic/peers.binpb"))
            .skip_protoc_run()
            .out_dir(out.join("service"))
            .compile_protos(&["traffic.proto"], &["../proto"])?;
    }
    Ok(())
}

/// The parts of the API that an earlier commit in a race may lack.
const ADDITIONS: [&str; 3] = ["second_release", "encoded", "prost"];

/// `scripts/traffic.sh --against` sets `RS_HPP_RACE` to the `ADDITIONS` that the linked rs-hpp lacks. The
/// code then sees `cfg(race)`, which leaves out the peers, and `cfg(before = …)` for each.
fn declare_race() {
    println!("cargo::rerun-if-env-changed=RS_HPP_RACE");
    println!("cargo::rustc-check-cfg=cfg(race)");
    if env::var_os("RS_HPP_RACE").is_some() {
        println!("cargo::rustc-cfg=race");
    }
    for addition in ADDITIONS {
        println!("cargo::rustc-check-cfg=cfg(before, values({addition:?}))");
        if is_before(addition) {
            println!("cargo::rustc-cfg=before={addition:?}");
        }
    }
}

fn is_before(addition: &str) -> bool {
    env::var("RS_HPP_RACE").is_ok_and(|lacking| lacking.split(' ').any(|name| name == addition))
}

/// The schemas in the folder that `variable` names, if it does. The code then sees `cfg`.
fn real_data(variable: &str, cfg: &str) -> Result<Option<PathBuf>, Box<dyn Error>> {
    println!("cargo::rustc-check-cfg=cfg({cfg})");
    println!("cargo::rerun-if-env-changed={variable}");
    let Some(folder) = env::var_os(variable).filter(|folder| !folder.is_empty()) else {
        return Ok(None);
    };
    let folder = Path::new("..").join(folder).canonicalize()?;
    println!("cargo::rustc-cfg={cfg}");
    println!("cargo::rustc-env={variable}={}", folder.display());
    Ok(Some(folder.join("proto")))
}

/// `google` are the files of Google's whose types are cases too. Most libraries bring those along.
fn every_library(
    name: &str,
    files: &[&str],
    google: &[&str],
    mut includes: Vec<PathBuf>,
    out: &Path,
) -> Result<(), Box<dyn Error>> {
    let prost_trait = if is_before("prost") { "" } else { "prost" };
    Config::new().name(name).mode(Mode::Both).options(prost_trait)?.compile(files, &includes)?;

    let out = out.join(name);
    fs::create_dir_all(&out)?;
    includes.push(protoc_bin_vendored::include_path()?);
    let descriptors = out.join("peers.binpb");
    describe(files, &includes, &descriptors)?;
    prost(files, &descriptors, &out.join("prost"))?;
    describe(&[files, google].concat(), &includes, &out.join("all.binpb"))?;

    #[cfg(feature = "peers")]
    {
        // buffa has Cargo watch this file, and one that is newer than the build would repeat it.
        fs::File::options().write(true).open(&descriptors)?.set_modified(std::time::UNIX_EPOCH)?;
        buffa_build::Config::new()
            .descriptor_set(&descriptors)
            .files(files)
            .generate_views(true)
            .generate_json(true)
            .out_dir(out.join("buffa"))
            .include_file("mod.rs")
            .compile()?;
        upb(&[files, google].concat(), &includes, &out.join("upb"))?;
    }
    Ok(())
}

/// The types of a router, in which all below the head of a message stays encoded.
fn forwarding(files: &[&str], includes: &[PathBuf], out: &Path) -> Result<(), Box<dyn Error>> {
    let files: Vec<&str> = files.iter().copied().filter(|file| *file != "onnx.proto").collect();
    let mut selectors = vec!["traffic.ResourceSpans.scopes", "traffic.Attribute.value"];
    selectors.push("google.protobuf.FileDescriptorProto");
    selectors.extend(files.contains(&"vector_tile.proto").then_some("vector_tile.Tile.Layer"));
    let mut config = Config::new().name("forwarding").mode(Mode::Borrowing);
    for selector in selectors {
        config = config.options(&format!("encoded={selector}"))?;
    }
    config.compile(&[&files[..], &[DESCRIPTOR]].concat(), includes)?;

    if cfg!(feature = "peers") {
        fs::File::options()
            .write(true)
            .open(out.join("traffic/all.binpb"))?
            .set_modified(std::time::UNIX_EPOCH)?;
    }
    #[cfg(feature = "peers")]
    for (folder, files) in [("lazy", &files[..]), ("lazy-descriptor", &[DESCRIPTOR])] {
        buffa_build::Config::new()
            .descriptor_set(out.join("traffic/all.binpb"))
            .files(files)
            .generate_views(true)
            .lazy_views(true)
            .out_dir(out.join(folder))
            .include_file("mod.rs")
            .compile()?;
    }
    Ok(())
}

/// Each package apart, with its imports, as upb's generator puts all types in one namespace.
#[cfg(feature = "peers")]
fn upb(files: &[&str], includes: &[PathBuf], out: &Path) -> Result<(), Box<dyn Error>> {
    for file in files {
        let name = Path::new(file).file_stem().and_then(|name| name.to_str()).unwrap_or_default();
        let inputs = match name {
            "common" | "resource" => continue,
            "trace" => {
                files.iter().copied().filter(|file| file.starts_with("opentelemetry")).collect()
            }
            "traffic" => vec![*file, "google/protobuf/timestamp.proto"],
            _ => vec![*file],
        };
        protobuf_codegen::CodeGen::new()
            .protoc_path(protoc_bin_vendored::protoc_bin_path()?)
            .inputs(inputs)
            .includes(includes.iter())
            .output_dir(out.join(name))
            .generate_and_compile()?;
    }
    Ok(())
}

fn describe(files: &[&str], includes: &[PathBuf], output: &Path) -> Result<(), Box<dyn Error>> {
    let status = Command::new(protoc_bin_vendored::protoc_bin_path()?)
        .args(includes.iter().map(|include| format!("-I{}", include.display())))
        .arg(format!("-o{}", output.display()))
        .arg("--include_imports")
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
        .compile_well_known_types()
        .extern_path(".google.protobuf", "::pbjson_types")
        .out_dir(out)
        .include_file("mod.rs")
        .compile_protos(files, &["."])?;
    pbjson_build::Builder::new()
        .register_descriptors(&fs::read(descriptors)?)?
        .out_dir(out)
        .exclude([".google.protobuf"])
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
