//! A stream's text in pieces, for the `rs-hpp` command, which has readers of its own for them.

#![allow(missing_docs, reason = "no part of the public API")]

use alloc::string::String;
use std::io::Read;

use super::{Source, StreamReader};
use crate::raw::Cursor;
use crate::{Documents, Error, ReadOptions};

/// Decodes an input in any encoding, as it arrives.
pub struct TextPieces<R>(Source<R>);

impl<R: Read> TextPieces<R> {
    pub fn new(input: R) -> Self {
        Self(Source::new(input))
    }

    /// The next piece, which is not empty.
    pub fn read(&mut self) -> Result<Option<&str>, Error> {
        self.0.at = self.0.text.len();
        self.0.slide();
        let has_more = self.0.grow(|_| true);
        let has_more = has_more.map_err(|error| error.placed(self.0.place(0), String::new()))?;
        Ok(has_more.then_some(&self.0.text))
    }

    /// The line and the column of an offset in the latest piece.
    pub fn line_and_column(&mut self, offset: usize) -> (u64, u64) {
        let place = self.0.place(offset);
        (place.line, place.column)
    }
}

/// The text of one JSON value, and where it starts.
pub struct Record<'r> {
    pub text: &'r str,
    pub line: u64,
    pub column: u64,
}

/// Splits a stream into its documents. The limit on a token's length holds for each, give or take a read.
pub struct Records<R> {
    reader: StreamReader<R>,
    opens_arrays: bool,
    /// The latest record that came in several reads.
    joined: String,
}

impl<R: Read> Records<R> {
    /// With `opens_arrays`, a document that is an array stands for its elements.
    pub fn new(input: R, options: ReadOptions, opens_arrays: bool) -> Self {
        let reader = options.documents(Documents::Many).stream_reader(input);
        Self { reader, opens_arrays, joined: String::new() }
    }

    pub fn read(&mut self) -> Result<Option<Record<'_>>, Error> {
        let reader = &mut self.reader;
        while !reader.value_is_next()?
            || self.opens_arrays
                && reader.depth() == 0
                && reader.source.text[reader.source.at..].starts_with('[')
        {
            if reader.read_event()?.is_none() {
                return Ok(None);
            }
        }
        let (start, depth) = (reader.source.at, reader.depth());
        let place = reader.source.place(start);
        let text = if reader.skip_buffered_object() {
            &reader.source.text[start..reader.source.at]
        } else {
            self.joined.clear();
            reader.source.kept = Some((core::mem::take(&mut self.joined), start));
            while reader.read_event()?.is_some() && reader.depth() > depth {}
            let (kept, from) = reader.source.kept.take().unwrap_or_default();
            self.joined = kept + &reader.source.text[from..reader.source.at];
            &self.joined
        };
        Ok(Some(Record { text, line: place.line, column: place.column }))
    }
}

impl<R: Read> StreamReader<R> {
    /// Steps over the next value at once, if it is a valid object and all of it has been read.
    fn skip_buffered_object(&mut self) -> bool {
        let (text, options) = (&self.source.text, &self.machine.options);
        let mut cursor = Cursor::new(&text[self.source.at..]);
        let depth = options.max_depth.saturating_sub(self.machine.depth());
        if cursor.first() != b'{' || cursor.skip_value(depth, options.syntax).is_err() {
            return false;
        }
        self.source.at = text.len() - cursor.remaining();
        self.source.keep_count();
        self.machine.value_read(b'{');
        self.trail.value();
        true
    }
}
