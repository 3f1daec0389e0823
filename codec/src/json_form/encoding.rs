//! JSON and text input as bytes: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.

use crate::ground::policy::Policy;
use crate::{Arena, Error, ErrorKind};
use alloc::borrow::Cow;
use rs_hpp_json_core::raw;

/// Runs `read` on the text of `input`. The offset of an error counts bytes of `input`.
#[inline]
pub(crate) fn with_text<'a, T>(
    input: &'a [u8],
    arena: &'a Arena,
    policy: &Policy,
    read: impl FnOnce(&'a str) -> Result<T, Error>,
) -> Result<T, Error> {
    policy.check_size(input.len())?;
    let text = match raw::decode(input).map_err(undecodable)? {
        Cow::Borrowed(text) => text,
        Cow::Owned(text) => arena.alloc_str(&text),
    };
    read(text).map_err(|error| in_source(error, input, text))
}

/// Runs `read` on `input` after its byte-order mark, which `std::fs::read_to_string` leaves there.
#[inline]
pub(crate) fn without_mark<'a, T>(
    input: &'a str,
    policy: &Policy,
    read: impl FnOnce(&'a str) -> Result<T, Error>,
) -> Result<T, Error> {
    policy.check_size(input.len())?;
    let text = input.strip_prefix('\u{feff}').unwrap_or(input);
    read(text).map_err(|error| in_source(error, input.as_bytes(), text))
}

/// Adds the line and column of the error's offset in `text`. An error with none is at the start.
#[cold]
pub(crate) fn with_line(error: Error, text: &str) -> Error {
    let offset = error.offset().unwrap_or(0);
    let (line, column) = raw::line_and_column(text, offset);
    error.at(offset).at_line(line, column)
}

#[cold]
fn in_source(error: Error, input: &[u8], text: &str) -> Error {
    match error.offset() {
        Some(offset) => error.at(raw::source_offset(input, text, offset)),
        None => error,
    }
}

#[cold]
fn undecodable(cause: rs_hpp_json_core::Error) -> Error {
    let is_cut = cause.kind() == rs_hpp_json_core::ErrorKind::Truncated;
    let error = Error::new(
        if is_cut { ErrorKind::Truncated } else { ErrorKind::InvalidUtf8 },
        cause.message(),
    );
    match (cause.offset(), cause.line(), cause.column()) {
        (Some(offset), Some(line), Some(column)) => {
            error.at(offset as usize).at_line(line as usize, column as usize)
        }
        _ => error,
    }
}

/// Converts output to a `String`. It is UTF-8 by construction, but validating is quick and avoids `unsafe`.
#[inline]
pub(crate) fn into_string(output: alloc::vec::Vec<u8>) -> Result<alloc::string::String, Error> {
    raw::into_string(output).map_err(|_| Error::invalid_utf8())
}
