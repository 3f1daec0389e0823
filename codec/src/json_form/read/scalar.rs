//! Reading numbers, bools, strings and bytes. The canonical JSON form of each is parsed inline. Other forms
//! go to separate functions, which also report the errors.

use super::ValueReader;
use crate::ground::error::{Failed, Step};
use crate::json_form::{base64, hex};
use crate::storage::{Blob, Empty, Store};
use alloc::{format, string::String, vec::Vec};
use rs_hpp_json_core::NumberError;
use rs_hpp_json_core::raw::{self, Cursor, Float, MOST_INTEGERS, Text};

/// A scalar that can be read from JSON.
pub trait ParseScalar: Empty + Sized {
    fn parse<'a>(cursor: &mut Cursor<'a>, reader: &mut ValueReader<'a, impl Sized>) -> Step<Self>;

    /// Reads the scalar as a map key. The cursor is at its opening quote.
    #[inline(always)]
    fn parse_key<'a>(
        cursor: &mut Cursor<'a>,
        reader: &mut ValueReader<'a, impl Sized>,
    ) -> Step<Self> {
        Self::parse(cursor, reader)
    }

    /// Reads a batch of short list elements with `Cursor::short_integers`, and returns their count. It is 0
    /// for types other than integers.
    #[inline(always)]
    fn parse_short(_: &mut Cursor<'_>, _: &mut [u32; MOST_INTEGERS]) -> usize {
        0
    }

    /// Converts a value from `parse_short`.
    #[inline(always)]
    fn from_short(_: u32) -> Self {
        Self::__EMPTY
    }
}

macro_rules! integers {
    ($($type:ty: $what:literal),*) => {$(
        impl ParseScalar for $type {
            #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
            fn parse<'a>(cursor: &mut Cursor<'a>, reader: &mut ValueReader<'a, impl Sized>) -> Step<Self> {
                let mut ahead = *cursor;
                // Canonical JSON quotes only 64-bit integers.
                let is_quoted = size_of::<Self>() == 8;
                if (!is_quoted || ahead.eat(b'"'))
                    && let Some(value) = ahead.digits().and_then(|digits| Self::try_from(digits).ok())
                    && (!is_quoted || ahead.eat(b'"'))
                {
                    *cursor = ahead;
                    return Ok(value);
                }
                let value;
                (value, *cursor) = reader.any_integer(*cursor, $what)?;
                Ok(value)
            }

            #[inline(always)]
            fn parse_short(cursor: &mut Cursor<'_>, values: &mut [u32; MOST_INTEGERS]) -> usize {
                cursor.short_integers(cursor.first() == b'"', values)
            }

            #[inline(always)]
            fn from_short(value: u32) -> Self {
                value as Self
            }
        }
    )*};
}

integers!(i32: "an int32", u32: "a uint32", i64: "an int64", u64: "a uint64");

macro_rules! floats {
    ($($type:ident: $what:literal),*) => {$(
        impl ParseScalar for $type {
            #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
            fn parse<'a>(cursor: &mut Cursor<'a>, reader: &mut ValueReader<'a, impl Sized>) -> Step<Self> {
                let value;
                (value, *cursor) = reader.any_float(*cursor, $what, [$type::NAN, $type::INFINITY, $type::NEG_INFINITY])?;
                Ok(value)
            }
        }
    )*};
}

floats!(f32: "a float", f64: "a double");

impl ParseScalar for bool {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn parse<'a>(cursor: &mut Cursor<'a>, reader: &mut ValueReader<'a, impl Sized>) -> Step<Self> {
        if cursor.eat_str("true") {
            Ok(true)
        } else if cursor.eat_str("false") {
            Ok(false)
        } else {
            Err(reader.mismatch(*cursor, "true or false"))
        }
    }

    fn parse_key<'a>(
        cursor: &mut Cursor<'a>,
        reader: &mut ValueReader<'a, impl Sized>,
    ) -> Step<Self> {
        let start = *cursor;
        match reader.string(cursor)?.text.as_str() {
            "true" => Ok(true),
            "false" => Ok(false),
            _ => Err(reader.not_a(start, "\"true\" or \"false\"")),
        }
    }
}

/// A string that was read, and the store to keep it in.
pub struct TextRef<'a, 'r> {
    pub text: Text<'a, 'r>,
    pub store: &'r mut Store<'a>,
}

