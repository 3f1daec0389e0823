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
    fn put_scratch(slot: &mut impl Slot<Value = Self>, text: &str, store: &mut Store<'a>) -> Step {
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
    fn put_scratch(slot: &mut impl Slot<Value = Self>, text: &str, store: &mut Store<'a>) -> Step {
        store.charge::<u8>(text.len())?;
        match slot.existing() {
            Some(old) if old.capacity() >= text.len().max(1) => {
                store.note_reused(old.capacity());
                store.input.copy_text::<SHORT>(text, old);
            }
            Some(old) => *old = new_string(text, store),
            None => slot.set(new_string(text, store)),
        }
        Ok(())
    }
}

/// Room that will be used again is rounded up, so that the next value fits and is copied at once.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn new_string(text: &str, store: &Store<'_>) -> String {
    #[inline(never)]
    fn roomy(text: &str, store: &Store<'_>) -> String {
        let mut string = String::with_capacity(text.len().next_multiple_of(SHORT));
        store.input.copy_text::<SHORT>(text, &mut string);
        string
    }
    if store.is_overwriting { roomy(text, store) } else { text.into() }
}

#[cfg(feature = "compact_str")]
impl<'a> Text<'a> for compact_str::CompactString {
    #[inline(always)]
    fn from_scratch(text: &str, store: &mut Store<'a>) -> Step<Self> {
        // Short text is counted too, so that the option does not change what a limit lets through.
        store.charge::<u8>(text.len())?;
        Ok(Self::new(text))
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn put_scratch(slot: &mut impl Slot<Value = Self>, text: &str, store: &mut Store<'a>) -> Step {
        store.charge::<u8>(text.len())?;
        match slot.existing() {
            Some(old) if old.is_heap_allocated() => overwrite_compact(old, text, store),
            Some(old) => *old = store.input.compact(text),
            None => slot.set(store.input.compact(text)),
        }
        Ok(())
    }
}

#[cfg(feature = "compact_str")]
#[inline(never)]
fn overwrite_compact(old: &mut compact_str::CompactString, text: &str, store: &mut Store<'_>) {
    store.note_reused(old.__clear());
    old.push_str(text);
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
    fn put_input(
        slot: &mut impl Slot<Value = Self>,
        bytes: &'a [u8],
        store: &mut Store<'a>,
    ) -> Step;

    /// Becomes what `fill` writes into `room` zeroed bytes. It returns how many it used.
    fn refill(
        &mut self,
        room: usize,
        store: &mut Store<'a>,
        fill: impl FnOnce(&mut [u8]) -> Step<usize>,
    ) -> Step;

    /// From bytes that do not outlive the call.
    fn from_scratch(bytes: &[u8], store: &mut Store<'a>) -> Step<Self> {
        let mut blob = Self::__EMPTY;
        blob.refill(bytes.len(), store, |room| {
            room.copy_from_slice(bytes);
            Ok(bytes.len())
        })?;
        Ok(blob)
    }
}

impl<'a> Blob<'a> for Vec<u8> {
    #[inline(always)]
    fn put_input(
        slot: &mut impl Slot<Value = Self>,
        bytes: &'a [u8],
        store: &mut Store<'a>,
    ) -> Step {
        store.charge::<u8>(bytes.len())?;
        match slot.existing() {
            Some(old) if old.capacity() >= bytes.len() => {
                store.note_reused(old.capacity());
                store.input.copy_bytes::<SHORT>(bytes, old);
            }
            Some(old) => *old = new_bytes(bytes, store),
            None => slot.set(new_bytes(bytes, store)),
        }
        Ok(())
    }

    #[inline]
    fn refill(
        &mut self,
        room: usize,
        store: &mut Store<'a>,
        fill: impl FnOnce(&mut [u8]) -> Step<usize>,
    ) -> Step {
        store.charge::<u8>(room)?;
        match self.capacity() >= room {
            true => store.note_reused(self.__clear()),
            // Not `vec![0; room]`: a zeroed allocation misses the allocator's fast path for small sizes.
            false => *self = Vec::with_capacity(room),
        }
        self.extend(core::iter::repeat_n(0, core::hint::black_box(room)));
        fill(self).map(|len| self.truncate(len))
    }
}

/// As `new_string`.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn new_bytes(bytes: &[u8], store: &Store<'_>) -> Vec<u8> {
    #[inline(never)]
    fn roomy(bytes: &[u8], store: &Store<'_>) -> Vec<u8> {
        let mut copy = Vec::with_capacity(bytes.len().next_multiple_of(SHORT));
        store.input.copy_bytes::<SHORT>(bytes, &mut copy);
        copy
    }
    if store.is_overwriting { roomy(bytes, store) } else { bytes.to_vec() }
}

impl<'a> Blob<'a> for &'a [u8] {
    #[inline(always)]
    fn put_input(slot: &mut impl Slot<Value = Self>, bytes: &'a [u8], _: &mut Store<'a>) -> Step {
        slot.set(bytes);
        Ok(())
    }

    #[inline]
    fn refill(
        &mut self,
        room: usize,
        store: &mut Store<'a>,
        fill: impl FnOnce(&mut [u8]) -> Step<usize>,
    ) -> Step {
        let mut block = store.spend(|lease| lease.block(room))?;
        block.fill(|spare| spare.extend(core::iter::repeat_n(0, room)));
        let len = fill(block.items())?;
        block.truncate(len);
        *self = store.lease.finish(block);
        Ok(())
    }
}

#[cfg(feature = "bytes")]
impl<'a> Blob<'a> for bytes::Bytes {
    #[inline]
    fn put_input(
        slot: &mut impl Slot<Value = Self>,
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
        room: usize,
        store: &mut Store<'a>,
        fill: impl FnOnce(&mut [u8]) -> Step<usize>,
    ) -> Step {
        let mut bytes = Vec::new();
        bytes.refill(room, store, fill).map(|()| *self = bytes.into())
    }
}
