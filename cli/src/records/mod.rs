//! Messages as people have them: one or a stream, in frames, and as digits. `convert` and `inspect` share this.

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
use rs_hpp_json_core::{ErrorKind, raw};

pub use self::layout::{Format, Framing, FramingArgs, Layout};
pub use self::run::Job;
pub use self::write::Writer;
use crate::failure::io_cause;
use crate::input::MAX_SIZE;

/// The length of the header in the one framing that has trailers.
const GRPC_HEADER: u64 = 5;

/// One message, with its frame and its digits undone.
pub struct Record<'r> {
    /// Counted from 1.
    pub number: u64,
    pub bytes: &'r [u8],
    /// The line and the column at which it starts in a stream of JSON.
    pub start: Option<(u64, u64)>,
}

/// Takes records from an input of any layout.
#[derive(Clone, Copy)]
pub struct Reader {
    pub max_size: usize,
    pub json: rs_hpp_json_core::ReadOptions,
    /// Whether an array in a stream of JSON is a list of messages, and not one message.
    pub opens_arrays: bool,
}

impl Default for Reader {
    fn default() -> Self {
        Self { max_size: MAX_SIZE, json: rs_hpp_json_core::ReadOptions::new(), opens_arrays: true }
    }
}

impl Reader {
    /// The limit on an input that holds one message.
    fn max_input(&self, format: Format) -> usize {
        // A byte may be two digits and a space, in UTF-16.
        let widest = if matches!(format, Format::Hex | Format::Base64) { 6 } else { 1 };
        self.max_size.saturating_mul(widest)
    }

    /// Visits the records of an input that is in memory.
    fn each_in(
        &self,
        layout: Layout,
        input: &[u8],
        mut visit: impl FnMut(Record<'_>) -> Result<()>,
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
            input = &input[confluent::header_len(input)?..];
        }
        visit(Record { number: 1, bytes: input, start: None })
    }

    /// Visits the records of a stream, each as soon as it has arrived. An error gets the record's number.
    /// Returns a warning if a gRPC-web trailer says that the call failed, or does not end the input.
    fn each(
        &self,
        layout: Layout,
        input: impl Read,
        mut visit: impl FnMut(Record<'_>) -> Result<()>,
    ) -> Result<Option<String>> {
        let mut number = 1;
        let mut visit = |bytes: &[u8], start: Option<(u64, u64)>| {
            visit(Record { number, bytes, start }).map(|()| number += 1)
        };
        let framing = layout.stream().unwrap_or_default();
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
        framing: binary::Framing,
        input: impl Read,
        visit: &mut Visit<'_>,
    ) -> Result<Option<String>> {
        let options = binary::ReadOptions::new().max_size(self.max_size);
        let mut counted = input.take(u64::MAX);
        let mut frames = DelimitedReader::with_options(&mut counted, options).framing(framing);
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
        Ok(failure.into_iter().chain(rest).reduce(|failure, rest| format!("{failure}; {rest}")))
    }

    fn documents(&self, input: impl Read, visit: &mut Visit<'_>) -> Result<()> {
        let options = self.json.max_token_len(self.max_size);
        let mut documents = raw::Records::new(input, options, self.opens_arrays);
        while let Some(raw::Record { text, line, column }) =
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
