//! The tokens of the text format. The lexer always rests on the start of a token, or at the end.

use super::names::is_url_byte;
use crate::ground::hint;
use crate::reflection::escapes::read_escape;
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

    /// Decodes the next string literals, and puts their concatenation in `bytes`.
    pub fn string(&mut self, bytes: &mut Vec<u8>) -> Result<(), Error> {
        if !self.is_at_string() {
            return Err(self.expected("a string"));
        }
        bytes.clear();
        while let Some(quote @ (b'"' | b'\'')) = self.peek() {
            self.at += 1;
            loop {
                let is_verbatim = |byte: &&u8| ![quote, b'\\', b'\n', 0].contains(byte);
                let len = self.rest().iter().take_while(is_verbatim).count();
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
        let start = *self;
        self.at += 1;
        let letter = self.peek().ok_or_else(|| self.expected("an escape"))?;
        let known = if let b'u' | b'U' = letter {
            self.at += 1;
            let character =
                self.hex_digits(if letter == b'u' { 4 } else { 8 }).and_then(char::from_u32);
            character.map(|character| bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()))
        } else {
            let mut rest = self.rest();
            let byte = read_escape(&mut rest);
            self.at = self.text.len() - rest.len();
            byte.map(|byte| bytes.push(byte))
        };
        known.ok_or_else(|| match self.peek() {
            None => self.expected("the string's closing quote"),
            Some(_) => start.error(ErrorKind::Malformed, "this escape is no byte or character"),
        })
    }

    fn hex_digits(&mut self, count: usize) -> Option<u32> {
        let digits =
            self.rest().iter().take(count).map_while(|byte| char::from(*byte).to_digit(16));
        let (len, value) = digits.fold((0, 0), |(len, value), digit| (len + 1, value * 16 + digit));
        self.at += len;
        (len == count).then_some(value)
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

    pub fn locate(&self, error: Error) -> Error {
        error.at(self.at)
    }

    #[cold]
    pub fn error(&self, kind: ErrorKind, cause: impl Into<String>) -> Error {
        self.locate(Error::new(kind, cause))
    }

    /// The error for a next token that is not the expected `what`.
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
