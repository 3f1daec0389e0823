//! The traits for the storage of a map field, and their impls for `BTreeMap<K, V>`.

use super::{Empty, Store};
use crate::ground::error::Step;
use alloc::collections::{BTreeMap, btree_map};

/// A map field, as a write sees it.
pub trait MapView {
    type Key;
    type Value;

    fn entries(&self) -> impl ExactSizeIterator<Item = (&Self::Key, &Self::Value)>;
}

/// A map field, as a read fills it. The last entry for a key wins.
pub trait Map<'a>: MapView<Key: Empty, Value: Empty> {
    type Entries<'m>: Entries<'a, Key = Self::Key, Value = Self::Value>
    where
        Self: 'm;

    /// Starts adding entries. `additional` counts the entries to come, and is called only if the
    /// map reserves capacity.
    fn open_map(
        &mut self,
        additional: impl FnOnce() -> usize,
        store: &mut Store<'a>,
    ) -> Step<Self::Entries<'_>>;

    /// If this is an owning map, moves its entries to a new map and returns that.
    #[inline(always)]
    fn take_all(&mut self) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }

    /// Takes an entry out of an owning map.
    #[inline(always)]
    fn pop(&mut self) -> Option<(Self::Key, Self::Value)> {
        None
    }

    /// Sorts a map that came in several runs, and runs `sort` on each value that may hold an unsorted
    /// map.
    #[inline(always)]
    fn sort_maps(
        &mut self,
        _: &mut Store<'a>,
        _sort: impl FnMut(&mut Self::Value, &mut Store<'a>) -> Step,
    ) -> Step {
        Ok(())
    }
}

/// A map that a read is adding entries to.
pub trait Entries<'a> {
    type Key: Empty;
    type Value;

    /// An empty key, for the next entry to be read into.
    #[inline(always)]
    fn new_key(&mut self, _: &mut Store<'a>) -> Self::Key {
        Self::Key::__EMPTY
    }

    /// Gives `key` an empty value, to be filled in place.
    fn insert(&mut self, key: Self::Key, store: &mut Store<'a>) -> Step<&mut Self::Value>;

    fn close_map(self, store: &mut Store<'a>) -> Step;
}

impl<K, V> MapView for BTreeMap<K, V> {
    type Key = K;
    type Value = V;

    #[inline]
    fn entries(&self) -> impl ExactSizeIterator<Item = (&K, &V)> {
        self.iter()
    }
}

impl<'a, K: Ord + Empty, V: Empty> Map<'a> for BTreeMap<K, V> {
    type Entries<'m>
        = &'m mut Self
    where
        Self: 'm;

    #[inline]
    fn open_map(&mut self, _: impl FnOnce() -> usize, store: &mut Store<'a>) -> Step<&mut Self> {
        if self.is_empty() {
            // A `BTreeMap`'s first node has capacity for eleven entries, however few it gets. `insert`
            // charges for two, so this charges for the other nine.
            store.charge::<(K, V)>(9)?;
        }
        Ok(self)
    }

    #[inline]
    fn take_all(&mut self) -> Option<Self> {
        Some(core::mem::take(self))
    }

    #[inline]
    fn pop(&mut self) -> Option<(K, V)> {
        self.pop_last()
    }
}

impl<'a, K: Ord + Empty, V: Empty> Entries<'a> for &mut BTreeMap<K, V> {
    type Key = K;
    type Value = V;

    // Not inlined, so that the temporary `V` does not enlarge the stack frame of the recursive caller.
    #[inline(never)]
    fn insert(&mut self, key: K, store: &mut Store<'a>) -> Step<&mut V> {
        match self.entry(key) {
            btree_map::Entry::Vacant(entry) => {
                // Nodes may be half empty.
                store.charge::<(K, V)>(2)?;
                Ok(entry.insert(V::__EMPTY))
            }
            btree_map::Entry::Occupied(entry) => {
                let value = entry.into_mut();
                *value = V::__EMPTY;
                Ok(value)
            }
        }
    }

    #[inline]
    fn close_map(self, _: &mut Store<'a>) -> Step {
        Ok(())
    }
}
