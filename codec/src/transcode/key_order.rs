//! The order of map keys, for the schema-driven paths.

use super::walker::Value;
use crate::reflection::data::Type;
use crate::storage::MapKey;
use core::cmp::Ordering;

/// A map key of any type, ordered as the generated key types are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum KeyOrder<'a> {
    Number(i64),
    Text(&'a [u8]),
}

impl<'a> KeyOrder<'a> {
    /// The same as `cmp`, but quicker for short text.
    #[inline(always)]
    pub fn compare(self, other: Self) -> Ordering {
        match (self, other) {
            (Self::Text(left), Self::Text(right)) => left.compare(right),
            _ => self.cmp(&other),
        }
    }

    #[inline(always)]
    pub fn new(ty: Type, value: Value<'a>) -> Self {
        match ty {
            Type::String => Self::Text(value.bytes()),
            _ => Self::Number(ty.map_key_order(value.bits())),
        }
    }
}
