//! `read_into`: decodes over an existing message, reusing its allocations.
//!
//! `Overwrite` wraps a message and is a table itself, so the formats read into it as into any other.
//! It goes in three steps:
//!
//! 1. Fields without presence, and those that own no memory, are cleared. Strings keep their capacity.
//! 2. The format reads. It gets every other field in a wrapper from `storage::stale`, which hands out
//!    the old values to be overwritten and counts those that are fresh.
//! 3. When the message's first piece ends, what is still stale is dropped. A later piece just merges.

mod kinds;
mod visitors;

pub use kinds::{Overwritable, Replacing};

use super::table::{Fill, Generated, Names, Table, Visit, VisitMut};
use super::upward::Schema;
use crate::ground::error::Step;
use crate::json_form::keys::Keys;
use crate::storage::Store;
use crate::storage::unknown::UnknownSink;
use core::ops::RangeInclusive;
use visitors::{Clear, FieldCounts, Sweep, Wrap};

/// Ends a read into `message`, and frees its spare capacity if that takes it over the memory limit.
///
/// Each string keeps the largest capacity that it ever needed, so input could make that add up without end.
#[inline]
pub fn limit_spare_capacity<M: Clone>(message: &mut M, store: &Store<'_>) {
    #[cold]
    #[inline(never)]
    fn shrink<M: Clone>(message: &mut M) {
        *message = message.clone();
    }
    if store.holds_too_much() {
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
        let mut clear = Clear { spare_bytes: 0 };
        let Ok(()) = message.__visit_fields_mut(&mut clear);
        let unknown_capacity = message.__unknown_sink().map_or(0, UnknownSink::recycle);
        store.add_uncharged(clear.spare_bytes + unknown_capacity);
        Self { message, counts: C::NONE }
    }
}

// SAFETY: `Generated` requires that fields go only to the visitor and are never copied. `M` promises that,
// and the wrappers around its fields copy nothing either.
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
    fn __unknown_sink(&mut self) -> Option<&mut dyn UnknownSink<'a>> {
        self.message.__unknown_sink()
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn __visit_mut<const ALL: bool, V: VisitMut<'a>>(
        &mut self,
        number: u32,
        visitor: &mut V,
    ) -> Result<(), V::Stop> {
        let first = if ALL { Ok(0) } else { M::__FIELD_NUMBERS.binary_search(&number) };
        let Ok(first) = first else { return Ok(()) };
        let field_counts = FieldCounts::new::<M>(self.counts.as_mut(), first);
        self.message.__visit_mut::<ALL, _>(number, &mut Wrap::<V, ALL> { field_counts, visitor })
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn __end_piece(&mut self, store: &mut Store<'a>) -> Option<u32> {
        let mut sweep =
            Sweep { field_counts: FieldCounts::new::<M>(self.counts.as_mut(), 0), spare_bytes: 0 };
        let Ok(()) = self.message.__visit_fields_mut(&mut sweep);
        store.add_uncharged(sweep.spare_bytes);
        self.message.__end_piece(store)
    }
}
