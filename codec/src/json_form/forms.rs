//! The JSON forms of the well-known types, apart from where their fields are stored. Generated types
//! and the schema-driven path both use these.

use super::read::{TextRef, ValueReader};
use super::write::{ValueOut, fail, invalid};
use crate::ground::error::Step;
use crate::ground::hint;
use crate::json_form::ErrorPath;
use crate::json_form::calendar::{Parts, Time};
use crate::storage::Store;
use crate::{Error, ErrorKind};
use alloc::format;
use rs_hpp_json_core::raw::Cursor;

// The members of `Value`.
const NULL_VALUE: u32 = 1;
const NUMBER_VALUE: u32 = 2;
const STRING_VALUE: u32 = 3;
const BOOL_VALUE: u32 = 4;
const STRUCT_VALUE: u32 = 5;
const LIST_VALUE: u32 = 6;

#[inline(always)]
pub(crate) fn print_time(time: Time, parts: Parts, out: &mut ValueOut<'_, impl ErrorPath>) -> Step {
    let text = time.print(parts).ok_or_else(|| invalid(out, time.range()))?;
    out.prefix(&text.bytes, text.len);
    Ok(())
}

#[inline(always)]
pub(crate) fn parse_time<'a>(
    time: Time,
    cursor: &mut Cursor<'a>,
    reader: &mut ValueReader<'a, impl Sized>,
) -> Step<Parts> {
    let start = *cursor;
    if start.first() != b'"' {
        return Err(reader.mismatch(start, time.as_string()));
    }
    let text = reader.string(cursor)?.text;
    time.parse(&text).ok_or_else(|| time.shortfall(&text)).map_err(|what| reader.not_a(start, what))
}

/// Writes the paths in lowerCamelCase, joined by commas.
pub(crate) fn print_mask<'p>(
    paths: impl Iterator<Item = &'p str> + Clone,
    out: &mut ValueOut<'_, impl ErrorPath>,
) -> Step {
    if let Some((path, cause)) = paths.clone().find_map(|path| Some((path, why_lost(path)?))) {
        let cause = format!("the FieldMask path {} has no JSON: {cause}", hint::quoted(path));
        return Err(fail(out, Error::new(ErrorKind::InvalidValue, cause)));
    }
    out.byte(b'"');
    for path in paths {
        let mut after_underscore = false;
        for byte in path.bytes() {
            match byte {
                b'_' => {}
                // These occur only in a path segment that is a map key.
                b'"' | b'\\' => out.bytes(&[b'\\', byte]),
                _ if after_underscore => out.byte(byte.to_ascii_uppercase()),
                _ => out.byte(byte),
            }
            after_underscore = byte == b'_';
        }
        out.byte(b',');
        super::write::check_size(out)?;
    }
    out.close_comma(b'"');
    Ok(())
}

/// Whether `path` is valid, in snake_case or lowerCamelCase. A segment may be a map key, which is any
/// printable text. A leading space is refused, as it most likely comes from `"a, b"`.
fn is_path(path: &str) -> bool {
    let is_allowed = |byte: u8| byte >= b' ' && byte != b',';
    !path.is_empty() && !path.starts_with(' ') && path.bytes().all(is_allowed)
}

/// Why the path would not read back from lowerCamelCase, if it would not.
fn why_lost(path: &str) -> Option<&'static str> {
    let mut word_starts = path.split('_').skip(1).map(|word| word.bytes().next());
    match word_starts.find(|first| !matches!(first, Some(b'a'..=b'z'))) {
        Some(Some(b'0'..=b'9')) => Some("a digit after `_` cannot be marked in lowerCamelCase"),
        None if is_path(path) && !path.bytes().any(|byte| byte.is_ascii_uppercase()) => None,
        _ => Some("it must be lower_snake_case names joined by dots"),
    }
}

/// Hands each path to `push`, in snake_case.
pub(crate) fn parse_mask<'a>(
    cursor: &mut Cursor<'a>,
    reader: &mut ValueReader<'a, impl Sized>,
    mut push: impl FnMut(&str, &mut Store<'a>) -> Step,
) -> Step {
    let start = *cursor;
    let TextRef { text, .. } = reader.string(cursor)?;
    if text.is_empty() {
        return Ok(());
    }
    if !text.split(',').all(|path| is_path(path) && !path.contains('_')) {
        return Err(reader.not_a(start, "a field mask such as \"user.displayName,photo\""));
    }
    // The paths are built after the text in the scratch buffer, so that a warm read does not allocate.
    let (scratch, store) = reader.string_in_scratch(start)?;
    let (len, mut at) = (scratch.len(), 0);
    while at <= len {
        let next = scratch[at..len].chars().next().unwrap_or(',');
        match next {
            ',' => {
                push(&scratch[len..], store)?;
                scratch.truncate(len);
            }
            'A'..='Z' => scratch.extend(['_', next.to_ascii_lowercase()]),
            _ => scratch.push(next),
        }
        at += next.len_utf8();
    }
    Ok(())
}

/// The number of the member of `Value` that holds the JSON at the cursor.
#[inline(always)]
pub(crate) fn value_member<'a>(
    cursor: Cursor<'a>,
    reader: &mut ValueReader<'a, impl Sized>,
) -> Step<u32> {
    Ok(match cursor.first() {
        b'n' if cursor.rest().starts_with("null") => NULL_VALUE,
        b'0'..=b'9' => NUMBER_VALUE,
        b'-' if !cursor.rest().starts_with("-I") => NUMBER_VALUE,
        b'"' => STRING_VALUE,
        b't' | b'f' => BOOL_VALUE,
        b'{' => STRUCT_VALUE,
        b'[' => LIST_VALUE,
        _ => return Err(reader.mismatch(cursor, "a value that JSON can spell")),
    })
}

/// Refuses a `Value` that has no JSON: one with no member, or with a `number` that is not finite.
#[inline(always)]
pub(crate) fn check_value(
    has_member: bool,
    number: Option<f64>,
    out: &mut ValueOut<'_, impl ErrorPath>,
) -> Step {
    match number {
        _ if !has_member => Err(invalid(out, "a Value must have one of its kinds set")),
        Some(number) if !number.is_finite() => {
            Err(invalid(out, "a Value cannot hold NaN or an infinity"))
        }
        _ => Ok(()),
    }
}
