//! A stream's text in pieces, for the `rs-hpp` command, which has readers of its own for them.

#![allow(missing_docs, reason = "no part of the public API")]

use alloc::string::String;
use std::io::Read;

use super::{Source, StreamReader};
use crate::error::Position;
use crate::raw::Cursor;
use crate::{Documents, Error, ReadOptions};

/// Decodes an input in any encoding, as it arrives.
pub struct TextPieces<R>(Source<R>);

impl<R: Read> TextPieces<R> {
    pub fn new(input: R) -> Self {
        Self(Source::new(input))
    }

    /// The next piece, which is not empty. After an I/O error it resumes; any other error repeats.
    pub fn read(&mut self) -> Result<Option<&str>, Error> {
        self.0.at = self.0.text.len();
        self.0.slide();
        let has_more = self.0.grow(|_| true);
        let has_more =
            has_more.map_err(|error| error.positioned(self.0.position(0), String::new()))?;
        Ok(has_more.then_some(&self.0.text))
    }

    /// The line and the column of an offset in the latest piece.
    pub fn line_and_column(&mut self, offset: usize) -> (u64, u64) {
        let position = self.0.position(offset);
        (position.line, position.column)
    }
}

/// The text of one JSON value, and where it starts.
pub struct DocumentText<'r> {
    pub text: &'r str,
    pub line: u64,
    pub column: u64,
}

/// Splits a stream into its documents, here called records. `max_token_len` limits the length of each,
/// which may exceed it by the size of one read.
pub struct DocumentTexts<R> {
    reader: StreamReader<R>,
    opens_arrays: bool,
    /// The latest record that came in several reads.
    joined: String,
    /// The position and the depth of a record inside which a read failed.
    unfinished: Option<(Position, usize)>,
}

impl<R: Read> DocumentTexts<R> {
    /// With `opens_arrays`, a document that is an array stands for its elements.
    pub fn new(input: R, options: ReadOptions, opens_arrays: bool) -> Self {
        let reader = options.documents(Documents::Many).stream_reader(input);
        Self { reader, opens_arrays, joined: String::new(), unfinished: None }
    }

    /// The next record. After an I/O error it resumes the same record; any other error repeats.
    pub fn read(&mut self) -> Result<Option<DocumentText<'_>>, Error> {
        if let Some((position, depth)) = self.unfinished {
            return self.join(position, depth);
        }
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
        let position = reader.source.position(start);
        if reader.skip_buffered_object() {
            let text = &self.reader.source.text[start..self.reader.source.at];
            return Ok(Some(DocumentText { text, line: position.line, column: position.column }));
        }
        self.joined.clear();
        reader.source.kept = Some((core::mem::take(&mut self.joined), start));
        self.join(position, depth)
    }

    /// Reads the rest of the record that began at `position`, inside `depth` open arrays.
    fn join(
        &mut self,
        position: Position,
        depth: usize,
    ) -> Result<Option<DocumentText<'_>>, Error> {
        self.unfinished = Some((position, depth));
        let reader = &mut self.reader;
        reader.finish_waiting()?;
        while reader.read_event()?.is_some() && reader.depth() > depth {}
        let (kept, from) = reader.source.kept.take().unwrap_or_default();
        self.joined = kept + &reader.source.text[from..reader.source.at];
        self.unfinished = None;
        Ok(Some(DocumentText { text: &self.joined, line: position.line, column: position.column }))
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
