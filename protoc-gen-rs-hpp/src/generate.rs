//! From descriptors to the contents of files: the part that `build.rs` and the plugin share.

use std::fs;
use std::path::{Path, PathBuf};

use rs_hpp::binary;
use rs_hpp::owning::google::protobuf::FileDescriptorSet;
use rs_hpp::reflect::Schema;

use crate::error::nearest;
use crate::parse::{is_built_in, read_descriptors};
use crate::{Config, Error, emit, model};

/// A file to write, by its path in the output folder.
pub(crate) struct Output {
    pub path: PathBuf,
    pub content: Vec<u8>,
}

/// Whether the files that the inputs import are generated too.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Imports {
    Generate,
    Skip,
}

pub(crate) fn read_descriptor_set(path: &Path) -> Result<FileDescriptorSet, Error> {
    let bytes = fs::read(path).map_err(Error::io("read", path))?;
    read_descriptors(&bytes).map_err(|error| Error::new(format!("{}: {error}", path.display())))
}

pub(crate) fn generate(
    config: &Config,
    mut set: FileDescriptorSet,
    inputs: &[String],
    imports: Imports,
) -> Result<Vec<Output>, Error> {
    let mut outputs = Vec::new();
    if let Some(path) = config.descriptor_set_out.clone() {
        outputs.push(Output { path, content: binary::to_vec(&set).map_err(Error::descriptors)? });
    }

    // The code will refer to the runtime's version of these files, so the model must describe it.
    set.file.retain(|file| !is_built_in(file.name()) || inputs.iter().any(|i| i == file.name()));
    let bytes = binary::to_vec(&set).map_err(Error::descriptors)?;
    drop(set);
    let schema = Schema::from_descriptor_set(&bytes).map_err(Error::descriptors)?;

    let inputs = inputs.iter().map(|name| {
        schema.file(name).ok_or_else(|| {
            let nearest = nearest(name, schema.files().map(|file| file.name()));
            let hint = nearest.map(|name| format!("; the nearest is {name}")).unwrap_or_default();
            Error::new(format!("{name} is not in the descriptor set{hint}"))
        })
    });
    let unit = model::build(config, &schema, &inputs.collect::<Result<Vec<_>, _>>()?, imports)?;
    outputs.extend(emit::unit(config, &unit)?);
    Ok(outputs)
}
