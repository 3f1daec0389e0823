//! The JSON forms of the well-known types, apart from where their fields are stored. Generated types
//! and the schema-driven path both use these.

use super::read::{Reader, TextRef};
use super::write::{Out, invalid};
use crate::error::Step;
use crate::storage::Store;
use crate::well_known::{Parts, Time};
use rs_hpp_json_core::raw::Cursor;

#[inline(always)]
pub(crate) fn print_time(time: Time, parts: Parts, out: &mut Out<'_, '_>) -> Step {
    let text = time.print(parts).ok_or_else(|| invalid(out, time.range()))?;
    out.prefix(&text.bytes, text.len);
    Ok(())
}

#[inline(always)]
pub(crate) fn parse_time<'a>(
    time: Time,
    cursor: &mut Cursor<'a>,
    reader: &mut Reader<'a, '_>,
) -> Step<Parts> {
    let start = *cursor;
    let parts = time.parse(&reader.string(cursor)?.text);
    parts.ok_or_else(|| reader.not_a(start, time.description()))
}

/// Writes the paths in lowerCamelCase, joined by commas.
pub(crate) fn print_mask<'p>(
    paths: impl Iterator<Item = &'p str> + Clone,
    out: &mut Out<'_, '_>,
) -> Step {
    if !paths.clone().all(reads_back) {
        return Err(invalid(out, "a FieldMask path must be lower_snake_case names joined by dots"));
    }
    out.byte(b'"');
    for path in paths {
        let mut after_underscore = false;
        for byte in path.bytes() {
            if byte != b'_' {
                out.byte(if after_underscore { byte.to_ascii_uppercase() } else { byte });
            }
            after_underscore = byte == b'_';
        }
        out.byte(b',');
        super::write::check_size(out)?;
    }
    out.close_comma(b'"');
    Ok(())
}

fn reads_back(path: &str) -> bool {
    let is_plain = |byte: u8| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'.' | b'_' | b'*');
    let words_start_with_letters = path
        .split('_')
        .skip(1)
        .all(|word| word.starts_with(|first: char| first.is_ascii_lowercase()));
    !path.is_empty() && path.bytes().all(is_plain) && words_start_with_letters
}

/// Hands each path to `push`, in snake_case.
pub(crate) fn parse_mask<'a>(
    cursor: &mut Cursor<'a>,
    reader: &mut Reader<'a, '_>,
    mut push: impl FnMut(&str, &mut Store<'a>) -> Step,
) -> Step {
    let start = *cursor;
    let TextRef { text, .. } = reader.string(cursor)?;
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'*');
    if text.is_empty() {
        return Ok(());
    }
    if !text.split(',').all(|path| !path.is_empty() && path.bytes().all(is_plain)) {
        return Err(reader.not_a(start, "a field mask such as \"user.displayName,photo\""));
    }
    // The paths are built behind the text in the scratch, so that a warm read does not allocate.
    let (scratch, store) = reader.string_in_scratch(start)?;
    let len = scratch.len();
    for at in 0..=len {
        match scratch.as_bytes()[..len].get(at).copied() {
            None | Some(b',') => {
                push(&scratch[len..], store)?;
                scratch.truncate(len);
            }
            Some(byte) if byte.is_ascii_uppercase() => {
                scratch.extend(['_', byte.to_ascii_lowercase().into()])
            }
            Some(byte) => scratch.push(byte.into()),
        }
    }
    Ok(())
}

/// The number of the member of `Value` that holds the JSON at the cursor.
#[inline(always)]
pub(crate) fn value_member<'a>(cursor: Cursor<'a>, reader: &mut Reader<'a, '_>) -> Step<u32> {
    Ok(match cursor.first() {
        b'n' if cursor.rest().starts_with("null") => 1,
        b'0'..=b'9' => 2,
        b'-' if !cursor.rest().starts_with("-I") => 2,
        b'"' => 3,
        b't' | b'f' => 4,
        b'{' => 5,
        b'[' => 6,
        _ => return Err(reader.mismatch(cursor, "a value that JSON can spell")),
    })
}

/// Refuses a `Value` that has no JSON: one with no member, or with a `number` that is not finite.
#[inline(always)]
pub(crate) fn check_value(has_member: bool, number: Option<f64>, out: &mut Out<'_, '_>) -> Step {
    match number {
        _ if !has_member => Err(invalid(out, "a Value must have one of its kinds set")),
        Some(number) if !number.is_finite() => {
            Err(invalid(out, "a Value cannot hold NaN or an infinity"))
        }
        _ => Ok(()),
    }
}
