//! `rs-hpp convert`: a message, or a stream of them, from one format to another.

mod converter;
mod diagnose;
mod each;
mod header_type;
mod options;

use std::path::PathBuf;

use anyhow::{Result, bail};
use rs_hpp::__tools::{WellKnown, well_known};
use rs_hpp::reflect::MessageType;

use self::converter::Converter;
use self::options::Options;
use crate::failure::{usage, warn};
use crate::input::{self, Input};
use crate::output::{Destination, Output};
use crate::records::advice::{Adviser, is_typed};
use crate::records::{
    Format, Framing, FramingArgs, InputRecord, Job, Layout, RecordReader, Writer,
};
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
  rs-hpp convert index.scip --each documents -p scip.proto -t scip.Index -o documents.jsonl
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
    /// Convert the elements of this repeated message field one at a time, so that the message may be
    /// larger than memory. Binary is the one outer message, and JSON has an element on each line
    #[arg(long, value_name = "FIELD", conflicts_with_all = ["delimited", "framing"])]
    each: Option<String>,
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
        stack::with_capacity(flags.max_depth, || {
            let header_chooses = framing == Some(Framing::Confluent) && !self.ty.is_stated();
            let convert = |outer: MessageType<'_>| {
                let each =
                    self.each.as_ref().map(|name| each::find_field(outer, name)).transpose()?;
                let (framing, ty) = each.map_or((framing, outer), |(number, element)| {
                    (Some(Framing::Field(number)), element)
                });
                if !header_chooses {
                    flags.check(ty)?;
                }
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
                    outer,
                    header_chooses,
                    format_is_stated: stated.is_some(),
                    input_name: input.name().into(),
                };
                if let Some(doubt) = diagnose::lacks_otlp(&job.converter) {
                    warn(&doubt);
                }
                self.reader(ty).run(layout, &mut input, output, &mut job)
            };
            if header_chooses {
                self.ty.with_first_type(convert)
            } else {
                self.ty.with_type(convert)
            }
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
        let is_delimited =
            self.each.is_some() || framing.is_some() && self.framing.framing.is_none();
        let writes_lines =
            is_delimited || framing.is_some() && input::is_json_lines(self.destination.path());
        let has_text = [from, to].contains(&Format::Text);
        Err(usage(if self.each.is_some() && has_text {
            "--each converts between binary and JSON Lines: text has no stream of elements"
        } else if is_delimited && has_text {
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

    fn reader(&self, ty: MessageType<'_>) -> RecordReader {
        let Options { max_size, max_depth, relaxed, .. } = self.options;
        // A list does not count as a level of depth, so allow two brackets for each level, and one around
        // the stream.
        let brackets = 2 * (max_depth + 1) + 1;
        RecordReader {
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
    /// The type that `--type` names. With `--each`, the converter has the type of the field's elements.
    outer: MessageType<'s>,
    /// Whether the converter's type only stands in until a Confluent header names one.
    header_chooses: bool,
    format_is_stated: bool,
    input_name: String,
}

impl Job for Conversion<'_> {
    const FORMATS: &'static [Format] =
        &[Format::Json, Format::Text, Format::Hex, Format::Base64, Format::Binary];

    fn take(&mut self, record: InputRecord<'_>, output: &mut Output) -> Result<()> {
        let Self { converter, converted, outer, .. } = self;
        if let Some(indexes) = record.indexes {
            let (ty, doubt) = header_type::choose(converter.ty, !self.header_chooses, indexes)?;
            if let Some(doubt) = doubt {
                warn(&format!("{}: {doubt}", self.input_name));
            }
            converter.flags.check(ty)?;
            *converter = converter.for_type(ty);
        }
        converted.clear();
        converter
            .convert(record.bytes, converted)
            .map_err(|error| diagnose::explain(converter, *outer, &error, &record))?;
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

    fn outer_field_name(&self, number: u32) -> Option<&str> {
        let field = self.outer.field_by_number(number).or(self.outer.extension_by_number(number));
        field.map(|field| field.name())
    }

    /// Checks whether input that is declared binary looks like text. Almost any bytes parse as unknown
    /// fields, so the conversion itself might not fail.
    fn screen(&self, adviser: &Adviser<'_>) -> Result<Option<String>> {
        let input = adviser.sample.bytes;
        if adviser.stated.format != Format::Binary || !is_typed(input) {
            return Ok(None);
        }
        let ty = self.converter.ty;
        let (advice, is_certain) = match adviser.other_layout(&[Format::Json, Format::Text]) {
            // A leading newline is also the tag of field 1, so this may be binary with a string of digits.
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
