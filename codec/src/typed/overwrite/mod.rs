//! Reading into a message that holds an earlier one, in the room that this has.
//!
//! `Overwrite` wraps a message and is a table itself, so the formats read into it as into any other.
//! It goes in three steps:
//!
//! 1. Fields without presence, and those that own no memory, are cleared. Strings keep their room.
//! 2. The format reads. It gets every other field in a wrapper from `storage::stale`, which hands out
//!    the old values to be overwritten and counts those that are fresh.
//! 3. When the message's first piece ends, what is still stale is dropped. A later piece just merges.

mod kinds;
mod visitors;

pub use kinds::{Overwritable, Replacing};

use super::table::{Fill, Generated, Names, Table, Visit, VisitMut};
use super::upward::Schema;
use crate::ground::error::Step;
use crate::spelling::keys::Keys;
use crate::storage::Store;
use crate::storage::unknown::UnknownSlot;
use core::ops::RangeInclusive;
use visitors::{Clear, Places, Sweep, Wrap};

/// Ends a read into `message` that kept `reused` bytes of its room, and may use `allowance`.
///
/// Each string keeps the most room that it ever needed, so input could make that add up without end.
#[inline]
pub fn limit_room<M: Clone>(message: &mut M, reused: usize, allowance: usize) {
    #[cold]
    #[inline(never)]
    fn shrink<M: Clone>(message: &mut M) {
        *message = message.clone();
    }
    if reused > allowance {
        shrink(message);
    }
}

/// How many fresh values each field and each oneof has.
pub trait Counts: AsMut<[usize]> {
    const NONE: Self;
}

impl<const N: usize> Counts for [usize; N] {
    const NONE: Self = [0; N];
}

/// An owning message during the first piece of a read that overwrites it.
pub struct Overwrite<'m, M, C> {
    message: &'m mut M,
    counts: C,
}

impl<'m, 'a, M: Fill<'a, __Counts = C>, C: Counts> Overwrite<'m, M, C> {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub fn new(message: &'m mut M, store: &mut Store<'a>) -> Self {
        let mut clear = Clear { room: 0 };
        let Ok(()) = message.__visit_fields_mut(&mut clear);
        let unknown_room = message.__unknown_slot().map_or(0, UnknownSlot::recycle);
        store.note_reused(clear.room + unknown_room);
        Self { message, counts: C::NONE }
    }
}

// SAFETY: it hands the message's own fields to the visitor, in wrappers that never copy them.
#[allow(unsafe_code)]
unsafe impl<M: Generated, C> Generated for Overwrite<'_, M, C> {}

impl<M: Table, C> Table for Overwrite<'_, M, C> {
    const __PROTO_NAME: &'static str = M::__PROTO_NAME;
    const __FIELD_NUMBERS: &'static [u32] = M::__FIELD_NUMBERS;
    const __JSON_KEYS: Keys = M::__JSON_KEYS;
    const __FIELD_NAMES: Names = M::__FIELD_NAMES;
    const __EXTENSION_RANGES: &'static [RangeInclusive<u32>] = M::__EXTENSION_RANGES;
    const __IS_MESSAGE_SET: bool = M::__IS_MESSAGE_SET;
    const __KEEPS_UNKNOWN: bool = M::__KEEPS_UNKNOWN;

    fn __compiled_schema() -> &'static Schema {
        M::__compiled_schema()
    }

    fn __visit_fields<'v, V: Visit<'v>>(&'v self, visitor: &mut V) -> Step {
        self.message.__visit_fields(visitor)
    }
}

impl<'a, M: Fill<'a>, C: Counts> Fill<'a> for Overwrite<'_, M, C> {
    type JsonSeen = M::JsonSeen;
    type __Counts = C;
    const __OVERWRITES: bool = true;

    #[inline(always)]
    fn __unknown_slot(&mut self) -> Option<&mut dyn UnknownSlot<'a>> {
        self.message.__unknown_slot()
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn __visit_mut<const ALL: bool, V: VisitMut<'a>>(
        &mut self,
        number: u32,
        visitor: &mut V,
    ) -> Result<(), V::Stop> {
        let first = if ALL { Ok(0) } else { M::__FIELD_NUMBERS.binary_search(&number) };
        let Ok(first) = first else { return Ok(()) };
        let places = Places::new::<M>(self.counts.as_mut(), first);
        self.message.__visit_mut::<ALL, _>(number, &mut Wrap::<V, ALL> { places, visitor })
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn __end_piece(&mut self, store: &mut Store<'a>) -> Option<u32> {
        let mut sweep = Sweep { places: Places::new::<M>(self.counts.as_mut(), 0), room: 0 };
        let Ok(()) = self.message.__visit_fields_mut(&mut sweep);
        store.note_reused(sweep.room);
        self.message.__end_piece(store)
    }
}
