//! The part of an arena that one read allocates from: the rest of the current chunk, capped by the read's
//! memory budget. One comparison thus checks an allocation against both the chunk and the budget.
//!
//! `next..end` is in a chunk and belongs to the lease alone. Both are multiples of `ALIGN`.

use super::chunk::{Access, mark};
use super::registry::{self, Link, Node};
use super::{ALIGN, Arena, Block};
use core::marker::PhantomData;

/// A bump allocator with a budget. Each method that allocates returns `None` if that would exceed the
/// budget.
pub struct Lease<'a> {
    next: *mut u8,
    end: *mut u8,
    /// The bytes of budget that are left in addition to `next..end`.
    budget: usize,
    /// How many bytes of the arena were skipped: the ends of chunks and of blocks, and blocks that moved.
    unused: usize,
    arena: &'a Arena,
    remembered: Link<'a>,
}

impl<'a> Lease<'a> {
    #[inline(always)]
    pub fn new(arena: &'a Arena, budget: usize) -> Self {
        let (next, end) = (arena.next.get(), arena.next.get());
        let mut lease = Self { next, end, budget: 0, unused: 0, arena, remembered: None };
        lease.take_spare_capacity(budget);
        lease
    }

    /// How many more bytes may be allocated.
    #[inline]
    pub fn budget(&self) -> usize {
        self.budget + self.spare_capacity()
    }

    /// Whether a `Shared` will keep the arena, so that scratch space must not be allocated in it.
    #[inline]
    pub fn is_kept(&self) -> bool {
        self.arena.is_kept()
    }

    /// Whether a block of `size` bytes, much of which may stay unused, is small enough for this arena.
    #[inline(always)]
    pub fn affords_guess(&self, size: usize) -> bool {
        size <= self.spare_capacity() / 4 || !self.is_kept()
    }

    pub fn set_budget(&mut self, budget: usize) {
        self.return_spare_capacity();
        self.take_spare_capacity(budget);
    }

    /// Deducts `size` bytes that are allocated outside the arena from the budget.
    #[inline(always)]
    pub fn charge(&mut self, size: usize) -> Option<()> {
        match self.budget.checked_sub(size) {
            Some(rest) => self.budget = rest,
            None => self.charge_spare_capacity(size)?,
        }
        Some(())
    }

