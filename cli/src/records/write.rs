//! Puts messages in a layout.

use std::io::Write;

use anyhow::Result;
use base64::Engine;
use rs_hpp::__tools::encode_hex;
use rs_hpp::binary::{DelimitedWriter, WriteOptions};

use super::{Format, Framing, Layout};
use crate::failure::usage;

pub struct Writer {
    layout: Layout,
    has_written: bool,
}

impl Writer {
    pub fn new(layout: Layout) -> Self {
        Self { layout, has_written: false }
    }

    /// In a textual format, each message ends with a newline. Base64 is padded at the end of each
    /// message, as gRPC-web allows.
    pub fn write(&mut self, message: &[u8], output: &mut impl Write) -> Result<()> {
        let format = self.layout.format;
        if std::mem::replace(&mut self.has_written, true) && format == Format::Text {
            return Err(usage("text holds one message, and the input has more: use --to json"));
        }
        let mut line = Vec::new();
        let line = match format {
            Format::Binary => return self.frame(message, output),
            Format::Json | Format::Text => message,
            Format::Hex | Format::Base64 => {
                self.frame(message, &mut line)?;
                &digits(format, &line)
            }
        };
        output.write_all(line)?;
        if line.last().is_some_and(|last| *last != b'\n') {
            output.write_all(b"\n")?;
        }
        Ok(())
    }

    fn frame(&self, message: &[u8], output: &mut impl Write) -> Result<()> {
        let Some(framing) = self.layout.stream() else { return Ok(output.write_all(message)?) };
        // The conversion has already checked the message against `--max-size`.
        let options = WriteOptions::new().max_size(usize::MAX);
        let writer = DelimitedWriter::with_options(output, options);
        let mut writer = match framing {
            Framing::Field(number) => writer.field(number),
            _ => writer.framing(framing.in_runtime().unwrap_or_default()),
        };
        Ok(writer.write_bytes(message)?)
    }
}

fn digits(format: Format, bytes: &[u8]) -> Vec<u8> {
    if format == Format::Base64 {
        return base64::engine::general_purpose::STANDARD.encode(bytes).into_bytes();
    }
    let mut text = vec![0; 2 * bytes.len()];
    encode_hex(bytes, &mut text);
    text
}
