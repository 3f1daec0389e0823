//! Finds the likely cause when an input is not what the command line says it is.

use rs_hpp::reflect::__tools::{Encoding, detect_encoding};
use rs_hpp_json_core::{Documents, ReadOptions};

use super::{Converter, Format};
use crate::wire::{self, Fields};

const IS_BINARY: &str = "the input looks like binary: use --from binary";
const IS_JSON: &str = "the input looks like JSON: use --from json";
const IS_TEXT: &str = "the input looks like the text format: use --from text";

/// Advice for an input that could not be converted.
pub(super) fn failure(converter: &Converter<'_>, input: &[u8]) -> Option<&'static str> {
    let from = converter.from;
    let is_typed = is_typed(input);
    match json_documents(input) {
        Some(1) if from != Format::Json => return Some(IS_JSON),
        Some(2..) if from != Format::Json => {
            return Some("the input looks like JSON Lines: use --from json --delimited");
        }
        Some(2..) => return Some("the input has several documents: use --delimited"),
        Some(1) => return None,
        _ => {}
    }
    if from != Format::Text && reads_as(converter, Format::Text, input) {
        Some(IS_TEXT)
    } else if from != Format::Binary && !is_typed && wire::is_message(input) {
        Some(IS_BINARY)
    } else if !is_typed && !wire::is_message(input) && is_stream(input) {
        Some("the input looks like a stream of binary messages: use --from binary --delimited")
    } else if from == Format::Binary && is_typed {
        Some("the input does not look like binary: use --from json or --from text")
    } else {
        None
    }
}

/// Advice for a stream whose first record could not be converted.
pub(super) fn stream_failure(from: Format, head: &[u8]) -> Option<&'static str> {
    match from {
        Format::Binary if is_typed(head) || head.starts_with(b"{") => Some(IS_JSON),
        Format::Binary => Some("--delimited expects a length before each message"),
        _ if !is_typed(head) => Some(IS_BINARY),
        _ => None,
    }
}

/// Almost any bytes can be unknown fields, so that reading text as binary may succeed.
pub(super) fn text_taken_for_binary(
    converter: &Converter<'_>,
    input: &[u8],
) -> Option<&'static str> {
    if converter.from != Format::Binary || !is_typed(input) {
        return None;
    }
    let others = [(Format::Json, IS_JSON), (Format::Text, IS_TEXT)];
    others.into_iter().find(|(format, _)| reads_as(converter, *format, input)).map(|(_, note)| note)
}

/// A message of the wrong type converts too, as its fields are all unknown and left out.
pub(super) fn nothing_known(
    converter: &Converter<'_>,
    input: &[u8],
    output: &[u8],
) -> Option<String> {
    if converter.from != Format::Binary || converter.drops_fields || !matches!(output, b"" | b"{}")
    {
        return None;
    }
    // A known field that holds its default is left out as well.
    let mut fields = Fields::new(input, 0);
    let is_zero = |value| {
        use wire::Token::{Bytes, Fixed32, Fixed64, Varint};
        matches!(value, Varint(0) | Fixed32(0) | Fixed64(0) | Bytes([]))
    };
    std::iter::from_fn(|| fields.read().ok()?).any(|field| !is_zero(field.value)).then(|| {
        let name = converter.ty.full_name();
        format!("none of its fields belongs to {name}; `rs-hpp inspect` shows them")
    })
}

fn reads_as(converter: &Converter<'_>, format: Format, input: &[u8]) -> bool {
    let mut binary = Vec::new();
    converter.read(format, input, &mut binary).is_ok() && !binary.is_empty()
}

/// Whether the input has a byte-order mark, or no control characters.
fn is_typed(input: &[u8]) -> bool {
    let is_control = |byte: &u8| *byte < b' ' && !byte.is_ascii_whitespace();
    matches!(detect_encoding(input), (encoding, 1..) if encoding != Encoding::Utf8)
        || !input.iter().any(is_control)
}

fn json_documents(input: &[u8]) -> Option<usize> {
    let options = ReadOptions::new().relaxed(true).documents(Documents::Many);
    let (mut reader, mut count) = (options.stream_reader(input), 0);
    while reader.skip_value().ok()? {
        count += 1;
    }
    Some(count)
}

fn is_stream(mut input: &[u8]) -> bool {
    while !input.is_empty() {
        let len = wire::read_varint(&mut input).and_then(|len| usize::try_from(len).ok());
        if !len.and_then(|len| input.split_off(..len)).is_some_and(wire::is_message) {
            return false;
        }
    }
    true
}
