//! Reading and writing messages alone or in a stream, with framing, and as hex or base64. `convert` and
//! `inspect` share this.

pub mod advice;
mod confluent;
mod digits;
mod layout;
mod run;
mod watch;
mod write;

use std::io::{self, Read};

use anyhow::{Error, Result, anyhow};
use rs_hpp::binary::{self, DelimitedReader};
use rs_hpp_json_core::__pieces::{DocumentText, DocumentTexts};
use rs_hpp_json_core::ErrorKind;

pub use self::layout::{Format, Framing, FramingArgs, Layout};
pub use self::run::Job;
pub use self::write::Writer;
use crate::failure::io_cause;
use crate::input::MAX_SIZE;

/// The length of a gRPC frame's header. It serves to find where a trailer ends, and only gRPC framing
/// has trailers.
const GRPC_HEADER: u64 = 5;

/// One message, without its frame header, and decoded from any hex or base64.
pub struct InputRecord<'r> {
    /// Counted from 1.
    pub number: u64,
    pub bytes: &'r [u8],
    /// The line and the column at which it starts in a stream of JSON.
    pub start: Option<(u64, u64)>,
    /// The path of its type in a `.proto` file, if a Confluent header gives one.
    pub indexes: Option<&'r [u64]>,
}

/// What a stream holds besides its records, which deserves a warning.
pub enum Leftover {
    /// A gRPC-web trailer says that the call failed, or does not end the input.
    Trailer(String),
    /// The outer message of `--each` has other fields, with these numbers.
    OuterFields(Vec<u32>),
}

/// Takes records from an input of any layout.
#[derive(Clone, Copy)]
pub struct RecordReader {
    pub max_size: usize,
    pub json: rs_hpp_json_core::ReadOptions,
    /// Whether an array in a stream of JSON is a list of messages, and not one message.
    pub opens_arrays: bool,
}

impl Default for RecordReader {
    fn default() -> Self {
        Self { max_size: MAX_SIZE, json: rs_hpp_json_core::ReadOptions::new(), opens_arrays: true }
    }
}

impl RecordReader {
    /// The limit on an input that holds one message.
    fn max_input(&self, format: Format) -> usize {
        // One byte may take two hex digits and a space, which are six bytes in UTF-16.
        let widest = if matches!(format, Format::Hex | Format::Base64) { 6 } else { 1 };
        self.max_size.saturating_mul(widest)
    }

