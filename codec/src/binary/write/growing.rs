//! Output to a `Vec`, written into its spare capacity with whole words.
//!
//! A length gets one byte. If the body then turns out longer, a small body is shifted at once. For a
//! large one the missing bytes are only noted as an `Insert`, and so is a large bytes field. `flush`
//! applies them from the back, so data moves once however deep it is, and large fields never move.
//!
//! Positions come only from this type's own methods. So the bytes before `at` are initialised and
//! `at` is within the capacity; `at < roomy` says that `SLACK` more bytes are too. The methods trust
//! their positions and lengths, so only `binary::write` may call them, and it must check the size
//! limit before `set_long_length` and `finish`.
#![allow(unsafe_code)]

use super::target::{Tag, Target};
use crate::binary::avx512;
use crate::binary::wire::{Number, spread, varint_bytes, varint_len};
use alloc::vec::Vec;
use core::ptr;

/// A tag, and a varint, a short string or a vector, with all that their stores write beyond them.
const SLACK: usize = 80;
/// Bodies and bytes fields from these sizes on are not moved or copied until `flush`. So a smaller
/// body has no inserts in it, and its size is its extent in the buffer.
const LARGE: usize = 2048;
const LARGE_BYTES: usize = 8 * LARGE;
const MAX_INSERTS: usize = 64;
/// Items may share their bytes and add up to more than any limit.
const MOST_EXPECTED: usize = 1 << 20;

#[derive(Clone, Copy)]
struct Insert<'m> {
    /// A position in the buffer as it is before any insert.
    at: usize,
    what: Piece<'m>,
}

#[derive(Clone, Copy)]
enum Piece<'m> {
    Bytes(&'m [u8]),
    Varint(u64),
}

impl Piece<'_> {
    fn len(&self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Varint(value) => varint_len(*value),
        }
    }
}

pub struct Growing<'b, 'm> {
    base: *mut u8,
    roomy: usize,
    /// A position less this is a size: the message's start, less what is yet to be inserted.
    origin: usize,
    /// Its length stays at the message's start until `finish`, so a failed write changes nothing.
    buffer: &'b mut Vec<u8>,
    max_size: usize,
    /// In order of position. Most messages have none, and do not pay to initialise them.
    inserts: Option<[Insert<'m>; MAX_INSERTS]>,
    insert_count: usize,
}

impl<'b, 'm> Growing<'b, 'm> {
    #[inline]
    pub(super) fn new(buffer: &'b mut Vec<u8>, max_size: usize) -> Self {
        let (base, roomy) = (buffer.as_mut_ptr(), buffer.capacity().saturating_sub(SLACK));
        Self { base, roomy, origin: buffer.len(), buffer, max_size, inserts: None, insert_count: 0 }
    }

    /// Makes the output part of the buffer. The message must be within the size limit.
    #[inline]
    pub(super) fn finish(&mut self, mut at: usize) {
        if self.insert_count > 0 {
            at = self.flush(at);
        }
        // SAFETY: by the invariant.
        unsafe { self.buffer.set_len(at) }
    }

    /// The position `at`, with room for `len + SLACK` bytes.
    #[inline(always)]
    fn room(&mut self, at: usize, len: usize) -> *mut u8 {
        if at + len >= self.roomy {
            self.grow(at, len);
        }
        // SAFETY: `at` is within the capacity.
        unsafe { self.base.add(at) }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, at: usize, len: usize) {
        let start = self.buffer.len();
        // SAFETY: the bytes before `at` are initialised. Counting them in makes `reserve` keep them.
        unsafe { self.buffer.set_len(at) };
        self.buffer.reserve((len + SLACK + 1).max(256));
        self.buffer.truncate(start);
        self.base = self.buffer.as_mut_ptr();
        self.roomy = self.buffer.capacity() - SLACK;
    }

    /// Writes a tag. Returns the place after it, which has room for `SLACK - 8` bytes.
    #[inline(always)]
    fn tag(&mut self, at: usize, tag: Tag) -> *mut u8 {
        let to = self.room(at, 0);
        // SAFETY: there is room for the word, and the tag is shorter than it.
        unsafe {
            to.cast::<[u8; 8]>().write(tag.bytes());
            to.add(tag.len())
        }
    }

    #[inline(never)]
    fn any_varint(&mut self, at: usize, tag: Tag, value: u64) -> usize {
        let (first, second) = (value as u8 | 0x80, (value >> 7) as u8);
        match value {
            0x80..0x4000 => self.fixed(at, tag, [first, second]),
            0x4000..0x20_0000 => self.fixed(at, tag, [first, second | 0x80, (value >> 14) as u8]),
            // SAFETY: `tag` leaves room for 16 bytes.
            _ => at + tag.len() + unsafe { write_varint(self.tag(at, tag), value) },
        }
    }

