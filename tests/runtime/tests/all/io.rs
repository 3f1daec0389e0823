//! Readers and writers that are slow or fail, input that stops early, and delimited streams.

use crate::counting::measure;
use rs_hpp::binary::{self, DelimitedReader, DelimitedWriter};
use rs_hpp::{Arena, Error, ErrorKind, json, text};
use rs_hpp_runtime_tests::Format::{self, Binary, Json, Text};
use rs_hpp_runtime_tests::pb::{borrowing, owning::modern::Tree};
use rs_hpp_runtime_tests::random::{Content, sample};
use rs_hpp_runtime_tests::{GAME, Options, PART, TREE, hex};
use std::io::{self, Read, Write};

/// Moves one byte a call, is interrupted between them, and fails once at `breaks_at`.
struct Pipe {
    bytes: Vec<u8>,
    at: usize,
    breaks_at: Option<usize>,
    is_interrupted: bool,
}

impl Pipe {
    fn new(bytes: &[u8], breaks_at: usize) -> Self {
        Self { bytes: bytes.into(), at: 0, breaks_at: Some(breaks_at), is_interrupted: false }
    }

    fn step(&mut self) -> io::Result<()> {
        self.is_interrupted ^= true;
        if self.is_interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        if self.breaks_at.take_if(|at| *at == self.at).is_some() {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        self.at += 1;
        Ok(())
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.step()?;
        self.bytes.get(self.at - 1..self.at).unwrap_or_default().read(buffer)
    }
}

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.step()?;
        self.bytes.write(&bytes[..1])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn tree(label: &str) -> Tree {
    Tree { id: 300, label: label.into(), ..Default::default() }
}

#[track_caller]
fn assert_broken(error: Error) {
    assert_eq!(error.kind(), ErrorKind::Io);
    assert_eq!(io::Error::from(error).kind(), io::ErrorKind::BrokenPipe);
}

#[test]
fn readers_and_writers_may_fail_anywhere() {
    let tree = tree("é");
    for format in Format::ALL {
        let whole = Options::default().write(format, &tree).unwrap();
        for breaks_at in (0..whole.len()).chain([usize::MAX]) {
            let (input, mut output) = (Pipe::new(&whole, breaks_at), Pipe::new(&[], breaks_at));
            let (read, written): (Result<Tree, _>, _) = match format {
                Binary => (binary::from_reader(input), binary::to_writer(&mut output, &tree)),
                Json => (json::from_reader(input), json::to_writer(&mut output, &tree)),
                Text => (text::from_reader(input), text::to_writer(&mut output, &tree)),
            };
            assert_eq!(output.bytes, whole[..breaks_at.min(whole.len())]);
            if breaks_at == usize::MAX {
                assert_eq!((&read.unwrap(), written.unwrap()), (&tree, ()));
            } else {
                assert_broken(read.unwrap_err());
                assert_broken(written.unwrap_err());
            }
        }
    }
}

/// Whether `error` is right for a prefix of our text output, which is cut before the byte `next`.
fn is_right_for_text(prefix: &[u8], next: u8, error: Option<ErrorKind>) -> bool {
    use ErrorKind::*;
    let lines = || prefix.split(|byte| *byte == b'\n').map(<[u8]>::trim_ascii);
    let opened = lines().filter(|line| line.ends_with(b"{")).count();
    let is_nested = opened > lines().filter(|line| *line == b"}").count();
    if next == b'\n' || prefix.last().is_none_or(|last| *last == b'\n') {
        // Each line is one whole field or brace.
        return error == is_nested.then_some(Truncated);
    }
    match error {
        // A number that is cut short is another number.
        None => !is_nested,
        // A name that is cut short is another name, and a character that is cut short is not UTF-8.
        Some(UnknownField | DuplicateField | InvalidValue | Malformed | InvalidUtf8) => {
            next != b' '
        }
        Some(kind) => kind == Truncated,
    }
}

#[test]
fn every_prefix_is_valid_or_refused_and_nothing_leaks() {
    for (subject, format) in [&TREE, &GAME, &PART]
        .into_iter()
        .flat_map(|subject| Format::ALL.map(|format| (subject, format)))
    {
        let inputs = (0..).map(|seed| sample(subject.ty(), Content::Known, seed).canonical);
        let inputs = inputs.map(|encoded| subject.agreed(Binary, format, &encoded).unwrap());
        for input in inputs.filter(|input| (100..500).contains(&input.len())).take(3) {
            let usage = measure(|| {
                for len in 0..input.len() {
                    let prefix = &input[..len];
                    let read = subject.agreed(format, Binary, prefix);
                    let is_right = match (format, read.as_ref().map_err(|error| error.kind())) {
                        (Binary, Ok(encoded)) => encoded == prefix,
                        (Binary | Json, found) => found == Err(ErrorKind::Truncated),
                        (Text, found) => is_right_for_text(prefix, input[len], found.err()),
                    };
                    assert!(is_right, "{read:?} for {}", format.show(prefix));
                }
            });
            assert_eq!(usage.held, 0);
        }
    }
}

fn stream(trees: &[Tree]) -> Vec<u8> {
    let mut writer = DelimitedWriter::new(Vec::new());
    trees.iter().for_each(|tree| writer.write(tree).unwrap());
    writer.into_inner()
}

#[test]
fn a_delimited_stream_carries_on_after_a_failed_read() {
    let trees = [tree("a"), Tree::DEFAULT, tree(&"b".repeat(130))];
    let bytes = stream(&trees);
    assert_eq!(bytes[..10], hex("06 08ac02 120161 00 8801"));
    for breaks_at in 0..=bytes.len() {
        let mut reader = DelimitedReader::new(Pipe::new(&bytes, breaks_at));
        let results = std::iter::from_fn(|| reader.read::<Tree>().transpose());
        let (read, failed): (Vec<_>, Vec<_>) = results.take(9).partition(Result::is_ok);
        assert_eq!(read.into_iter().flatten().collect::<Vec<_>>(), trees);
        assert_eq!(failed.len(), 1);
    }
}

#[test]
fn a_delimited_stream_ends_cleanly_only_between_messages() {
    let (bytes, arena) = (stream(&[tree(&"b".repeat(130))]), Arena::new());
    for len in 1..bytes.len() {
        let error = DelimitedReader::new(&bytes[..len]).read::<Tree>().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Truncated);
    }
    let mut reader = DelimitedReader::new(&bytes[..]);
    assert_eq!(reader.read_in::<borrowing::modern::Tree>(&arena).unwrap().unwrap().id, 300);
    assert_eq!(reader.read_bytes().unwrap(), None);
}

#[test]
fn a_delimited_length_reserves_nothing() {
    let read =
        |input: &str| DelimitedReader::new(&hex(input)[..]).read::<Tree>().unwrap_err().kind();
    assert!(measure(|| assert_eq!(read("ffffffff07 0801"), ErrorKind::Truncated)).peak < 100_000);
    assert_eq!(read("8080808008"), ErrorKind::SizeLimit);
}
