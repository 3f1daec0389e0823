//! `rs-hpp json`: plain JSON, with no protobuf schema.

mod fmt;
mod get;
mod options;
mod validate;

use anyhow::Result;

/// Format, query and validate plain JSON
#[derive(clap::Subcommand)]
pub enum Json {
    Fmt(fmt::Fmt),
    Get(get::Get),
    Validate(validate::Validate),
}

impl Json {
    pub fn run(&self) -> Result<()> {
        match self {
            Self::Fmt(command) => command.run(),
            Self::Get(command) => command.run(),
            Self::Validate(command) => command.run(),
        }
    }
}
