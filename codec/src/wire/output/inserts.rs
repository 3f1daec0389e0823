//! Bytes that belong in the middle of the output. They are recorded during the write, and inserted at its
//! end.
//!
//! Data thus moves once however deeply it is nested, and a large field is copied only to its final
//! position.

use crate::ground::memory::Spare;
use crate::wire::{varint_bytes, varint_len};
use core::mem::MaybeUninit;
use rs_hpp_json_core::raw::compat;

pub(super) const MOST_INSERTS: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Insert<'m> {
    /// A position in the buffer as it is before any insert.
    pub at: usize,
    pub what: Piece<'m>,
}

#[derive(Clone, Copy)]
pub(super) enum Piece<'m> {
    Bytes(&'m [u8]),
    Varint(u64),
}

impl Piece<'_> {
    pub fn len(self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Varint(value) => varint_len(value),
        }
    }

    #[inline]
    fn with_bytes(self, take: impl FnOnce(&[u8])) {
        match self {
            Self::Bytes(bytes) => take(bytes),
            Self::Varint(value) => {
                let (bytes, len) = varint_bytes(value);
                take(&bytes[..len]);
            }
        }
    }
}

/// In order of position. Most messages have none, and do not pay to initialise them.
pub(super) struct Inserts<'s, 'm>(Spare<'s, Insert<'m>>);

impl<'s, 'm> Inserts<'s, 'm> {
    #[inline(always)]
    pub fn new(cells: &'s mut [MaybeUninit<Insert<'m>>; MOST_INSERTS]) -> Self {
        Self(Spare::new(cells))
    }

    #[inline(always)]
    pub fn count(&mut self) -> usize {
        self.0.items().len()
    }

    /// Records an insert, ahead of the last `later` inserts already recorded. Panics if there are
    /// `MOST_INSERTS`.
    pub fn add(&mut self, insert: Insert<'m>, later: usize) {
        self.0.push(insert);
        let first = self.count() - 1 - later;
        self.0.items()[first..].rotate_right(1);
    }

    /// Where the last `len` bytes of the message start in a buffer that ends at `end`, and how many
    /// inserts are in them. Those bytes follow a length byte that is in the buffer, so an insert
    /// exactly at their start counts as inside them.
    pub fn body_start(&mut self, end: usize, len: usize) -> (usize, usize) {
        let (mut buffered, mut inside) = (len, 0);
        for insert in self.0.items().iter().rev() {
            if end - insert.at >= buffered {
                break;
            }
            buffered -= insert.what.len();
            inside += 1;
        }
        (end - buffered, inside)
    }

    /// How many bytes they add.
    pub fn size(&mut self) -> usize {
        self.0.items().iter().map(|insert| insert.what.len()).sum()
    }

    /// Passes `buffer` to `take` in parts, with the inserts between them.
    #[inline]
    pub fn weave(&mut self, buffer: &[u8], mut take: impl FnMut(&[u8])) {
        let mut start = 0;
        for &mut Insert { at, what } in self.0.items() {
            take(&buffer[start..at]);
            what.with_bytes(&mut take);
            start = at;
        }
        take(&buffer[start..]);
    }

    /// Applies them all, from the back, to the first `end` bytes of `spare_bytes`. Every byte up to the new
    /// end is written.
    pub fn apply(&mut self, spare_bytes: &mut [MaybeUninit<u8>], mut end: usize) {
        let mut shift = self.size();
        for &Insert { at, what } in self.0.items().iter().rev() {
            spare_bytes.copy_within(at..end, at + shift);
            shift -= what.len();
            what.with_bytes(|bytes| {
                compat::write_copy_of_slice(&mut spare_bytes[at + shift..][..bytes.len()], bytes)
            });
            end = at;
        }
        self.0.clear();
    }
}
