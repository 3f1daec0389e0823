//! Spare capacity that is filled from its start.

use alloc::vec::Vec;
use core::mem::MaybeUninit;
use rs_hpp_json_core::raw::compat;

/// The spare capacity of a list. Invariant: the first `filled` cells are initialised.
pub struct Spare<'s, T> {
    cells: &'s mut [MaybeUninit<T>],
    filled: usize,
}

impl<'s, T> Spare<'s, T> {
    #[inline(always)]
    pub fn new(cells: &'s mut [MaybeUninit<T>]) -> Self {
        Self { cells, filled: 0 }
    }

    /// Lets `fill` append to `list`, within its capacity.
    #[inline(always)]
    pub fn of_vec<R>(list: &mut Vec<T>, fill: impl FnOnce(&mut Spare<'_, T>) -> R) -> R {
        let (result, filled) = Spare::lend(list.spare_capacity_mut(), fill);
        // SAFETY: `lend` counts only the cells that were written.
        unsafe { list.set_len(list.len() + filled) };
        result
    }

    /// Runs `fill`, and says how many of the first `cells` it initialised.
    #[inline(always)]
    pub(super) fn lend<R>(
        cells: &mut [MaybeUninit<T>],
        fill: impl FnOnce(&mut Spare<'_, T>) -> R,
    ) -> (R, usize) {
        let lent = core::ptr::from_ref(cells);
        let mut spare = Spare::new(cells);
        let result = fill(&mut spare);
        assert!(core::ptr::eq(spare.cells, lent), "the room was exchanged for another");
        (result, spare.filled)
    }

    #[inline(always)]
    pub fn items(&mut self) -> &mut [T] {
        let filled = core::ptr::from_mut(&mut self.cells[..self.filled]);
        // SAFETY: `filled` counts only cells that were written, and `MaybeUninit<T>` has the layout of `T`.
        unsafe { &mut *(filled as *mut [T]) }
    }

    #[inline(always)]
    pub fn clear(&mut self)
    where
        T: Copy,
    {
        self.filled = 0;
    }

    /// Panics if no capacity is left.
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.push_with(|| item);
    }

    /// Constructs an item in place. Panics if no capacity is left.
    #[inline(always)]
    pub fn push_with(&mut self, make: impl FnOnce() -> T) {
        self.cells[self.filled].write(make());
        self.filled += 1;
    }

    /// Appends as many items as fit.
    #[inline(always)]
    pub fn extend(&mut self, items: impl Iterator<Item = T>) {
        let mut count = 0;
        for (cell, item) in self.cells[self.filled..].iter_mut().zip(items) {
            cell.write(item);
            count += 1;
        }
        self.filled += count;
    }

    /// Panics if the items do not fit.
    #[inline(always)]
    pub fn extend_from_slice(&mut self, items: &[T])
    where
        T: Copy,
    {
        compat::write_copy_of_slice(&mut self.cells[self.filled..][..items.len()], items);
        self.filled += items.len();
    }

    /// Appends the first `count` of `source`, converted. If all `N` fit it converts them all, which takes a
    /// few vector instructions and no loop. Panics if `count` items do not fit.
    #[inline(always)]
    pub fn extend_prefix<S: Copy, const N: usize>(
        &mut self,
        source: &[S; N],
        count: usize,
        convert: impl Fn(S) -> T,
    ) where
        T: Copy,
    {
        let count = count.min(N);
        let write = |(cell, item): (&mut MaybeUninit<T>, &S)| _ = cell.write(convert(*item));
        match self.cells[self.filled..].first_chunk_mut::<N>() {
            Some(cells) => {
                cells.iter_mut().zip(source).for_each(write);
                self.filled += count;
            }
            None => self.extend_from_slice(&source.map(&convert)[..count]),
        }
    }
}
