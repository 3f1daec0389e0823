//! `rs-hpp json get`: one value of each document.

use std::io::Write;

use anyhow::Result;
use rs_hpp_json_core::{ErrorKind, Value};

use super::options::{Reading, Writing};
use crate::failure::usage;

/// Print the value that a JSON Pointer names
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rs-hpp json get /people/0 book.json
  rs-hpp json get /user/name events.jsonl --raw")]
pub struct Get {
    /// A JSON Pointer (RFC 6901), such as /people/0/name
    pointer: String,
    #[command(flatten)]
    reading: Reading,
    /// Print a string without quotes or escapes
    #[arg(short, long, conflicts_with_all = ["encoding", "byte_order_mark", "ascii_only"])]
    raw: bool,
    #[command(flatten)]
    writing: Writing,
}

impl Get {
    pub fn run(&self) -> Result<()> {
        if let Err(error) = Value::Null.pointer(&self.pointer)
            && error.kind() == ErrorKind::InvalidPointer
        {
            return Err(usage(error));
        }
        let mut options = self.writing.options(&self.reading);
        let mut output = self.writing.open()?;
        let mut json = Vec::new();
        self.reading.for_each(|document, _| {
            match document.pointer(&self.pointer)? {
                Value::String(text) if self.raw => writeln!(output, "{text}")?,
                value => {
                    json.clear();
                    options.append(value, &mut json)?;
                    options = options.byte_order_mark(false);
                    output.write_all(&json)?;
                }
            }
            Ok(())
        })?;
        output.finish()
    }
}
