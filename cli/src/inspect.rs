//! `rs-hpp inspect`: the fields of a binary message whose schema is not at hand.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use rs_hpp::binary::DelimitedReader;

use crate::failure::{io_cause, with_note};
use crate::input::{Input, MAX_SIZE};
use crate::output::{Destination, Output};
use crate::wire::{self, Field, Fields, Token};

/// How many bytes or packed numbers of one value are shown without `--full`.
const PREVIEW: usize = 32;

/// Show the fields of a binary message, without a schema
#[derive(clap::Args)]
#[command(after_help = "\
Each line has a byte offset, a field number, a wire type and a value. Whether the bytes of a
`len` field are a message, a string or packed numbers is a guess.

Examples:
  rs-hpp inspect person.binpb
  gzip -dc cpu.pprof | rs-hpp inspect | less")]
pub struct Inspect {
    /// The file to read [default: standard input]
    input: Option<PathBuf>,
    /// Read a stream of messages, each after its length
    #[arg(long)]
    delimited: bool,
    /// Show all of long bytes and packed numbers
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    destination: Destination,
}

impl Inspect {
    pub fn run(&self) -> Result<()> {
        let mut input = Input::open(self.input.as_deref())?;
        let preview = if self.full { usize::MAX } else { PREVIEW };
        let mut printer = Printer { output: self.destination.open()?, preview };
        let printed =
            if self.delimited { printer.stream(&mut input) } else { printer.whole(&mut input) };
        printed.map_err(|error| input.blame(error))?;
        printer.output.finish()
    }
}

struct Printer {
    output: Output,
    preview: usize,
}

impl Printer {
    fn whole(&mut self, input: &mut Input) -> Result<()> {
        let bytes = input.read_all(MAX_SIZE)?;
        self.message(&bytes, 0, 0).map_err(|error| match wire::as_text(&bytes) {
            Some(_) if io_cause(&error).is_none() => {
                with_note(error, "the input is text, and inspect reads binary")
            }
            _ => error,
        })
    }

    fn stream(&mut self, input: &mut Input) -> Result<()> {
        let mut records = DelimitedReader::new(input.reader());
        for number in 1_u64.. {
            let place = || format!("record {number}");
            let Some(bytes) = records.read_bytes().with_context(place)? else { break };
            writeln!(self.output, "record {number}, {} bytes", bytes.len())?;
            self.message(bytes, 0, 0).with_context(place)?;
        }
        Ok(())
    }

    fn message(&mut self, bytes: &[u8], offset: usize, mut depth: usize) -> Result<()> {
        let mut fields = Fields::new(bytes, offset);
        while let Some(Field { offset, end, number, value }) = fields.read()? {
            let out = &mut self.output;
            if !matches!(value, Token::GroupEnd) {
                write!(out, "{offset:>6}  {:indent$}{number}: ", "", indent = 2 * depth)?;
            }
            match value {
                Token::Varint(bits) if bits.cast_signed() < 0 => {
                    writeln!(out, "varint {bits} (signed {})", bits.cast_signed())?;
                }
                Token::Varint(bits) => writeln!(out, "varint {bits}")?,
                Token::Fixed64(bits) => {
                    writeln!(
                        out,
                        "i64 {} (double {:?})",
                        bits.cast_signed(),
                        f64::from_bits(bits)
                    )?;
                }
                Token::Fixed32(bits) => {
                    writeln!(out, "i32 {} (float {:?})", bits.cast_signed(), f32::from_bits(bits))?;
                }
                Token::Bytes(bytes) => self.guess(bytes, end - bytes.len(), depth)?,
                Token::GroupStart => {
                    writeln!(out, "group {{")?;
                    depth += 1;
                }
                Token::GroupEnd => {
                    depth -= 1;
                    self.close(depth)?;
                }
            }
        }
        Ok(())
    }

    fn guess(&mut self, bytes: &[u8], offset: usize, depth: usize) -> Result<()> {
        write!(self.output, "len {} ", bytes.len())?;
        let text = wire::as_text(bytes);
        // Short words often parse as fields, while a newline is also the tag of field 1.
        let is_surely_text = text.is_some_and(|text| !text.starts_with(['\n', '\t', '\r']));
        if !is_surely_text && depth < wire::MAX_DEPTH && wire::is_message(bytes) {
            writeln!(self.output, "{{")?;
            self.message(bytes, offset, depth + 1)?;
            self.close(depth)?;
        } else if let Some(text) = text {
            writeln!(self.output, "{text:?}")?;
        } else {
            self.opaque(bytes)?;
        }
        Ok(())
    }

    fn opaque(&mut self, bytes: &[u8]) -> io::Result<()> {
        let varints = || {
            let mut rest = bytes;
            std::iter::from_fn(move || (!rest.is_empty()).then(|| wire::read_varint(&mut rest)))
        };
        let more = |count| if count > self.preview { " ..." } else { "" };
        write!(self.output, "bytes")?;
        for byte in bytes.iter().take(self.preview) {
            write!(self.output, " {byte:02x}")?;
        }
        write!(self.output, "{}", more(bytes.len()))?;
        if varints().all(|value| value.is_some()) {
            write!(self.output, " (packed")?;
            for value in varints().flatten().take(self.preview) {
                write!(self.output, " {value}")?;
            }
            write!(self.output, "{})", more(varints().count()))?;
        }
        writeln!(self.output)
    }

    fn close(&mut self, depth: usize) -> io::Result<()> {
        writeln!(self.output, "{:indent$}}}", "", indent = 8 + 2 * depth)
    }
}
