//! Bytes that belong in the middle of the output, and are only noted until the end.
//!
//! So data moves once however deep it is, and a large field is copied only to where it stays.

use crate::ground::memory::Spare;
use crate::wire::{varint_bytes, varint_len};
use core::mem::MaybeUninit;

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
    pub fn new(slots: &'s mut [MaybeUninit<Insert<'m>>; MOST_INSERTS]) -> Self {
        Self(Spare::new(slots))
    }

    #[inline(always)]
    pub fn count(&mut self) -> usize {
        self.0.items().len()
    }

    /// Notes an insert that goes before the last `later` ones. Panics if there are `MOST_INSERTS`.
    pub fn add(&mut self, insert: Insert<'m>, later: usize) {
        self.0.push(insert);
        let first = self.count() - 1 - later;
        self.0.items()[first..].rotate_right(1);
    }

    /// Where the last `len` bytes of the message start in a buffer that ends at `end`, and how many
    /// inserts are in them. They follow a length byte that is in the buffer, so an insert at their
    /// start is theirs.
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

    /// Hands over `buffer` in pieces, with the inserts between them.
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

    /// Applies them all, from the back, to the first `end` bytes of `room`. Every byte up to the new
    /// end is written.
    pub fn apply(&mut self, room: &mut [MaybeUninit<u8>], mut end: usize) {
        let mut shift = self.size();
        for &Insert { at, what } in self.0.items().iter().rev() {
            room.copy_within(at..end, at + shift);
            shift -= what.len();
            what.with_bytes(|bytes| {
                _ = room[at + shift..][..bytes.len()].write_copy_of_slice(bytes)
            });
            end = at;
        }
        self.0.clear();
    }
}
