//! `rs-hpp convert`: a message, or a stream of them, from one format to another.

mod converter;
mod delimited;
mod diagnose;
mod lines;
mod options;

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use rs_hpp::field_mask;

use self::converter::Converter;
use self::options::Options;
use crate::failure::{usage, warn, with_note};
use crate::input::{self, Input};
use crate::output::{Destination, Output};
use crate::schema::TypeArgs;
use crate::stack;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Binary,
    Json,
    Text,
}

impl Format {
    fn of_file(path: Option<&Path>) -> Option<Self> {
        match input::extension(path)?.as_str() {
            "binpb" | "pb" | "bin" => Some(Self::Binary),
            "json" | "jsonl" | "ndjson" => Some(Self::Json),
            "txtpb" | "textproto" | "textpb" | "pbtxt" => Some(Self::Text),
            _ => None,
        }
    }
}

/// Convert a message among binary, JSON and text
#[derive(clap::Args)]
#[command(after_help = "\
Formats follow from file names: .binpb, .pb and .bin; .json and .jsonl; .txtpb and .textproto.

Examples:
  rs-hpp convert ada.binpb -p addressbook.proto -t tutorial.Person --pretty
  rs-hpp convert ada.json -p addressbook.proto -t tutorial.Person -o ada.binpb
  rs-hpp convert log.bin --delimited --descriptor-set app.binpb -t app.Event -o log.jsonl
  echo '\"1.5s\"' | rs-hpp convert -t google.protobuf.Duration --from json --to text")]
pub struct Convert {
    /// The file to read [default: standard input]
    input: Option<PathBuf>,
    /// The input's format [default: by its name, or binary]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
    /// The output's format [default: by its name, or json]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    #[command(flatten)]
    destination: Destination,
    /// Convert a stream: binary messages after their lengths, or JSON Lines. A .jsonl input
    /// implies it
    #[arg(long)]
    delimited: bool,
    #[command(flatten)]
    ty: TypeArgs,
    #[command(flatten)]
    options: Options,
}

impl Convert {
    pub fn run(&self) -> Result<()> {
        let path = self.input.as_deref();
        let stated = self.from.or(Format::of_file(path));
        let from = stated.unwrap_or(Format::Binary);
        let to = self.to.or(Format::of_file(self.destination.path())).unwrap_or(Format::Json);
        let delimited = self.delimited || from == Format::Json && input::is_json_lines(path);
        if delimited && [from, to].contains(&Format::Text) {
            return Err(usage("a delimited stream is binary or JSON Lines: text has no such form"));
        }
        if delimited && self.options.pretty {
            return Err(usage(
                "JSON Lines has one line a record: for --pretty, pipe it to \
                 `rs-hpp json fmt --lines --pretty`",
            ));
        }
        if self.options.redact && to == Format::Binary {
            return Err(usage(
                "--redact applies to JSON and text: for binary, choose with --fields",
            ));
        }
        stack::with_room(self.options.max_depth, || {
            self.ty.with_type(|ty| {
                if let Some(mask) = self.options.mask() {
                    field_mask::check(ty, &mask)
                        .map_err(|error| usage(format!("--fields: {error}")))?;
                }
                let mut output = match to {
                    Format::Binary => self.destination.open_binary()?,
                    Format::Json | Format::Text => self.destination.open()?,
                };
                let mut input = Input::open(path)?;
                let mut converter = Converter::new(ty, from, to, &self.options);
                let converted = if delimited {
                    delimited::convert(&mut converter, &mut input, &mut output)
                } else {
                    convert_one(&mut converter, &mut input, &mut output, stated.is_some())
                };
                converted.map_err(|error| input.blame(error))?;
                output.finish()
            })
        })
    }
}

fn convert_one(
    converter: &mut Converter<'_>,
    input: &mut Input,
    output: &mut Output,
    format_is_stated: bool,
) -> Result<()> {
    let bytes = input.read_all(converter.max_size).map_err(|error| {
        with_note(error, "--max-size raises the limit, and --delimited reads a stream")
    })?;
    let mut converted = Vec::new();
    if let Err(error) = converter.convert(&bytes, &mut converted) {
        return Err(match diagnose::failure(converter, &bytes) {
            Some(note) => with_note(error, note),
            None => error.into(),
        });
    }
    if let Some(doubt) = diagnose::text_taken_for_binary(converter, &bytes) {
        if !format_is_stated {
            bail!(doubt);
        }
        warn(&format!("{}: {doubt}", input.name()));
    } else if let Some(doubt) = diagnose::nothing_known(converter, &bytes, &converted) {
        warn(&format!("{}: {doubt}", input.name()));
    }
    output.write_all(&converted)?;
    if converter.to != Format::Binary && converted.last().is_some_and(|last| *last != b'\n') {
        output.write_all(b"\n")?;
    }
    Ok(output.flush()?)
}
