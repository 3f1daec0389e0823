//! Reading strings and their escapes.

#![allow(unsafe_code)]

use alloc::string::String;
use core::ops::Deref;

use super::{Cursor, Fault, Problem, compat, simd};

/// A string that was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Text<'a, 's> {
    /// It had no escapes, and is part of the input.
    Borrowed(&'a str),
    /// It was unescaped into the scratch string.
    Unescaped(&'s str),
}

impl<'a: 's, 's> Text<'a, 's> {
    /// The string, wherever it is.
    #[inline(always)]
    pub fn as_str(self) -> &'s str {
        let (Text::Borrowed(text) | Text::Unescaped(text)) = self;
        text
    }
}

impl Deref for Text<'_, '_> {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

/// How much text without escapes is copied between two checks of the scratch string's capacity.
const PIECE: usize = 256;

impl<'a> Cursor<'a> {
    /// At a quote, reads a string. If it has escapes, it replaces what `scratch` held.
    #[inline(always)]
    pub fn string<'s>(&mut self, scratch: &'s mut String) -> Result<Text<'a, 's>, Fault> {
        if !self.eat(b'"') {
            return Err(self.fault(Problem::ExpectedString));
        }
        let verbatim = self.verbatim_run();
        if self.eat(b'"') {
            return Ok(Text::Borrowed(verbatim));
        }
        *self = self.unescape(verbatim, scratch)?;
        Ok(Text::Unescaped(scratch))
    }

    /// Reads the rest of a string that began with `verbatim`.
    #[inline(never)]
    fn unescape(mut self, verbatim: &str, scratch: &mut String) -> Result<Self, Fault> {
        scratch.clear();
        scratch.push_str(verbatim);
        loop {
            match self.first() {
                b'\\' => scratch.push(self.escape()?),
                b'"' => {
                    self.eat(b'"');
                    return Ok(self);
                }
                0..0x20 => return Err(self.fault(Problem::ControlCharacter)),
                _ => self.copy_verbatim_piece(scratch),
            }
        }
    }

    /// Copies text up to the next special byte while scanning it. Scanning first and then pushing would
    /// take half as long again on text with many escapes.
    #[inline(always)]
    fn copy_verbatim_piece(&mut self, scratch: &mut String) {
        scratch.reserve(PIECE);
        let rest = self.rest();
        let piece = &rest.as_bytes()
            [..compat::floor_char_boundary(rest, scratch.capacity() - scratch.len())];
        // SAFETY: the run is stored in the spare capacity. It ends at an ASCII byte or where `piece`
        // does, so it is whole characters.
        unsafe {
            let bytes = scratch.as_mut_vec();
            let len = simd::copy_verbatim(piece, bytes.spare_capacity_mut());
            bytes.set_len(bytes.len() + len);
            self.take(len);
        }
    }

    /// At a quote, checks and steps over a string.
    #[inline]
    pub fn skip_string(&mut self) -> Result<(), Fault> {
        if !self.eat(b'"') {
            return Err(self.fault(Problem::ExpectedString));
        }
        loop {
            self.verbatim_run();
            if self.eat(b'"') {
                return Ok(());
            }
            if self.first() != b'\\' {
                return Err(self.fault(Problem::ControlCharacter));
            }
            self.escape()?;
        }
    }

    /// At a backslash, reads one escape, or two that make a surrogate pair.
    #[inline(always)]
    fn escape(&mut self) -> Result<char, Fault> {
        let start = *self;
        self.eat(b'\\');
        let letter = self.first();
        let byte = UNESCAPED[usize::from(letter)];
        if byte != 0 {
            self.eat(letter);
            return Ok(char::from(byte & 0x7F));
        }
        let mut code = self.code_unit()?;
        if let 0xD800..0xDC00 = code {
            if self.eat_str("\\") && self.first() == b'u' {
                if let low @ 0xDC00..0xE000 = self.code_unit()? {
                    code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
                }
            } else if self.remaining() == 0 {
                return Err(self.fault(Problem::Truncated));
            }
        }
        char::from_u32(code).ok_or_else(|| start.fault(Problem::LoneSurrogate))
    }

    /// Reads `u` and four hexadecimal digits.
    #[inline(always)]
    fn code_unit(&mut self) -> Result<u32, Fault> {
        if let [b'u', a, b, c, d, ..] = *self.rest().as_bytes() {
            let digit = |byte: u8| i32::from(HEX[usize::from(byte)]);
            // A byte that is no digit is -1, which makes the whole negative.
            if let Ok(code) =
                u32::try_from(digit(a) << 12 | digit(b) << 8 | digit(c) << 4 | digit(d))
            {
                self.skip(5);
                return Ok(code);
            }
        }
        Err(self.invalid_escape())
    }

    #[cold]
    fn invalid_escape(mut self) -> Fault {
        if self.eat(b'u') {
            while self.first().is_ascii_hexdigit() {
                self.eat(self.first());
            }
        }
        self.fault(Problem::InvalidEscape)
    }
}

/// The byte that a backslash and this letter stand for, or 0.
static UNESCAPED: [u8; 256] = {
    let (letters, bytes) = (b"\"\\/bfnrt", b"\"\\/\x08\x0C\n\r\t");
    let mut table = [0; 256];
    let mut index = 0;
    while index < letters.len() {
        table[letters[index] as usize] = bytes[index];
        index += 1;
    }
    table
};

/// The value of a hexadecimal digit, or -1.
static HEX: [i8; 256] = {
    let mut table = [-1; 256];
    let mut byte = 0;
    while byte < table.len() {
        if let Some(value) = (byte as u8 as char).to_digit(16) {
            table[byte] = value as i8;
        }
        byte += 1;
    }
    table
};
