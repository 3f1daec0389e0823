//! The built-in parser.

use std::collections::{BTreeMap, BTreeSet};

use protox::Compiler;
use protox::file::{File, FileResolver};
use protox::prost_reflect::prost_types::FileDescriptorProto;

use super::Sources;
use super::stand_ins::StandIns;
use super::visibility::qualify_names;

pub(super) struct Refusal {
    /// `name:line:column: problem`, where the position is known.
    pub message: String,
    pub is_missing_file: bool,
}

impl From<protox::Error> for Refusal {
    fn from(error: protox::Error) -> Self {
        Self { message: format!("{error:?}"), is_missing_file: error.is_file_not_found() }
    }
}

pub(super) fn parse(sources: &Sources) -> Result<Vec<u8>, Refusal> {
    let mut files = parse_each(sources)?;
    qualify_names(&mut files);
    let stand_ins = StandIns::assign(&mut files);

    let own = files.into_iter().filter_map(|file| {
        let source = sources.by_name.get(file.name())?;
        Some((file.name().to_owned(), (file, source.text.clone())))
    });
    let mut compiler = Compiler::with_file_resolver(Resolver(own.collect()));
    compiler.include_imports(true).include_source_info(true).open_files(&sources.inputs)?;
    let encoded = stand_ins.undo(compiler.encode_file_descriptor_set());
    encoded.map_err(|error| Refusal { message: error.to_string(), is_missing_file: false })
}

/// The inputs and their imports, with no name resolved. Linking reports a missing import.
fn parse_each(sources: &Sources) -> Result<Vec<FileDescriptorProto>, Refusal> {
    let (mut files, mut seen) = (Vec::new(), BTreeSet::new());
    let mut pending: Vec<String> = sources.inputs.iter().rev().cloned().collect();
    while let Some(name) = pending.pop() {
        if !seen.insert(name.clone()) {
            continue;
        }
        let file: FileDescriptorProto = match sources.by_name.get(&name) {
            Some(source) => File::from_source(&name, &source.text)?.into(),
            None => match built_in(&name) {
                Ok(file) => file.into(),
                Err(_) => continue,
            },
        };
        pending.extend(file.dependency.iter().rev().cloned());
        files.push(file);
    }
    Ok(files)
}

fn built_in(name: &str) -> Result<File, protox::Error> {
    let file = rs_hpp::schema().file(name).ok_or_else(|| protox::Error::file_not_found(name))?;
    let encoded = rs_hpp::binary::to_vec(file.descriptor()).map_err(protox::Error::new)?;
    File::decode_file_descriptor_proto(encoded.as_slice()).map_err(protox::Error::new)
}

/// The parsed files, each with its text.
struct Resolver(BTreeMap<String, (FileDescriptorProto, String)>);

impl FileResolver for Resolver {
    fn open_file(&self, name: &str) -> Result<File, protox::Error> {
        let Some((file, text)) = self.0.get(name) else { return built_in(name) };
        // protox can report the position of a faulty import only if it has the file's text.
        let is_known = |name: &String| self.0.contains_key(name) || super::is_built_in(name);
        let imports = BTreeSet::from_iter(file.dependency.iter().filter(|name| is_known(name)));
        match imports.len() == file.dependency.len() {
            true => Ok(file.clone().into()),
            false => File::from_source(name, text),
        }
    }
}
