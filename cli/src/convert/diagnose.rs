//! What the command can add to the runtime's errors, and the doubts that it has about a success.

use anyhow::{Error, anyhow};
use rs_hpp::ErrorKind;

use super::Converter;
use crate::failure::with_note;
use crate::records::{Format, Record};
use crate::wire;

/// Gives the error its place in a stream, and advice in the command's terms.
pub(super) fn explain(
    converter: &Converter<'_>,
    error: &rs_hpp::Error,
    record: &Record<'_>,
) -> Error {
    let mut message = error.to_string();
    if let (Some((line, column)), Some(own_line), Some(own_column)) =
        (record.start, error.line(), error.column())
    {
        let column = own_column as u64 + if own_line == 1 { column - 1 } else { 0 };
        let place = format!("(line {}, column {column})", line + own_line as u64 - 1);
        message = message.replace(&format!("(line {own_line}, column {own_column})"), &place);
    }
    let works_with = |change: fn(&mut super::Options)| converter.works_with(change, record.bytes);
    match error.kind() {
        ErrorKind::UnknownType => {
            let other_way = works_with(|flags| flags.keep_unknown_any = true)
                .then_some(", or keep it encoded with --keep-unknown-any");
            let note =
                format!("add its file with another --proto{}", other_way.unwrap_or_default());
            with_note(without_advice(&message), note)
        }
        ErrorKind::UnknownField if message.contains("has no field \"[") => {
            with_note(without_advice(&message), "add the extension's file with another --proto")
        }
        ErrorKind::InvalidUtf8 if works_with(|flags| flags.allow_invalid_utf8 = true) => {
            with_note(anyhow!(message), "--allow-invalid-utf8 accepts it")
        }
        _ => anyhow!(message),
    }
}

/// The runtime puts its advice last, after a semicolon and before any place.
fn without_advice(message: &str) -> Error {
    let (cause, rest) = message.rsplit_once("; ").unwrap_or((message, ""));
    anyhow!("{cause}{}", rest.find(" (").map_or("", |place| &rest[place..]))
}

/// A message of the wrong type converts too, as its fields are all unknown and left out.
pub(super) fn nothing_known(
    converter: &Converter<'_>,
    input: &[u8],
    output: &[u8],
) -> Option<String> {
    let Converter { from, flags, .. } = converter;
    let drops_fields = flags.redact || !flags.fields.is_empty();
    if !from.holds_binary() || drops_fields || !matches!(output, b"" | b"{}") {
        return None;
    }
    // A known field that holds its default is left out as well.
    let is_zero = |value| {
        use wire::Token::{Bytes, Fixed32, Fixed64, Varint};
        matches!(value, Varint(0) | Fixed32(0) | Fixed64(0) | Bytes([]))
    };
    wire::fields_of(input).any(|field| !is_zero(field.value)).then(|| {
        let name = converter.ty.full_name();
        format!("none of its fields belongs to {name}; `rs-hpp inspect` shows them")
    })
}

/// Hex ids are valid base64 too, so without the flag they are read as other bytes.
pub(super) fn lacks_otlp(converter: &Converter<'_>) -> Option<&'static str> {
    let Converter { ty, from, to, flags, .. } = converter;
    let is_at_risk =
        ty.full_name().starts_with("opentelemetry.proto.") && [*from, *to].contains(&Format::Json);
    (is_at_risk && !flags.otlp && flags.hex_fields.is_empty()).then_some(
        "OpenTelemetry's JSON has its ids in hex, and they are taken as base64 without --otlp",
    )
}
