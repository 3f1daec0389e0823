//! The flags that choose a message type.

mod sources;

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, Error, Result};
use rs_hpp::__tools;
use rs_hpp::reflect::{File, MessageType, Schema};

use crate::failure::{usage, with_note};
use crate::input::{Input, MAX_SIZE};
use crate::wire;

#[derive(clap::Args)]
#[command(next_help_heading = "Schema")]
pub struct TypeArgs {
    /// The message's full name. Google's well-known types need no schema. Required, unless
    /// a Confluent header chooses among the messages of one .proto file
    #[arg(short = 't', long = "type", value_name = "NAME")]
    name: Option<String>,
    /// A .proto file, or a folder of them; may be repeated
    #[arg(short, long, value_name = "PATH")]
    proto: Vec<PathBuf>,
    /// A folder to look for imports in; may be repeated [default: by the files' folders and packages]
    #[arg(short = 'I', long, value_name = "DIR", requires = "proto")]
    include: Vec<PathBuf>,
    /// A binary FileDescriptorSet, in place of .proto files; may be repeated
    #[arg(long, value_name = "FILE", conflicts_with = "proto")]
    descriptor_set: Vec<PathBuf>,
}

impl TypeArgs {
    /// Runs `job` with the chosen type.
    pub fn with_type(&self, job: impl FnOnce(MessageType<'_>) -> Result<()>) -> Result<()> {
        let name = self
            .name
            .as_deref()
            .ok_or_else(|| usage("--type is required: give the message's full name"))?;
        let (own, name) = (self.load()?, name.strip_prefix('.').unwrap_or(name));
        let found = own.as_ref().and_then(|schema| schema.message(name));
        match found.or_else(|| rs_hpp::schema().message(name)) {
            Some(ty) => job(ty),
            None => Err(no_such_type(name, own.as_ref())),
        }
    }

    pub fn is_stated(&self) -> bool {
        self.name.is_some()
    }

    /// Runs `job` with the first message of the only `.proto` file that was given.
    pub fn with_first_type(&self, job: impl FnOnce(MessageType<'_>) -> Result<()>) -> Result<()> {
        let is_one_file = matches!(&self.proto[..], [path] if !path.is_dir());
        let Some(schema) = is_one_file.then(|| self.load()).transpose()?.flatten() else {
            return Err(usage(
                "a Confluent header does not name its file: give one .proto file, or --type",
            ));
        };
        let imported: HashSet<_> = schema.files().flat_map(File::imports).collect();
        let given = schema.files().find(|file| !imported.contains(file));
        job(given
            .and_then(|file| file.messages().next())
            .ok_or_else(|| usage("the .proto file has no messages"))?)
    }

    fn load(&self) -> Result<Option<Schema>> {
        if !self.descriptor_set.is_empty() {
            return load_sets(&self.descriptor_set).map(Some);
        }
        if self.proto.is_empty() {
            return Ok(None);
        }
        Ok(Some(Schema::from_descriptor_set(&sources::compile(&self.proto, &self.include)?)?))
    }
}

/// Concatenated descriptor sets decode as one set, so a file in one may import a file in another.
fn load_sets(paths: &[PathBuf]) -> Result<Schema> {
    let note = "--descriptor-set takes what `protoc --include_imports -o FILE` writes; \
                a .proto file goes to --proto";
    let (mut joined, mut names) = (Vec::new(), Vec::new());
    for path in paths {
        let mut input = Input::open(Some(path))?;
        let bytes = input.read_all(MAX_SIZE).map_err(|error| input.blame(error))?;
        wire::check(&bytes).map_err(|error| input.blame(with_note(error, note)))?;
        joined.extend(bytes);
        names.push(input.name().to_owned());
    }
    Schema::from_descriptor_set(&joined)
        // No flag sets the limits for descriptors, so the error must not name one.
        .map_err(|error| with_note(Error::msg(error.to_string()), note))
        .context(names.join(", "))
}

fn no_such_type(name: &str, own: Option<&Schema>) -> Error {
    let schema = own.unwrap_or(rs_hpp::schema());
    if schema.enum_type(name).is_some() {
        return usage(format!("{name} is an enum, and --type takes a message"));
    }
    let short = name.rsplit('.').next().unwrap_or_default();
    let likeness = |candidate: &str, wanted: &str| {
        let distance = __tools::distance(candidate.as_bytes(), wanted.as_bytes());
        1.0 - distance as f64 / candidate.len().max(wanted.len()) as f64
    };
    let mut ranked: Vec<(f64, &str)> = schema
        .messages()
        .filter(|ty| !ty.is_map_entry())
        .map(|ty| {
            let score = likeness(ty.full_name(), name) + 2.0 * likeness(ty.name(), short);
            (score, ty.full_name())
        })
        .collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let nearest: Vec<&str> = ranked.iter().take(3).map(|(_, name)| *name).collect();
    let nearest = nearest.join(", ");
    usage(match own {
        Some(_) if nearest.is_empty() => "the schema has no messages".into(),
        Some(_) => format!("the schema has no message {name}; the nearest are {nearest}"),
        None if name.starts_with("google.protobuf.") => {
            format!("no built-in message is named {name}; the nearest are {nearest}")
        }
        None => format!("{name} is not built in: give its schema with --proto or --descriptor-set"),
    })
}
