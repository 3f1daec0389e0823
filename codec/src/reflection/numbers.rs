//! From a field's type at run time to its codec on the wire.

use super::data::Type;
use crate::wire::{DELIMITED, Number, START_GROUP, VARINT, kind};

/// Runs `$body` with `$kind` as the field codec of a scalar type, or `$other` for any other type.
macro_rules! with_number {
    ($ty:expr, $kind:ident => $body:expr, $($other:tt)*) => {
        with_number!(@ $ty, $kind, $body, [Double Float Int32 Int64 Uint32 Uint64 Sint32 Sint64 Fixed32 Fixed64 Sfixed32 Sfixed64 Bool] $($other)*)
    };
    (@ $ty:expr, $kind:ident, $body:expr, [$($name:ident)*] $($other:tt)*) => {
        match $ty {
            $($crate::reflection::data::Type::$name => {
                type $kind = $crate::wire::kind::$name;
                $body
            })*
            $($other)*
        }
    };
}
pub(crate) use with_number;

impl Type {
    /// A number that sorts as a map key of this type does, given the key's bits on the wire.
    #[inline]
    pub(crate) fn map_key_order(self, bits: u64) -> i64 {
        match self {
            Self::Bool => kind::Bool::from_bits(bits).into(),
            Self::Int32 | Self::Sfixed32 => kind::Int32::from_bits(bits).into(),
            Self::Uint32 | Self::Fixed32 => kind::Uint32::from_bits(bits).into(),
            Self::Sint32 => kind::Sint32::from_bits(bits).into(),
            Self::Sint64 => kind::Sint64::from_bits(bits),
            Self::Uint64 | Self::Fixed64 => bits as i64 ^ i64::MIN,
            _ => bits as i64,
        }
    }

    #[inline(always)]
    pub(crate) fn wire_type(self) -> u32 {
        with_number!(self, N => N::WIRE_TYPE,
            Self::Enum(_) => VARINT,
            Self::Group(_) => START_GROUP,
            Self::String | Self::Bytes | Self::Message(_) => DELIMITED,
        )
    }
}
