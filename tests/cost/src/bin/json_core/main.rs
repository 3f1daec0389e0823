//! The shapes of the JSON core.

mod documents;
mod errors;
mod streams;

use rs_hpp_json_core::{Documents, ReadOptions};

const DEEP: ReadOptions = ReadOptions::new().max_depth(u32::MAX);
const LINES: ReadOptions = ReadOptions::new().documents(Documents::Many);

/// About `size` bytes of `piece`, over and over.
fn repeat(piece: &str, size: usize) -> String {
    piece.repeat(size / piece.len())
}

/// An array of about `size` bytes, whose elements are all `element`.
fn array(element: &str, size: usize) -> String {
    format!("[{}{element}]", repeat(&format!("{element},"), size))
}

/// About `size` bytes of `open` and `close` around a zero.
fn nest(open: &str, close: &str, size: usize) -> String {
    let depth = size / (open.len() + close.len());
    format!("{}0{}", open.repeat(depth), close.repeat(depth))
}

/// An object with these keys.
fn object(keys: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", keys.map(|key| format!("\"{key}\":0")).collect::<Vec<_>>().join(","))
}

/// An object of about `size` bytes, whose keys are distinct and in no order.
fn many_keys(size: usize) -> String {
    object((0..size as u32 / 13).map(|key| format!("{:08x}", key.wrapping_mul(0x9E37_79B1))))
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn main() {
    rs_hpp_cost::run(8 << 10, &[documents::SHAPES, streams::SHAPES, errors::SHAPES].concat());
}
