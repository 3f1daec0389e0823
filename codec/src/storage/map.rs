//! Map fields: `BTreeMap<K, V>`, and `&[(K, V)]` sorted by key.

use super::list::SliceTail;
use super::store::Block;
use super::{Empty, List, Store, Tail};
use crate::error::Step;
use alloc::collections::{BTreeMap, btree_map};

/// Up to this many entries are sorted by insertion, which needs no scratch.
const SHORT_MAP: usize = 16;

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

    /// Starts adding entries. `room` is asked how many only if the storage wants to know.
    fn open_map(
        &mut self,
        room: impl FnOnce() -> usize,
        store: &mut Store<'a>,
    ) -> Step<Self::Entries<'_>>;

    /// Restores the order of a map that came in several runs.
    fn settle(&mut self, store: &mut Store<'a>) -> Step;
}

/// An open map.
pub trait Entries<'a> {
    type Key;
    type Value;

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
            // The first node has room for eleven entries, however few it gets.
            store.charge::<(K, V)>(9)?;
        }
        Ok(self)
    }

    #[inline]
    fn settle(&mut self, _: &mut Store<'a>) -> Step {
        Ok(())
    }
}

impl<'a, K: Ord, V: Empty> Entries<'a> for &mut BTreeMap<K, V> {
    type Key = K;
    type Value = V;

    // Out of line, so that the value is never in the frame that recurses into it.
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

impl<K, V> MapView for &[(K, V)] {
    type Key = K;
    type Value = V;

    #[inline]
    fn entries(&self) -> impl ExactSizeIterator<Item = (&K, &V)> {
        self.iter().map(|(key, value)| (key, value))
    }
}

impl<'a, K: Ord + Copy + Empty, V: Copy + Empty> Map<'a> for &'a [(K, V)] {
    type Entries<'m>
        = SliceTail<'m, 'a, (K, V)>
    where
        Self: 'm;

    #[inline]
    fn open_map(
        &mut self,
        room: impl FnOnce() -> usize,
        store: &mut Store<'a>,
    ) -> Step<Self::Entries<'_>> {
        self.open(room(), store)
    }

    fn settle(&mut self, store: &mut Store<'a>) -> Step {
        if let Some(mut block) = store.remembered(self) {
            *self = &[];
            sort(&mut block, store)?;
            *self = block.publish();
        }
        Ok(())
    }
}

impl<'a, K: Ord + Copy, V: Copy + Empty> Entries<'a> for SliceTail<'_, 'a, (K, V)> {
    type Key = K;
    type Value = V;

    #[inline]
    fn insert(&mut self, key: K, store: &mut Store<'a>) -> Step<&mut V> {
        super::child::insert_outside_frame(&mut self.next(store)?, || (key, V::__EMPTY));
        Ok(&mut self.block.last().1)
    }

    /// The first run is sorted at once. Sorting after every later one would be quadratic, so those
    /// wait for `settle`.
    #[inline]
    fn close_map(mut self, store: &mut Store<'a>) -> Step {
        if self.field.is_empty() {
            sort(&mut self.block, store)?;
            return self.close(store);
        }
        store.unsettled = true;
        *self.field = store.close_reopened(self.block, true)?;
        Ok(())
    }
}

/// Sorts by key and keeps the last entry for each. The stable sort of `alloc` would allocate.
#[inline(never)]
fn sort<'a, K: Ord + Copy, V: Copy>(block: &mut Block<'a, (K, V)>, store: &mut Store<'a>) -> Step {
    let entries = block.items();
    let Some(ordered) = entries.windows(2).position(|pair| pair[0].0 >= pair[1].0) else {
        return Ok(());
    };
    let len = match entries.len() {
        ..=SHORT_MAP => sort_short(entries, ordered + 1),
        _ => sort_long(entries, store)?,
    };
    block.truncate(len);
    Ok(())
}

/// Inserts each entry into the sorted first `len`, and returns the new length.
fn sort_short<K: Ord + Copy, V: Copy>(entries: &mut [(K, V)], sorted: usize) -> usize {
    let mut len = sorted;
    for index in sorted..entries.len() {
        let entry = entries[index];
        match entries[..len].binary_search_by(|other| other.0.cmp(&entry.0)) {
            Ok(same) => entries[same] = entry,
            Err(place) => {
                entries.copy_within(place..len, place + 1);
                entries[place] = entry;
                len += 1;
            }
        }
    }
    len
}

/// Sorts the keys with their positions, gathers the entries, and returns the new length.
fn sort_long<'a, K: Ord + Copy + 'a, V: Copy + 'a>(
    entries: &mut [(K, V)],
    store: &mut Store<'a>,
) -> Step<usize> {
    let (mut keys, mut copy) = (<&[(K, usize)]>::__EMPTY, <&[(K, V)]>::__EMPTY);
    let mut keys = keys.open(entries.len(), store)?;
    keys.fill(|spare| spare.extend(entries.iter().enumerate().map(|(at, entry)| (entry.0, at))));
    keys.block.items().sort_unstable();

    let mut copy = copy.open(entries.len(), store)?;
    copy.extend_from_slice(entries);
    let mut len = 0;
    for same_key in keys.block.items().chunk_by(|left, right| left.0 == right.0) {
        entries[len] = copy.block.items()[same_key[same_key.len() - 1].1];
        len += 1;
    }

    // The scratch is the latest thing in the arena, so it can be given back.
    copy.block.truncate(0);
    keys.block.truncate(0);
    copy.close(store)?;
    keys.close(store)?;
    Ok(len)
}
