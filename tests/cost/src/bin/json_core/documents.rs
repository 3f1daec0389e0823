//! Reading, editing and writing a `Value`.

use std::hint::black_box;

use rs_hpp_cost::{Sample, Shape, measure};
use rs_hpp_json_core::{DuplicateKeys, Encoding, Precision, Value, WriteOptions, from_str};

use crate::{DEEP, array, many_keys, nest, object, repeat, utf16};

const PLAIN: WriteOptions = WriteOptions::new();
const SORTED: WriteOptions = PLAIN.sort_keys(true);

pub const SHAPES: &[Shape] = &[
    ("read: deep arrays", |size| read(nest("[", "]", size))),
    ("read: deep objects", |size| read(nest("{\"a\":", "}", size))),
    ("read: many keys", |size| read(many_keys(size))),
    ("read: one key many times", |size| read(object((0..size / 6).map(|_| "k".into())))),
    ("read: a repeated key at each level", |size| read(nest("{\"a\":0,\"a\":", "}", size))),
    ("read: keys that collide in the filter", colliding_keys),
    ("read: escapes", |size| read(format!("\"{}\"", repeat("a\\n\\ud83d\\ude00", size)))),
    ("read: comments", |size| read(format!("[{}]", repeat("/* * / */ // a\n", size)))),
    ("read: UTF-16", |size| read(utf16(&array("\"é😀\"", size)))),
    ("read: a refused key, last of many", refused_key),
    ("numbers: long digits and exponents", long_numbers),
    ("write: deep arrays", |size| write(&nest("[", "]", size), PLAIN)),
    ("write: sort many keys", |size| write(&many_keys(size), SORTED)),
    ("write: sort at each level", sort_at_each_level),
    ("write: escapes", |size| write(&format!("\"{}\"", repeat("a\\n\\u0001", size)), PLAIN)),
    ("write: ASCII only, in UTF-16", |size| {
        write(&array("\"é😀\"", size), PLAIN.ascii_only(true).encoding(Encoding::Utf16Be))
    }),
    ("edit: clones after one edit", clones_after_an_edit),
    ("edit: a deep pointer, then clone and drop", deep_edit),
    ("edit: each element in turn", edit_each_element),
    ("compare: keys in opposite orders", compare_reversed),
];

fn read(input: impl AsRef<[u8]>) -> Sample {
    let input = input.as_ref();
    measure(input.len(), || DEEP.relaxed(true).from_slice(input).unwrap().into_owned())
}

fn write(text: &str, options: WriteOptions) -> Sample {
    let value = DEEP.from_str(text).unwrap();
    measure(text.len(), || options.to_vec(&value).unwrap())
}

/// The filter hashes a key's ends and length, and takes objects of up to 256 members.
fn colliding_keys(size: usize) -> Sample {
    read(object((0..size / 128).map(|key| format!("head{key:0116}tail"))))
}

fn refused_key(size: usize) -> Sample {
    let text = many_keys(size).replace('}', ",\"00000000\":1}");
    measure(text.len(), || DEEP.duplicate_keys(DuplicateKeys::Error).from_str(&text).unwrap_err())
}

fn long_numbers(size: usize) -> Sample {
    let [nines, zeros] = ["9", "0"].map(|digit| repeat(digit, size / 4));
    let text = format!("[{nines},0.{nines},1e{nines},0.{zeros}1e{}]", zeros.len() + 1);
    measure(text.len(), || {
        for element in from_str(&text).unwrap().as_array().unwrap() {
            let rounded = element.as_number().unwrap().rounded(Precision::DecimalPlaces(2));
            black_box((element.as_f64(), element.as_i64(), *element == Value::from(rounded)));
        }
    })
}

fn sort_at_each_level(size: usize) -> Sample {
    write(&nest(&format!("{{\"b\":\"{}\",\"a\":", "x".repeat(20)), "}", size), SORTED)
}

fn clones_after_an_edit(size: usize) -> Sample {
    let text = format!("{{\"untouched\":{},\"edited\":{{}}}}", array("[\"\\n\"]", size));
    let mut value = from_str(&text).unwrap();
    value["edited"]["count"] = 1.into();
    measure(text.len(), || (0..size / 64).for_each(|_| drop(black_box(value.clone()))))
}

fn deep_edit(size: usize) -> Sample {
    let (text, pointer) = (nest("[", "]", size), repeat("/0", size));
    let mut value = DEEP.from_str(&text).unwrap();
    measure(text.len(), move || {
        value.set_pointer(&pointer, 1).unwrap();
        assert!(value.clone() == value);
    })
}

fn edit_each_element(size: usize) -> Sample {
    let text = array("{\"a\":[1]}", size);
    let mut value = from_str(&text).unwrap();
    let len = value.as_array().unwrap().len();
    measure(text.len(), || (0..len).for_each(|at| value[at]["a"][0] = at.into()))
}

fn compare_reversed(size: usize) -> Sample {
    let text = many_keys(size);
    let value = from_str(&text).unwrap();
    let reversed = Value::Object(value.as_object().unwrap().iter().rev().collect());
    measure(text.len(), || assert!(value == reversed))
}
