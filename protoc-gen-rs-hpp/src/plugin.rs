//! The plugin protocol of protoc and buf.

use std::path::{Component, Path};

use rs_hpp::__tools;
use rs_hpp::binary;
use rs_hpp::owning::UnknownFields;
use rs_hpp::owning::google::protobuf::compiler::code_generator_response::Feature;
use rs_hpp::owning::google::protobuf::compiler::{CodeGeneratorRequest, CodeGeneratorResponse};
use rs_hpp::owning::google::protobuf::{Edition, FileDescriptorSet};

use crate::generate::{Imports, generate};
use crate::{Config, Error, Root, descriptors};

/// Answers an encoded `CodeGeneratorRequest`. Faults in options or schemas are part of the answer.
///
/// # Errors
///
/// When `request` is not a request.
pub fn run_plugin(request: &[u8]) -> Result<Vec<u8>, Error> {
    let (request, _) = __tools::read_descriptors(request)
        .map_err(|error| Error::new(format!("the input is not a request from protoc: {error}")))?;
    let features = Feature::PROTO3_OPTIONAL.0 | Feature::SUPPORTS_EDITIONS.0;
    let mut response = CodeGeneratorResponse {
        supported_features: Some(features.unsigned_abs().into()),
        minimum_edition: Some(Edition::PROTO2.0),
        maximum_edition: Some(Edition::EDITION_2026.0),
        ..Default::default()
    };
    let mut files = Files::default();
    match answer(request) {
        Ok(file) => files.file = file,
        Err(error) => response.error = Some(error.to_string()),
    }
    let mut encoded = binary::to_vec(&response).map_err(Error::descriptors)?;
    binary::append(&files, &mut encoded).map_err(Error::descriptors)?;
    Ok(encoded)
}

fn answer(request: CodeGeneratorRequest) -> Result<Vec<File>, Error> {
    let config = Config::new().options(request.parameter())?;
    config.check()?;
    let set = match &config.descriptor_set_in {
        Some(path) => descriptors::read_file(path)?,
        None => FileDescriptorSet { file: request.proto_file, ..Default::default() },
    };
    // With `root=omit`, this is one of several runs, and each import has a run of its own.
    let imports = if config.root == Root::Omit { Imports::Skip } else { Imports::Generate };
    let folder = config.out_dir.clone().unwrap_or_default();
    let folder = folder.join(config.name.as_deref().unwrap_or_default());
    // Standard output is the answer to protoc, even under a build script.
    let warn = |warning: &str| eprintln!("protoc-gen-rs-hpp: warning: {warning}");
    let outputs = generate(&config, set, &request.file_to_generate, imports, warn)?;
    let files = outputs.into_iter().map(|output| {
        let name = response_name(&folder.join(output.path))?;
        Ok(File { name, content: output.content, ..Default::default() })
    });
    files.collect()
}

fn response_name(path: &Path) -> Result<String, Error> {
    let parts =
        path.components().filter(|part| *part != Component::CurDir).map(|part| match part {
            Component::Normal(name) => Ok(name.to_string_lossy()),
            _ => Err(Error::new(format!(
                "a plugin cannot write {} outside --rs-hpp_out",
                path.display()
            ))),
        });
    Ok(parts.collect::<Result<Vec<_>, _>>()?.join("/"))
}

/// The `file` field of the response. Its content is bytes here, since a descriptor set is not text.
#[derive(Clone, Debug, PartialEq)]
struct Files {
    file: Vec<File>,
    unknown_fields: UnknownFields,
}

rs_hpp::message_table! {
    owning Files = "google.protobuf.compiler.CodeGeneratorResponse", rs_hpp::schema;
    15 file: repeated message(File) = "file";
}

#[derive(Clone, Debug, PartialEq)]
struct File {
    name: String,
    content: Vec<u8>,
    unknown_fields: UnknownFields,
}

rs_hpp::message_table! {
    owning File = "google.protobuf.compiler.CodeGeneratorResponse.File", rs_hpp::schema;
    1 name: implicit string = "name";
    15 content: implicit bytes = "content";
}
