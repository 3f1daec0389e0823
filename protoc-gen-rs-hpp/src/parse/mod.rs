//! From `.proto` files to descriptors: with protox, and with protoc where protox gives up.

mod diagnostic;
mod lexer;
mod protoc;
mod protox;
mod sources;
mod stand_ins;
mod visibility;
mod walk;

use std::path::Path;

pub(crate) use sources::Sources;
pub use sources::package_root;

use self::diagnostic::{Columns, render};
use crate::{Error, descriptors};

/// Parses `files` and their imports, which are looked for in `includes`, into an encoded
/// `google.protobuf.FileDescriptorSet` with comments. As with protoc, options that have
/// `RETENTION_SOURCE` are left out.
///
/// With no `includes`, the folders of the files serve. Google's well-known files are built in.
///
/// # Errors
///
/// When a file is missing or not valid. The message shows the position and its source line.
pub fn descriptor_set(
    files: &[impl AsRef<Path>],
    includes: &[impl AsRef<Path>],
) -> Result<Vec<u8>, Error> {
    let parsed = Sources::load(files, includes)?.parse()?;
    let set = descriptors::read(&parsed.descriptor_set)?;
    descriptors::write(&set, &descriptors::link(&set)?)
}

pub(crate) fn is_built_in(name: &str) -> bool {
    name.starts_with("google/protobuf/") && rs_hpp::schema().file(name).is_some()
}

pub(crate) struct Parsed {
    pub descriptor_set: Vec<u8>,
    pub by_protoc: bool,
}

const GETTING_PROTOC: &str = "turn on the `vendored-protoc` feature of protoc-gen-rs-hpp, \
                              or install protoc and put it on PATH or in $PROTOC";

impl Sources {
    pub(crate) fn parse(&self) -> Result<Parsed, Error> {
        let refusal = match protox::parse(self) {
            Ok(descriptor_set) => return Ok(Parsed { descriptor_set, by_protoc: false }),
            Err(refusal) => refusal,
        };
        if let Some(descriptor_set) = protoc::parse(self)? {
            return Ok(Parsed { descriptor_set, by_protoc: true });
        }
        let advice = if let Some(source) = self.files().find(|source| source.has_edition) {
            format!("{} uses editions, which need protoc: {GETTING_PROTOC}", source.path.display())
        } else if refusal.is_missing_file {
            self.describe_includes()
        } else {
            format!("if this schema is valid, protoc can read it: {GETTING_PROTOC}")
        };
        Err(Error::new(format!(
            "{}\nnote: {advice}",
            render(self, &refusal.message, Columns::Bytes)
        )))
    }
}
