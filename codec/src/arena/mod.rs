//! A bump allocator for the parts of borrowing messages that the input cannot lend.
//!
//! `next..end` is the unused rest of the current chunk, and both are multiples of `ALIGN`. Memory is
//! handed out once between resets, and only to `Copy` types, so nothing needs dropping.
#![allow(unsafe_code)]

mod lease;

pub(crate) use lease::Lease;

use crate::table::Convert;
use crate::{BorrowingMessage, OwningMessage};
use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use alloc::{string::String, vec::Vec};
use core::cell::{Cell, RefCell};
use core::mem::MaybeUninit;
use core::ptr::NonNull;
use core::{fmt, slice};

const ALIGN: usize = 8;
const FIRST_CHUNK: usize = 2048;
const NO_CHUNK: NonNull<u8> = NonNull::without_provenance(core::num::NonZero::new(ALIGN).unwrap());

/// Memory for borrowing messages: their lists, sub-messages and unescaped strings.
///
/// Everything in it is freed at once. To read many messages, [`reset`](Self::reset) one arena
/// between them: once it is warm, reading allocates nothing.
pub struct Arena {
    next: Cell<NonNull<u8>>,
    end: Cell<NonNull<u8>>,
    chunks: RefCell<Vec<Chunk>>,
    /// How many chunks have been started since the last reset.
    started: Cell<usize>,
    /// Lent to each read of JSON, to unescape strings in.
    scratch: Cell<String>,
}

// SAFETY: the pointers lead only into the chunks, which the arena owns. It cannot move while
// anything in them is borrowed.
unsafe impl Send for Arena {}

// A panic leaves the arena usable: it only ever loses some room.
impl core::panic::RefUnwindSafe for Arena {}

impl Arena {
    /// An empty arena. It allocates on first use.
    pub const fn new() -> Self {
        Self {
            next: Cell::new(NO_CHUNK),
            end: Cell::new(NO_CHUNK),
            chunks: RefCell::new(Vec::new()),
            started: Cell::new(0),
            scratch: Cell::new(String::new()),
        }
    }

    /// Forgets the contents and keeps the memory.
    #[inline]
    pub fn reset(&mut self) {
        match self.chunks.get_mut().first().map(Chunk::room) {
            Some(room) => self.start(0, room),
            None => self.started.set(0),
        }
    }

    /// Moves a value in, such as a sub-message.
    #[inline]
    pub fn alloc<T: Copy>(&self, value: T) -> &T {
        self.slots(1)[0].write(value)
    }

    /// Copies a list, a map or bytes in.
    #[inline]
    pub fn alloc_slice<T: Copy>(&self, items: &[T]) -> &[T] {
        self.slots(items.len()).write_copy_of_slice(items)
    }

    /// Copies a string in.
    #[inline]
    pub fn alloc_str(&self, text: &str) -> &str {
        // SAFETY: the bytes are a copy of a `str`.
        unsafe { str::from_utf8_unchecked(self.alloc_slice(text.as_bytes())) }
    }

    /// Collects a list or a map. The iterator may use the arena too.
    pub fn alloc_iter<T: Copy>(&self, items: impl IntoIterator<Item = T>) -> &[T] {
        let items = items.into_iter();
        let mut slots = self.slots(items.size_hint().0);
        let mut len = 0;
        for item in items {
            if len == slots.len() {
                let grown = self.slots(len.saturating_mul(2).max(4));
                grown[..len].copy_from_slice(slots);
                slots = grown;
            }
            slots[len].write(item);
            len += 1;
        }
        // SAFETY: the loop wrote the first `len` slots.
        unsafe { slots[..len].assume_init_ref() }
    }

    /// The borrowing twin of an owning message, for schemas generated in both modes. Strings, bytes
    /// and lists of numbers are borrowed, not copied. `From` converts the other way.
    pub fn view<'a, M>(&'a self, message: &'a M) -> M::Borrowed
    where
        M: OwningMessage + Convert<'a, Borrowed: BorrowingMessage<'a>>,
    {
        message.lend(self)
    }

    #[inline]
    #[expect(clippy::mut_from_ref, reason = "each call returns fresh memory")]
    fn slots<T>(&self, count: usize) -> &mut [MaybeUninit<T>] {
        let Some(start) = Lease::new(self, usize::MAX).allocate::<T>(count) else {
            panic!("capacity overflow")
        };
        // SAFETY: the memory is fresh, aligned, holds `count` items and lives as long as the borrow.
        unsafe { slice::from_raw_parts_mut(start.as_ptr().cast(), count) }
    }

