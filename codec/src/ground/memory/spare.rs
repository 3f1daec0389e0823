//! Room that is filled from its start.

use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// Room at the end of a list. The first `filled` slots are initialised.
pub struct Spare<'s, T> {
    slots: &'s mut [MaybeUninit<T>],
    filled: usize,
}

impl<'s, T> Spare<'s, T> {
    #[inline(always)]
    pub fn new(slots: &'s mut [MaybeUninit<T>]) -> Self {
        Self { slots, filled: 0 }
    }

    /// Lets `fill` append to `list`, within its capacity.
    #[inline(always)]
    pub fn of_vec<R>(list: &mut Vec<T>, fill: impl FnOnce(&mut Spare<'_, T>) -> R) -> R {
        let (result, filled) = Spare::lend(list.spare_capacity_mut(), fill);
        // SAFETY: `lend` counts only the slots that were written.
        unsafe { list.set_len(list.len() + filled) };
        result
    }

    /// Runs `fill`, and says how many of the first `slots` it initialised.
    #[inline(always)]
    pub(super) fn lend<R>(
        slots: &mut [MaybeUninit<T>],
        fill: impl FnOnce(&mut Spare<'_, T>) -> R,
    ) -> (R, usize) {
        let lent = core::ptr::from_ref(slots);
        let mut spare = Spare::new(slots);
        let result = fill(&mut spare);
        assert!(core::ptr::eq(spare.slots, lent), "the room was exchanged for another");
        (result, spare.filled)
    }

    #[inline(always)]
    pub fn items(&mut self) -> &mut [T] {
        // SAFETY: by the invariant.
        unsafe { self.slots[..self.filled].assume_init_mut() }
    }

    #[inline(always)]
    pub fn clear(&mut self)
    where
        T: Copy,
    {
        self.filled = 0;
    }

    /// Panics unless there is room.
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.push_with(|| item);
    }

    /// Makes an item where it will stay. Panics unless there is room.
    #[inline(always)]
    pub fn push_with(&mut self, make: impl FnOnce() -> T) {
        self.slots[self.filled].write(make());
        self.filled += 1;
    }

    /// Appends as many items as there is room for.
    #[inline(always)]
    pub fn extend(&mut self, items: impl Iterator<Item = T>) {
        let mut count = 0;
        for (slot, item) in self.slots[self.filled..].iter_mut().zip(items) {
            slot.write(item);
            count += 1;
        }
        self.filled += count;
    }

    /// Panics unless there is room.
    #[inline(always)]
    pub fn extend_from_slice(&mut self, items: &[T])
    where
        T: Copy,
    {
        self.slots[self.filled..][..items.len()].write_copy_of_slice(items);
        self.filled += items.len();
    }

    /// Appends the first `count` of `source`, converted. Where there is room it converts them all,
    /// which takes a few vectors and no loop. Panics unless there is room for `count`.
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
        let write = |(slot, item): (&mut MaybeUninit<T>, &S)| _ = slot.write(convert(*item));
        match self.slots[self.filled..].first_chunk_mut::<N>() {
            Some(slots) => {
                slots.iter_mut().zip(source).for_each(write);
                self.filled += count;
            }
            None => self.extend_from_slice(&source.map(&convert)[..count]),
        }
    }
}
