//! The Unicode encodings: telling them apart, and converting them to and from UTF-8.

use alloc::{string::String, vec::Vec};

use crate::{Error, ErrorKind, raw, raw::BYTE_ORDER_MARK};

/// How text is stored as bytes. Every one of these is recognised on input.
///
/// ```
/// use rs_hpp_json_core::{Encoding, WriteOptions, json};
///
/// assert_eq!(WriteOptions::new().encoding(Encoding::Utf16Le).to_vec(&json!(7))?, b"7\0");
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8, which RFC 8259 requires between systems.
    #[default]
    Utf8,
    /// UTF-16, little-endian.
    Utf16Le,
    /// UTF-16, big-endian.
    Utf16Be,
    /// UTF-32, little-endian.
    Utf32Le,
    /// UTF-32, big-endian.
    Utf32Be,
}

/// Why decoding stopped short of the end of its input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stop {
    /// The input ends inside a character.
    Incomplete,
    Invalid,
}

/// Stands for any character beyond ASCII, since the grammar treats them all alike.
pub(crate) const BEYOND_ASCII: &str = "é";

impl Encoding {
    /// The encoding of an input that starts with `head`, and the length of its byte-order mark. Without a
    /// mark the first character is ASCII, so the positions of its zero bytes identify the encoding.
    pub(crate) fn detect(head: &[u8]) -> (Self, usize) {
        match head {
            [0xEF, 0xBB, 0xBF, ..] => (Self::Utf8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Self::Utf32Le, 4),
            [0, 0, 0xFE, 0xFF, ..] => (Self::Utf32Be, 4),
            [0xFF, 0xFE, ..] => (Self::Utf16Le, 2),
            [0xFE, 0xFF, ..] => (Self::Utf16Be, 2),
            [0, 0, 0, 1..0x80, ..] => (Self::Utf32Be, 0),
            [1..0x80, 0, 0, 0, ..] => (Self::Utf32Le, 0),
            [0, 1..0x80, ..] => (Self::Utf16Be, 0),
            [1..0x80, 0, ..] => (Self::Utf16Le, 0),
            _ => (Self::Utf8, 0),
        }
    }

    /// The number of bytes that `text` takes in this encoding.
    pub(crate) fn len_of(self, text: &str) -> usize {
        match self {
            Self::Utf8 => text.len(),
            Self::Utf16Le | Self::Utf16Be => 2 * text.encode_utf16().count(),
            Self::Utf32Le | Self::Utf32Be => 4 * text.chars().count(),
        }
    }

    /// Appends `text` to `bytes` in this encoding.
    pub(crate) fn encode(self, text: &str, bytes: &mut Vec<u8>) {
        let (units, characters) = (text.encode_utf16(), text.chars().map(u32::from));
        match self {
            Self::Utf8 => bytes.extend_from_slice(text.as_bytes()),
            Self::Utf16Le => bytes.extend(units.flat_map(u16::to_le_bytes)),
            Self::Utf16Be => bytes.extend(units.flat_map(u16::to_be_bytes)),
            Self::Utf32Le => bytes.extend(characters.flat_map(u32::to_le_bytes)),
            Self::Utf32Be => bytes.extend(characters.flat_map(u32::to_be_bytes)),
        }
    }

    /// Appends the valid start of `input` to `text`. Returns its length, and why it ends early.
    pub(crate) fn decode(self, input: &[u8], text: &mut String) -> (usize, Option<Stop>) {
        match self {
            Self::Utf8 => decode_utf8(input, text),
            Self::Utf16Le => decode_utf16(input, text, u16::from_le_bytes),
            Self::Utf16Be => decode_utf16(input, text, u16::from_be_bytes),
            Self::Utf32Le => decode_utf32(input, text, u32::from_le_bytes),
            Self::Utf32Be => decode_utf32(input, text, u32::from_be_bytes),
        }
    }

    /// Decides whether a `stop` at the input's last bytes, `rest`, is reported as incomplete or invalid. A
    /// truncated character that must be non-ASCII is invalid, as no more input could make it JSON. It stays
    /// incomplete if the grammar allows such a character there (`fits`), or if it may be a byte-order mark
    /// (`is_start`).
    pub(crate) fn settle(
        self,
        stop: Stop,
        is_start: bool,
        rest: &[u8],
        fits: impl FnOnce() -> bool,
    ) -> Stop {
        let is_beyond_ascii = match self {
            Self::Utf8 => !(is_start && BYTE_ORDER_MARK.as_bytes().starts_with(rest)),
            Self::Utf16Le | Self::Utf16Be => rest.len() >= 2,
            Self::Utf32Le | Self::Utf32Be => false,
        };
        if stop == Stop::Incomplete && is_beyond_ascii && !fits() { Stop::Invalid } else { stop }
    }

    /// The error for a `stop` at the bytes `rest`, which follow the text `before`.
    #[cold]
    pub(crate) fn error(self, stop: Stop, before: &str, rest: &[u8]) -> Error {
        let message = match (stop, self) {
            (Stop::Incomplete, _) => {
                return Error::new(ErrorKind::Truncated, "the input ends inside a character");
            }
            (_, Self::Utf8) if before == "\x1F" && rest.starts_with(&[0x8B]) => {
                "the input is compressed with gzip: decompress it first".into()
            }
            (_, Self::Utf8) => alloc::format!(
                "invalid UTF-8 at byte 0x{:02X}: if the text is in a legacy code page such as \
                 Windows-1252, convert it to UTF-8 first",
                rest.first().unwrap_or(&0)
            ),
            (_, Self::Utf16Le | Self::Utf16Be) => "invalid UTF-16: a lone surrogate".into(),
            (_, Self::Utf32Le | Self::Utf32Be) => "invalid UTF-32: not a Unicode character".into(),
        };
        Error::new(ErrorKind::InvalidUtf8, message)
    }
}

fn decode_utf8(input: &[u8], text: &mut String) -> (usize, Option<Stop>) {
    match simdutf8::compat::from_utf8(input) {
        Ok(valid) => {
            text.push_str(valid);
            (input.len(), None)
        }
        Err(error) => {
            text.push_str(raw::utf8(&input[..error.valid_up_to()]).unwrap_or_default());
            let stop = if error.error_len().is_some() { Stop::Invalid } else { Stop::Incomplete };
            (error.valid_up_to(), Some(stop))
        }
    }
}

fn decode_utf16(
    input: &[u8],
    text: &mut String,
    unit: impl Fn([u8; 2]) -> u16,
) -> (usize, Option<Stop>) {
    let mut used = 0;
    for decoded in char::decode_utf16(input.as_chunks().0.iter().map(|&bytes| unit(bytes))) {
        match decoded {
            Ok(character) => {
                text.push(character);
                used += 2 * character.len_utf16();
            }
            Err(lone) if lone.unpaired_surrogate() < 0xDC00 && input.len() - used < 4 => break,
            Err(_) => return (used, Some(Stop::Invalid)),
        }
    }
    (used, (used < input.len()).then_some(Stop::Incomplete))
}

fn decode_utf32(
    input: &[u8],
    text: &mut String,
    unit: impl Fn([u8; 4]) -> u32,
) -> (usize, Option<Stop>) {
    let (units, tail) = input.as_chunks();
    for (index, &bytes) in units.iter().enumerate() {
        match char::from_u32(unit(bytes)) {
            Some(character) => text.push(character),
            None => return (4 * index, Some(Stop::Invalid)),
        }
    }
    (4 * units.len(), (!tail.is_empty()).then_some(Stop::Incomplete))
}
