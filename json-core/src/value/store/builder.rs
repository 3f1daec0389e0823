//! Fills an arena. Values wait on a stack until their container closes and its size is known.

use alloc::{sync::Arc, vec::Vec};
use core::{
    marker::PhantomData,
    mem::ManuallyDrop,
    ptr::{self, NonNull},
    slice,
};

use super::{Arena, Items, Meta, Owner, Str, Word};
use crate::value::{Array, Number, NumberStr, Object, Value};

const WORD: usize = size_of::<Word>();
/// The bounds of a chunk's size in words, unless one allocation needs more.
const MIN_CHUNK: usize = 256 / WORD;
const MAX_CHUNK: usize = (24 << 20) / WORD;
/// The alignment of an allocation, which is also the space before it for the pointer to the arena, in
/// words.
const HEADER: usize = align_of::<Value>().div_ceil(WORD);

/// The values on the stack count as inside the arena: they hold no reference count and are never dropped.
pub(crate) struct Builder<'a> {
    stack: Vec<ManuallyDrop<Value<'a>>>,
    /// From `Arc::into_raw`, and null until the first allocation. The builder holds one reference count.
    arena: *const Arena,
    free: NonNull<Word>,
    free_words: usize,
    next_chunk: usize,
}

// SAFETY: the stack holds values, which are `Send`. The list of chunks and the free space are
// touched only through `&mut self`, and the arena's count is atomic.
unsafe impl Send for Builder<'_> {}
// SAFETY: `&self` exposes only the values on the stack, which are `Sync`.
unsafe impl Sync for Builder<'_> {}

impl<'a> Builder<'a> {
    /// A builder for the document in about `text_len` bytes of JSON.
    pub fn new(text_len: usize) -> Self {
        Self {
            stack: Vec::with_capacity((text_len / 8).clamp(8, 1024)),
            arena: ptr::null(),
            free: NonNull::dangling(),
            free_words: 0,
            next_chunk: (text_len / WORD * 3).clamp(MIN_CHUNK, MAX_CHUNK),
        }
    }

    /// The height of the stack, by which a container remembers where its items start.
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.stack.len()
    }

    /// The values from `start` up.
    #[inline(always)]
    pub fn since(&self, start: usize) -> &[Value<'a>] {
        let values = &self.stack[start..];
        // SAFETY: `ManuallyDrop` is transparent.
        unsafe { slice::from_raw_parts(values.as_ptr().cast(), values.len()) }
    }

    /// Reorders and shortens the values from `start` up to those at the indices `keep`.
    pub fn select(&mut self, start: usize, keep: impl Iterator<Item = usize>) {
        // SAFETY: values on the stack are never dropped, so they may be copied.
        let kept: Vec<_> = keep.map(|at| unsafe { ptr::read(&self.stack[start + at]) }).collect();
        self.stack.truncate(start);
        self.stack.extend(kept);
    }

    /// Pushes a value that owns nothing. Anything that it did own would leak.
    #[inline(always)]
    pub fn push(&mut self, value: Value<'a>) {
        self.stack.push(ManuallyDrop::new(value));
    }

    /// Pushes a copy of `text` as a string or a key.
    pub fn push_string(&mut self, text: &str) {
        let copy = self.copy(text);
        self.push(Value::String(copy));
    }

    /// Pushes a copy of `number`.
    pub fn push_number(&mut self, number: &NumberStr) {
        let copy = self.copy(number.marked_text());
        self.push(Value::Number(Number(copy)));
    }

    fn copy(&mut self, text: &str) -> Str<'a> {
        let data = self.allocate(text.len()).cast::<u8>();
        // SAFETY: `allocate` just returned at least `text.len()` bytes, which nothing else refers to.
        unsafe { ptr::copy_nonoverlapping(text.as_ptr(), data.as_ptr(), text.len()) };
        Str { data, meta: Meta::new(text.len(), Owner::Arena), input: PhantomData }
    }

    /// Replaces the values from `start` up by the array or object that holds them.
    #[inline(always)]
    pub fn close(&mut self, start: usize, object: bool) {
        let len = self.stack[start..].len();
        let items = if len == 0 {
            Items::EMPTY
        } else {
            let data = self.allocate(len * size_of::<Value>()).cast::<Value<'a>>();
            debug_assert!(data.is_aligned());
            // SAFETY: `allocate` just returned aligned memory for `len` values. The stack never drops its
            // values, so copying moves them.
            unsafe {
                let from = self.stack.as_ptr().add(start).cast::<Value<'a>>();
                // One or two values are common, and are not worth a library call.
                if len <= 2 {
                    ptr::copy_nonoverlapping(from, data.as_ptr(), 1);
                    ptr::copy_nonoverlapping(from.add(len - 1), data.as_ptr().add(len - 1), 1);
                } else {
                    ptr::copy_nonoverlapping(from, data.as_ptr(), len);
                }
                self.stack.set_len(start);
            }
            Items { data, meta: Meta::new(len, Owner::Arena) }
        };
        self.push(if object { Value::Object(Object(items)) } else { Value::Array(Array(items)) });
    }

    /// The value on top of the stack, now holding its own reference count on the arena.
    pub fn finish(self) -> Value<'a> {
        self.stack.last().map_or(Value::Null, |value| Value::clone(value))
    }

    /// Allocates `bytes`, aligned for values and preceded by the pointer to the arena.
    #[inline(always)]
    fn allocate(&mut self, bytes: usize) -> NonNull<Word> {
        let words = HEADER + bytes.div_ceil(HEADER * WORD) * HEADER;
        if words > self.free_words {
            self.add_chunk(words);
        }
        debug_assert!(words <= self.free_words && !self.arena.is_null());
        // SAFETY: the current chunk has at least `words` free, which covers the header and the data.
        unsafe {
            let data = self.free.add(HEADER);
            data.sub(1).cast().write(self.arena);
            self.free = self.free.add(words);
            self.free_words -= words;
            data
        }
    }

    #[cold]
    fn add_chunk(&mut self, words: usize) {
        if self.arena.is_null() {
            self.arena = Arc::into_raw(Arc::default());
        }
        let mut chunk = Vec::<Word>::with_capacity(self.next_chunk.max(words + HEADER));
        self.next_chunk = (2 * self.next_chunk).min(MAX_CHUNK);
        // Values are aligned more strictly than words on some 32-bit targets.
        let skip = (chunk.as_ptr().addr() % align_of::<Value>()).div_ceil(WORD);
        self.free_words = chunk.capacity() - skip;
        self.free = NonNull::from_mut(&mut chunk.spare_capacity_mut()[skip..]).cast();
        // SAFETY: the arena exists, and only the builder touches its list of chunks.
        unsafe { (*(*self.arena).0.get()).push(chunk) };
    }
}

impl Drop for Builder<'_> {
    fn drop(&mut self) {
        if !self.arena.is_null() {
            // SAFETY: `arena` came from `Arc::into_raw`, and this releases the builder's own reference
            // count.
            unsafe { Arc::decrement_strong_count(self.arena) };
        }
    }
}
