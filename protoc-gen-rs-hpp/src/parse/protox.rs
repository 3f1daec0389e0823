//! The built-in parser.

use std::collections::BTreeMap;

use protox::Compiler;
use protox::file::{File, FileResolver};

use super::Sources;

pub(super) struct Refusal {
    /// `name:line:column: problem`, where the place is known.
    pub message: String,
    pub is_missing_file: bool,
}

pub(super) fn parse(sources: &Sources) -> Result<Vec<u8>, Refusal> {
    let texts = sources.by_name.iter().map(|(name, source)| (name.clone(), source.text.clone()));
    let mut compiler = Compiler::with_file_resolver(Resolver(texts.collect()));
    match compiler.include_imports(true).include_source_info(true).open_files(&sources.inputs) {
        Ok(compiler) => Ok(compiler.encode_file_descriptor_set()),
        Err(error) => Err(Refusal {
            message: format!("{error:?}"),
            is_missing_file: error.is_file_not_found(),
        }),
    }
}

struct Resolver(BTreeMap<String, String>);

impl FileResolver for Resolver {
    fn open_file(&self, name: &str) -> Result<File, protox::Error> {
        if let Some(text) = self.0.get(name) {
            return File::from_source(name, text);
        }
        let file =
            rs_hpp::schema().file(name).ok_or_else(|| protox::Error::file_not_found(name))?;
        let encoded = rs_hpp::binary::to_vec(file.descriptor()).map_err(protox::Error::new)?;
        File::decode_file_descriptor_proto(encoded.as_slice()).map_err(protox::Error::new)
    }
}
