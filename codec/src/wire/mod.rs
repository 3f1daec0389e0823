//! Floor 1: the binary format apart from any message. Tags, varints, positions in input, and output.

mod avx512;
pub mod closed_enum;
pub mod cursor;
pub mod fault;
mod fixed_width;
mod input;
pub mod kind;
pub mod message_set;
mod number;
pub mod output;
pub mod packed;
pub mod record;
#[cfg(test)]
mod samples;
mod simd;
#[allow(missing_docs, reason = "public only for the command")]
pub mod token;
mod utf8;
mod varint;
mod wide;

pub use input::Input;
pub use number::Number;
pub use varint::{gather, gather_first, spread, varint_bytes, varint_len};

pub const VARINT: u32 = 0;
pub const FIXED64: u32 = 1;
pub const DELIMITED: u32 = 2;
pub const START_GROUP: u32 = 3;
pub const END_GROUP: u32 = 4;
pub const FIXED32: u32 = 5;

#[inline(always)]
pub const fn tag(number: u32, wire_type: u32) -> u32 {
    number << 3 | wire_type
}

/// Encodes a whole varint field, to keep an undeclared number from a packed list as an unknown field.
/// Returns the bytes and their count.
pub fn varint_field(number: u32, bits: u64) -> ([u8; 24], usize) {
    let mut field = [0; 24];
    let (word, tag_len) = spread(tag(number, VARINT).into());
    let (value, value_len) = varint_bytes(bits);
    field[..8].copy_from_slice(&word.to_le_bytes());
    field[tag_len..tag_len + 16].copy_from_slice(&value);
    (field, tag_len + value_len)
}
