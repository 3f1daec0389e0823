//! A list under construction in the arena.

use super::Spare;
use core::marker::PhantomData;
use core::mem::{self, MaybeUninit};
use core::{ptr, slice};

/// Exclusive access to memory for `capacity` items, which lives for `'a`. Invariant: `start` is aligned,
/// `len <= capacity`, and the first `len` items are initialised.
///
/// It holds a raw pointer, so that appending leaves references to the earlier items valid.
pub struct Block<'a, T> {
    pub(super) start: *mut T,
    pub(super) len: usize,
    pub(super) capacity: usize,
    pub(super) arena: PhantomData<&'a mut T>,
}

impl<'a, T: Copy> Block<'a, T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// How many more items fit.
    #[inline(always)]
    pub fn spare_capacity(&self) -> usize {
        self.capacity - self.len
    }

    /// Constructs an item in place. Panics if the block is full.
    #[inline(always)]
    pub fn push_with(&mut self, make: impl FnOnce() -> T) -> &mut T {
        let (spare, len) = self.spare_and_len();
        let item = spare[0].write(make());
        *len += 1;
        item
    }

    /// Lets `fill` append items within the block's spare capacity.
    #[inline(always)]
    pub fn fill<R>(&mut self, fill: impl FnOnce(&mut Spare<'_, T>) -> R) -> R {
        let (spare, len) = self.spare_and_len();
        let (result, filled) = Spare::lend(spare, fill);
        *len += filled;
        result
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline(always)]
    pub fn items(&mut self) -> &mut [T] {
        Block::<'_, T> { arena: PhantomData, ..*self }.into_items()
    }

    #[inline(always)]
    pub fn into_items(self) -> &'a mut [T] {
        debug_assert!(self.len <= self.capacity && self.start.is_aligned());
        // SAFETY: a block's first `len` items are initialised, and it has exclusive access to them.
        unsafe { slice::from_raw_parts_mut(self.start, self.len) }
    }

    /// Moves the block out, and leaves one of capacity 0.
    #[inline(always)]
    pub fn take(&mut self) -> Self {
        let nothing = Self { start: ptr::dangling_mut(), len: 0, capacity: 0, arena: PhantomData };
        mem::replace(self, nothing)
    }

    #[inline(always)]
    fn spare_and_len(&mut self) -> (&mut [MaybeUninit<T>], &mut usize) {
        debug_assert!(self.len <= self.capacity && self.start.is_aligned());
        // SAFETY: `len..capacity` is inside the block's memory, and no reference covers it, as only the
        // first `len` items are ever lent.
        let spare = unsafe {
            slice::from_raw_parts_mut(self.start.add(self.len).cast(), self.spare_capacity())
        };
        (spare, &mut self.len)
    }
}
