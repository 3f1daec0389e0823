//! A generated enum as a scalar of the wire.

use super::EnumTable;
use crate::wire::{Number, VARINT, kind};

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