    /// A new, empty block.
    #[inline(always)]
    pub fn block<T>(&mut self, capacity: usize) -> Option<Block<'a, T>> {
        self.reserve(block_size::<T>(capacity)?)?;
        Some(self.take(capacity))
    }

    /// A new, empty block of all that is left of the current chunk, if that holds `capacity` items.
    #[inline(always)]
    pub fn rest_of_chunk<T>(&mut self, capacity: usize) -> Option<Block<'a, T>> {
        if block_size::<T>(capacity)? > self.spare_capacity() {
            return None;
        }
        // The spare capacity is a multiple of `ALIGN`, so the size still fits after it is rounded up.
        let fitting = (self.spare_capacity() - padding::<T>()).checked_div(size_of::<T>());
        Some(self.take(fitting.unwrap_or(capacity)))
    }

    /// A value that is never dropped.
    #[inline(always)]
    pub fn alloc_with<T>(&mut self, make: impl FnOnce() -> T) -> Option<&'a mut T> {
        let cell = self.block::<T>(1)?.start;
        // SAFETY: `block` just returned aligned memory for one `T`, which nothing else refers to and which
        // lives for `'a`.
        unsafe {
            cell.write(make());
            Some(&mut *cell)
        }
    }

    #[inline]
    pub fn copy_slice<T: Copy>(&mut self, items: &[T]) -> Option<&'a [T]> {
        let mut block = self.block(items.len())?;
        block.fill(|spare| spare.extend_from_slice(items));
        Some(block.into_items())
    }

    #[inline]
    pub fn copy_str(&mut self, text: &str) -> Option<&'a str> {
        // SAFETY: the bytes are a copy of a `str`.
        self.copy_slice(text.as_bytes()).map(|bytes| unsafe { str::from_utf8_unchecked(bytes) })
    }

    /// Reserves capacity for at least `additional` more items, and at least doubles the capacity.
    pub fn grow<T: Copy>(
        &mut self,
        block: Block<'a, T>,
        additional: usize,
    ) -> Option<Block<'a, T>> {
        let capacity = block.len.saturating_add(additional).max(block.capacity.saturating_mul(2));
        if self.resize(&block, capacity) {
            return Some(Block { capacity, ..block });
        }
        let moved = self.block::<T>(capacity)?;
        self.unused += block.capacity * size_of::<T>();
        // SAFETY: the first `len` items of `block` are initialised. `moved` is a new allocation, so it does
        // not overlap them, and its capacity is at least `len`.
        unsafe { moved.start.copy_from_nonoverlapping(block.start, block.len) };
        Some(Block { len: block.len, ..moved })
    }

    /// Turns a block into a slice. If it is the latest allocation, its spare capacity returns to the lease.
    #[inline(always)]
    pub fn finish<T: Copy>(&mut self, block: Block<'a, T>) -> &'a [T] {
        if !self.resize(&block, block.len) {
            self.unused += (block.capacity - block.len) * size_of::<T>();
        }
        block.into_items()
    }

    /// Turns a block into a slice, and registers it so that `reclaim` can turn the slice back into the
    /// block.
    pub fn remember<T: Copy>(&mut self, block: Block<'a, T>) -> Option<&'a [T]> {
        self.register(block.start.cast(), block.len * size_of::<T>(), block.capacity)?;
        Some(block.into_items())
    }

    /// `remember` for a value, as a block of one.
    pub fn remember_one<T>(&mut self, value: &'a mut T) -> Option<&'a T> {
        let start = core::ptr::from_mut(value);
        self.register(start.cast(), size_of::<T>(), 1)?;
        // SAFETY: `start` was just made from a reference that is valid for `'a`. The result is derived from
        // the registered pointer, so that this pointer stays valid for later writes.
        Some(unsafe { &*start })
    }

    /// The block that holds `items`, if it was passed to `remember`.
    ///
    /// # Safety
    /// For such a block, `items` must be the whole of what `remember` last returned for it, or a
    /// later value of `into_items`. No earlier reference to those items may be used once the block's
    /// `items` or `into_items` has been called. The block of `remember_one` must not grow.
    #[inline]
    pub unsafe fn reclaim<T>(&mut self, items: *const [T]) -> Option<Block<'a, T>> {
        let len = items.len();
        if len * size_of::<T>() == 0 {
            return None;
        }
        let node = registry::find(&mut self.remembered, items.addr()).as_deref()?;
        debug_assert!(len <= node.capacity);
        Some(Block { start: node.start.cast(), len, capacity: node.capacity, arena: PhantomData })
    }

    /// Whether `items` came from `remember`.
    pub fn remembers<T>(&mut self, items: &[T]) -> bool {
        registry::find(&mut self.remembered, items.as_ptr().addr()).is_some()
    }

    fn register(&mut self, start: *mut u8, size: usize, capacity: usize) -> Option<()> {
        match registry::find(&mut self.remembered, start.addr()) {
            // An empty block is not registered: it may share its address with the next block.
            _ if size == 0 => {}
            Some(node) => node.capacity = capacity,
            None => {
                let node = self.alloc_with(|| Node::new(start, capacity))?;
                *registry::find(&mut self.remembered, start.addr()) = Some(node);
            }
        }
        Some(())
    }

    /// Resizes a block in place, if it is the latest allocation and the new size fits. Returns whether it
    /// did.
    #[inline(always)]
    fn resize<T>(&mut self, block: &Block<'_, T>, capacity: usize) -> bool {
        let (start, old) = (block.start.cast::<u8>(), rounded_size::<T>(block.capacity));
        let is_latest = start.wrapping_add(old) == self.next;
        if !is_latest
            || block_size::<T>(capacity).is_none_or(|new| new > old + self.spare_capacity())
        {
            return false;
        }
        self.next = self.next.with_addr(start.addr() + rounded_size::<T>(capacity));
        mark(start, old, Access::Forbidden);
        mark(start, capacity * size_of::<T>(), Access::Allowed);
        true
    }

    #[inline(always)]
    fn spare_capacity(&self) -> usize {
        self.end.addr() - self.next.addr()
    }

    /// Allocates a block. The caller must have checked that it fits in `next..end`.
    #[inline(always)]
    fn take<T>(&mut self, capacity: usize) -> Block<'a, T> {
        let size = rounded_size::<T>(capacity) + padding::<T>();
        debug_assert!(size <= self.spare_capacity());
        let start = self.next.wrapping_add(self.next.addr().wrapping_neg() & padding::<T>());
        self.next = self.next.wrapping_add(size);
        mark(start, capacity * size_of::<T>(), Access::Allowed);
        Block { start: start.cast(), len: 0, capacity, arena: PhantomData }
    }

    #[inline(always)]
    fn reserve(&mut self, size: usize) -> Option<()> {
        if size <= self.spare_capacity() { Some(()) } else { self.renew(size) }
    }

    #[cold]
    #[inline(never)]
    fn renew(&mut self, size: usize) -> Option<()> {
        let budget = self.budget();
        (size <= budget).then(|| {
            self.unused += self.spare_capacity();
            self.arena.next_chunk(size, self.unused);
            self.take_spare_capacity(budget);
        })
    }

    #[cold]
    #[inline(never)]
    fn charge_spare_capacity(&mut self, size: usize) -> Option<()> {
        self.budget().checked_sub(size).map(|rest| self.set_budget(rest))
    }

    #[inline(always)]
    fn take_spare_capacity(&mut self, budget: usize) {
        let taken = self.arena.spare_capacity().min(budget & !(ALIGN - 1));
        self.next = self.arena.next.get();
        self.end = self.next.wrapping_add(taken);
        self.arena.next.set(self.end);
        self.budget = budget - taken;
    }

    /// Returns `next..end` to the arena. If the arena has allocated since, those bytes stay unused.
    #[inline(always)]
    fn return_spare_capacity(&mut self) {
        if self.arena.next.get() == self.end {
            self.arena.next.set(self.next);
        }
    }
}

impl Drop for Lease<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.return_spare_capacity();
    }
}

#[inline(always)]
const fn padding<T>() -> usize {
    align_of::<T>().saturating_sub(ALIGN)
}

#[inline(always)]
fn rounded_size<T>(count: usize) -> usize {
    (count * size_of::<T>()).next_multiple_of(ALIGN)
}

/// The bytes that a block of `count` items needs, or `None` if that could overflow.
#[inline(always)]
fn block_size<T>(count: usize) -> Option<usize> {
    let most = isize::MAX as usize / 2 / size_of::<T>().max(1);
    (count <= most).then(|| rounded_size::<T>(count) + padding::<T>())
}
