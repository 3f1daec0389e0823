//! The private state of one read: its memory budget, and the arena blocks it may still write to.
//!
//! A list or sub-message that the input splits into pieces is reopened for each. The first time, it
//! is copied to a block that goes into `reopened`; later pieces go into that block in place. Writable
//! pointers come only from there, never from a message's references, so whatever the read did not
//! allocate, or has finished with, is never changed.
#![allow(unsafe_code)]

use super::registry::{Registry, Remembered};
use crate::arena::{Arena, Lease};
use crate::binary::Input;
use crate::error::{Failed, Step};
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::{self, NonNull};
use core::slice;

/// A reopened list up to this many bytes is copied again, which is cheaper than remembering it.
const SMALL_LIST: usize = 128;

/// The state of a read in any format.
pub trait HasStore<'a> {
    fn store(&mut self) -> &mut Store<'a>;
}

pub struct Store<'a> {
    pub(crate) input: Input<'a>,
    /// The input again, when `Bytes` fields can share it.
    #[cfg(feature = "bytes")]
    pub(crate) shared: Option<&'a bytes::Bytes>,
    /// Whether the read failed for want of budget.
    pub(crate) exhausted: bool,
    /// Whether a reopened map may be out of order.
    pub(crate) unsettled: bool,
    lease: Lease<'a>,
    reopened: Registry<'a>,
}

impl<'a> HasStore<'a> for Store<'a> {
    fn store(&mut self) -> &mut Store<'a> {
        self
    }
}

impl<'a> Store<'a> {
    #[inline]
    pub(crate) fn new(input: &'a [u8], arena: &'a Arena, budget: usize) -> Self {
        Self {
            input: Input::new(input),
            #[cfg(feature = "bytes")]
            shared: None,
            exhausted: false,
            unsettled: false,
            lease: Lease::new(arena, budget),
            reopened: Registry { blocks: &mut [], len: 0 },
        }
    }

    /// Takes the size of `count` items on the heap from the budget.
    #[inline(always)]
    pub(crate) fn charge<T>(&mut self, count: usize) -> Step {
        let rest = self.lease.budget.checked_sub(count.saturating_mul(size_of::<T>()));
        self.lease.budget = self.granted(rest)?;
        Ok(())
    }

    #[inline(always)]
    fn granted<T>(&mut self, memory: Option<T>) -> Step<T> {
        memory.ok_or_else(|| {
            core::hint::cold_path();
            self.exhausted = true;
            Failed
        })
    }

    #[inline(always)]
    fn allocate<T>(&mut self, count: usize) -> Step<NonNull<T>> {
        let start = self.lease.allocate(count);
        self.granted(start)
    }

