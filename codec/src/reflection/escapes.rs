//! C escapes, which descriptors and the text format share.

use alloc::vec::Vec;

/// Undoes C escapes, in which descriptors hold the default of a `bytes` field.
pub fn unescape(mut text: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(text.len());
    while let Some(&byte) = text.split_off_first() {
        bytes.push(if byte == b'\\' { read_escape(&mut text)? } else { byte });
    }
    Some(bytes)
}

/// Takes what follows a backslash from the front of `text`, and returns the byte that it stands for.
pub(crate) fn read_escape(text: &mut &[u8]) -> Option<u8> {
    if text.first()?.is_ascii_digit() {
        return number(text, 8, 3);
    }
    Some(match *text.split_off_first()? {
        b'x' | b'X' => number(text, 16, 2)?,
        b'a' => 0x07,
        b'b' => 0x08,
        b'f' => 0x0C,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0B,
        literal @ (b'\\' | b'\'' | b'"' | b'?') => literal,
        _ => return None,
    })
}

fn number(text: &mut &[u8], radix: u32, most: usize) -> Option<u8> {
    let length = text.iter().take(most).take_while(|&&b| char::from(b).is_digit(radix)).count();
    u8::from_str_radix(str::from_utf8(text.split_off(..length)?).ok()?, radix).ok()
}
