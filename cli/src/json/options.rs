//! A flag for each of the JSON core's options.

use std::path::PathBuf;

use anyhow::{Context, Result};
use rs_hpp_json_core::raw::Problem;
use rs_hpp_json_core::{
    self as json, Documents, Indent, Layout, Precision, ReadOptions, Value, WriteOptions,
};

use crate::failure::with_note;
use crate::input::{self, Input};
use crate::output::{Destination, Output};
use crate::stack::MAX_DEPTH;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum DuplicateKeys {
    First,
    Last,
    Error,
}

#[derive(clap::Args)]
pub struct Reading {
    /// The file to read [default: standard input]
    input: Option<PathBuf>,
    /// Read any number of documents, as in JSON Lines. A .jsonl input implies it
    #[arg(long, help_heading = "Reading")]
    lines: bool,
    /// Stop after the first document, whatever follows it
    #[arg(long, conflicts_with = "lines", help_heading = "Reading")]
    first: bool,
    /// Accept comments, trailing commas, NaN and Infinity
    #[arg(long, help_heading = "Reading")]
    relaxed: bool,
    /// What to keep of members with the same key [default: last, but fmt keeps all]
    #[arg(long, value_name = "WHICH", help_heading = "Reading")]
    pub duplicate_keys: Option<DuplicateKeys>,
    /// How deep arrays and objects may nest
    #[arg(long, value_name = "LEVELS", default_value_t = 256, help_heading = "Reading")]
    #[arg(value_parser = clap::value_parser!(u32).range(..=MAX_DEPTH))]
    pub max_depth: u32,
    /// The longest string or number
    #[arg(long, value_name = "BYTES", default_value_t = 256 << 20, help_heading = "Reading")]
    max_token_len: usize,
}

impl Reading {
    pub fn has_many(&self) -> bool {
        self.lines || !self.first && input::is_json_lines(self.input.as_deref())
    }

    /// How to read one document.
    pub fn syntax(&self) -> ReadOptions {
        ReadOptions::new()
            .relaxed(self.relaxed)
            .max_depth(self.max_depth)
            .max_token_len(self.max_token_len)
            .duplicate_keys(match self.duplicate_keys {
                Some(DuplicateKeys::First) => json::DuplicateKeys::First,
                Some(DuplicateKeys::Last) | None => json::DuplicateKeys::Last,
                Some(DuplicateKeys::Error) => json::DuplicateKeys::Error,
            })
    }

    /// Runs `job` on a reader of the input, which its errors then name.
    pub fn with_reader(
        &self,
        job: impl FnOnce(json::StreamReader<&mut dyn std::io::Read>) -> Result<()>,
    ) -> Result<()> {
        let documents = match (self.has_many(), self.first) {
            (true, _) => Documents::Many,
            (_, true) => Documents::First,
            _ => Documents::One,
        };
        let mut input = Input::open(self.input.as_deref())?;
        let reader = self.syntax().documents(documents).stream_reader(&mut input as _);
        job(reader).map_err(|error| {
            let has_more = |cause: &json::Error| cause.__problem() == Some(Problem::ExpectedEnd);
            input.blame(match error.downcast_ref().is_some_and(has_more) {
                true => {
                    with_note(error, "--lines reads every document, and --first only the first")
                }
                false => error,
            })
        })
    }

    /// Calls `visit` with each document and its number.
    pub fn for_each(&self, mut visit: impl FnMut(&Value<'_>, u64) -> Result<()>) -> Result<()> {
        self.with_reader(|mut reader| {
            if !self.has_many() {
                let document = reader.next_value()?.context("there is no document")?;
                // Check what follows the document first, so that trailing garbage produces no output.
                reader.next_event()?;
                return visit(&document, 1);
            }
            for number in 1.. {
                let label = || format!("record {number}");
                let Some(document) = reader.next_value().with_context(label)? else { break };
                visit(&document, number).with_context(label)?;
            }
            Ok(())
        })
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Encoding {
    #[value(name = "utf-8")]
    Utf8,
    #[value(name = "utf-16le")]
    Utf16Le,
    #[value(name = "utf-16be")]
    Utf16Be,
    #[value(name = "utf-32le")]
    Utf32Le,
    #[value(name = "utf-32be")]
    Utf32Be,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Writing")]
pub struct Writing {
    #[command(flatten)]
    destination: Destination,
    /// Put each member on a line of its own. The default, except for JSON Lines
    #[arg(long, group = "layout")]
    pretty: bool,
    /// Write no spaces or line breaks
    #[arg(short, long, group = "layout")]
    compact: bool,
    /// Write one line, with spaces
    #[arg(long, group = "layout")]
    single_line: bool,
    /// The spaces in each level of indentation
    #[arg(long, value_name = "N", default_value_t = 2)]
    indent: u8,
    /// Indent with tabs
    #[arg(long, conflicts_with = "indent")]
    tab: bool,
    /// Sort members by key
    #[arg(long)]
    sort_keys: bool,
    /// Escape everything beyond ASCII
    #[arg(long)]
    ascii_only: bool,
    /// Round to N places after the point
    #[arg(long, value_name = "N")]
    decimal_places: Option<u8>,
    /// Round to N digits. Integers stay exact
    #[arg(long, value_name = "N", conflicts_with = "decimal_places")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..))]
    significant_digits: Option<u8>,
    /// The output's encoding
    #[arg(long, default_value = "utf-8")]
    encoding: Encoding,
    /// Start with a byte-order mark
    #[arg(long)]
    byte_order_mark: bool,
}

impl Writing {
    pub fn open(&self) -> Result<Output> {
        match self.encoding {
            Encoding::Utf8 => self.destination.open(),
            _ => self.destination.open_binary(),
        }
    }

    pub fn options(&self, reading: &Reading) -> WriteOptions {
        let layout = if self.single_line {
            Layout::SingleLine
        } else if self.compact || reading.has_many() && !self.pretty {
            Layout::Compact
        } else {
            Layout::Pretty
        };
        let options = WriteOptions::new()
            .lines(true)
            .layout(layout)
            .indent(if self.tab { Indent::Tab } else { Indent::Spaces(self.indent) })
            .sort_keys(self.sort_keys)
            .ascii_only(self.ascii_only)
            .byte_order_mark(self.byte_order_mark)
            .encoding(match self.encoding {
                Encoding::Utf8 => json::Encoding::Utf8,
                Encoding::Utf16Le => json::Encoding::Utf16Le,
                Encoding::Utf16Be => json::Encoding::Utf16Be,
                Encoding::Utf32Le => json::Encoding::Utf32Le,
                Encoding::Utf32Be => json::Encoding::Utf32Be,
            });
        let places = self.decimal_places.map(Precision::DecimalPlaces);
        let precision = places.or(self.significant_digits.map(Precision::SignificantDigits));
        precision.map_or(options, |precision| options.precision(precision))
    }
}