impl<'a, T> ValueReader<'a, T> {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn string<'r>(&'r mut self, cursor: &mut Cursor<'a>) -> Step<TextRef<'a, 'r>> {
        let text = match cursor.verbatim_string() {
            Some(text) => Text::Borrowed(text),
            None => {
                *cursor = self.unescape(*cursor)?;
                Text::Unescaped(&self.scratch)
            }
        };
        Ok(TextRef { text, store: &mut self.store })
    }

    /// Reads a string that has escapes into the scratch.
    #[inline(never)]
    fn unescape(&mut self, mut cursor: Cursor<'a>) -> Step<Cursor<'a>> {
        if cursor.first() != b'"' {
            return Err(self.mismatch(cursor, "a string"));
        }
        match cursor.string(&mut self.scratch) {
            Ok(_) => Ok(cursor),
            Err(fault) => Err(self.fault(fault)),
        }
    }

    #[inline(always)]
    pub(crate) fn bytes<V: Blob<'a>>(&mut self, cursor: &mut Cursor<'a>, blob: &mut V) -> Step {
        let (start, is_hex, or_base64) = (*cursor, self.bytes_are_hex, self.hex_may_be_base64);
        let TextRef { text, store } = self.string(cursor)?;
        let decode = |bytes: &mut [u8]| decode_bytes(&text, is_hex, or_base64, bytes).ok_or(Failed);
        match blob.refill(base64::decoded_capacity(&text), store, decode) {
            Err(_) if !self.store.exhausted => Err(self.not_bytes(start)),
            result => result,
        }
    }

    /// Like `bytes`, but decodes into a reused buffer.
    pub(crate) fn bytes_into<'b>(
        &mut self,
        cursor: &mut Cursor<'a>,
        buffer: &'b mut Vec<u8>,
    ) -> Step<&'b [u8]> {
        let (start, is_hex, or_base64) = (*cursor, self.bytes_are_hex, self.hex_may_be_base64);
        let text = self.string(cursor)?.text;
        buffer.resize(base64::decoded_capacity(&text), 0);
        let len =
            decode_bytes(&text, is_hex, or_base64, buffer).ok_or_else(|| self.not_bytes(start))?;
        Ok(&buffer[..len])
    }

    #[cold]
    fn not_bytes(&mut self, at: Cursor<'a>) -> Failed {
        self.not_a(at, if self.bytes_are_hex { "hex, with two digits a byte" } else { "base64" })
    }

    /// Puts the string at `start` in the scratch, with or without escapes, for the caller to edit.
    pub(crate) fn string_in_scratch(
        &mut self,
        start: Cursor<'a>,
    ) -> Step<(&mut String, &mut Store<'a>)> {
        if let Text::Borrowed(text) = self.string(&mut { start })?.text {
            self.scratch.clear();
            self.scratch.push_str(text);
        }
        Ok((&mut self.scratch, &mut self.store))
    }

    /// Runs `convert` on the text of a number, which may be in quotes.
    #[inline(always)]
    fn number<V>(
        &mut self,
        start: Cursor<'a>,
        what: &str,
        convert: impl FnOnce(&str) -> Result<V, NumberError>,
    ) -> Step<(V, Cursor<'a>)> {
        let mut cursor = start;
        let converted = match cursor.first() {
            b'"' => convert(&self.string(&mut cursor)?.text),
            raw::number_start!() => {
                convert(cursor.number(self.syntax).map_err(|fault| self.fault(fault))?)
            }
            _ => return Err(self.mismatch(start, what)),
        };
        match converted {
            Ok(value) => Ok((value, cursor)),
            Err(NumberError::Invalid) => Err(self.not_a(start, what)),
            Err(reason) => Err(self.not_a(start, &format!("{what}: {reason}"))),
        }
    }

    #[inline(never)]
    fn any_integer<V: TryFrom<i128> + TryFrom<u128>>(
        &mut self,
        start: Cursor<'a>,
        what: &str,
    ) -> Step<(V, Cursor<'a>)> {
        let mut cursor = start;
        let is_quoted = cursor.eat(b'"');
        let sign = if cursor.eat(b'-') { -1 } else { 1 };
        if let Some(value) =
            cursor.digits().and_then(|digits| V::try_from(sign * i128::from(digits)).ok())
            && (!is_quoted || cursor.eat(b'"'))
        {
            return Ok((value, cursor));
        }
        self.number(start, what, raw::parse_integer)
    }

    #[inline(never)]
    fn any_float<F: Float>(
        &mut self,
        mut cursor: Cursor<'a>,
        what: &str,
        [nan, above, below]: [F; 3],
    ) -> Step<(F, Cursor<'a>)> {
        if let Some(value) = cursor.float() {
            return Ok((value, cursor));
        }
        self.number(cursor, what, |text| match text {
            "NaN" => Ok(nan),
            "Infinity" => Ok(above),
            "-Infinity" => Ok(below),
            _ => raw::parse_float(text),
        })
    }
}

/// `bytes` is sized for base64, which is enough for hex too.
#[inline(always)]
fn decode_bytes(text: &str, is_hex: bool, or_base64: bool, bytes: &mut [u8]) -> Option<usize> {
    if is_hex && !(or_base64 && hex::is_clearly_base64(text)) {
        hex::decode(text, bytes)
    } else {
        base64::decode(text, bytes)
    }
}