    /// For at most 32 bytes.
    #[inline(always)]
    fn short_delimited(&mut self, at: usize, tag: Tag, bytes: &[u8]) -> usize {
        assert!(bytes.len() <= 32);
        let to = self.tag(at, tag);
        // SAFETY: `tag` leaves room for the length and 32 bytes.
        unsafe {
            to.write(bytes.len() as u8);
            copy_short(bytes, to.add(1));
        }
        at + tag.len() + 1 + bytes.len()
    }

    #[inline(never)]
    fn any_delimited(&mut self, at: usize, tag: Tag, bytes: &'m [u8]) -> usize {
        if bytes.len() <= 32 {
            self.short_delimited(at, tag, bytes)
        } else {
            self.long_delimited(at, tag, bytes)
        }
    }

    #[inline(never)]
    fn long_delimited(&mut self, at: usize, tag: Tag, bytes: &'m [u8]) -> usize {
        let at = self.varint(at, tag, bytes.len() as u64);
        let (Some(last), ..0x80) = (bytes.last_chunk::<32>(), bytes.len()) else {
            return self.raw(at, bytes);
        };
        let to = self.room(at, bytes.len());
        // SAFETY: there is room for the bytes, and each block is within them.
        unsafe {
            for (index, block) in bytes.as_chunks::<32>().0.iter().enumerate().take(3) {
                to.cast::<[u8; 32]>().add(index).write(*block);
            }
            to.add(bytes.len() - 32).cast::<[u8; 32]>().write(*last);
        }
        at + bytes.len()
    }

    /// Notes an insert, which goes after those at earlier positions and before the rest.
    fn defer(&mut self, at: usize, index: usize, insert: Insert<'m>) -> usize {
        let inserts = self.inserts.get_or_insert([insert; MAX_INSERTS]);
        inserts.copy_within(index..self.insert_count, index + 1);
        inserts[index] = insert;
        self.insert_count += 1;
        self.origin = self.origin.wrapping_sub(insert.what.len());
        if self.insert_count == MAX_INSERTS { self.flush(at) } else { at }
    }

    #[inline(never)]
    fn flush(&mut self, at: usize) -> usize {
        let count = core::mem::take(&mut self.insert_count);
        let added: usize =
            self.inserts.iter().flatten().take(count).map(|insert| insert.what.len()).sum();
        self.room(at, added);
        self.origin = self.origin.wrapping_add(added);
        let (mut end, mut shift) = (at, added);
        for insert in self.inserts.iter().flat_map(|inserts| inserts[..count].iter().rev()) {
            let varint;
            let bytes = match insert.what {
                Piece::Bytes(bytes) => bytes,
                Piece::Varint(value) => {
                    varint = varint_bytes(value);
                    &varint.0[..varint.1]
                }
            };
            // SAFETY: inserts are in order and at most at `at`, and there is room for `added` more
            // bytes, of which `shift` belong to this insert and those before it.
            unsafe {
                let from = self.base.add(insert.at);
                ptr::copy(from, from.add(shift), end - insert.at);
                shift -= bytes.len();
                ptr::copy_nonoverlapping(bytes.as_ptr(), from.add(shift), bytes.len());
            }
            end = insert.at;
        }
        at + added
    }

    /// Where the last `len` bytes of the message start in the buffer, and the first insert in them.
    /// They follow a length byte that is in the buffer, so an insert at their start is theirs.
    fn body_start(&self, at: usize, len: usize) -> (usize, usize) {
        let (mut buffered, mut index) = (len, self.insert_count);
        for insert in
            self.inserts.iter().flat_map(|inserts| inserts[..self.insert_count].iter().rev())
        {
            if at - insert.at >= buffered {
                break;
            }
            buffered -= insert.what.len();
            index -= 1;
        }
        (at - buffered, index)
    }
}

impl<'m> Target<'m> for Growing<'_, 'm> {
    #[inline(always)]
    fn size(&self, at: usize) -> usize {
        at.wrapping_sub(self.origin)
    }

    #[inline(always)]
    fn expect(&mut self, at: usize, len: impl FnOnce() -> usize) {
        self.room(at, len().min(MOST_EXPECTED));
    }

    #[inline]
    fn copy(&mut self, at: usize, bytes: &[u8]) -> usize {
        // SAFETY: there is room for the bytes, which are not in the buffer, as that is borrowed mutably.
        unsafe {
            ptr::copy_nonoverlapping(bytes.as_ptr(), self.room(at, bytes.len()), bytes.len())
        };
        at + bytes.len()
    }

    #[inline(never)]
    fn raw(&mut self, at: usize, bytes: &'m [u8]) -> usize {
        if bytes.len() >= 0x80 && self.size(at).saturating_add(bytes.len()) > self.max_size {
            // Only counted: the write fails at the next check of its size, before anything uses it.
            // Counting just past the limit keeps a 32-bit size from wrapping.
            if let Some(left) = self.max_size.checked_sub(self.size(at)) {
                self.origin = self.origin.wrapping_sub(left + 0x80);
            }
            at
        } else if bytes.len() >= LARGE_BYTES {
            self.defer(at, self.insert_count, Insert { at, what: Piece::Bytes(bytes) })
        } else {
            self.copy(at, bytes)
        }
    }

