//! Prints how the time per byte changes when awkward input grows tenfold. Linear cost gives about 1,
//! and quadratic about 10.
//!
//! ```sh
//! cargo run --release -p rs-hpp-conformance --bin linear_cost [ELEMENTS]
//! ```

use rs_hpp_conformance::Format::{self, Binary, Json, Text};
use rs_hpp_conformance::wire::{delimited, number};
use rs_hpp_conformance::{Options, Path, TREE};
use std::time::Instant;

/// A name, a format, and what makes input of about so many elements.
type Shape = (&'static str, Format, fn(usize) -> Vec<u8>);

const SHAPES: [Shape; 15] = [
    ("interleaved lists", Binary, |count| {
        delimited(6, &[number(3, 1), number(4, 2), delimited(13, b"a")].concat().repeat(count))
    }),
    ("split sub-message", Binary, |count| {
        delimited(3, &delimited(3, &delimited(16, b"a"))).repeat(count)
    }),
    ("split map", Binary, |count| {
        (0..count).rev().flat_map(|key| delimited(7, &entry(key))).collect()
    }),
    ("split map value", Binary, |count| {
        let piece = |key| delimited(2, &delimited(7, &entry(key)));
        delimited(7, &delimited(1, &(0..count).rev().flat_map(piece).collect::<Vec<_>>()))
    }),
    ("unknown fields", Binary, |count| [number(99, 1), number(1, 1)].concat().repeat(count)),
    ("split unknown fields", Binary, |count| delimited(3, &number(99, 1)).repeat(count)),
    ("descending map keys", Binary, |count| {
        delimited(7, &(0..count).rev().flat_map(entry).collect::<Vec<_>>())
    }),
    ("duplicate map keys", Binary, |count| {
        delimited(7, &[entry(2), entry(1)].concat().repeat(count))
    }),
    ("descending map keys", Json, |count| json_map((0..count).rev())),
    ("duplicate map keys", Json, |count| json_map((0..count).map(|key| key % 2))),
    ("nested Any, @type last", Json, |count| {
        // Both the depth and the innermost payload grow.
        let innermost =
            format!(r#"{{"tags":[{}""],"@type":"a/modern.Tree"}}"#, r#""a","#.repeat(count));
        let wrap = |inner, _| format!(r#"{{"value":{inner},"@type":"a/google.protobuf.Any"}}"#);
        format!(r#"{{"known":{{"any":{}}}}}"#, (0..levels(count)).fold(innermost, wrap)).into()
    }),
    ("interleaved lists", Text, |count| {
        format!("lists {{ {} }}", "int32s: 1 blobs: 'a' ".repeat(count)).into()
    }),
    ("split sub-message", Text, |count| "left { left { tags: 'a' } } ".repeat(count).into()),
    ("descending map keys", Text, |count| {
        (0..count)
            .rev()
            .flat_map(|key| format!("maps {{ texts {{ key: '{key:08}' }} }}").into_bytes())
            .collect()
    }),
    ("nested Any", Text, |count| {
        let innermost = format!("[a/modern.Tree] {{ {} }}", "tags: 'a' ".repeat(count));
        let wrap = |inner, _| format!("[a/google.protobuf.Any] {{ {inner} }}");
        format!("known {{ any {{ {} }} }}", (0..levels(count)).fold(innermost, wrap)).into()
    }),
];

fn levels(count: usize) -> usize {
    (count / 2000).min(90)
}

fn entry(key: usize) -> Vec<u8> {
    delimited(2, &delimited(1, format!("{key:08}").as_bytes()))
}

fn json_map(keys: impl Iterator<Item = usize>) -> Vec<u8> {
    let members: Vec<String> = keys.map(|key| format!(r#""{key:08}":"""#)).collect();
    format!(r#"{{"maps":{{"texts":{{{}}}}}}}"#, members.join(",")).into()
}

/// The best of a few runs that read `input` and write it as binary.
fn seconds_per_byte(path: Path, format: Format, input: &[u8]) -> f64 {
    let runs = (0..5).map(|_| {
        let start = Instant::now();
        TREE.convert(path, &Options::default(), format, Binary, input).expect("the input is valid");
        start.elapsed()
    });
    runs.min().unwrap_or_default().as_secs_f64() / input.len() as f64
}

fn main() -> Result<(), std::num::ParseIntError> {
    let count = std::env::args().nth(1).map_or(Ok(10_000), |count| count.parse())?;
    println!("| Shape | Format | Owning | Borrowing | Schema |\n|---|---|---|---|---|");
    for (name, format, make) in SHAPES {
        let (small, large) = (make(count), make(10 * count));
        let [owning, borrowing, schema] = Path::ALL.map(|path| {
            seconds_per_byte(path, format, &large) / seconds_per_byte(path, format, &small)
        });
        println!("| {name} | {format:?} | {owning:.2} | {borrowing:.2} | {schema:.2} |");
    }
    Ok(())
}
