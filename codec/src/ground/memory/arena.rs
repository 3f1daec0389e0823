//! A bump allocator for the parts of borrowing messages that cannot be borrowed from the input.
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
/// How many bytes a kept arena may hold beyond twice what it has handed out.
const KEPT_ALLOWANCE: usize = 512;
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
    /// Whether the arena serves one read and is then kept with the message, so that it must stay small.
    is_kept: bool,
    /// How many chunks have been started since the last reset.
    started: Cell<usize>,
    /// The total size of those chunks.
    held: Cell<usize>,
    /// Lent to each read of JSON, to unescape strings in.
    scratch: Cell<String>,
}

// SAFETY: the pointers lead only into the chunks, which the arena owns and which stay in place when it
// moves. Nothing in them is ever dropped, and whatever allocates in them borrows the arena.
unsafe impl Send for Arena {}

// A panic leaves the arena usable: at worst, some capacity stays unused.
impl core::panic::RefUnwindSafe for Arena {}

impl Arena {
    /// An empty arena. It allocates on first use.
    pub const fn new() -> Self {
        Self::empty(false)
    }

    /// An arena for one read, which holds at most twice what it hands out, plus `KEPT_ALLOWANCE`.
    #[cfg(feature = "bytes")]
    pub(crate) const fn to_keep() -> Self {
        Self::empty(true)
    }

    const fn empty(is_kept: bool) -> Self {
        Self {
            is_kept,
            next: Cell::new(NO_CHUNK),
            end: Cell::new(NO_CHUNK),
            chunks: RefCell::new(Vec::new()),
            started: Cell::new(0),
            held: Cell::new(0),
            scratch: Cell::new(String::new()),
        }
    }

    /// Forgets the contents and keeps the memory.
    #[inline]
    pub fn reset(&mut self) {
        let chunks = self.chunks.get_mut();
        chunks.iter_mut().for_each(Chunk::forget_contents);
        if let Some(unused) = chunks.first_mut().map(Chunk::spare_capacity) {
            self.held.set(chunks[0].size());
            self.start(0, unused);
        }
    }

    /// Moves a value in, such as a sub-message.
    #[inline]
    pub fn alloc<T: Copy>(&self, value: T) -> &T {
        self.unlimited(|lease| lease.alloc_with(|| value))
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
            if block.spare_capacity() == 0 {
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
    pub(crate) fn is_kept(&self) -> bool {
        self.is_kept
    }

    #[inline(always)]
    fn unlimited<'a, R>(&'a self, allocate: impl FnOnce(&mut Lease<'a>) -> Option<R>) -> R {
        allocate(&mut Lease::new(self, usize::MAX)).expect("capacity overflow")
    }

    #[inline(always)]
    pub(super) fn spare_capacity(&self) -> usize {
        self.end.get().addr() - self.next.get().addr()
    }

    /// Moves on to a chunk that holds at least `size` bytes. `unused` bytes of the earlier chunks hold nothing.
    /// After a reset, chunks are reused in the order they were made, so a repeated read finds each one again.
    #[cold]
    pub(super) fn next_chunk(&self, size: usize, unused: usize) {
        let mut chunks = self.chunks.borrow_mut();
        let index = self.started.get();
        match chunks[index..].iter().position(|chunk| chunk.size() >= size) {
            Some(kept) => chunks.swap(index, index + kept),
            None => {
                // Spare chunks are all too small; keeping them would let the arena grow for ever.
                chunks.truncate(index);
                chunks.push(Chunk::new(size.max(self.growth(size, unused))));
            }
        }
        self.held.set(self.held.get() + chunks[index].size());
        self.start(index, chunks[index].spare_capacity());
    }

    /// The minimum size of a new chunk, with the arguments of `next_chunk`.
    fn growth(&self, size: usize, unused: usize) -> usize {
        let held = self.held.get();
        if !self.is_kept {
            return FIRST_CHUNK.max(held / 2);
        }
        // A large list is often all there is, so it does not earn as much spare capacity again.
        let in_use = held.saturating_sub(unused) + size.min(FIRST_CHUNK);
        (2 * in_use + KEPT_ALLOWANCE).saturating_sub(held)
    }

    #[inline]
    fn start(&self, index: usize, unused: Range<*mut u8>) {
        self.next.set(unused.start);
        self.end.set(unused.end);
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
