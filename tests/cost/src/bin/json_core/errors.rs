//! Inputs that fail many times, where each error must be given its place.

use rs_hpp_cost::{Sample, Shape, measure};
use rs_hpp_json_core::{Event, Reader, StreamReader, Writer, serde::from_str};
use serde_core::{Deserialize, Deserializer};

use crate::{DEEP, LINES, array, many_keys, nest, repeat};

pub const SHAPES: &[Shape] = &[
    ("errors: each line", |size| bad_lines(&repeat("[1, 300]\n", size))),
    ("errors: each document of one line", |size| bad_lines(&repeat("[1, 300] ", size))),
    ("errors: each element", bad_elements),
    ("errors: each level", bad_levels),
    ("errors: each key", bad_keys),
    ("errors: each key of a stream", bad_keys_in_a_stream),
    ("errors: swallowed by the type", swallowed),
    ("errors: each level of a writer", refused_at_each_level),
    ("errors: one, after deep brackets", |size| {
        let text = repeat("[{\"a\":", size);
        measure(text.len(), || DEEP.from_str(&text).unwrap_err())
    }),
];

/// Tries each value as two types, of which the second fails at an earlier place.
fn skip_bad_values(reader: &mut Reader<'_>) {
    while reader.deserialize::<Vec<u8>>().is_err() {
        assert!(reader.deserialize::<bool>().is_err() && reader.skip_value().unwrap());
    }
}

fn bad_lines(text: &str) -> Sample {
    measure(text.len(), || skip_bad_values(&mut LINES.reader(text)))
}

fn bad_elements(size: usize) -> Sample {
    let text = array("[1,\n300]", size);
    let mut reader = Reader::new(&text);
    reader.next_event().unwrap();
    measure(text.len(), || skip_bad_values(&mut reader))
}

fn bad_levels(size: usize) -> Sample {
    let text = nest("[       ", "]", size);
    let mut reader = DEEP.reader(&text);
    measure(text.len(), || {
        while reader.next_event().unwrap() == Some(Event::BeginArray) {
            reader.deserialize::<bool>().unwrap_err();
        }
    })
}

fn bad_keys(size: usize) -> Sample {
    let text = many_keys(size);
    let mut reader = Reader::new(&text);
    reader.next_event().unwrap();
    measure(text.len(), || {
        while reader.next_value().is_err() {
            assert!(reader.next_event().is_ok() && reader.skip_value().unwrap());
        }
    })
}

fn bad_keys_in_a_stream(size: usize) -> Sample {
    let text = many_keys(size);
    let mut reader = StreamReader::new(text.as_bytes());
    reader.next_event().unwrap();
    measure(text.len(), || {
        while reader.next_value().is_err() {
            assert!(reader.next_event().is_ok() && reader.skip_value().unwrap());
        }
    })
}

/// Reads a list of bytes, and takes a failure for success.
struct Lenient;

impl<'de> Deserialize<'de> for Lenient {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        assert!(Vec::<u8>::deserialize(deserializer).is_err());
        Ok(Self)
    }
}

fn swallowed(size: usize) -> Sample {
    let text = array("[300]", size);
    measure(text.len(), || from_str::<Vec<Lenient>>(&text).unwrap())
}

fn refused_at_each_level(size: usize) -> Sample {
    let mut writer = Writer::new(Vec::new());
    measure(size, || {
        for _ in 0..size / 8 {
            writer.begin_array().unwrap().f64(f64::NAN).unwrap_err();
        }
    })
}
