//! Strings and bytes: copied to the heap, shared with a `Bytes` input, or borrowed.

use super::Store;
use crate::ground::error::Step;
use alloc::{string::String, vec::Vec};

/// The storage of a string field.
pub trait Text<'a>: Sized {
    /// From a part of the input.
    fn from_input(text: &'a str, store: &mut Store<'a>) -> Step<Self>;

    /// From text that does not outlive the call.
    fn from_scratch(text: &str, store: &mut Store<'a>) -> Step<Self>;
}

impl<'a> Text<'a> for String {
    #[inline(always)]
    fn from_input(text: &'a str, store: &mut Store<'a>) -> Step<Self> {
        Self::from_scratch(text, store)
    }

    #[inline(always)]
    fn from_scratch(text: &str, store: &mut Store<'a>) -> Step<Self> {
        store.charge::<u8>(text.len())?;
        Ok(text.into())
    }
}

impl<'a> Text<'a> for &'a str {
    #[inline(always)]
    fn from_input(text: &'a str, _: &mut Store<'a>) -> Step<Self> {
        Ok(text)
    }

    #[inline]
    fn from_scratch(text: &str, store: &mut Store<'a>) -> Step<Self> {
        store.spend(|lease| lease.copy_str(text))
    }
}

/// The storage of a bytes field.
pub trait Blob<'a>: Sized {
    /// From a part of the input.
    fn from_input(bytes: &'a [u8], store: &mut Store<'a>) -> Step<Self>;

    /// From bytes that do not outlive the call.
    fn from_scratch(bytes: &[u8], store: &mut Store<'a>) -> Step<Self> {
        Self::from_fn(bytes.len(), store, |room| {
            room.copy_from_slice(bytes);
            Ok(bytes.len())
        })
    }

    /// From what `fill` writes into `room` zeroed bytes. It returns how many it used.
    fn from_fn(
        room: usize,
        store: &mut Store<'a>,
        fill: impl FnOnce(&mut [u8]) -> Step<usize>,
    ) -> Step<Self>;
}

impl<'a> Blob<'a> for Vec<u8> {
    #[inline(always)]
    fn from_input(bytes: &'a [u8], store: &mut Store<'a>) -> Step<Self> {
        store.charge::<u8>(bytes.len())?;
        Ok(bytes.into())
    }

    #[inline]
    fn from_fn(
        room: usize,
        store: &mut Store<'a>,
        fill: impl FnOnce(&mut [u8]) -> Step<usize>,
    ) -> Step<Self> {
        store.charge::<u8>(room)?;
        // Not `vec![0; room]`: a zeroed allocation misses the allocator's fast path for small sizes.
        let mut bytes = Vec::with_capacity(room);
        bytes.extend(core::iter::repeat_n(0, core::hint::black_box(room)));
        let len = fill(&mut bytes)?;
        bytes.truncate(len);
        Ok(bytes)
    }
}

impl<'a> Blob<'a> for &'a [u8] {
    #[inline(always)]
    fn from_input(bytes: &'a [u8], _: &mut Store<'a>) -> Step<Self> {
        Ok(bytes)
    }

    #[inline]
    fn from_fn(
        room: usize,
        store: &mut Store<'a>,
        fill: impl FnOnce(&mut [u8]) -> Step<usize>,
    ) -> Step<Self> {
        let mut block = store.spend(|lease| lease.block(room))?;
        block.fill(|spare| spare.extend(core::iter::repeat_n(0, room)));
        let len = fill(block.items())?;
        block.truncate(len);
        Ok(store.lease.finish(block))
    }
}

#[cfg(feature = "bytes")]
impl<'a> Blob<'a> for bytes::Bytes {
    #[inline]
    fn from_input(bytes: &'a [u8], store: &mut Store<'a>) -> Step<Self> {
        match store.shared {
            Some(input) => Ok(input.slice_ref(bytes)),
            None => <Vec<u8> as Blob>::from_input(bytes, store).map(Self::from),
        }
    }

    #[inline]
    fn from_fn(
        room: usize,
        store: &mut Store<'a>,
        fill: impl FnOnce(&mut [u8]) -> Step<usize>,
    ) -> Step<Self> {
        <Vec<u8> as Blob>::from_fn(room, store, fill).map(Self::from)
    }
}
