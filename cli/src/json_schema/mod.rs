//! `rs-hpp json-schema`: describes the JSON that reads as a message.

mod comments;
mod definitions;
mod forms;

use anyhow::Result;
use rs_hpp_json_core::{Layout, WriteOptions};

use crate::output::Destination;
use crate::schema::TypeArgs;

/// Print a JSON Schema (2020-12) for a message's JSON
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  rs-hpp json-schema -p addressbook.proto -t tutorial.Person -o person.schema.json")]
pub struct JsonSchema {
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    ty: TypeArgs,
}

impl JsonSchema {
    pub fn run(&self) -> Result<()> {
        self.ty.with_type(|ty| {
            let mut output = self.destination.open()?;
            let options = WriteOptions::new().layout(Layout::Pretty).lines(true);
            options.to_writer(&mut output, &definitions::document(ty))?;
            output.finish()
        })
    }
}
