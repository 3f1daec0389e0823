//! The tokens of the text format. The lexer always rests on the start of a token, or at the end.

use super::names::is_url_byte;
use crate::ground::hint;
use crate::{Error, ErrorKind};
use alloc::{format, string::String, vec::Vec};

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// What ends a comment: a line feed, or in a text that has none a carriage return.
    line_end: u8,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        let line_end = if text.contains('\n') { b'\n' } else { b'\r' };
        let mut lexer = Self { text, at: 0, line_end };
        lexer.advance(0);
        lexer
    }

    pub fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    pub fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        if is_next {
            self.advance(1);
        }
        is_next
    }

    pub fn expect(&mut self, byte: u8) -> Result<(), Error> {
        match self.eat(byte) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{}`", char::from(byte)))),
        }
    }

    /// A name or a number without its sign. It is empty if something else is next.
    pub fn word(&mut self) -> &'a str {
        let rest = self.rest();
        let is_number = matches!(rest.first(), Some(b'0'..=b'9' | b'.'));
        let continues = |at: usize| match rest[at] {
            b'.' => is_number,
            b'+' | b'-' => is_number && rest[at - 1].eq_ignore_ascii_case(&b'e'),
            byte => byte.is_ascii_alphanumeric() || byte == b'_',
        };
        let len = (0..rest.len()).take_while(|at| continues(*at)).count();
        let word = &self.text[self.at..self.at + len];
        self.advance(len);
        word
    }

    /// An extension's name or a type URL, with its square brackets and without white space.
    pub fn bracketed(&mut self) -> Result<String, Error> {
        let mut name = String::from('[');
        self.expect(b'[')?;
        while let Some(byte) = self.peek().filter(|byte| is_url_byte(*byte)) {
            name.push(byte.into());
            self.advance(1);
        }
        self.expect(b']')?;
        Ok(name + "]")
    }

    pub fn is_at_string(&self) -> bool {
        matches!(self.peek(), Some(b'"' | b'\''))
    }

    /// Puts in `bytes` what the next string literals spell together.
    pub fn string(&mut self, bytes: &mut Vec<u8>) -> Result<(), Error> {
        if !self.is_at_string() {
            return Err(self.expected("a string"));
        }
        bytes.clear();
        while let Some(quote @ (b'"' | b'\'')) = self.peek() {
            self.at += 1;
            loop {
                let is_plain = |byte: &&u8| ![quote, b'\\', b'\n', 0].contains(byte);
                let len = self.rest().iter().take_while(is_plain).count();
                bytes.extend_from_slice(&self.rest()[..len]);
                self.at += len;
                match self.peek() {
                    Some(b'\\') => self.escape(bytes)?,
                    Some(byte) if byte == quote => break self.advance(1),
                    _ => return Err(self.expected("the string's closing quote")),
                }
            }
        }
        Ok(())
    }

    fn escape(&mut self, bytes: &mut Vec<u8>) -> Result<(), Error> {
        const LETTERS: &[u8] = b"abfnrtv?\\'\"";
        const MEANINGS: &[u8] = b"\x07\x08\x0c\n\r\t\x0b?\\'\"";

        let start = *self;
        self.at += 1;
        let letter = self.peek().ok_or_else(|| self.expected("an escape"))?;
        self.at += usize::from(!letter.is_ascii_digit());
        let byte = |value: u32| u8::try_from(value).ok();
        let known = match letter {
            b'0'..=b'7' => self.digits(8, 1, 3).and_then(byte).map(|byte| bytes.push(byte)),
            b'x' | b'X' => self.digits(16, 1, 2).and_then(byte).map(|byte| bytes.push(byte)),
            b'u' | b'U' => {
                let len = if letter == b'u' { 4 } else { 8 };
                let character = self.digits(16, len, len).and_then(char::from_u32);
                character.map(|character| bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()))
            }
            _ => {
                LETTERS.iter().position(|known| *known == letter).map(|at| bytes.push(MEANINGS[at]))
            }
        };
        known.ok_or_else(|| match self.peek() {
            None => self.expected("the string's closing quote"),
            Some(_) => start.error(ErrorKind::Malformed, "this escape is no byte or character"),
        })
    }

    fn digits(&mut self, radix: u32, least: usize, most: usize) -> Option<u32> {
        let digits =
            self.rest().iter().take(most).map_while(|byte| char::from(*byte).to_digit(radix));
        let (len, value) =
            digits.fold((0, 0), |(len, value), digit| (len + 1, value * radix + digit));
        self.at += len;
        (len >= least).then_some(value)
    }

    /// Moves past `len` bytes, and the white space and comments after them.
    fn advance(&mut self, len: usize) {
        self.at += len;
        loop {
            self.at += match self.peek() {
                Some(b' ' | b'\t'..=b'\r') => 1,
                Some(b'#') => self.rest().iter().take_while(|byte| **byte != self.line_end).count(),
                _ => return,
            };
        }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    pub fn place(&self, error: Error) -> Error {
        error.at(self.at)
    }

    #[cold]
    pub fn error(&self, kind: ErrorKind, cause: impl Into<String>) -> Error {
        self.place(Error::new(kind, cause))
    }

    /// The next token is not `what`.
    #[cold]
    pub fn expected(&self, what: &str) -> Error {
        let Some(next) = self.text[self.at..].chars().next() else {
            return self.error(ErrorKind::Truncated, format!("the input ends before {what}"));
        };
        let found = match { *self }.word() {
            "" => hint::quoted(next.encode_utf8(&mut [0; 4])),
            word => hint::quoted(word),
        };
        self.error(ErrorKind::Malformed, format!("expected {what}, found {found}"))
    }
}
