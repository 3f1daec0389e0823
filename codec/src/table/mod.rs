//! What a field table expands to.
//!
//! The macros only list a message's fields to a visitor. Every format is a visitor, written as
//! ordinary generic code; inlining turns the pair into straight-line code for each message.

mod const_macro;
mod convert;
mod enum_macro;
mod extension_macro;
mod field;
mod getter_macro;
pub mod kind;
mod message_macro;

pub use crate::error::Step;
pub use convert::{Convert, lend_single, own_single};
pub use enum_macro::{EnumTable, Spelling, debug_enum, display_enum};
pub use field::{Field, Names};

use crate::binary::{Decode, Encode};
use crate::reflect::Schema;
use crate::storage::{Always, Empty, List, ListView, Map, MapView, Presence, Settle, Slot};
use crate::unknown::UnknownSlot;
use core::ops::RangeInclusive;

/// A promise about an implementation of `Fill`, made only by `message_table!`.
///
/// # Safety
/// Its methods must hand the message's own fields to the visitor and do nothing else. A read changes
/// split sub-messages in place, which is sound only while nobody has copied a reference to them.
#[allow(unsafe_code)]
#[doc(hidden)]
pub unsafe trait Generated {}

/// A message's description, and its fields for writing.
#[doc(hidden)]
pub trait Table: Generated + Empty + Sized {
    const PROTO_NAME: &'static str;
    /// In number order.
    const PROTO_FIELDS: &'static [Field];
    const FIELD_NAMES: Names;
    const BORROWS: bool = false;
    const EXTENSION_RANGES: &'static [RangeInclusive<u32>] = &[];
    const IS_MESSAGE_SET: bool = false;
    const KEEPS_UNKNOWN: bool = true;

    fn compiled_schema() -> &'static Schema;

    fn unknown_bytes(&self) -> &[u8];

    /// Visits every field in number order.
    fn visit_fields<'m, V: Visit<'m>>(&'m self, visitor: &mut V) -> Step;
}

/// A message's fields for reading input that lives for `'a`.
#[doc(hidden)]
pub trait Fill<'a>: Table {
    type UnknownSlot: UnknownSlot<'a>;

    fn unknown_slot(&mut self) -> &mut Self::UnknownSlot;

    /// Visits every field in number order.
    fn visit_fields_mut<V: VisitMut<'a>>(&mut self, visitor: &mut V) -> Result<(), V::Stop>;

    /// Visits one field.
    fn visit_number<V: VisitMut<'a>>(
        &mut self,
        number: u32,
        visitor: &mut V,
    ) -> Result<(), V::Stop>;
}

/// An owning message's one default value, which getters lend.
pub trait SharedDefault {
    fn shared_default() -> &'static Self;
}

/// A kind of field that every format can write from a `T`.
pub trait WriteField<T>: Encode<T> {}
impl<T, K: Encode<T>> WriteField<T> for K {}

/// A kind of field that every format can read into a `T`.
pub trait ReadField<'a, T>: Decode<'a, T> + Settle<'a, T> {}
impl<'a, T, K: Decode<'a, T> + Settle<'a, T>> ReadField<'a, T> for K {}

/// The kinds of a map's keys and values, for writing.
pub trait WriteEntry<M: MapView> {
    type Key: WriteField<M::Key>;
    type Value: WriteField<M::Value>;
}

impl<M: MapView, K: WriteField<M::Key>, V: WriteField<M::Value>> WriteEntry<M> for (K, V) {
    type Key = K;
    type Value = V;
}

/// The kinds of a map's keys and values, for reading.
pub trait ReadEntry<'a, M: MapView> {
    type Key: ReadField<'a, M::Key>;
    type Value: ReadField<'a, M::Value>;
}

impl<'a, M: MapView, K: ReadField<'a, M::Key>, V: ReadField<'a, M::Value>> ReadEntry<'a, M>
    for (K, V)
{
    type Key = K;
    type Value = V;
}

/// Something done with each field of a message. There is a method for each label of the table.
pub trait Visit<'m> {
    fn implicit<K: WriteField<T>, T>(&mut self, number: u32, value: &'m T) -> Step;

    fn optional<K: WriteField<P::Value>, P: Presence<'m>>(&mut self, number: u32, value: P)
    -> Step;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn required<K: WriteField<T>, T>(&mut self, number: u32, value: &'m Option<T>) -> Step {
        self.optional::<K, _>(number, value)
    }

    fn repeated<K: WriteField<L::Item>, L: ListView>(&mut self, number: u32, list: &'m L) -> Step;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn packed<K: WriteField<L::Item>, L: ListView>(&mut self, number: u32, list: &'m L) -> Step {
        self.repeated::<K, L>(number, list)
    }

    fn map<K: WriteEntry<M>, M: MapView>(&mut self, number: u32, map: &'m M) -> Step;
}

/// Something that fills fields of a message. There is a method for each label of the table.
pub trait VisitMut<'a> {
    /// Why the visit ends early.
    type Stop;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn implicit<K: ReadField<'a, T>, T>(
        &mut self,
        number: u32,
        value: &mut T,
    ) -> Result<(), Self::Stop> {
        self.optional::<K, _>(number, Always(value))
    }

    fn optional<K: ReadField<'a, S::Value>, S: Slot>(
        &mut self,
        number: u32,
        slot: S,
    ) -> Result<(), Self::Stop>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn required<K: ReadField<'a, S::Value>, S: Slot>(
        &mut self,
        number: u32,
        slot: S,
    ) -> Result<(), Self::Stop> {
        self.optional::<K, S>(number, slot)
    }

    fn repeated<K: ReadField<'a, L::Item>, L: List<'a>>(
        &mut self,
        number: u32,
        list: &mut L,
    ) -> Result<(), Self::Stop>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn packed<K: ReadField<'a, L::Item>, L: List<'a>>(
        &mut self,
        number: u32,
        list: &mut L,
    ) -> Result<(), Self::Stop> {
        self.repeated::<K, L>(number, list)
    }

    fn map<K: ReadEntry<'a, M>, M: Map<'a>>(
        &mut self,
        number: u32,
        map: &mut M,
    ) -> Result<(), Self::Stop>;

    /// Called by `visit_number` for a number that the table lacks.
    #[inline]
    fn no_such_field(&mut self) -> Result<(), Self::Stop> {
        Ok(())
    }
}

/// Whether one of the message's own required fields is not set.
#[inline(always)]
pub(crate) fn lacks_required<M: Table>(message: &M) -> bool {
    if const { M::FIELD_NAMES.has_required() } {
        message.visit_fields(&mut RequiredCheck).is_err()
    } else {
        false
    }
}

struct RequiredCheck;

impl<'m> Visit<'m> for RequiredCheck {
    #[inline]
    fn required<K, T>(&mut self, _: u32, value: &'m Option<T>) -> Step {
        if value.is_some() { Ok(()) } else { Err(crate::error::Failed) }
    }

    #[inline]
    fn implicit<K, T>(&mut self, _: u32, _: &'m T) -> Step {
        Ok(())
    }

    #[inline]
    fn optional<K, P>(&mut self, _: u32, _: P) -> Step {
        Ok(())
    }

    #[inline]
    fn repeated<K, L>(&mut self, _: u32, _: &'m L) -> Step {
        Ok(())
    }

    #[inline]
    fn map<K, M>(&mut self, _: u32, _: &'m M) -> Step {
        Ok(())
    }
}
