//! Reading an `io::Read` that gives little at a time.

use std::{
    hint::black_box,
    io::{self, Read},
};

use rs_hpp_cost::{Sample, Shape, measure};
use rs_hpp_json_core::{DuplicateKeys, ErrorKind, ReadOptions, StreamReader};

use crate::{DEEP, LINES, array, many_keys, nest, repeat, utf16};

pub const SHAPES: &[Shape] = &[
    ("tiny reads: a string", |size| tiny(&format!("\"{}\"", repeat("a\\\"\\\\", size)))),
    ("tiny reads: backslashes", |size| tiny(&format!("\"{}\"", repeat("\\\\", size)))),
    ("tiny reads: a number", |size| tiny(&format!("0.{}", repeat("1", size)))),
    ("tiny reads: comments", |size| tiny(&format!("/*{0}*///{0}\n0", repeat("* /", size / 2)))),
    ("tiny reads: white space", |size| tiny(&format!("[{}]", repeat(" \n", size)))),
    ("tiny reads: deep arrays", |size| tiny(&nest("[", "]", size))),
    ("would block: a string", |size| blocking(format!("\"{}\"", repeat("é\\n", size)))),
    ("would block: a string in UTF-16", |size| {
        blocking(utf16(&format!("\"{}\"", repeat("a", size / 2))))
    }),
    ("would block: a number", |size| blocking(repeat("1", size))),
    ("would block: a comment", |size| blocking(format!("/*{}*/0", repeat("*\n", size)))),
    ("would block: a long array", |size| blocking(array("[1]", size))),
    ("would block: deep arrays", |size| blocking(nest("[", "]", size / 4))),
    ("stream: offsets in UTF-16", offsets_in_utf16),
    ("stream: many keys, checked for repeats", checked_keys),
];

const OPTIONS: ReadOptions = DEEP.relaxed(true);

/// Gives `piece` bytes at a time, and if it `blocks`, fails before each piece.
struct Slow<'a> {
    input: &'a [u8],
    piece: usize,
    blocks: bool,
    is_ready: bool,
}

impl Read for Slow<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_ready = !self.is_ready;
        if self.blocks && !self.is_ready {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        let len = self.piece.min(buffer.len());
        self.input.read(&mut buffer[..len])
    }
}

fn tiny(text: &str) -> Sample {
    let input = Slow { input: text.as_bytes(), piece: 1, blocks: false, is_ready: true };
    measure(text.len(), || OPTIONS.from_reader(input).unwrap())
}

fn blocking(input: impl AsRef<[u8]>) -> Sample {
    let input = input.as_ref();
    let mut reader = OPTIONS.stream_reader(Slow { input, piece: 16, blocks: true, is_ready: true });
    measure(input.len(), || {
        while let Err(error) = reader.next_value() {
            assert_eq!(error.kind(), ErrorKind::Io);
        }
    })
}

fn offsets_in_utf16(size: usize) -> Sample {
    let input = utf16(&repeat("[\"é\"]\n", size / 2));
    let mut reader: StreamReader<_> = LINES.stream_reader(&input[..]);
    measure(input.len(), || {
        while reader.skip_value().unwrap() {
            black_box(reader.offset());
        }
    })
}

fn checked_keys(size: usize) -> Sample {
    let text = many_keys(size);
    let options = OPTIONS.duplicate_keys(DuplicateKeys::Error);
    measure(text.len(), || options.from_reader(text.as_bytes()).unwrap())
}
