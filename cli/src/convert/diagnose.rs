//! Advice that the command adds to the runtime's errors, and warnings about conversions that succeed but
//! look wrong.

use std::collections::{BTreeSet, HashSet};

use anyhow::Error;
use rs_hpp::__tools::OTLP_IDS;
use rs_hpp::ErrorKind;
use rs_hpp::reflect::{Kind, MessageType};

use super::Converter;
use crate::failure::{name_flag, with_note};
use crate::records::{Format, InputRecord};
use crate::wire;

/// Adds to the error its position in a stream, and advice in terms of the command's flags. `outer` is
/// the type that `--type` names.
pub(super) fn explain<'s>(
    converter: &Converter<'s>,
    outer: MessageType<'s>,
    error: &rs_hpp::Error,
    record: &InputRecord<'_>,
) -> Error {
    let with_remedy = |remedy: &str| Error::msg(error.__reworded(remedy, record.start));
    let (bare, whole) = (|| with_remedy(""), || with_remedy(&error.__remedy(name_flag)));
    let works_with = |change: fn(&mut super::Options)| converter.works_with(change, record.bytes);
    let is_outer =
        || converter.for_type(outer).read(converter.from, record.bytes, &mut Vec::new()).is_ok();
    match error.kind() {
        ErrorKind::UnknownType => {
            let other_way = works_with(|flags| flags.keep_unknown_any = true)
                .then_some(", or keep it encoded with --keep-unknown-any");
            let note =
                format!("add its file with another --proto{}", other_way.unwrap_or_default());
            with_note(bare(), note)
        }
        ErrorKind::UnknownField if error.__is_unknown_extension() => {
            with_note(bare(), "add the extension's file with another --proto")
        }
        // The usual advice, to ignore unknown fields, would drop every element.
        ErrorKind::UnknownField if is_outer() => {
            let name = outer.full_name();
            with_note(
                bare(),
                format!("this is a whole {name}, so leave out --each, which takes its elements"),
            )
        }
        ErrorKind::InvalidUtf8 if works_with(|flags| flags.allow_invalid_utf8 = true) => {
            with_note(whole(), "--allow-invalid-utf8 accepts it")
        }
        _ => whole(),
    }
}

/// Warns if the input has no known field. A message of the wrong type converts without an error, as its
/// fields are all unknown and left out.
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

/// Warns if OpenTelemetry's ids are converted without `--otlp`. Hex ids are valid base64 too, so they would
/// be read as other bytes.
pub(super) fn lacks_otlp(converter: &Converter<'_>) -> Option<String> {
    let Converter { ty, from, to, flags, .. } = converter;
    let is_at_risk =
        ty.full_name().starts_with("opentelemetry.proto.") && [*from, *to].contains(&Format::Json);
    if !is_at_risk || flags.otlp {
        return None;
    }
    let (doubt, named) = ("OpenTelemetry's JSON has its ids in hex", flags.hex_names());
    if named.is_empty() {
        return Some(format!("{doubt}, and they are taken as base64 without --otlp"));
    }
    let left_out =
        Vec::from_iter(ids_in(*ty).into_iter().filter(|id| !named.contains(id))).join(", ");
    (!left_out.is_empty())
        .then(|| format!("{doubt}, and without --otlp these are taken as base64: {left_out}"))
}

/// The names of OpenTelemetry's ids that a message can hold, at any depth.
fn ids_in(root: MessageType<'_>) -> BTreeSet<&str> {
    let (mut ids, mut seen, mut pending) = (BTreeSet::new(), HashSet::from([root]), vec![root]);
    while let Some(ty) = pending.pop() {
        for field in ty.fields() {
            match field.kind() {
                Kind::Bytes if OTLP_IDS.contains(&field.name()) => _ = ids.insert(field.name()),
                Kind::Message(inner) if seen.insert(inner) => pending.push(inner),
                _ => {}
            }
        }
    }
    ids
}