    #[inline]
    pub(crate) fn swap_scratch(&self, scratch: &mut String) {
        self.scratch.swap(Cell::from_mut(scratch));
    }

    #[inline(always)]
    fn room(&self) -> usize {
        self.end.get().addr().get() - self.next.get().addr().get()
    }

    /// Moves on to a chunk with room for `size`. Kept chunks are reused in the order they were made,
    /// so a repeated read finds each one again.
    #[cold]
    fn next_chunk(&self, size: usize) {
        let mut chunks = self.chunks.borrow_mut();
        let index = self.started.get();
        let needed = size + ALIGN;
        match chunks[index..].iter().position(|chunk| chunk.layout.size() >= needed) {
            Some(kept) => chunks.swap(index, index + kept),
            None => {
                let held: usize = chunks[..index].iter().map(|chunk| chunk.layout.size()).sum();
                // Spare chunks are all too small; keeping them would let the arena grow for ever.
                chunks.truncate(index);
                chunks.push(Chunk::new(needed.max(held / 2).max(FIRST_CHUNK)));
            }
        }
        self.start(index, chunks[index].room());
    }

    #[inline]
    fn start(&self, index: usize, (next, end): (NonNull<u8>, NonNull<u8>)) {
        self.next.set(next);
        self.end.set(end);
        self.started.set(index + 1);
    }
}

impl Default for Arena {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Arena {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let held: usize = self.chunks.borrow().iter().map(|chunk| chunk.layout.size()).sum();
        f.debug_struct("Arena").field("bytes", &held).finish()
    }
}

struct Chunk {
    start: NonNull<u8>,
    layout: Layout,
}

impl Chunk {
    fn new(size: usize) -> Self {
        let Ok(layout) = Layout::from_size_align(size.next_multiple_of(ALIGN), ALIGN) else {
            panic!("capacity overflow")
        };
        // SAFETY: the size is at least `FIRST_CHUNK`, so not zero.
        let start = NonNull::new(unsafe { alloc(layout) });
        Self { start: start.unwrap_or_else(|| handle_alloc_error(layout)), layout }
    }

    /// The first word stays unused, so that a block at the end of a neighbouring chunk is never
    /// taken for the latest one.
    #[inline]
    fn room(&self) -> (NonNull<u8>, NonNull<u8>) {
        // SAFETY: both offsets are within the allocation or at its end.
        unsafe { (self.start.add(ALIGN), self.start.add(self.layout.size())) }
    }
}

impl Drop for Chunk {
    fn drop(&mut self) {
        // SAFETY: `new` allocated this pointer with this layout.
        unsafe { dealloc(self.start.as_ptr(), self.layout) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_survive_new_chunks() {
        let arena = Arena::new();
        let lists: Vec<&[usize]> = (0..300).map(|len| arena.alloc_iter(0..len)).collect();
        for (len, list) in lists.iter().enumerate() {
            assert!(list.iter().copied().eq(0..len));
        }
    }

    #[test]
    fn an_iterator_of_unknown_length_may_allocate() {
        let arena = Arena::new();
        let odd = arena.alloc_iter((0..1000).filter(|n| n % 2 == 1).map(|n| arena.alloc(n)));
        assert!(odd.iter().map(|n| **n).eq((1..1000).step_by(2)));
    }

    #[test]
    fn any_alignment_is_honoured() {
        #[derive(Clone, Copy)]
        #[repr(align(64))]
        struct Line(u8);
        let arena = Arena::new();
        for byte in 0..200 {
            assert_eq!(arena.alloc_str("abc"), "abc");
            let line = arena.alloc(Line(byte));
            assert_eq!((core::ptr::from_ref(line).addr() % 64, line.0), (0, byte));
        }
    }

    #[test]
    fn reset_reuses_the_same_memory() {
        let mut arena = Arena::new();
        let fill = |arena: &Arena| -> Vec<usize> {
            (0..50).map(|n| arena.alloc_iter(0..n * 100).as_ptr().addr()).skip(1).collect()
        };
        let first = fill(&arena);
        arena.reset();
        assert_eq!(fill(&arena), first);
    }
}
