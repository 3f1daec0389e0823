//! `&[T]` as a repeated field.

use super::reclaim;
use crate::ground::error::Step;
use crate::ground::memory::{Block, Spare};
use crate::storage::{List, ListView, Store, Tail};

/// A reopened list up to this many bytes is copied again, which is cheaper than remembering it.
const SMALL_LIST: usize = 128;

impl<T> ListView for &[T] {
    type Item = T;

    #[inline(always)]
    fn items(&self) -> &[T] {
        self
    }
}

impl<'a, T: Copy> List<'a> for &'a [T] {
    const IS_BORROWED: bool = true;

    type Tail<'l>
        = SliceTail<'l, 'a, T>
    where
        Self: 'l;

    #[inline(always)]
    fn open(&mut self, additional: usize, store: &mut Store<'a>) -> Step<Self::Tail<'_>> {
        let block = match self.is_empty() {
            true => store.spend(|lease| lease.block(additional))?,
            false => reopen(self, additional, store)?,
        };
        Ok(SliceTail { field: self, block, unsorted_runs: store.unsorted_runs })
    }

    #[inline(always)]
    fn borrow_whole(&mut self, items: &'a [T]) -> bool {
        let was_empty = self.is_empty();
        if was_empty {
            *self = items;
        }
        was_empty
    }

    #[inline(always)]
    fn open_flat(
        &mut self,
        at_least: usize,
        count: impl FnOnce() -> usize,
        store: &mut Store<'a>,
    ) -> Step<Self::Tail<'_>> {
        match self.is_empty().then(|| store.lease.rest_of_chunk(at_least)).flatten() {
            Some(block) => Ok(SliceTail { field: self, block, unsorted_runs: store.unsorted_runs }),
            None => self.open(count(), store),
        }
    }

    fn sort_maps(
        &mut self,
        store: &mut Store<'a>,
        mut sort: impl FnMut(&mut T, &mut Store<'a>) -> Step,
    ) -> Step {
        let Some(mut block) = reclaim(*self, store) else { return Ok(()) };
        let sorted = block.items().iter_mut().try_for_each(|item| sort(item, store));
        *self = block.into_items();
        sorted
    }
}

/// An open borrowing list. The field keeps its old value until the list is closed.
pub struct SliceTail<'l, 'a, T> {
    field: &'l mut &'a [T],
    pub(super) block: Block<'a, T>,
    /// `Store::unsorted_runs` when the list was opened.
    unsorted_runs: usize,
}

impl<T> SliceTail<'_, '_, T> {
    #[inline(always)]
    pub(super) fn is_reopened(&self) -> bool {
        !self.field.is_empty()
    }
}

impl<'a, T: Copy> Tail<'a> for SliceTail<'_, 'a, T> {
    type Item = T;

    #[inline(always)]
    fn spare_capacity(&self) -> usize {
        self.block.spare_capacity()
    }

    #[inline(always)]
    fn push_with(&mut self, make: impl FnOnce() -> T) -> &mut T {
        self.block.push_with(make)
    }

    #[inline(always)]
    fn fill<R>(&mut self, fill: impl FnOnce(&mut Spare<'_, T>) -> R) -> R {
        self.block.fill(fill)
    }

    #[inline(always)]
    fn grow(&mut self, additional: usize, store: &mut Store<'a>) -> Step {
        // The block is passed by value, so that it stays in registers.
        self.block = grown(self.block.take(), self.field.len(), additional, store)?;
        Ok(())
    }

    #[inline(always)]
    fn close(self, store: &mut Store<'a>) -> Step {
        *self.field = match self.is_reopened() || store.unsorted_runs != self.unsorted_runs {
            false => store.lease.finish(self.block),
            true => keep_open(self.block, self.field.len(), store)?,
        };
        Ok(())
    }
}

/// Makes a list writable for a later piece: returns a block with the field's items, and spare capacity for
/// `additional` more.
#[inline(never)]
fn reopen<'a, T: Copy>(
    field: &'a [T],
    additional: usize,
    store: &mut Store<'a>,
) -> Step<Block<'a, T>> {
    match reclaim(field, store) {
        Some(block) if block.spare_capacity() >= additional => Ok(block),
        Some(block) => grown(block, field.len(), additional, store),
        None => {
            // A small list is copied for every piece, so its copies are always charged to the budget.
            let earlier = if size_of_val(field) > SMALL_LIST { field.len() } else { 0 };
            let capacity = field.len().saturating_add(additional);
            let mut block = store.growing::<T, _>(earlier, |lease| lease.block(capacity))?;
            block.fill(|spare| spare.extend_from_slice(field));
            Ok(block)
        }
    }
}

#[inline(never)]
fn grown<'a, T: Copy>(
    block: Block<'a, T>,
    earlier: usize,
    additional: usize,
    store: &mut Store<'a>,
) -> Step<Block<'a, T>> {
    store.growing::<T, _>(earlier, |lease| lease.grow(block, additional))
}

/// Closes a list that may get another piece, or that may contain an unsorted map, and remembers its block
/// unless it is cheaper to copy again.
#[inline(never)]
fn keep_open<'a, T: Copy>(
    block: Block<'a, T>,
    earlier: usize,
    store: &mut Store<'a>,
) -> Step<&'a [T]> {
    store.charge_added::<T>(block.len() - earlier)?;
    if block.capacity() * size_of::<T>() <= SMALL_LIST && !store.has_unsorted_maps() {
        return Ok(block.into_items());
    }
    store.spend(|lease| lease.remember(block))
}
