//! The wire format's vocabulary: tags, varints, and how each scalar type maps to 64 bits.

use super::avx512::Sign;
use super::fixed_width;
use crate::storage::{Empty, Spare};
use crate::table::{EnumTable, kind};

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

#[inline(always)]
pub const fn varint_len(value: u64) -> usize {
    // Seven bits to the byte, without a division.
    ((value | 1).ilog2() as usize * 9 + 73) / 64
}

/// The varint of a value below 2^56, as a little-endian word and a length. It has no branch.
#[inline(always)]
pub const fn spread(value: u64) -> (u64, usize) {
    let halves = value & 0x0fff_ffff | (value & 0x00ff_ffff_f000_0000) << 4;
    let quarters = halves & 0x0000_3fff_0000_3fff | (halves & 0x0fff_c000_0fff_c000) << 2;
    let bytes = quarters + (quarters & 0x3f80_3f80_3f80_3f80);
    let last_bit = (bytes | 1).ilog2();
    (bytes | 0x8080_8080_8080_8080 & ((1 << last_bit) - 1), last_bit as usize / 8 + 1)
}

/// The value of a varint of up to eight bytes, from a little-endian word that is zero after it.
#[inline(always)]
pub const fn gather(word: u64) -> u64 {
    let quarters = word & 0x007f_007f_007f_007f | (word & 0x7f00_7f00_7f00_7f00) >> 1;
    let halves = quarters & 0x0000_3fff_0000_3fff | (quarters & 0x3fff_0000_3fff_0000) >> 2;
    halves & 0x0fff_ffff | (halves & 0x0fff_ffff_0000_0000) >> 4
}

/// Any varint, as its bytes and their count.
#[inline(always)]
pub const fn varint_bytes(value: u64) -> ([u8; 16], usize) {
    let (low, len) = spread(value & ((1 << 56) - 1));
    let high = value >> 56;
    if high == 0 {
        return ((low as u128).to_le_bytes(), len);
    }
    let (low, high) = (low | 0x8080_8080_8080_8080, high | (high & 0x80) << 1);
    ((low as u128 | (high as u128) << 64).to_le_bytes(), 9 + (value >> 63) as usize)
}

/// A scalar type, as the bits of its varint or fixed-width field.
pub trait Number {
    type Value: Copy + Empty + 'static;
    const WIRE_TYPE: u32;
    const IS_CLOSED_ENUM: bool = false;
    /// For the varint types whose values are plain integers of 4 or 8 bytes.
    const SIGN: Option<Sign> = None;

    fn from_bits(bits: u64) -> Self::Value;

    fn to_bits(value: Self::Value) -> u64;

    /// False for a number that a closed enum does not declare.
    #[inline(always)]
    fn accepts(_bits: u64) -> bool {
        true
    }

    /// A packed list as it is on the wire, where that is how it is in memory.
    #[inline(always)]
    fn as_wire_bytes(_: &[Self::Value]) -> Option<&[u8]> {
        None
    }

    /// The reverse, where the bytes are also aligned.
    #[inline(always)]
    fn from_wire_bytes(_: &[u8]) -> Option<&[Self::Value]> {
        None
    }

    /// Appends a packed list with one copy, if it is whole and as it is in memory.
    #[inline(always)]
    fn copy_wire_bytes(_: &[u8], _: &mut Spare<'_, Self::Value>) -> bool {
        false
    }
}

macro_rules! numbers {
    ($($kind:ident: $type:ty, $wire_type:ident $($sign:ident)?, |$bits:ident| $from:expr, |$value:ident| $to:expr $(, $module:ident)?;)*) => {$(
        impl Number for kind::$kind {
            type Value = $type;
            const WIRE_TYPE: u32 = $wire_type;
            $(const SIGN: Option<Sign> = Some(Sign::$sign);)?

            #[inline(always)]
            fn from_bits($bits: u64) -> $type {
                $from
            }

            #[inline(always)]
            fn to_bits($value: $type) -> u64 {
                $to
            }

            $(#[inline(always)]
            fn as_wire_bytes(items: &[$type]) -> Option<&[u8]> {
                $module::as_bytes(items)
            }

            #[inline(always)]
            fn from_wire_bytes(bytes: &[u8]) -> Option<&[$type]> {
                $module::from_bytes(bytes)
            }

            #[inline(always)]
            fn copy_wire_bytes(bytes: &[u8], spare: &mut Spare<'_, $type>) -> bool {
                $module::copy_bytes(bytes, spare)
            })?
        }
    )*};
}

numbers! {
    Bool: bool, VARINT, |bits| bits != 0, |value| value.into();
    Int32: i32, VARINT Extended, |bits| bits as i32, |value| i64::from(value) as u64;
    Int64: i64, VARINT Extended, |bits| bits as i64, |value| value as u64;
    Uint32: u32, VARINT Unsigned, |bits| bits as u32, |value| value.into();
    Uint64: u64, VARINT Unsigned, |bits| bits, |value| value;
    Sint32: i32, VARINT Zigzag, |bits| (bits as u32 >> 1) as i32 ^ -(bits as i32 & 1), |value| (((value << 1) ^ (value >> 31)) as u32).into();
    Sint64: i64, VARINT Zigzag, |bits| (bits >> 1) as i64 ^ -(bits as i64 & 1), |value| ((value << 1) ^ (value >> 63)) as u64;
    Fixed32: u32, FIXED32, |bits| bits as u32, |value| value.into(), fixed_width;
    Fixed64: u64, FIXED64, |bits| bits, |value| value, fixed_width;
    Sfixed32: i32, FIXED32, |bits| bits as i32, |value| (value as u32).into(), fixed_width;
    Sfixed64: i64, FIXED64, |bits| bits as i64, |value| value as u64, fixed_width;
    Float: f32, FIXED32, |bits| f32::from_bits(bits as u32), |value| value.to_bits().into(), fixed_width;
    Double: f64, FIXED64, |bits| f64::from_bits(bits), |value| value.to_bits(), fixed_width;
}

impl<E: EnumTable> Number for kind::Enum<E> {
    type Value = E;
    const WIRE_TYPE: u32 = VARINT;
    const IS_CLOSED_ENUM: bool = E::__IS_CLOSED;

    #[inline(always)]
    fn from_bits(bits: u64) -> E {
        E::from(bits as i32)
    }

    #[inline(always)]
    fn to_bits(value: E) -> u64 {
        i64::from(value.into()) as u64
    }

    #[inline(always)]
    fn accepts(bits: u64) -> bool {
        !E::__IS_CLOSED || Self::from_bits(bits).__is_declared()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn varints_match_the_byte_by_byte_definition() {
        let edges = (0..64).flat_map(|bit| {
            [(1u64 << bit) - 1, 1 << bit, u64::MAX >> bit, 0x5555_5555_5555_5555 >> bit]
        });
        for value in edges {
            let (mut expected, mut rest) = (Vec::new(), value);
            while rest >= 0x80 {
                expected.push(rest as u8 | 0x80);
                rest >>= 7;
            }
            expected.push(rest as u8);

            let (bytes, len) = varint_bytes(value);
            assert_eq!(bytes[..len], expected);
            assert_eq!(varint_len(value), len);
            if len <= 8 {
                assert_eq!(gather(spread(value).0), value);
            }
        }
    }
}
