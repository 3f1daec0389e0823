//! `&[(K, V)]`, sorted by key, as a map field.

use super::list::SliceTail;
use super::reclaim;
use crate::ground::error::Step;
use crate::ground::memory::{Arena, Block, Lease};
use crate::storage::holder::outside_frame;
use crate::storage::{
    Empty, Entries, List, Map, MapKey, MapView, SHORT_MAP, Store, Tail, sort_distinct,
};

impl<K, V> MapView for &[(K, V)] {
    type Key = K;
    type Value = V;

    #[inline]
    fn entries(&self) -> impl ExactSizeIterator<Item = (&K, &V)> {
        self.iter().map(|(key, value)| (key, value))
    }
}

impl<'a, K: MapKey + Empty, V: Copy + Empty> Map<'a> for &'a [(K, V)] {
    type Entries<'m>
        = SliceTail<'m, 'a, (K, V)>
    where
        Self: 'm;

    #[inline]
    fn open_map(
        &mut self,
        additional: impl FnOnce() -> usize,
        store: &mut Store<'a>,
    ) -> Step<Self::Entries<'_>> {
        self.open(additional(), store)
    }

    fn sort_maps(
        &mut self,
        store: &mut Store<'a>,
        mut sort: impl FnMut(&mut V, &mut Store<'a>) -> Step,
    ) -> Step {
        let Some(mut block) = reclaim(*self, store) else { return Ok(()) };
        let sorted = sort_entries(&mut block, store)
            .and_then(|()| block.items().iter_mut().try_for_each(|(_, value)| sort(value, store)));
        *self = block.into_items();
        sorted
    }
}

impl<'a, K: MapKey + Empty, V: Copy + Empty> Entries<'a> for SliceTail<'_, 'a, (K, V)> {
    type Key = K;
    type Value = V;

    #[inline]
    fn insert(&mut self, key: K, store: &mut Store<'a>) -> Step<&mut V> {
        self.next(store)?;
        let block = &mut self.block;
        Ok(&mut outside_frame::<V, _>(move || { block }.push_with(|| (key, V::__EMPTY))).1)
    }

    /// The first run is sorted at once. Sorting after every later one would be quadratic, so those
    /// wait for the end of the read.
    #[inline]
    fn close_map(mut self, store: &mut Store<'a>) -> Step {
        match self.is_reopened() {
            true => store.unsorted_runs += 1,
            false => sort_entries(&mut self.block, store)?,
        }
        self.close(store)
    }
}

/// Sorts by key and keeps the last entry for each. The stable sort of `alloc` would allocate.
#[inline(never)]
fn sort_entries<'a, K: MapKey, V: Copy>(
    block: &mut Block<'a, (K, V)>,
    store: &mut Store<'a>,
) -> Step {
    let entries = block.items();
    let compare = |left: &(K, V), right: &(K, V)| left.0.compare(right.0);
    let is_sorted = match entries.len() {
        ..=SHORT_MAP => sort_distinct(entries, compare),
        _ => entries.is_sorted_by(|left, right| compare(left, right).is_lt()),
    };
    if is_sorted {
        return Ok(());
    }
    // A merge sorts the earlier entries too.
    let len =
        store.growing::<((K, usize), (K, V)), _>(entries.len(), |lease| match lease.is_kept() {
            true => sort_and_deduplicate(entries, &mut Lease::new(&Arena::new(), lease.budget())),
            false => sort_and_deduplicate(entries, lease),
        })?;
    block.truncate(len);
    Ok(())
}

/// Sorts the keys with their positions, gathers the entries, and returns the new length. `lease` is
/// only for scratch space.
fn sort_and_deduplicate<'a, K: Ord + Copy + 'a, V: Copy + 'a>(
    entries: &mut [(K, V)],
    lease: &mut Lease<'a>,
) -> Option<usize> {
    let mut keys = lease.block::<(K, usize)>(entries.len())?;
    keys.fill(|spare| spare.extend(entries.iter().enumerate().map(|(at, entry)| (entry.0, at))));
    keys.items().sort_unstable();

    let mut copy = lease.block(entries.len())?;
    copy.fill(|spare| spare.extend_from_slice(entries));
    let mut len = 0;
    for same_key in keys.items().chunk_by(|left, right| left.0 == right.0) {
        entries[len] = copy.items()[same_key[same_key.len() - 1].1];
        len += 1;
    }

    // The scratch is the latest thing in the arena, so it can be given back.
    copy.truncate(0);
    keys.truncate(0);
    lease.finish(copy);
    lease.finish(keys);
    Some(len)
}
