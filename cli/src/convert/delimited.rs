//! Streams of messages, a record at a time.

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use anyhow::{Error, Result, anyhow};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rs_hpp::ErrorKind;
use rs_hpp::binary::{DelimitedReader, DelimitedWriter, WriteOptions};

use super::lines::Lines;
use super::{Converter, Format, diagnose};
use crate::failure::{io_cause, with_note};
use crate::input::Input;
use crate::output::Output;

/// A run that ends sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_secs(1);

pub(super) fn convert(
    converter: &mut Converter<'_>,
    input: &mut Input,
    output: &mut Output,
) -> Result<()> {
    let head = input.head().to_vec();
    let progress = Progress {
        len: input.file_len(),
        input: input.reader(),
        position: 0,
        // A bar would be drawn over the records.
        due: (!output.is_terminal()).then(|| Instant::now() + PATIENCE),
        bar: None,
    };
    let mut record = 1;
    copy_records(converter, progress, &head, output, &mut record).map_err(|error| {
        if io_cause(&error).is_some() {
            return error;
        }
        let error = error.context(format!("record {record}"));
        match diagnose::stream_failure(converter.from, &head) {
            Some(note) if record == 1 => with_note(error, note),
            _ => error,
        }
    })
}

enum Sink<'o> {
    Delimited(DelimitedWriter<&'o mut Output>),
    Lines(&'o mut Output),
}

/// Leaves `record` at the number of the one that failed.
fn copy_records(
    converter: &mut Converter<'_>,
    input: impl Read,
    head: &[u8],
    output: &mut Output,
    record: &mut u64,
) -> Result<()> {
    let mut sink = match converter.to {
        Format::Binary => {
            let options = WriteOptions::new().max_size(converter.max_size);
            Sink::Delimited(DelimitedWriter::with_options(output, options))
        }
        Format::Json | Format::Text => Sink::Lines(output),
    };
    let mut converted = Vec::new();
    let mut emit = |converted: &mut Vec<u8>| -> Result<()> {
        match &mut sink {
            Sink::Delimited(writer) => writer.write_bytes(converted)?,
            Sink::Lines(output) => {
                converted.push(b'\n');
                output.write_all(converted)?;
            }
        }
        converted.clear();
        *record += 1;
        Ok(())
    };
    if converter.from == Format::Binary {
        let mut messages = DelimitedReader::with_options(input, converter.read_binary);
        while let Some(message) = messages.read_bytes()? {
            converter.convert(message, &mut converted)?;
            emit(&mut converted)?;
        }
    } else {
        let mut lines = Lines::new(input, head, converter.max_size, converter.relaxed);
        while let Some((line, number)) = lines.read()? {
            converter
                .convert(line, &mut converted)
                .map_err(|error| on_line(&error, line, number))?;
            emit(&mut converted)?;
        }
    }
    Ok(())
}

/// The reader saw the line alone, and so calls it line 1.
fn on_line(error: &rs_hpp::Error, text: &[u8], line: u64) -> Error {
    let message = error.to_string();
    let placed = match message.rsplit_once("(line 1, ") {
        Some((cause, column)) => anyhow!("{cause}(line {line}, {column}"),
        None => anyhow!("{message} (line {line})"),
    };
    match error.kind() {
        ErrorKind::Truncated => with_note(placed, "JSON Lines has one whole message on each line"),
        _ if text.trim_ascii_end().contains(&b'\r')
            && message.contains("after the end of the document") =>
        {
            with_note(placed, "a line ends with LF or CRLF, and a carriage return alone ends none")
        }
        _ => placed,
    }
}

/// Shows how much has been read, once that takes long, if standard error is a terminal.
struct Progress<R> {
    input: R,
    len: Option<u64>,
    position: u64,
    due: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl<R: Read> Read for Progress<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.position += count as u64;
        if self.due.take_if(|due| *due <= Instant::now()).is_some() {
            self.bar = Some(new_bar(self.len).with_position(self.position));
        }
        if let Some(bar) = &self.bar {
            bar.set_position(self.position);
        }
        Ok(count)
    }
}

fn new_bar(len: Option<u64>) -> ProgressBar {
    let (bar, template) = match len {
        Some(len) => (ProgressBar::new(len), "{wide_bar} {bytes} of {total_bytes}, {eta} left"),
        None => (ProgressBar::no_length(), "{spinner} {bytes}"),
    };
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}
