//! One read's share of an arena: the rest of the current chunk, cut short by the read's budget. So an
//! allocation checks both with one comparison.
//!
//! `next..end` is in a chunk and belongs to the lease alone. Both are multiples of `ALIGN`.

use super::chunk::{Access, mark};
use super::registry::{self, Link, Node};
use super::{ALIGN, Arena, Block};
use core::marker::PhantomData;

/// Whatever allocates returns `None` if that is over the budget.
pub struct Lease<'a> {
    next: *mut u8,
    end: *mut u8,
    /// What may be taken besides `next..end`.
    budget: usize,
    arena: &'a Arena,
    remembered: Link<'a>,
}

impl<'a> Lease<'a> {
    #[inline(always)]
    pub fn new(arena: &'a Arena, budget: usize) -> Self {
        let (next, end) = (arena.next.get(), arena.next.get());
        let mut lease = Self { next, end, budget: 0, arena, remembered: None };
        lease.take_room(budget);
        lease
    }

    /// How many more bytes may be allocated.
    #[inline]
    pub fn budget(&self) -> usize {
        self.budget + self.room()
    }

    pub fn set_budget(&mut self, budget: usize) {
        self.give_room_back();
        self.take_room(budget);
    }

    /// Takes bytes that are allocated elsewhere from the budget.
    #[inline(always)]
    pub fn charge(&mut self, size: usize) -> Option<()> {
        match self.budget.checked_sub(size) {
            Some(rest) => self.budget = rest,
            None => self.charge_room(size)?,
        }
        Some(())
    }

    /// A new, empty block.
    #[inline(always)]
    pub fn block<T>(&mut self, capacity: usize) -> Option<Block<'a, T>> {
        self.reserve(block_size::<T>(capacity)?)?;
        Some(self.take(capacity))
    }

    /// A new, empty block of all the room at hand, and at least `capacity`.
    #[inline(always)]
    pub fn largest_block<T>(&mut self, capacity: usize) -> Option<Block<'a, T>> {
        self.reserve(block_size::<T>(capacity)?)?;
        // The room is a multiple of `ALIGN`, so rounding this size up stays within it.
        let fitting = (self.room() - padding::<T>()).checked_div(size_of::<T>());
        Some(self.take(fitting.unwrap_or(capacity)))
    }

    /// A value that is never dropped.
    #[inline(always)]
    pub fn place<T>(&mut self, make: impl FnOnce() -> T) -> Option<&'a mut T> {
        let slot = self.block::<T>(1)?.start;
        // SAFETY: the memory is fresh, aligned and lives for `'a`.
        unsafe {
            slot.write(make());
            Some(&mut *slot)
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

    /// Makes room for `room` more items, and at least doubles the capacity.
    pub fn grow<T: Copy>(&mut self, block: Block<'a, T>, room: usize) -> Option<Block<'a, T>> {
        let capacity = block.len.saturating_add(room).max(block.capacity.saturating_mul(2));
        if self.resize(&block, capacity) {
            return Some(Block { capacity, ..block });
        }
        let moved = self.block::<T>(capacity)?;
        // SAFETY: the items are initialised, and the fresh block holds them.
        unsafe { moved.start.copy_from_nonoverlapping(block.start, block.len) };
        Some(Block { len: block.len, ..moved })
    }

    /// The items of a block. If it is the latest, its unused end is given back.
    #[inline(always)]
    pub fn finish<T: Copy>(&mut self, block: Block<'a, T>) -> &'a [T] {
        self.resize(&block, block.len);
        block.into_items()
    }

    /// The items of a block, which `reclaim` can turn into the block again.
    pub fn remember<T: Copy>(&mut self, block: Block<'a, T>) -> Option<&'a [T]> {
        self.register(block.start.cast(), block.len * size_of::<T>(), block.capacity)?;
        Some(block.into_items())
    }

    /// `remember` for a value, as a block of one.
    pub fn remember_one<T>(&mut self, value: &'a mut T) -> Option<&'a T> {
        let start = core::ptr::from_mut(value);
        self.register(start.cast(), size_of::<T>(), 1)?;
        // SAFETY: it was just made from a reference. The result must come from the pointer that is kept.
        Some(unsafe { &*start })
    }

    /// The block that `items` came from, if that was through `remember`.
    ///
    /// # Safety
    /// If it was, `items` must be the whole of what `remember` last returned for that block, or a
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

    fn register(&mut self, start: *mut u8, size: usize, capacity: usize) -> Option<()> {
        match registry::find(&mut self.remembered, start.addr()) {
            // What has no size may share its address with the next block.
            _ if size == 0 => {}
            Some(node) => node.capacity = capacity,
            None => {
                let node = self.place(|| Node::new(start, capacity))?;
                *registry::find(&mut self.remembered, start.addr()) = Some(node);
            }
        }
        Some(())
    }

    /// Moves the end of a block if it is the latest one and there is room.
    #[inline(always)]
    fn resize<T>(&mut self, block: &Block<'_, T>, capacity: usize) -> bool {
        let (start, old) = (block.start.cast::<u8>(), rounded_size::<T>(block.capacity));
        let is_latest = start.wrapping_add(old) == self.next;
        if !is_latest || block_size::<T>(capacity).is_none_or(|new| new > old + self.room()) {
            return false;
        }
        self.next = self.next.with_addr(start.addr() + rounded_size::<T>(capacity));
        mark(start, old, Access::Forbidden);
        mark(start, capacity * size_of::<T>(), Access::Allowed);
        true
    }

    #[inline(always)]
    fn room(&self) -> usize {
        self.end.addr() - self.next.addr()
    }

    /// The room must have been reserved.
    #[inline(always)]
    fn take<T>(&mut self, capacity: usize) -> Block<'a, T> {
        let size = rounded_size::<T>(capacity) + padding::<T>();
        debug_assert!(size <= self.room());
        let start = self.next.wrapping_add(self.next.addr().wrapping_neg() & padding::<T>());
        self.next = self.next.wrapping_add(size);
        mark(start, capacity * size_of::<T>(), Access::Allowed);
        Block { start: start.cast(), len: 0, capacity, arena: PhantomData }
    }

    #[inline(always)]
    fn reserve(&mut self, size: usize) -> Option<()> {
        if size <= self.room() { Some(()) } else { self.renew(size) }
    }

    #[cold]
    #[inline(never)]
    fn renew(&mut self, size: usize) -> Option<()> {
        let budget = self.budget();
        (size <= budget).then(|| {
            self.arena.next_chunk(size);
            self.take_room(budget);
        })
    }

    #[cold]
    #[inline(never)]
    fn charge_room(&mut self, size: usize) -> Option<()> {
        self.budget().checked_sub(size).map(|rest| self.set_budget(rest))
    }

    #[inline(always)]
    fn take_room(&mut self, budget: usize) {
        let taken = self.arena.room().min(budget & !(ALIGN - 1));
        self.next = self.arena.next.get();
        self.end = self.next.wrapping_add(taken);
        self.arena.next.set(self.end);
        self.budget = budget - taken;
    }

    /// The room is lost if the arena has moved on.
    #[inline(always)]
    fn give_room_back(&mut self) {
        if self.arena.next.get() == self.end {
            self.arena.next.set(self.next);
        }
    }
}

impl Drop for Lease<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.give_room_back();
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

/// The room that a block needs, unless that could overflow.
#[inline(always)]
fn block_size<T>(count: usize) -> Option<usize> {
    let most = isize::MAX as usize / 2 / size_of::<T>().max(1);
    (count <= most).then(|| rounded_size::<T>(count) + padding::<T>())
}
