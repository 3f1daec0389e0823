//! Strings and bytes: copied to the heap, shared with a `Bytes` input, or borrowed.

use super::{Empty, Slot, Store};
use crate::ground::error::Step;
use alloc::{string::String, vec::Vec};

/// Most strings are no longer than this.
const SHORT: usize = 32;

/// The storage of a string field.
pub trait Text<'a>: Empty + Sized {
    /// Whether short text goes on the heap.
    const ALLOCATES: bool = false;

    /// From text that does not outlive the call.
    fn from_scratch(text: &str, store: &mut Store<'a>) -> Step<Self>;

    /// Puts a part of the input in `slot`.
    #[inline(always)]
    fn put_input(slot: &mut impl Slot<Value = Self>, text: &'a str, store: &mut Store<'a>) -> Step {
        Self::put_scratch(slot, text, store)
    }

    /// Puts text that does not outlive the call in `slot`.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn put_scratch<S: Slot<Value = Self>>(slot: &mut S, text: &str, store: &mut Store<'a>) -> Step {
        Self::from_scratch(text, store).map(|text| slot.set(text))
    }
}

impl<'a> Text<'a> for String {
    const ALLOCATES: bool = true;

    #[inline(always)]
    fn from_scratch(text: &str, store: &mut Store<'a>) -> Step<Self> {
        store.charge::<u8>(text.len())?;
        Ok(text.into())
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn put_scratch<S: Slot<Value = Self>>(slot: &mut S, text: &str, store: &mut Store<'a>) -> Step {
        store.charge::<u8>(text.len())?;
        match slot.existing() {
            Some(old) if old.capacity() >= text.len().max(1) => {
                note_reused::<S>(old.capacity(), text.len(), store);
                store.input.copy_text::<SHORT>(text, old);
            }
            Some(old) => {
                note_replaced::<S>(old.capacity(), store);
                *old = new_string(text, store);
            }
            None => slot.set(new_string(text, store)),
        }
        Ok(())
    }
}

/// Updates the store's count of uncharged bytes when `len` bytes, already charged, overwrite an old value
/// that has this `capacity`.
#[inline(always)]
fn note_reused<S: Slot>(capacity: usize, len: usize, store: &mut Store<'_>) {
    match S::IS_CLEARED_FIRST {
        true => store.remove_uncharged(len),
        false => store.add_uncharged(capacity - len),
    }
}

/// Removes the capacity of a value that is being replaced from the store's count of uncharged bytes.
#[inline(always)]
pub fn note_replaced<S: Slot>(capacity: usize, store: &mut Store<'_>) {
    if S::IS_CLEARED_FIRST && capacity > 0 {
        store.remove_uncharged(capacity);
    }
}

/// Copies `text`. In `read_into` the capacity is rounded up, so that the next read's value is likely to
/// fit.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn new_string(text: &str, store: &mut Store<'_>) -> String {
    #[inline(never)]
    fn with_rounded_capacity(text: &str, store: &mut Store<'_>) -> String {
        let mut string = String::with_capacity(text.len().next_multiple_of(SHORT));
        store.add_uncharged(string.capacity() - text.len());
        store.input.copy_text::<SHORT>(text, &mut string);
        string
    }
    if store.rounds_capacity { with_rounded_capacity(text, store) } else { text.into() }
}

#[cfg(feature = "compact_str")]
impl<'a> Text<'a> for compact_str::CompactString {
    #[inline(always)]
    fn from_scratch(text: &str, store: &mut Store<'a>) -> Step<Self> {
        // Inline strings are charged too, so that `compact_str` does not change which inputs pass the
        // memory limit.
        store.charge::<u8>(text.len())?;
        Ok(Self::new(text))
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn put_scratch<S: Slot<Value = Self>>(slot: &mut S, text: &str, store: &mut Store<'a>) -> Step {
        store.charge::<u8>(text.len())?;
        match slot.existing() {
            Some(old) if old.is_heap_allocated() => {
                note_replaced::<S>(old.capacity(), store);
                overwrite_compact(old, text, store);
            }
            Some(old) => *old = store.input.compact(text),
            None => slot.set(store.input.compact(text)),
        }
        Ok(())
    }
}

#[cfg(feature = "compact_str")]
#[inline(never)]
fn overwrite_compact(old: &mut compact_str::CompactString, text: &str, store: &mut Store<'_>) {
    old.clear();
    old.push_str(text);
    store.add_uncharged(old.capacity() - text.len());
}

impl<'a> Text<'a> for &'a str {
    #[inline]
    fn from_scratch(text: &str, store: &mut Store<'a>) -> Step<Self> {
        store.spend(|lease| lease.copy_str(text))
    }

    #[inline(always)]
    fn put_input(slot: &mut impl Slot<Value = Self>, text: &'a str, _: &mut Store<'a>) -> Step {
        slot.set(text);
        Ok(())
    }
}