    #[inline(always)]
    fn fixed<const N: usize>(&mut self, at: usize, tag: Tag, bytes: [u8; N]) -> usize {
        const { assert!(N <= SLACK - 8) };
        // SAFETY: `tag` leaves that much room.
        unsafe { self.tag(at, tag).cast::<[u8; N]>().write(bytes) };
        at + tag.len() + N
    }

    #[inline(always)]
    fn varint(&mut self, at: usize, tag: Tag, value: u64) -> usize {
        if value < 0x80 && at < self.roomy {
            self.fixed(at, tag, [value as u8])
        } else {
            self.any_varint(at, tag, value)
        }
    }

    #[inline(always)]
    fn delimited(&mut self, at: usize, tag: Tag, bytes: &'m [u8]) -> usize {
        match bytes.len() {
            4..=16 if at < self.roomy => self.short_delimited(at, tag, bytes),
            _ => self.any_delimited(at, tag, bytes),
        }
    }

    #[inline(always)]
    fn varints<N: Number>(&mut self, mut at: usize, items: &[N::Value]) -> usize {
        for chunk in items.chunks(256) {
            let to = self.room(at, chunk.len() * 10);
            // SAFETY: a kind with a sign has integers, and there is the room.
            let (done, mut len) = N::SIGN
                .filter(|_| chunk.len() > 2)
                .map_or((0, 0), |sign| unsafe { avx512::encode(chunk, sign, to) });
            for item in &chunk[done..] {
                let value = N::to_bits(*item);
                // SAFETY: there is room for ten bytes an item, and slack for the last one's words.
                unsafe {
                    if value < 1 << 14 {
                        // Lists mix one and two bytes at random, so this must not branch.
                        let is_long = value >= 0x80;
                        let word = value + (value & 0x3f80) + (u64::from(is_long) << 7);
                        to.add(len).cast::<[u8; 2]>().write((word as u16).to_le_bytes());
                        len += 1 + usize::from(is_long);
                    } else {
                        len += write_varint(to.add(len), value);
                    }
                }
            }
            at += len;
        }
        at
    }

    #[inline(always)]
    fn set_short_length(&mut self, at: usize, len: usize) {
        // SAFETY: a body this small is all in the buffer, after its length byte.
        unsafe { self.base.add(at - len - 1).write(len as u8) }
    }

    #[inline(never)]
    fn set_long_length(&mut self, at: usize, len: usize) -> usize {
        let (first, rest) = (len as u8 | 0x80, len as u64 >> 7);
        if len < LARGE {
            // SAFETY: a body this small is all in the buffer, after its length byte, and the slack
            // has room for the second one.
            unsafe {
                let body = self.room(at, 0).sub(len);
                ptr::copy(body, body.add(1), len);
                body.sub(1).cast::<[u8; 2]>().write([first, rest as u8]);
            }
            return at + 1;
        }
        let (start, index) = self.body_start(at, len);
        // SAFETY: the length byte is just before the body.
        unsafe { self.base.add(start - 1).write(first) };
        self.defer(at, index, Insert { at: start, what: Piece::Varint(rest) })
    }
}

/// # Safety
/// `to` must have room for 16 bytes.
#[inline(always)]
unsafe fn write_varint(to: *mut u8, value: u64) -> usize {
    // SAFETY: the caller gives the room.
    unsafe {
        if value < 1 << 56 {
            let (word, len) = spread(value);
            to.cast::<[u8; 8]>().write(word.to_le_bytes());
            return len;
        }
        let (bytes, len) = varint_bytes(value);
        to.cast::<[u8; 16]>().write(bytes);
        len
    }
}

/// Copies with words that overlap, which is quicker than a call.
///
/// # Safety
/// `bytes` must be at most 32 long, and `to` must have room for them.
#[inline(always)]
unsafe fn copy_short(bytes: &[u8], to: *mut u8) {
    let (from, len) = (bytes.as_ptr(), bytes.len());
    // SAFETY: in each arm, every piece lies within the first `len` bytes.
    unsafe {
        let copy =
            |at: usize, width: usize| ptr::copy_nonoverlapping(from.add(at), to.add(at), width);
        match len {
            // Four words cover each of these lengths, so the length costs no more branches.
            4..=16 => [0, len / 8 * 4, len - 4 - len / 8 * 4, len - 4]
                .into_iter()
                .for_each(|at| copy(at, 4)),
            17.. => [0, len - 16].into_iter().for_each(|at| copy(at, 16)),
            1..4 => [0, len / 2, len - 1].into_iter().for_each(|at| copy(at, 1)),
            0 => {}
        }
    }
}
