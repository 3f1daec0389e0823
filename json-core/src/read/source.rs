//! A window of decoded text that slides over an `io::Read`.

use alloc::{string::String, vec, vec::Vec};
use std::io::{self, Read};

use crate::{Encoding, Error, encoding::Stop, error::Place};

/// Reads start small, for short inputs, and double while they come back full.
const FIRST_READ: usize = 4 << 10;
const LARGEST_READ: usize = 64 << 10;

/// Gives an error where the input claims to have read more than it had room for.
pub(crate) struct Checked<R>(pub R);

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(buffer)? {
            count if count <= buffer.len() => Ok(count),
            _ => Err(io::Error::other("the reader reported more bytes than it was asked for")),
        }
    }
}

pub(super) struct Source<R> {
    input: Checked<R>,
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
    /// Whether the encoding is UTF-16 or UTF-32.
    is_wide: bool,
    /// A length of `text` up to `at`, and the length of the same in the input.
    counted: (usize, u64),
    /// Where `text` starts in the input.
    start: Place,
    /// The latest offset in `text` that was given a place, from which the next one is counted.
    placed: Option<(usize, Place)>,
    /// While a value's text is wanted: what has slid out of it, and where the rest starts in `text`.
    pub kept: Option<(String, usize)>,
}

impl<R: Read> Source<R> {
    pub fn new(input: R) -> Self {
        Self {
            input: Checked(input),
            bytes: vec![0; FIRST_READ],
            undecoded: 0,
            encoding: None,
            stop: None,
            exhausted: false,
            text: String::new(),
            at: 0,
            is_wide: false,
            counted: (0, 0),
            start: Place::START,
            placed: None,
            kept: None,
        }
    }

    /// Counts what has been read, so that [`offset`](Self::offset) need not. UTF-8 needs no counting.
    #[inline(always)]
    pub fn keep_count(&mut self) {
        if self.is_wide {
            self.count();
        }
    }

    #[inline(never)]
    fn count(&mut self) {
        self.counted = (self.at, self.offset() - self.start.offset);
    }

    /// How much of the input has been read.
    pub fn offset(&self) -> u64 {
        let (from, len) = self.counted;
        let since = self.encoding.unwrap_or_default().len_of(&self.text[from..self.at]);
        self.start.offset + len + since as u64
    }

    /// The place in the input of the offset `at` in `text`.
    pub fn place(&mut self, at: usize) -> Place {
        let (from, place) = self.placed.filter(|&(from, _)| from <= at).unwrap_or((0, self.start));
        let passed = &self.text[from..at];
        let offset = place.offset + self.encoding.unwrap_or_default().len_of(passed) as u64;
        self.placed.insert((at, Place { offset, ..place.after(passed) })).1
    }

    /// Forgets the text that has been read.
    pub fn slide(&mut self) {
        self.start = self.place(self.at);
        if let Some((kept, from)) = &mut self.kept {
            kept.push_str(&self.text[core::mem::take(from)..self.at]);
        }
        self.text.drain(..self.at);
        (self.at, self.counted, self.placed) = (0, (0, 0), None);
    }

    /// Whether the next [`grow`](Self::grow) is certain to fail or to find the end.
    pub fn is_stuck(&self) -> bool {
        self.exhausted || self.stop == Some(Stop::Invalid)
    }

    /// Adds to `text`, or returns false at the end of the input. `fits` says whether a character
    /// beyond ASCII could follow a text.
    pub fn grow(&mut self, fits: impl Fn(&str) -> bool) -> Result<bool, Error> {
        let len = self.text.len();
        while self.text.len() == len {
            if self.is_stuck() {
                let Some(stop) = self.stop else { return Ok(false) };
                let encoding = self.encoding.unwrap_or_default();
                let (is_start, rest) =
                    (self.start.offset == 0 && len == 0, &self.bytes[..self.undecoded]);
                let stop = encoding.settle(stop, is_start, rest, || fits(&self.text));
                return Err(encoding.error(stop, &self.text, rest));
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
        if self.encoding.replace(encoding).is_none() {
            self.is_wide = encoding != Encoding::Utf8;
            self.start.offset = mark as u64;
            self.placed = None;
        }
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
