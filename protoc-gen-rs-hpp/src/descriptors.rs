//! Reads and writes descriptor sets. All that leaves the generator goes through [`write`].

use std::fs;
use std::path::Path;

use rs_hpp::__tools;
use rs_hpp::binary;
use rs_hpp::owning::google::protobuf::FileDescriptorSet;
use rs_hpp::reflect::Schema;

use crate::Error;

pub(crate) fn read(bytes: &[u8]) -> Result<FileDescriptorSet, Error> {
    __tools::read_descriptors(bytes).map(|(set, _)| set).map_err(Error::descriptors)
}

pub(crate) fn read_file(path: &Path) -> Result<FileDescriptorSet, Error> {
    let bytes = fs::read(path).map_err(Error::io("read", path))?;
    read(&bytes).map_err(|error| Error::new(format!("{}: {error}", path.display())))
}

pub(crate) fn link(set: &FileDescriptorSet) -> Result<Schema, Error> {
    let bytes = binary::to_vec(set).map_err(Error::descriptors)?;
    Schema::from_descriptor_set(&bytes).map_err(Error::descriptors)
}

/// Encodes `set` without the options to which `schema` gives source retention.
pub(crate) fn write(set: &FileDescriptorSet, schema: &Schema) -> Result<Vec<u8>, Error> {
    Ok(__tools::for_run_time(schema, &binary::to_vec(set).map_err(Error::descriptors)?))
}