/// The storage of a bytes field.
pub trait Blob<'a>: Empty + Sized {
    /// Puts a part of the input in `slot`.
    fn put_input<S: Slot<Value = Self>>(
        slot: &mut S,
        bytes: &'a [u8],
        store: &mut Store<'a>,
    ) -> Step;

    /// Replaces the contents with what `fill` writes into `capacity` zeroed bytes. `fill` returns the
    /// length.
    fn refill(
        &mut self,
        capacity: usize,
        store: &mut Store<'a>,
        fill: impl FnOnce(&mut [u8]) -> Step<usize>,
    ) -> Step;

    /// From bytes that do not outlive the call.
    fn from_scratch(bytes: &[u8], store: &mut Store<'a>) -> Step<Self> {
        let mut blob = Self::__EMPTY;
        blob.refill(bytes.len(), store, |buffer| {
            buffer.copy_from_slice(bytes);
            Ok(bytes.len())
        })?;
        Ok(blob)
    }
}

impl<'a> Blob<'a> for Vec<u8> {
    #[inline(always)]
    fn put_input<S: Slot<Value = Self>>(
        slot: &mut S,
        bytes: &'a [u8],
        store: &mut Store<'a>,
    ) -> Step {
        store.charge::<u8>(bytes.len())?;
        match slot.existing() {
            Some(old) if old.capacity() >= bytes.len() => {
                note_reused::<S>(old.capacity(), bytes.len(), store);
                store.input.copy_bytes::<SHORT>(bytes, old);
            }
            Some(old) => {
                note_replaced::<S>(old.capacity(), store);
                *old = new_bytes(bytes, store);
            }
            None => slot.set(new_bytes(bytes, store)),
        }
        Ok(())
    }

    #[inline]
    fn refill(
        &mut self,
        capacity: usize,
        store: &mut Store<'a>,
        fill: impl FnOnce(&mut [u8]) -> Step<usize>,
    ) -> Step {
        store.charge::<u8>(capacity)?;
        match self.capacity() >= capacity {
            true => store.add_uncharged(self.__clear() - capacity),
            // Not `vec![0; capacity]`: a zeroed allocation misses the allocator's fast path for small sizes.
            false => *self = Vec::with_capacity(capacity),
        }
        self.extend(core::iter::repeat_n(0, core::hint::black_box(capacity)));
        fill(self).map(|len| self.truncate(len))
    }
}

/// Copies `bytes`, with the capacity rounded up as in `new_string`.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn new_bytes(bytes: &[u8], store: &mut Store<'_>) -> Vec<u8> {
    #[inline(never)]
    fn with_rounded_capacity(bytes: &[u8], store: &mut Store<'_>) -> Vec<u8> {
        let mut copy = Vec::with_capacity(bytes.len().next_multiple_of(SHORT));
        store.add_uncharged(copy.capacity() - bytes.len());
        store.input.copy_bytes::<SHORT>(bytes, &mut copy);
        copy
    }
    if store.rounds_capacity { with_rounded_capacity(bytes, store) } else { bytes.to_vec() }
}

impl<'a> Blob<'a> for &'a [u8] {
    #[inline(always)]
    fn put_input<S: Slot<Value = Self>>(slot: &mut S, bytes: &'a [u8], _: &mut Store<'a>) -> Step {
        slot.set(bytes);
        Ok(())
    }

    #[inline]
    fn refill(
        &mut self,
        capacity: usize,
        store: &mut Store<'a>,
        fill: impl FnOnce(&mut [u8]) -> Step<usize>,
    ) -> Step {
        let mut block = store.spend(|lease| lease.block(capacity))?;
        block.fill(|spare| spare.extend(core::iter::repeat_n(0, capacity)));
        let len = fill(block.items())?;
        block.truncate(len);
        *self = store.lease.finish(block);
        Ok(())
    }
}

#[cfg(feature = "bytes")]
impl<'a> Blob<'a> for bytes::Bytes {
    #[inline]
    fn put_input<S: Slot<Value = Self>>(
        slot: &mut S,
        bytes: &'a [u8],
        store: &mut Store<'a>,
    ) -> Step {
        slot.set(match store.shared {
            Some(input) => input.slice_ref(bytes),
            None => store.charge::<u8>(bytes.len()).map(|()| Self::copy_from_slice(bytes))?,
        });
        Ok(())
    }

    #[inline]
    fn refill(
        &mut self,
        capacity: usize,
        store: &mut Store<'a>,
        fill: impl FnOnce(&mut [u8]) -> Step<usize>,
    ) -> Step {
        let mut bytes = Vec::new();
        bytes.refill(capacity, store, fill).map(|()| *self = bytes.into())
    }
}