    #[inline(always)]
    pub(crate) fn place<T: Copy>(&mut self, make: impl FnOnce() -> T) -> Step<&'a mut T> {
        // SAFETY: the memory is fresh, aligned and lives for `'a`.
        let slot = unsafe { self.allocate::<MaybeUninit<T>>(1)?.as_mut() };
        Ok(slot.write(make()))
    }

    #[inline]
    pub(crate) fn copy_str(&mut self, text: &str) -> Step<&'a str> {
        let start = self.allocate::<MaybeUninit<u8>>(text.len())?;
        // SAFETY: the memory is fresh, lives for `'a`, and gets a copy of a `str`.
        unsafe {
            let slots = slice::from_raw_parts_mut(start.as_ptr(), text.len());
            Ok(str::from_utf8_unchecked(slots.write_copy_of_slice(text.as_bytes())))
        }
    }

    /// A new, empty block.
    #[inline(always)]
    pub(crate) fn block<T: Copy>(&mut self, capacity: usize) -> Step<Block<'a, T>> {
        Ok(Block { start: self.allocate(capacity)?, len: 0, capacity, arena: PhantomData })
    }

    /// A new, empty block of all the room at hand, and at least `capacity`.
    #[inline(always)]
    pub(crate) fn largest_block<T: Copy>(&mut self, capacity: usize) -> Step<Block<'a, T>> {
        let rest = self.lease.allocate_rest(capacity);
        let (start, capacity) = self.granted(rest)?;
        Ok(Block { start, len: 0, capacity, arena: PhantomData })
    }

    /// Makes room for `room` more items.
    #[inline(always)]
    pub(crate) fn grow<T: Copy>(&mut self, block: &mut Block<'a, T>, room: usize) -> Step {
        let capacity = block.len.saturating_add(room).max(block.capacity * 2);
        block.start = self.enlarge(block.start, block.len, block.capacity, capacity)?;
        block.capacity = capacity;
        Ok(())
    }

    #[inline(never)]
    fn enlarge<T>(
        &mut self,
        start: NonNull<T>,
        len: usize,
        old: usize,
        new: usize,
    ) -> Step<NonNull<T>> {
        // SAFETY: `start` is a block of `old` items from this arena, and `new` is no less.
        if unsafe { self.lease.resize(start, old, new) } {
            return Ok(start);
        }
        let moved = self.allocate::<T>(new)?;
        // SAFETY: `len` items are initialised at `start`, and the fresh block holds them.
        unsafe { moved.copy_from_nonoverlapping(start, len) };
        Ok(moved)
    }

    /// Gives back the unused end of a block that was never reopened, if it is the latest.
    #[inline(always)]
    pub(crate) fn trim<T: Copy>(&mut self, block: Block<'a, T>) -> &'a [T] {
        // SAFETY: the block is consumed and not remembered, so nothing uses its spare items again.
        unsafe { self.lease.resize(block.start, block.capacity, block.len) };
        block.publish()
    }

    /// A block that starts with `items` and has room for `room` more. Hand it to `close_reopened`.
    #[inline]
    pub(crate) fn reopen<T: Copy>(&mut self, items: &'a [T], room: usize) -> Step<Block<'a, T>> {
        if let Some(mut block) = self.remembered(items) {
            if block.capacity - block.len < room {
                self.grow(&mut block, room)?;
            }
            return Ok(block);
        }
        let mut block = self.block(items.len().saturating_add(room))?;
        block.spare()[..items.len()].write_copy_of_slice(items);
        block.len = items.len();
        Ok(block)
    }

    /// Publishes a block from `reopen`, and remembers it for the next piece.
    #[inline]
    pub(crate) fn close_reopened<T: Copy>(
        &mut self,
        block: Block<'a, T>,
        always: bool,
    ) -> Step<&'a [T]> {
        if always || block.capacity * size_of::<T>() > SMALL_LIST {
            self.remember(block.start.cast(), block.capacity)?;
        }
        Ok(block.publish())
    }

    /// A writable twin of a sub-message that has another piece. The caller replaces `message` with it.
    /// It may be the same memory, so no `&mut` to it can be made while `message` is an argument.
    #[cold]
    pub(crate) fn reopen_message<M: Copy>(&mut self, message: &'a M) -> Step<Twin<'a, M>> {
        let block = self.reopen(slice::from_ref(message), 0)?;
        self.remember(block.start.cast(), block.capacity)?;
        Ok(Twin(block.start, PhantomData))
    }

    /// The block that `items` was published from, if this read reopened it.
    ///
    /// The contract of `Generated` makes `items` the only reference to the block, and its whole contents. The
    /// caller replaces that reference before anything reads it again.
    #[inline]
    pub(crate) fn remembered<T: Copy>(&mut self, items: &'a [T]) -> Option<Block<'a, T>> {
        let entry = *self.reopened.find(items.as_ptr().addr())?;
        let start = NonNull::new(entry.start)?.cast();
        Some(Block { start, len: items.len(), capacity: entry.capacity, arena: PhantomData })
    }

    #[inline]
    fn remember(&mut self, start: NonNull<u8>, capacity: usize) -> Step {
        if self.reopened.len * 2 >= self.reopened.blocks.len() {
            self.grow_registry()?;
        }
        self.reopened.insert(Remembered { start: start.as_ptr(), capacity });
        Ok(())
    }

    #[cold]
    fn grow_registry(&mut self) -> Step {
        let mut blocks = self.block((self.reopened.blocks.len() * 2).max(16))?;
        blocks.spare().fill(MaybeUninit::new(Remembered { start: ptr::null_mut(), capacity: 0 }));
        blocks.len = blocks.capacity;
        let old =
            core::mem::replace(&mut self.reopened, Registry { blocks: blocks.into_mut(), len: 0 });
        for entry in old.blocks.iter().filter(|entry| !entry.start.is_null()) {
            self.reopened.insert(*entry);
        }
        Ok(())
    }
}

/// A list under construction in the arena. The first `len` of its `capacity` items are initialised.
pub struct Block<'a, T> {
    start: NonNull<T>,
    len: usize,
    capacity: usize,
    arena: PhantomData<&'a mut T>,
}

impl<'a, T: Copy> Block<'a, T> {
    #[inline(always)]
    pub(crate) fn items(&mut self) -> &mut [T] {
        // SAFETY: the items are initialised, and the block has sole use of them.
        unsafe { slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }

    /// Unlike `items`, this leaves alone the earlier items, which the field still refers to.
    #[inline(always)]
    pub(crate) fn last(&mut self) -> &mut T {
        assert!(self.len > 0);
        // SAFETY: as in `items`.
        unsafe { self.start.add(self.len - 1).as_mut() }
    }

    #[inline(always)]
    pub(crate) fn spare(&mut self) -> &mut [MaybeUninit<T>] {
        // SAFETY: the range is inside the block, and nothing else refers to it.
        unsafe {
            slice::from_raw_parts_mut(
                self.start.add(self.len).as_ptr().cast(),
                self.capacity - self.len,
            )
        }
    }

    /// # Safety
    /// The first `count` spare items must be initialised.
    #[inline(always)]
    pub(crate) unsafe fn advance(&mut self, count: usize) {
        self.len += count;
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline(always)]
    pub(crate) fn publish(self) -> &'a [T] {
        self.into_mut()
    }

    #[inline(always)]
    fn into_mut(self) -> &'a mut [T] {
        // SAFETY: as in `items`; the block is consumed and the arena lives for `'a`.
        unsafe { slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }
}

/// A block of one message.
pub(crate) struct Twin<'a, M>(NonNull<M>, PhantomData<&'a mut M>);

impl<'a, M> Twin<'a, M> {
    #[inline(always)]
    pub(crate) fn into_mut(mut self) -> &'a mut M {
        // SAFETY: as in `Block::into_mut`.
        unsafe { self.0.as_mut() }
    }
}
