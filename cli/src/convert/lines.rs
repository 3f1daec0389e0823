//! Splits JSON Lines in any Unicode encoding. The lines stay encoded: the JSON reader decodes each.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Result, ensure};
use rs_hpp::reflect::__tools::{Encoding, detect_encoding};

pub(super) struct Lines<R> {
    input: BufReader<R>,
    /// A newline in the input's encoding, which also gives a code unit's width and byte order.
    newline: &'static [u8],
    max_len: usize,
    skips_comments: bool,
    line: Vec<u8>,
    number: u64,
}

impl<R: Read> Lines<R> {
    /// `head` is a copy of the first four bytes of `input`.
    pub fn new(input: R, head: &[u8], max_len: usize, skips_comments: bool) -> Self {
        let newline: &[u8] = match detect_encoding(head).0 {
            Encoding::Utf32Le => b"\n\0\0\0",
            Encoding::Utf32Be => b"\0\0\0\n",
            Encoding::Utf16Le => b"\n\0",
            Encoding::Utf16Be => b"\0\n",
            _ => b"\n",
        };
        let input = BufReader::with_capacity(64 << 10, input);
        Self { input, newline, max_len, skips_comments, line: Vec::new(), number: 0 }
    }

    /// The next line that is not blank, and its number.
    pub fn read(&mut self) -> Result<Option<(&[u8], u64)>> {
        while self.read_line()? {
            if !self.is_blank() {
                return Ok(Some((&self.line, self.number)));
            }
        }
        Ok(None)
    }

    fn read_line(&mut self) -> Result<bool> {
        let Self { input, newline, max_len, line, .. } = self;
        line.clear();
        self.number += 1;
        loop {
            let room = (*max_len - line.len()).saturating_add(newline.len());
            if input.by_ref().take(room as u64).read_until(b'\n', line)? == 0 {
                return Ok(!line.is_empty());
            }
            // In a wide encoding that byte may be any part of any character.
            let rest_of_unit = line.len().next_multiple_of(newline.len()) - line.len();
            if rest_of_unit > 0 {
                input.by_ref().take(rest_of_unit as u64).read_to_end(line)?;
            }
            if line.ends_with(newline) {
                line.truncate(line.len() - newline.len());
                return Ok(true);
            }
            ensure!(
                line.len() <= *max_len,
                "line {} is over the size limit of {max_len} bytes; --max-size raises it",
                self.number
            );
        }
    }

    fn is_blank(&self) -> bool {
        let line = self.line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&self.line);
        let push = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
        let mut visible = line
            .chunks(self.newline.len())
            .map(|bytes| match self.newline {
                [b'\n', ..] => bytes.iter().rev().fold(0, push),
                _ => bytes.iter().fold(0, push),
            })
            .map(char::from_u32)
            .skip_while(|unit| matches!(unit, Some(' ' | '\t' | '\r' | '\u{feff}')));
        visible.next().is_none_or(|first| {
            self.skips_comments && first == Some('/') && visible.next() == Some(first)
        })
    }
}
