//! A window of decoded text that slides over an `io::Read`.

use alloc::{string::String, vec, vec::Vec};
use std::io::{self, Read};

use crate::{Encoding, Error, encoding::Stop, error::Position};

/// Reads start small, for short inputs, and double while they come back full.
const FIRST_READ: usize = 4 << 10;
const LARGEST_READ: usize = 64 << 10;

/// Wraps a reader, and fails if it claims to have read more bytes than the buffer holds.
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
    /// The first `undecoded` bytes have been read but are not in `text`: an incomplete character, or bytes
    /// that are not valid in the encoding.
    bytes: Vec<u8>,
    undecoded: usize,
    encoding: Option<Encoding>,
    /// Why decoding stopped. It is reported only once the reader needs more text.
    stop: Option<Stop>,
    exhausted: bool,
    pub text: String,
    /// How much of `text` has been read.
    pub at: usize,
    /// Whether the encoding is UTF-16 or UTF-32.
    is_wide: bool,
    /// An offset in `text`, at most `at`, and the corresponding offset in the undecoded input.
    counted: (usize, u64),
    /// Where `text` starts in the input.
    start: Position,
    /// The latest offset in `text` whose position was computed, from which the next one is counted.
    last_position: Option<(usize, Position)>,
    /// While a value's text is being collected: the part that has left the window, and the offset in `text`
    /// where the rest starts.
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
            start: Position::START,
            last_position: None,
            kept: None,
        }
    }

    /// Brings `counted` up to date, so that [`offset`](Self::offset) need not measure the same text
    /// again. UTF-8 needs no counting, as its offsets in `text` and in the input advance together.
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

    /// The position in the input of the offset `at` in `text`.
    pub fn position(&mut self, at: usize) -> Position {
        let (from, position) =
            self.last_position.filter(|&(from, _)| from <= at).unwrap_or((0, self.start));
        let passed = &self.text[from..at];
        let offset = position.offset + self.encoding.unwrap_or_default().len_of(passed) as u64;
        self.last_position.insert((at, Position { offset, ..position.after(passed) })).1
    }

    /// Forgets the text that has been read.
    pub fn slide(&mut self) {
        self.start = self.position(self.at);
        if let Some((kept, from)) = &mut self.kept {
            kept.push_str(&self.text[core::mem::take(from)..self.at]);
        }
        self.text.drain(..self.at);
        (self.at, self.counted, self.last_position) = (0, (0, 0), None);
    }

    /// Whether the next [`grow`](Self::grow) is certain to fail or to find the end.
    pub fn is_stuck(&self) -> bool {
        self.exhausted || self.stop == Some(Stop::Invalid)
    }

    /// Adds to `text`, or returns false at the end of the input. `fits` says whether a character beyond
    /// ASCII would be valid JSON after the text that it is given.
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
            // Two bytes are enough to recognise UTF-8 without a mark, so a short first line need not wait
            // for more.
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
            self.last_position = None;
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
