//! The flags that choose a message type.

use std::path::PathBuf;

use anyhow::{Error, Result};
use rs_hpp::reflect::{__tools, MessageType, Schema};

use crate::failure::{usage, with_note};
use crate::input::{Input, MAX_SIZE};

#[derive(clap::Args)]
#[command(next_help_heading = "Schema")]
pub struct TypeArgs {
    /// The message's full name. Google's well-known types need no schema
    #[arg(short = 't', long = "type", value_name = "NAME")]
    name: String,
    /// A .proto file; may be repeated
    #[arg(short, long, value_name = "FILE")]
    proto: Vec<PathBuf>,
    /// A folder to look for imports in; may be repeated [default: the folders of the files]
    #[arg(short = 'I', long, value_name = "DIR", requires = "proto")]
    include: Vec<PathBuf>,
    /// A binary FileDescriptorSet, in place of .proto files
    #[arg(long, value_name = "FILE", conflicts_with = "proto")]
    descriptor_set: Option<PathBuf>,
}

impl TypeArgs {
    /// Runs `job` with the chosen type.
    pub fn with_type(&self, job: impl FnOnce(MessageType<'_>) -> Result<()>) -> Result<()> {
        let own = self.load()?;
        let name = self.name.strip_prefix('.').unwrap_or(&self.name);
        let found = own.as_ref().and_then(|schema| schema.message(name));
        match found.or_else(|| rs_hpp::schema().message(name)) {
            Some(ty) => job(ty),
            None => Err(no_such_type(name, own.as_ref())),
        }
    }

    fn load(&self) -> Result<Option<Schema>> {
        if let Some(path) = &self.descriptor_set {
            let mut input = Input::open(Some(path))?;
            let bytes = input.read_all(MAX_SIZE).map_err(|error| input.blame(error))?;
            let note = "--descriptor-set takes what `protoc --include_imports -o FILE` writes; \
                        a .proto file goes to --proto";
            let schema = Schema::from_descriptor_set(&bytes);
            return schema.map(Some).map_err(|error| input.blame(with_note(error, note)));
        }
        if self.proto.is_empty() {
            return Ok(None);
        }
        let bytes = protoc_gen_rs_hpp::descriptor_set(&self.proto, &self.include)?;
        Ok(Some(Schema::from_descriptor_set(&bytes)?))
    }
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
