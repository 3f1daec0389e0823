//! A bump allocator for the parts of borrowing messages that the input cannot lend.
//!
//! `next..end` is the unused rest of the current chunk, and both are multiples of `ALIGN`. Memory is
//! handed out once between resets, and only to `Copy` types, so nothing needs dropping.

use super::chunk::{Chunk, Word};
use super::{Block, Lease};
use alloc::{string::String, vec::Vec};
use core::cell::{Cell, RefCell};
use core::fmt;
use core::ops::Range;

const FIRST_CHUNK: usize = 2040;
const NO_CHUNK: *mut u8 = core::ptr::dangling_mut::<Word>().cast();

/// Memory for borrowing messages: their lists, sub-messages and unescaped strings.
///
/// Everything in it is freed at once. To read many messages, [`reset`](Self::reset) one arena
/// between them: once it is warm, reading allocates nothing.
///
/// ```
/// use rs_hpp::borrowing::google::protobuf::FieldMask;
///
/// let mut arena = rs_hpp::Arena::new();
/// for input in [b"\x0a\x01a", b"\x0a\x01b"] {
///     arena.reset();
///     let mask: FieldMask<'_> = rs_hpp::binary::from_slice_in(input, &arena)?;
///     assert_eq!(mask.paths.len(), 1);
/// }
/// # Ok::<(), rs_hpp::Error>(())
/// ```
pub struct Arena {
    pub(super) next: Cell<*mut u8>,
    end: Cell<*mut u8>,
    chunks: RefCell<Vec<Chunk>>,
    least_chunk: usize,
    /// How many chunks have been started since the last reset.
    started: Cell<usize>,
    /// Lent to each read of JSON, to unescape strings in.
    scratch: Cell<String>,
}

// SAFETY: the pointers lead only into the chunks, which the arena owns and which stay in place when it
// moves. Nothing in them is ever dropped, and whatever allocates in them borrows the arena.
unsafe impl Send for Arena {}

// A panic leaves the arena usable: it only ever loses some room.
impl core::panic::RefUnwindSafe for Arena {}

impl Arena {
    /// An empty arena. It allocates on first use.
    pub const fn new() -> Self {
        Self::starting_with(FIRST_CHUNK)
    }

    /// An empty arena whose first allocation is for this many bytes, or more.
    pub(crate) const fn starting_with(least_chunk: usize) -> Self {
        Self {
            least_chunk,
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
        let chunks = self.chunks.get_mut();
        chunks.iter_mut().for_each(Chunk::forget_contents);
        if let Some(room) = chunks.first_mut().map(Chunk::room) {
            self.start(0, room);
        }
    }

    /// Moves a value in, such as a sub-message.
    #[inline]
    pub fn alloc<T: Copy>(&self, value: T) -> &T {
        self.unlimited(|lease| lease.place(|| value))
    }

    /// Copies a list, a map or bytes in.
    #[inline]
    pub fn alloc_slice<T: Copy>(&self, items: &[T]) -> &[T] {
        self.unlimited(|lease| lease.copy_slice(items))
    }

    /// Copies a string in.
    #[inline]
    pub fn alloc_str(&self, text: &str) -> &str {
        self.unlimited(|lease| lease.copy_str(text))
    }

    /// Collects a list or a map. The iterator may use the arena too.
    pub fn alloc_iter<T: Copy>(&self, items: impl IntoIterator<Item = T>) -> &[T] {
        let items = items.into_iter();
        let mut block: Block<'_, T> = self.unlimited(|lease| lease.block(items.size_hint().0));
        for item in items {
            if block.room() == 0 {
                block = self.unlimited(|lease| lease.grow(block, 4));
            }
            block.push_with(|| item);
        }
        block.into_items()
    }

    #[inline]
    pub(crate) fn swap_scratch(&self, scratch: &mut String) {
        self.scratch.swap(Cell::from_mut(scratch));
    }

    #[inline(always)]
    fn unlimited<'a, R>(&'a self, allocate: impl FnOnce(&mut Lease<'a>) -> Option<R>) -> R {
        allocate(&mut Lease::new(self, usize::MAX)).expect("capacity overflow")
    }

    #[inline(always)]
    pub(super) fn room(&self) -> usize {
        self.end.get().addr() - self.next.get().addr()
    }

    /// Moves on to a chunk with room for `size`. Kept chunks are reused in the order they were made,
    /// so a repeated read finds each one again.
    #[cold]
    pub(super) fn next_chunk(&self, size: usize) {
        let mut chunks = self.chunks.borrow_mut();
        let index = self.started.get();
        match chunks[index..].iter().position(|chunk| chunk.size() >= size) {
            Some(kept) => chunks.swap(index, index + kept),
            None => {
                let held: usize = chunks[..index].iter().map(Chunk::size).sum();
                // Spare chunks are all too small; keeping them would let the arena grow for ever.
                chunks.truncate(index);
                chunks.push(Chunk::new(size.max(held / 2).max(self.least_chunk)));
            }
        }
        self.start(index, chunks[index].room());
    }

    #[inline]
    fn start(&self, index: usize, room: Range<*mut u8>) {
        self.next.set(room.start);
        self.end.set(room.end);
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
        let held: usize = self.chunks.borrow().iter().map(Chunk::size).sum();
        f.debug_struct("Arena").field("bytes", &held).finish()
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
