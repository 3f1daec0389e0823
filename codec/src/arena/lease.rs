//! One read's share of an arena: the rest of the current chunk, cut short by the read's budget. So an
//! allocation checks both with one comparison.
//!
//! `next..end` belongs to the lease alone. Both are multiples of `ALIGN`.

use super::{ALIGN, Arena};
use core::ptr::NonNull;

pub(crate) struct Lease<'a> {
    next: NonNull<u8>,
    end: NonNull<u8>,
    /// What may be taken besides `next..end`.
    pub budget: usize,
    arena: &'a Arena,
}

impl<'a> Lease<'a> {
    #[inline(always)]
    pub fn new(arena: &'a Arena, budget: usize) -> Self {
        let (next, taken) = (arena.next.get(), arena.room().min(budget & !(ALIGN - 1)));
        // SAFETY: the chunk has that much room.
        let end = unsafe { next.add(taken) };
        arena.next.set(end);
        Self { next, end, budget: budget - taken, arena }
    }

    /// Fresh memory for `count` items, valid for `'a`. `None` if it is over the budget.
    #[inline(always)]
    pub fn allocate<T>(&mut self, count: usize) -> Option<NonNull<T>> {
        let size = block_size::<T>(count)?;
        self.reserve(size)?;
        // SAFETY: there is that much room.
        Some(unsafe { self.take(size) })
    }

    /// All the room there is, which is at least `count` items, and how many it is.
    #[inline(always)]
    pub fn allocate_rest<T>(&mut self, count: usize) -> Option<(NonNull<T>, usize)> {
        self.reserve(block_size::<T>(count)?)?;
        let count = (self.room() - padding::<T>()) / size_of::<T>().max(1);
        let size = (count * size_of::<T>()).next_multiple_of(ALIGN) + padding::<T>();
        // SAFETY: the room is a multiple of `ALIGN`, so rounding up stays within it.
        Some((unsafe { self.take(size) }, count))
    }

    /// Changes the length of a block if it is the latest one and there is room.
    ///
    /// # Safety
    /// `start` must be a block of `old` items from this lease. Items past `new` must not be used again.
    #[inline(always)]
    pub unsafe fn resize<T>(&mut self, start: NonNull<T>, old: usize, new: usize) -> bool {
        let old = (old * size_of::<T>()).next_multiple_of(ALIGN);
        let is_latest = start.addr().get() + old == self.next.addr().get();
        let Some(new) = block_size::<T>(new).filter(|new| is_latest && *new <= old + self.room())
        else {
            return false;
        };
        // SAFETY: the block ends at `next`, so it is in the current chunk, and the lease has the room.
        self.next = unsafe { start.cast::<u8>().add(new) };
        true
    }

    #[inline(always)]
    fn room(&self) -> usize {
        self.end.addr().get() - self.next.addr().get()
    }

    /// # Safety
    /// `size` must be a block size for `T`, and at most the room.
    #[inline(always)]
    unsafe fn take<T>(&mut self, size: usize) -> NonNull<T> {
        let start = self.next;
        // SAFETY: `size` bytes remain, and they include the padding.
        unsafe {
            self.next = start.add(size);
            start.add(start.addr().get().wrapping_neg() & padding::<T>()).cast()
        }
    }

    #[inline(always)]
    fn reserve(&mut self, size: usize) -> Option<()> {
        if size <= self.room() { Some(()) } else { self.renew(size) }
    }

    #[cold]
    #[inline(never)]
    fn renew(&mut self, size: usize) -> Option<()> {
        let (arena, budget) = (self.arena, self.budget + self.room());
        if size > budget {
            return None;
        }
        arena.next_chunk(size);
        *self = Self::new(arena, budget);
        Some(())
    }
}

impl Drop for Lease<'_> {
    /// Gives back the unused end, unless the arena has moved on.
    #[inline(always)]
    fn drop(&mut self) {
        if self.arena.next.get() == self.end {
            self.arena.next.set(self.next);
        }
    }
}

#[inline(always)]
const fn padding<T>() -> usize {
    align_of::<T>().saturating_sub(ALIGN)
}

#[inline(always)]
fn block_size<T>(count: usize) -> Option<usize> {
    let most = isize::MAX as usize / 2 / size_of::<T>().max(1);
    (count <= most).then(|| (count * size_of::<T>()).next_multiple_of(ALIGN) + padding::<T>())
}
