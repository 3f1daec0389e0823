//! From input bytes to text, which is checked once and trusted afterwards.

#![allow(unsafe_code)]

use alloc::{borrow::Cow, string::String, vec::Vec};

use crate::{Encoding, Error};

use crate::raw::compat;

/// Below this length simdutf8 does not use vectors, and an inline ASCII test is quicker.
const SHORT: usize = 64;

/// `bytes` as text, if they are UTF-8.
#[inline]
pub fn utf8(bytes: &[u8]) -> Option<&str> {
    if bytes.len() < SHORT && bytes.is_ascii() {
        // SAFETY: ASCII is UTF-8.
        return Some(unsafe { str::from_utf8_unchecked(bytes) });
    }
    simdutf8::basic::from_utf8(bytes).ok()
}

/// `bytes` as a string if they are UTF-8, and unchanged if not.
#[inline]
pub fn into_string(bytes: Vec<u8>) -> Result<String, Vec<u8>> {
    if utf8(&bytes).is_none() {
        return Err(bytes);
    }
    // SAFETY: `utf8` has just validated these bytes.
    Ok(unsafe { String::from_utf8_unchecked(bytes) })
}

/// The text of `input`, without its byte-order mark. UTF-8 is borrowed; UTF-16 and UTF-32 are
/// converted. An error's offset counts bytes of `input`.
#[inline]
pub fn decode(input: &[u8]) -> Result<Cow<'_, str>, Error> {
    if let [1..0x80, 1..=0xFF, ..] = input
        && let Some(text) = utf8(input)
    {
        return Ok(Cow::Borrowed(text));
    }
    decode_any(input)
}

#[cold]
fn decode_any(input: &[u8]) -> Result<Cow<'_, str>, Error> {
    let (encoding, mark) = Encoding::detect(input);
    let body = &input[mark..];
    if encoding == Encoding::Utf8
        && let Some(text) = utf8(body)
    {
        return Ok(Cow::Borrowed(text));
    }
    let mut text = String::new();
    match encoding.decode(body, &mut text) {
        (_, None) => Ok(Cow::Owned(text)),
        (used, Some(stop)) => {
            let error = encoding.error(stop, &text, &body[used..]);
            Err(error.at(&text, text.len()).in_source(input, &text))
        }
    }
}

/// The encoding of an input whose first four bytes, or all if it has fewer, are in `head`, and the
/// length of its byte-order mark.
pub fn detect_encoding(head: &[u8]) -> (Encoding, usize) {
    Encoding::detect(head)
}

/// The offset in `input` of the `offset` in the `text` that [`decode`] made of it.
#[cold]
pub fn source_offset(input: &[u8], text: &str, offset: usize) -> usize {
    let (encoding, mark) = Encoding::detect(input);
    mark + encoding.len_of(&text[..compat::floor_char_boundary(text, offset)])
}
