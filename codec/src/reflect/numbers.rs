//! From a field's type at run time to its codec on the wire.

use super::data::Type;
use crate::wire::{DELIMITED, Number, START_GROUP, VARINT};

/// Runs `$body` with `$kind` as the field codec of a scalar type, or `$other` for any other type.
macro_rules! with_number {
    ($ty:expr, $kind:ident => $body:expr, $($other:tt)*) => {
        with_number!(@ $ty, $kind, $body, [Double Float Int32 Int64 Uint32 Uint64 Sint32 Sint64 Fixed32 Fixed64 Sfixed32 Sfixed64 Bool] $($other)*)
    };
    (@ $ty:expr, $kind:ident, $body:expr, [$($name:ident)*] $($other:tt)*) => {
        match $ty {
            $($crate::reflect::data::Type::$name => {
                type $kind = $crate::wire::kind::$name;
                $body
            })*
            $($other)*
        }
    };
}
pub(crate) use with_number;

impl Type {
    #[inline(always)]
    pub(crate) fn wire_type(self) -> u32 {
        with_number!(self, N => N::WIRE_TYPE,
            Self::Enum(_) => VARINT,
            Self::Group(_) => START_GROUP,
            Self::String | Self::Bytes | Self::Message(_) => DELIMITED,
        )
    }
}
