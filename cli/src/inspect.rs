//! `rs-hpp inspect`: the fields of a binary message whose schema is not at hand.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::input::Input;
use crate::output::{Destination, Output};
use crate::records::{Format, FramingArgs, InputRecord, Job, Layout, RecordReader};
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
  echo AAAAAAIIBw== | rs-hpp inspect --from base64 --framing grpc
  gzip -dc cpu.pprof | rs-hpp inspect | less")]
pub struct Inspect {
    /// The file to read [default: standard input]
    input: Option<PathBuf>,
    /// How the bytes are written [default: by the file's name, or binary]
    #[arg(long, value_name = "FORMAT", overrides_with = "from")]
    #[arg(value_parser = PossibleValuesParser::new(["binary", "hex", "base64"])
        .try_map(|name| Format::from_str(&name, false)))]
    from: Option<Format>,
    #[command(flatten)]
    framing: FramingArgs,
    /// Show all of long bytes and packed numbers
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    destination: Destination,
}

impl Inspect {
    pub fn run(&self) -> Result<()> {
        let path = self.input.as_deref();
        let named = Format::of_file(path).filter(|format| format.holds_binary());
        let format = self.from.or(named).unwrap_or(Format::Binary);
        let layout = Layout { format, framing: self.framing.chosen() };
        let preview = if self.full { usize::MAX } else { PREVIEW };
        let mut job = Inspection { is_stream: layout.stream().is_some(), preview };
        RecordReader::default().run(
            layout,
            &mut Input::open(path)?,
            self.destination.open()?,
            &mut job,
        )
    }
}

struct Inspection {
    is_stream: bool,
    preview: usize,
}

impl Job for Inspection {
    const FORMATS: &'static [Format] = &[Format::Binary, Format::Hex, Format::Base64];

    fn take(&mut self, record: InputRecord<'_>, output: &mut Output) -> Result<()> {
        if self.is_stream {
            writeln!(output, "record {}, {} bytes", record.number, record.bytes.len())?;
        }
        Printer { output, preview: self.preview }.message(record.bytes, 0, 0)
    }

    fn try_reading(&self, _: Format, message: &[u8]) -> Result<bool> {
        wire::check(message)?;
        Ok(!message.is_empty())
    }
}

struct Printer<'o> {
    output: &'o mut Output,
    preview: usize,
}

impl Printer<'_> {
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
        // Short text often parses as fields too, so text wins, unless it starts with a byte such as a
        // newline, which is also the tag of field 1.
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
