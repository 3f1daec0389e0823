//! `rs-hpp convert`: a message, or a stream of them, from one format to another.

mod converter;
mod diagnose;
mod options;

use std::path::PathBuf;

use anyhow::{Result, bail};
use rs_hpp::reflect::__tools::{WellKnown, well_known};
use rs_hpp::reflect::MessageType;

use self::converter::Converter;
use self::options::Options;
use crate::failure::{usage, warn};
use crate::input::{self, Input};
use crate::output::{Destination, Output};
use crate::records::advice::{Adviser, is_typed};
use crate::records::{Format, Framing, FramingArgs, Job, Layout, Reader, Record, Writer};
use crate::schema::TypeArgs;
use crate::{stack, wire};

/// Convert a message among binary, JSON and text
#[derive(clap::Args)]
#[command(after_help = "\
Formats follow from file names: .binpb, .pb and .bin; .json and .jsonl; .txtpb and .textproto.

Examples:
  rs-hpp convert ada.binpb -p addressbook.proto -t tutorial.Person --pretty
  rs-hpp convert ada.json -p addressbook.proto -t tutorial.Person -o ada.binpb
  rs-hpp convert log.bin --delimited --descriptor-set app.binpb -t app.Event -o log.jsonl
  rs-hpp convert body.txt --from base64 --framing grpc -p proto -t app.Reply
  echo '\"1.5s\"' | rs-hpp convert -t google.protobuf.Duration --from json --to text")]
pub struct Convert {
    /// The file to read [default: standard input]
    input: Option<PathBuf>,
    /// The input's format [default: by its name, or binary]
    #[arg(long, value_name = "FORMAT", overrides_with = "from")]
    from: Option<Format>,
    /// The output's format [default: by its name, or json]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    framing: FramingArgs,
    #[command(flatten)]
    ty: TypeArgs,
    #[command(flatten)]
    options: Options,
}

impl Convert {
    pub fn run(&self) -> Result<()> {
        let (path, flags) = (self.input.as_deref(), &self.options);
        let stated = self.from.or(Format::of_file(path));
        let (from, to) = (stated.unwrap_or(Format::Binary), self.output_format());
        let is_lines = from == Format::Json && input::is_json_lines(path);
        let framing = self.framing.chosen().or(is_lines.then_some(Framing::Varint));
        self.check(from, to, framing)?;
        stack::with_room(flags.max_depth, || {
            self.ty.with_type(|ty| {
                flags.check(ty)?;
                let output = match to {
                    Format::Binary => self.destination.open_binary()?,
                    _ => self.destination.open()?,
                };
                let (mut input, hex_fields) = (Input::open(path)?, flags.hex_names());
                let layout = Layout { format: from, framing };
                let mut job = Conversion {
                    converter: Converter::new(ty, from, to, flags, &hex_fields),
                    writer: Writer::new(Layout { format: to, framing }),
                    converted: Vec::new(),
                    format_is_stated: stated.is_some(),
                    input_name: input.name().into(),
                };
                if let Some(doubt) = diagnose::lacks_otlp(&job.converter) {
                    warn(doubt);
                }
                self.reader(ty).run(layout, &mut input, output, &mut job)
            })
        })
    }

    fn output_format(&self) -> Format {
        let path = self.destination.path();
        self.to.or(Format::of_file(path)).unwrap_or_else(|| {
            if let Some(extension) = input::extension(path) {
                warn(&format!(
                    "no format is known for .{extension}, so JSON is written; --to chooses"
                ));
            }
            Format::Json
        })
    }

    /// Refuses flags that contradict each other.
    fn check(&self, from: Format, to: Format, framing: Option<Framing>) -> Result<()> {
        let is_delimited = framing.is_some() && self.framing.framing.is_none();
        let writes_lines =
            is_delimited || framing.is_some() && input::is_json_lines(self.destination.path());
        Err(usage(if is_delimited && [from, to].contains(&Format::Text) {
            "a delimited stream is binary or JSON Lines: text has no such form"
        } else if writes_lines && self.options.pretty {
            "JSON Lines has one line a record: for --pretty, pipe it to `rs-hpp json fmt --lines --pretty`"
        } else if framing == Some(Framing::Confluent) && !from.holds_binary() {
            "--framing confluent is for binary input: to write it would take an id from the registry"
        } else if self.options.redact && to.holds_binary() {
            "--redact applies to JSON and text: for binary, choose with --fields"
        } else {
            return Ok(());
        }))
    }

    fn reader(&self, ty: MessageType<'_>) -> Reader {
        let Options { max_size, max_depth, relaxed, .. } = self.options;
        // Lists are no levels, so there may be two brackets for each, and one around the stream.
        let brackets = 2 * (max_depth + 1) + 1;
        Reader {
            max_size,
            json: rs_hpp_json_core::ReadOptions::new().relaxed(relaxed).max_depth(brackets),
            opens_arrays: !matches!(well_known(ty), Some(WellKnown::Value | WellKnown::ListValue)),
        }
    }
}

struct Conversion<'s> {
    converter: Converter<'s>,
    writer: Writer,
    converted: Vec<u8>,
    format_is_stated: bool,
    input_name: String,
}

impl Job for Conversion<'_> {
    const FORMATS: &'static [Format] =
        &[Format::Json, Format::Text, Format::Hex, Format::Base64, Format::Binary];

    fn take(&mut self, record: Record<'_>, output: &mut Output) -> Result<()> {
        let Self { converter, converted, .. } = self;
        converted.clear();
        converter
            .convert(record.bytes, converted)
            .map_err(|error| diagnose::explain(converter, &error, &record))?;
        if record.number == 1
            && let Some(doubt) = diagnose::nothing_known(converter, record.bytes, converted)
        {
            warn(&format!("{}: {doubt}", self.input_name));
        }
        self.writer.write(converted, output)
    }

    fn try_reading(&self, format: Format, message: &[u8]) -> Result<bool> {
        let mut binary = Vec::new();
        self.converter.read(format, message, &mut binary)?;
        Ok(!binary.is_empty() || format == Format::Json)
    }

    /// Almost any bytes can be unknown fields, so that reading text as binary may succeed.
    fn screen(&self, adviser: &Adviser<'_>) -> Result<Option<String>> {
        let input = adviser.sample.bytes;
        if adviser.stated.format != Format::Binary || !is_typed(input) {
            return Ok(None);
        }
        let ty = self.converter.ty;
        let (advice, is_certain) = match adviser.other_layout(&[Format::Json, Format::Text]) {
            // A newline is the tag of field 1, whose string may well be digits.
            None if !input.starts_with(b"\n") => (
                adviser.other_layout(&[Format::Hex, Format::Base64]),
                wire::fields_of(input).all(|field| ty.field_by_number(field.number).is_none()),
            ),
            advice => (advice, true),
        };
        match advice {
            Some(advice) if is_certain && !self.format_is_stated => bail!(advice),
            advice => Ok(advice),
        }
    }
}
