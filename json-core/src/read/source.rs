//! A window of decoded text that slides over an `io::Read`.

use alloc::{string::String, vec, vec::Vec};
use std::io::{self, Read};

use crate::{Encoding, Error, encoding::Stop, error::Place};

/// Reads start small, for short inputs, and double while they come back full.
const FIRST_READ: usize = 4 << 10;
const LARGEST_READ: usize = 64 << 10;

pub(super) struct Source<R> {
    input: R,
    /// The first `undecoded` bytes are read but not in `text`: part of a character, or no text.
    bytes: Vec<u8>,
    undecoded: usize,
    encoding: Option<Encoding>,
    /// Why `text` cannot grow, which is reported only when it has to.
    stop: Option<Stop>,
    exhausted: bool,
    pub text: String,
    /// How much of `text` has been read.
    pub at: usize,
    /// Where `text` starts in the input.
    start: Place,
}

impl<R: Read> Source<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            bytes: vec![0; FIRST_READ],
            undecoded: 0,
            encoding: None,
            stop: None,
            exhausted: false,
            text: String::new(),
            at: 0,
            start: Place::START,
        }
    }

    /// The offset in the input of the offset `at` in `text`.
    pub fn offset(&self, at: usize) -> u64 {
        self.start.offset + self.encoding.unwrap_or_default().len_of(&self.text[..at]) as u64
    }

    pub fn place(&self, at: usize) -> Place {
        Place { offset: self.offset(at), ..self.start.after(&self.text[..at]) }
    }

    /// Forgets the text that has been read.
    pub fn slide(&mut self) {
        self.start = self.place(self.at);
        self.text.drain(..self.at);
        self.at = 0;
    }

    /// Whether the next [`grow`](Self::grow) is certain to fail or to find the end.
    pub fn is_stuck(&self) -> bool {
        self.exhausted || self.stop == Some(Stop::Invalid)
    }

    /// Adds to `text`, or returns false at the end of the input.
    pub fn grow(&mut self) -> Result<bool, Error> {
        let len = self.text.len();
        while self.text.len() == len {
            if self.is_stuck() {
                let Some(stop) = self.stop else { return Ok(false) };
                let encoding = self.encoding.unwrap_or_default();
                return Err(encoding.error(stop, &self.text, &self.bytes[..self.undecoded]));
            }
            let count = match self.input.read(&mut self.bytes[self.undecoded..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                result => result?,
            };
            self.exhausted = count == 0;
            self.undecoded += count;
            if self.undecoded == self.bytes.len() {
                self.bytes.resize(LARGEST_READ.min(2 * self.undecoded), 0);
            }
            self.decode();
        }
        Ok(true)
    }

    fn decode(&mut self) {
        let bytes = &self.bytes[..self.undecoded];
        let (encoding, mark) = match self.encoding {
            Some(encoding) => (encoding, 0),
            // Two bytes settle plain UTF-8, so a short first line is not kept waiting.
            None if self.exhausted
                || matches!(bytes, [1..0x80, 1..=0xFF, ..] | [_, _, _, _, ..]) =>
            {
                Encoding::detect(bytes)
            }
            None => return,
        };
        self.encoding = Some(encoding);
        self.start.offset += mark as u64;
        let (used, stop) = encoding.decode(&bytes[mark..], &mut self.text);
        self.bytes.copy_within(mark + used..self.undecoded, 0);
        self.undecoded -= mark + used;
        self.stop = stop;
    }

    /// The input from `at` on, as it came.
    pub fn into_rest(self) -> impl Read {
        let mut held = Vec::new();
        self.encoding.unwrap_or_default().encode(&self.text[self.at..], &mut held);
        held.extend_from_slice(&self.bytes[..self.undecoded]);
        io::Cursor::new(held).chain(self.input)
    }
}