    /// Visits the records of an input that is in memory.
    fn each_in(
        &self,
        layout: Layout,
        input: &[u8],
        mut visit: impl FnMut(InputRecord<'_>) -> Result<()>,
    ) -> Result<()> {
        if layout.stream().is_some() {
            return self.each(layout, input, visit).map(drop);
        }
        let (mut input, mut decoded) = (input, Vec::new());
        if let Format::Hex | Format::Base64 = layout.format {
            digits::Decoder::new(input, layout).read_to_end(&mut decoded)?;
            input = &decoded;
        }
        if layout.framing == Some(Framing::Confluent) {
            let (indexes, bytes) = confluent::split(input)?;
            return visit(InputRecord { number: 1, bytes, start: None, indexes: Some(&indexes) });
        }
        visit(InputRecord { number: 1, bytes: input, start: None, indexes: None })
    }

    /// Visits the records of a stream, each as soon as it has arrived. An error gets the record's number.
    fn each(
        &self,
        layout: Layout,
        input: impl Read,
        mut visit: impl FnMut(InputRecord<'_>) -> Result<()>,
    ) -> Result<Option<Leftover>> {
        let mut number = 1;
        let mut visit = |bytes: &[u8], start: Option<(u64, u64)>| {
            visit(InputRecord { number, bytes, start, indexes: None }).map(|()| number += 1)
        };
        let framing = layout.stream().unwrap_or(Framing::Varint);
        let result = match layout.format {
            Format::Binary => self.frames(framing, input, &mut visit),
            Format::Hex | Format::Base64 => {
                self.frames(framing, digits::Decoder::new(input, layout), &mut visit)
            }
            Format::Json | Format::Text => self.documents(input, &mut visit).map(|()| None),
        };
        result.map_err(|error| match io_cause(&error) {
            Some(_) => error,
            None => error.context(format!("record {number}")),
        })
    }

    fn frames(
        &self,
        framing: Framing,
        input: impl Read,
        visit: &mut Visit<'_>,
    ) -> Result<Option<Leftover>> {
        let options = binary::ReadOptions::new().max_size(self.max_size);
        let mut counted = input.take(u64::MAX);
        let frames = DelimitedReader::with_options(&mut counted, options);
        if let Framing::Field(number) = framing {
            return elements(frames.field(number), visit);
        }
        let mut frames = frames.framing(framing.in_runtime().unwrap_or_default());
        let mut used = 0;
        while let Some(bytes) = frames.read_bytes()? {
            used += GRPC_HEADER + bytes.len() as u64;
            visit(bytes, None)?;
        }
        let Some(trailer) = frames.trailer() else { return Ok(None) };
        used += GRPC_HEADER + trailer.len() as u64;
        let failure = failed_call(trailer);

        io::copy(&mut counted, &mut io::sink())?;
        let unread = u64::MAX - counted.limit() - used;
        let rest =
            (unread > 0).then(|| format!("{unread} bytes after the call's trailer are left out"));
        let remarks = failure.into_iter().chain(rest);
        Ok(remarks.reduce(|failure, rest| format!("{failure}; {rest}")).map(Leftover::Trailer))
    }

    fn documents(&self, input: impl Read, visit: &mut Visit<'_>) -> Result<()> {
        let options = self.json.max_token_len(self.max_size);
        let mut documents = DocumentTexts::new(input, options, self.opens_arrays);
        while let Some(DocumentText { text, line, column }) =
            documents.read().map_err(|error| self.explain(error))?
        {
            if text.len() > self.max_size {
                return Err(self.too_large(line));
            }
            visit(text.as_bytes(), Some((line, column)))?;
        }
        Ok(())
    }

    fn explain(&self, error: rs_hpp_json_core::Error) -> Error {
        match (error.kind(), error.line()) {
            (ErrorKind::SizeLimit, Some(line)) => self.too_large(line),
            _ => error.into(),
        }
    }

    fn too_large(&self, line: u64) -> Error {
        let limit = self.max_size;
        anyhow!(
            "the message on line {line} is over the size limit of {limit} bytes; --max-size raises it"
        )
    }
}

type Visit<'v> = dyn FnMut(&[u8], Option<(u64, u64)>) -> Result<()> + 'v;

/// The other fields are skipped as they arrive, so they too may be larger than memory.
fn elements(
    mut reader: DelimitedReader<impl Read>,
    visit: &mut Visit<'_>,
) -> Result<Option<Leftover>> {
    reader.__skip_rest();
    while let Some(bytes) = reader.read_bytes()? {
        visit(bytes, None)?;
    }
    let numbers: Vec<u32> = reader.__skip_rest().iter().copied().collect();
    Ok((!numbers.is_empty()).then_some(Leftover::OuterFields(numbers)))
}

fn failed_call(trailer: &[u8]) -> Option<String> {
    let trailer = String::from_utf8_lossy(trailer);
    let header = |wanted: &str| {
        let mut headers = trailer.lines().filter_map(|line| line.split_once(':'));
        Some(headers.find(|(name, _)| name.eq_ignore_ascii_case(wanted))?.1.trim())
    };
    let status = header("grpc-status").filter(|status| *status != "0")?;
    let message = percent_encoding::percent_decode_str(header("grpc-message").unwrap_or_default());
    Some(format!("the call failed with grpc-status {status}: {:?}", message.decode_utf8_lossy()))
}
