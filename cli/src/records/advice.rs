//! Finds the format and framing that an input really has. Flags are suggested only after they have been
//! tried on it.

use anyhow::Result;
use rs_hpp::__tools::{Encoding, detect_encoding};

use super::layout::flag_value;
use super::{Format, Framing, Layout, RecordReader};
use crate::input::Sample;

/// The most distinctive framings come first: almost any bytes parse as a varint-delimited stream.
const FRAMINGS: [Option<Framing>; 6] = [
    None,
    Some(Framing::Grpc),
    Some(Framing::Confluent),
    Some(Framing::U32Be),
    Some(Framing::U32Le),
    Some(Framing::Varint),
];

pub struct Adviser<'a> {
    pub reader: RecordReader,
    /// What the command line says.
    pub stated: Layout,
    pub sample: Sample<'a>,
    /// Reads one message, and says whether it holds anything.
    pub read: &'a dyn Fn(Format, &[u8]) -> Result<bool>,
}

impl Adviser<'_> {
    /// Advice after a failure: a layout in one of `formats` that works, or else what the first bytes tell.
    pub fn after_failure(&self, formats: &[Format]) -> Option<String> {
        if self.sample.is_whole && self.works(self.stated) {
            // The input reads as stated, so the failure was in writing the output.
            return None;
        }
        self.other_layout(formats).or_else(|| self.signature().map(String::from))
    }

    /// Advice after a success. Varint framing can split input of any other framing into empty messages and
    /// fragments, without an error.
    pub fn after_success(&self) -> Option<String> {
        let Layout { format, framing } = self.stated;
        let is_doubtful = format.holds_binary() && framing == Some(Framing::Varint);
        (is_doubtful && !self.works(self.stated)).then(|| self.other_layout(&[format]))?
    }

    pub fn other_layout(&self, formats: &[Format]) -> Option<String> {
        let mut layouts = formats.iter().flat_map(|&format| self.layouts_of(format));
        layouts
            .find(|layout| *layout != self.stated && self.works(*layout))
            .map(|it| self.advise(it))
    }

    fn layouts_of(&self, format: Format) -> Vec<Layout> {
        let framings = match (format, self.stated.stream()) {
            (Format::Json, None) => vec![None, Some(Framing::Varint)],
            (Format::Json, Some(_)) => vec![self.stated.framing],
            // `--each` also chooses the message type, so its framing stays and only other formats are
            // tried.
            (Format::Text, Some(Framing::Field(_))) => Vec::new(),
            (_, Some(Framing::Field(_))) => vec![self.stated.framing],
            (Format::Text, _) => vec![None],
            _ => FRAMINGS.into(),
        };
        framings.into_iter().map(|framing| Layout { format, framing }).collect()
    }

    fn works(&self, layout: Layout) -> bool {
        let Sample { bytes, is_whole } = self.sample;
        let (mut has_content, mut is_refused) = (false, false);
        let result = self.reader.each_in(layout, bytes, |record| {
            let starts_with_zero = record.number == 1 && record.bytes.is_empty();
            is_refused = true;
            anyhow::ensure!(!(starts_with_zero && layout.framing == Some(Framing::Varint)));
            has_content |= (self.read)(layout.format, record.bytes)?;
            is_refused = false;
            Ok(())
        });
        // A sample may end inside a record.
        has_content && (result.is_ok() || !is_whole && !is_refused)
    }

    fn advise(&self, found: Layout) -> String {
        let Layout { format, framing } = found;
        let container = match (format, framing) {
            (Format::Json, Some(_)) if self.stated.stream().is_none() => "several messages in JSON",
            (Format::Json, _) => "JSON",
            (Format::Text, _) => "the text format",
            (_, Some(Framing::Grpc)) => "gRPC frames",
            (_, Some(Framing::Confluent)) => "a Kafka record with a schema registry's header",
            (_, Some(Framing::Varint)) => "a stream of binary messages",
            (Format::Hex, Some(Framing::Field(_))) => "hex",
            (Format::Base64, Some(Framing::Field(_))) => "base64",
            (_, Some(Framing::Field(_))) => "one binary message",
            (_, Some(_)) => "messages after 32-bit lengths",
            (Format::Hex, None) => "hex",
            (Format::Base64, None) => "base64",
            (Format::Binary, None) => "one binary message",
        };
        let from =
            (format != self.stated.format).then(|| format!("--from {}", flag_value(&format)));
        let flags = match (self.stated.framing, framing) {
            (stated, found) if stated == found => None,
            (None, Some(Framing::Varint)) => Some("--delimited".into()),
            (_, Some(framing)) => Some(format!("--framing {}", flag_value(&framing))),
            (_, None) => Some("no --delimited or --framing".into()),
        };
        let separator = if framing.is_none() { " and " } else { " " };
        let flags: Vec<String> = from.into_iter().chain(flags).collect();
        format!("the input looks like {container}: use {}", flags.join(separator))
    }

    /// Advice from the first bytes of an input that no layout reads.
    fn signature(&self) -> Option<&'static str> {
        let is_bare = self.stated == Layout { format: Format::Binary, framing: None };
        Some(match self.sample.bytes {
            // The error about the missing Confluent header already says that the input is empty.
            [] if self.stated.framing == Some(Framing::Confluent) => return None,
            [] => "the input is empty",
            bytes if bytes.trim_ascii().is_empty() => "the input is empty but for white space",
            // The JSON reader's own error already mentions a Markdown code fence.
            [b'`', b'`', b'`', ..] if self.stated.format != Format::Json => {
                "the input starts with a Markdown code fence: remove the lines with ```"
            }
            [b'k', b'8', b's', 0, ..] => {
                "the input is in Kubernetes' envelope: after its first four bytes comes a \
                 k8s.io.apimachinery.pkg.runtime.Unknown, whose field `raw` holds the object"
            }
            [1, 0, _, _, _, ..] if is_bare => "the input starts like a compressed gRPC frame",
            [0, 0, ..] if is_bare => {
                "the input starts like a gRPC frame, a Kafka record or a 32-bit length, but reads as \
                 none of them: it may be cut short, or of another type"
            }
            bytes if self.stated.format == Format::Binary && is_typed(bytes) => {
                "the input is text of some kind, and was read as binary"
            }
            _ => return None,
        })
    }
}

/// Whether the input looks like text: it has a byte-order mark, or no control characters.
pub fn is_typed(input: &[u8]) -> bool {
    let is_control = |byte: &u8| *byte < b' ' && !byte.is_ascii_whitespace();
    matches!(detect_encoding(input), (encoding, 1..) if encoding != Encoding::Utf8)
        || !input.iter().any(is_control)
}
