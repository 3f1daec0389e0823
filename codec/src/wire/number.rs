//! How each scalar type maps to the 64 bits of a varint or a fixed-width field.

use super::avx512::Integers;
use super::{FIXED32, FIXED64, VARINT, fixed_width, kind};

/// A scalar type, as the bits of its varint or fixed-width field.
pub trait Number {
    type Value: Copy + 'static;
    const WIRE_TYPE: u32;
    const IS_CLOSED_ENUM: bool = false;

    fn from_bits(bits: u64) -> Self::Value;

    fn to_bits(value: Self::Value) -> u64;

    /// False for a number that a closed enum does not declare.
    #[inline(always)]
    fn accepts(_bits: u64) -> bool {
        true
    }

    /// A list of varints whose values are plain integers, for the vector kernels.
    #[inline(always)]
    fn as_integers(_: &[Self::Value]) -> Option<Integers<'_>> {
        None
    }

    /// The items as the bytes of a packed list, if their layout in memory is the same as on the wire.
    #[inline(always)]
    fn as_wire_bytes(_: &[Self::Value]) -> Option<&[u8]> {
        None
    }

    /// The inverse of `as_wire_bytes`. It also needs the bytes to be aligned.
    #[inline(always)]
    fn from_wire_bytes(_: &[u8]) -> Option<&[Self::Value]> {
        None
    }
}

macro_rules! numbers {
    ($($kind:ident: $type:ty, $wire_type:ident $($integers:ident)?, |$bits:ident| $from:expr, |$value:ident| $to:expr $(, $module:ident)?;)*) => {$(
        impl Number for kind::$kind {
            type Value = $type;
            const WIRE_TYPE: u32 = $wire_type;

            #[inline(always)]
            fn from_bits($bits: u64) -> $type {
                $from
            }

            #[inline(always)]
            fn to_bits($value: $type) -> u64 {
                $to
            }

            $(#[inline(always)]
            fn as_integers(items: &[$type]) -> Option<Integers<'_>> {
                Some(Integers::$integers(items))
            })?

            $(#[inline(always)]
            fn as_wire_bytes(items: &[$type]) -> Option<&[u8]> {
                $module::as_bytes(items)
            }

            #[inline(always)]
            fn from_wire_bytes(bytes: &[u8]) -> Option<&[$type]> {
                $module::from_bytes(bytes)
            })?
        }
    )*};
}

numbers! {
    Bool: bool, VARINT, |bits| bits != 0, |value| value.into();
    Int32: i32, VARINT Int32, |bits| bits as i32, |value| i64::from(value) as u64;
    Int64: i64, VARINT Int64, |bits| bits as i64, |value| value as u64;
    Uint32: u32, VARINT Uint32, |bits| bits as u32, |value| value.into();
    Uint64: u64, VARINT Uint64, |bits| bits, |value| value;
    Sint32: i32, VARINT Sint32, |bits| (bits as u32 >> 1) as i32 ^ -(bits as i32 & 1), |value| (((value << 1) ^ (value >> 31)) as u32).into();
    Sint64: i64, VARINT Sint64, |bits| (bits >> 1) as i64 ^ -(bits as i64 & 1), |value| ((value << 1) ^ (value >> 63)) as u64;
    Fixed32: u32, FIXED32, |bits| bits as u32, |value| value.into(), fixed_width;
    Fixed64: u64, FIXED64, |bits| bits, |value| value, fixed_width;
    Sfixed32: i32, FIXED32, |bits| bits as i32, |value| (value as u32).into(), fixed_width;
    Sfixed64: i64, FIXED64, |bits| bits as i64, |value| value as u64, fixed_width;
    Float: f32, FIXED32, |bits| f32::from_bits(bits as u32), |value| value.to_bits().into(), fixed_width;
    Double: f64, FIXED64, |bits| f64::from_bits(bits), |value| value.to_bits(), fixed_width;
}
