//! Fields that still hold an earlier message's values, which a read overwrites where they are.
//!
//! Each wrapper here implements a field's storage trait, so the formats read into it as into any other
//! field. It carries a count of the *fresh* values: those that this read has decoded. The other values are
//! *stale*, and `typed::overwrite` drops them when the message ends.
//!
//! The wrappers charge the memory budget no more than a read into an empty message would. The store counts
//! spare capacity separately, so that capacity from earlier reads never makes a read fail.

use super::list::push_in_place;
use super::{Empty, Entries, List, ListView, Map, MapView, Slot, Store, Tail};
use crate::ground::error::Step;
use crate::ground::memory::Spare;
use alloc::vec::Vec;
use core::mem;

/// A field with presence, or a member of a oneof, whose value is stale unless `fresh` is set.
pub struct StaleSlot<'f, S> {
    pub slot: S,
    pub fresh: &'f mut usize,
}

impl<S: Slot> Slot for StaleSlot<'_, S> {
    type Value = S::Value;

    #[inline(always)]
    fn existing(&mut self) -> Option<&mut S::Value> {
        *self.fresh = 1;
        self.slot.existing()
    }

    #[inline(always)]
    fn set(&mut self, value: S::Value) {
        *self.fresh = 1;
        self.slot.set(value);
    }

    #[inline(always)]
    fn insert_with(&mut self, make: impl FnOnce() -> S::Value) -> &mut S::Value {
        *self.fresh = 1;
        self.slot.insert_with(make)
    }

    #[inline(always)]
    fn is_taken_oneof(&self) -> bool {
        self.slot.is_taken_oneof() && *self.fresh > 0
    }
}

/// A list whose items after the first `fresh` are stale.
pub struct StaleList<'f, T> {
    pub list: &'f mut Vec<T>,
    pub fresh: &'f mut usize,
}

impl<T> ListView for StaleList<'_, T> {
    type Item = T;

    fn items(&self) -> &[T] {
        &self.list[..*self.fresh]
    }
}

impl<'a, T> List<'a> for StaleList<'_, T> {
    type Tail<'l>
        = StaleTail<'l, T>
    where
        Self: 'l;

    #[inline(always)]
    fn open(&mut self, additional: usize, store: &mut Store<'a>) -> Step<StaleTail<'_, T>> {
        let len = *self.fresh;
        if !mem::needs_drop::<T>() {
            // Such items own no allocation to reuse.
            self.list.truncate(len);
        }
        let mut tail = StaleTail { list: self.list, fresh: self.fresh, len, capacity: len };
        tail.reserve(additional, store)?;
        Ok(tail)
    }
}

pub struct StaleTail<'l, T> {
    list: &'l mut Vec<T>,
    fresh: &'l mut usize,
    /// How many items are fresh. `close` writes it to `fresh`.
    len: usize,
    /// How many items have been charged to the budget. The list's real capacity is at least this.
    capacity: usize,
}

impl<T> StaleTail<'_, T> {
    #[inline(always)]
    fn reserve(&mut self, more: usize, store: &mut Store<'_>) -> Step {
        store.charge::<T>(more)?;
        self.capacity += more;
        if self.capacity > self.list.capacity() {
            match self.list.len() {
                // `reserve` would copy the old allocation, which holds no items.
                0 => *self.list = Vec::with_capacity(self.capacity.max(2 * self.list.capacity())),
                len => self.list.reserve(self.capacity - len),
            }
        }
        Ok(())
    }
}

impl<'a, T> Tail<'a> for StaleTail<'_, T> {
    type Item = T;

    #[inline(always)]
    fn spare_capacity(&self) -> usize {
        self.capacity.saturating_sub(self.len)
    }

    #[inline(always)]
    fn take_stale(&mut self) -> Option<&mut T> {
        let item = self.list.get_mut(self.len)?;
        self.len += 1;
        Some(item)
    }

    #[inline(always)]
    fn push_with(&mut self, make: impl FnOnce() -> T) -> &mut T {
        self.list.truncate(self.len);
        self.len += 1;
        push_in_place(self.list, make)
    }

    #[inline(always)]
    fn fill<R>(&mut self, fill: impl FnOnce(&mut Spare<'_, T>) -> R) -> R {
        self.list.truncate(self.len);
        let result = Spare::of_vec(self.list, fill);
        self.len = self.list.len();
        result
    }

    #[inline(always)]
    fn grow(&mut self, additional: usize, store: &mut Store<'a>) -> Step {
        self.reserve(additional.max(self.len - *self.fresh), store)
    }

    #[inline(always)]
    fn close(self, store: &mut Store<'a>) -> Step {
        // When the message ends, all spare capacity is added to the uncharged count. This part has been
        // charged already, so subtract it now.
        store.remove_uncharged(self.spare_capacity() * size_of::<T>());
        *self.fresh = self.len;
        Ok(())
    }
}

/// A map whose entries are all stale unless `fresh` is set.
pub struct StaleMap<'f, M> {
    pub map: &'f mut M,
    pub fresh: &'f mut usize,
}

impl<M: MapView> MapView for StaleMap<'_, M> {
    type Key = M::Key;
    type Value = M::Value;

    fn entries(&self) -> impl ExactSizeIterator<Item = (&M::Key, &M::Value)> {
        self.map.entries()
    }
}

impl<'a, M: Map<'a>> Map<'a> for StaleMap<'_, M> {
    type Entries<'m>
        = StaleEntries<'a, 'm, M>
    where
        Self: 'm;

    #[inline]
    fn open_map(
        &mut self,
        additional: impl FnOnce() -> usize,
        store: &mut Store<'a>,
    ) -> Step<Self::Entries<'_>> {
        let stale = if mem::replace(self.fresh, 1) == 0 { self.map.take_all() } else { None };
        Ok(StaleEntries { entries: self.map.open_map(additional, store)?, stale, value: None })
    }
}

/// An open map that reuses the allocations of stale entries for new keys and values.
pub struct StaleEntries<'a, 'm, M: Map<'a> + 'm> {
    entries: M::Entries<'m>,
    stale: Option<M>,
    /// The cleared value of the stale entry whose key `new_key` returned last.
    value: Option<M::Value>,
}

impl<'a, M: Map<'a>> Entries<'a> for StaleEntries<'a, '_, M> {
    type Key = M::Key;
    type Value = M::Value;

    #[inline]
    fn new_key(&mut self, store: &mut Store<'a>) -> M::Key {
        let Some((mut key, mut value)) = self.stale.as_mut().and_then(M::pop) else {
            return M::Key::__EMPTY;
        };
        store.add_uncharged(key.__clear() + value.__clear());
        self.value = Some(value);
        key
    }

    #[inline]
    fn insert(&mut self, key: M::Key, store: &mut Store<'a>) -> Step<&mut M::Value> {
        let stored = self.entries.insert(key, store)?;
        if let Some(value) = self.value.take() {
            *stored = value;
        }
        Ok(stored)
    }

    #[inline]
    fn close_map(self, store: &mut Store<'a>) -> Step {
        self.entries.close_map(store)
    }
}
