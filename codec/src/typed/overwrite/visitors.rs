//! The three steps of overwriting a message, as visitors of its fields.

use crate::storage::stale::{StaleList, StaleMap, StaleSlot};
use crate::storage::{List, Map, Slot};
use crate::typed::table::{ReadEntry, ReadField, Table, VisitMut};
use alloc::vec::Vec;
use core::convert::Infallible;

type Done = Result<(), Infallible>;

/// Finds each field's count of fresh values, in visiting order.
pub(super) struct FieldCounts<'c> {
    counts: &'c mut [usize],
    first_oneof: usize,
    /// The field that is visited next.
    index: usize,
}

impl<'c> FieldCounts<'c> {
    #[inline(always)]
    pub fn new<M: Table>(counts: &'c mut [usize], index: usize) -> Self {
        Self { counts, first_oneof: M::__FIELD_NUMBERS.len(), index }
    }

    #[inline(always)]
    fn next(&mut self) -> &mut usize {
        self.index += 1;
        &mut self.counts[self.index - 1]
    }

    /// The members of a oneof share one count. A slot that `is_cleared_first` has none.
    #[inline(always)]
    fn next_slot<S: Slot>(&mut self, slot: &S) -> Option<&mut usize> {
        self.index += 1;
        let index = slot.oneof_index().map_or(self.index - 1, |oneof| self.first_oneof + oneof);
        (!is_cleared_first(slot)).then(|| &mut self.counts[index])
    }
}

/// Whether the slot is cleared before the read, because its type owns no allocation to reuse.
#[inline(always)]
fn is_cleared_first<S: Slot>(slot: &S) -> bool {
    !core::mem::needs_drop::<S::Value>() && slot.oneof_index().is_none()
}

#[inline(always)]
fn owned<'a, L: List<'a>>(list: &mut L) -> &mut Vec<L::Item> {
    list.as_vec().expect("only owning messages are overwritten")
}

/// The first step: clears the fields that get no wrapper.
pub(super) struct Clear {
    /// The capacity that the cleared fields keep, in bytes.
    pub spare_bytes: usize,
}

impl<'a> VisitMut<'a> for Clear {
    type Stop = Infallible;

    #[inline(always)]
    fn implicit<K: ReadField<'a, T>, T>(&mut self, _: u32, value: &mut T) -> Done {
        self.spare_bytes += K::clear(value);
        Ok(())
    }

    #[inline(always)]
    fn optional<K, S: Slot>(&mut self, _: u32, mut slot: S) -> Done {
        if is_cleared_first(&slot) {
            slot.unset();
        }
        Ok(())
    }

    #[inline(always)]
    fn repeated<K, L>(&mut self, _: u32, _: &mut L) -> Done {
        Ok(())
    }

    #[inline(always)]
    fn map<K, M>(&mut self, _: u32, _: &mut M) -> Done {
        Ok(())
    }
}

/// The second step: wraps each field and passes it on to a format's visitor. `FIRST` says that no earlier
/// visit in this read can have touched the field.
pub(super) struct Wrap<'w, V, const FIRST: bool> {
    pub field_counts: FieldCounts<'w>,
    pub visitor: &'w mut V,
}

impl<'a, V: VisitMut<'a>, const FIRST: bool> VisitMut<'a> for Wrap<'_, V, FIRST> {
    type Stop = V::Stop;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn implicit<K: ReadField<'a, T>, T>(
        &mut self,
        number: u32,
        value: &mut T,
    ) -> Result<(), V::Stop> {
        self.field_counts.next();
        self.visitor.implicit::<K, T>(number, value)
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn optional<K: ReadField<'a, S::Value>, S: Slot>(
        &mut self,
        number: u32,
        slot: S,
    ) -> Result<(), V::Stop> {
        match self.field_counts.next_slot(&slot) {
            Some(fresh) if FIRST || K::IS_FLAT || *fresh == 0 => {
                self.visitor.optional::<K::Replacing, _>(number, StaleSlot { slot, fresh })
            }
            _ => self.visitor.optional::<K, S>(number, slot),
        }
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn repeated<K: ReadField<'a, L::Item>, L: List<'a>>(
        &mut self,
        number: u32,
        list: &mut L,
    ) -> Result<(), V::Stop> {
        let mut list = StaleList { list: owned(list), fresh: self.field_counts.next() };
        self.visitor.repeated::<K::Replacing, _>(number, &mut list)
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn packed<K: ReadField<'a, L::Item>, L: List<'a>>(
        &mut self,
        number: u32,
        list: &mut L,
    ) -> Result<(), V::Stop> {
        let mut list = StaleList { list: owned(list), fresh: self.field_counts.next() };
        self.visitor.packed::<K::Replacing, _>(number, &mut list)
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn map<K: ReadEntry<'a, M>, M: Map<'a>>(
        &mut self,
        number: u32,
        map: &mut M,
    ) -> Result<(), V::Stop> {
        let mut map = StaleMap { map, fresh: self.field_counts.next() };
        self.visitor.map::<(K::Key, K::Value), _>(number, &mut map)
    }
}

/// The third step: drops the values that are still stale.
pub(super) struct Sweep<'c> {
    pub field_counts: FieldCounts<'c>,
    /// The spare capacity that the lists keep, in bytes.
    pub spare_bytes: usize,
}

impl<'a> VisitMut<'a> for Sweep<'_> {
    type Stop = Infallible;

    #[inline(always)]
    fn implicit<K, T>(&mut self, _: u32, _: &mut T) -> Done {
        self.field_counts.next();
        Ok(())
    }

    #[inline(always)]
    fn optional<K, S: Slot>(&mut self, _: u32, mut slot: S) -> Done {
        if self.field_counts.next_slot(&slot).is_some_and(|fresh| *fresh == 0) {
            slot.unset();
        }
        Ok(())
    }

    #[inline(always)]
    fn repeated<K, L: List<'a>>(&mut self, _: u32, list: &mut L) -> Done {
        let (list, fresh) = (owned(list), *self.field_counts.next());
        if list.len() > fresh {
            list.truncate(fresh);
        }
        self.spare_bytes += (list.capacity() - fresh) * size_of::<L::Item>();
        Ok(())
    }

    #[inline(always)]
    fn map<K, M: Map<'a>>(&mut self, _: u32, map: &mut M) -> Done {
        if *self.field_counts.next() == 0 && map.entries().len() > 0 {
            map.take_all();
        }
        Ok(())
    }
}
