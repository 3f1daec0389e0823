//! Output to memory that is not initialised, written with whole words. It may start in room that is
//! lent, and moves to the spare capacity of a `Vec` when that runs out.
//!
//! A length gets one byte. If the body then turns out longer, a small body is shifted at once. For a
//! large one the missing bytes become an `Insert`, and so does a large bytes field.
//!
//! `base` leads to `capacity` bytes that nothing else uses, and `roomy` is `SLACK` less, or zero. The
//! methods trust that the bytes before `at` are initialised. Whatever else they get, they stay in bounds.
#![allow(unsafe_code)]

use super::inserts::{Insert, Inserts, MOST_INSERTS, Piece};
use super::{Tag, Target};
use crate::wire::{Number, avx512, spread, varint_bytes, wide};
use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::slice;
use rs_hpp_json_core::raw::run_wide;

pub(super) type Room = [MaybeUninit<u8>];

/// A tag, and a varint, a short string or a vector, with all that their stores write beyond them.
const SLACK: usize = 80;
/// Bodies and bytes fields from these sizes on are not moved or copied until `flush`. So a smaller
/// body has no inserts in it, and its size is its extent in the buffer.
pub(super) const LARGE: usize = 2048;
const LARGE_BYTES: usize = 8 * LARGE;
/// Items may share their bytes and add up to more than any limit.
const MOST_EXPECTED: usize = 1 << 20;

pub struct Growing<'b, 'm> {
    base: *mut MaybeUninit<u8>,
    capacity: usize,
    roomy: usize,
    /// How much of the message is not in the buffer.
    deferred: usize,
    /// Its length stays at the message's start until `finish`, so a failed write changes nothing.
    buffer: &'b mut Vec<u8>,
    /// Whether `base` still leads to the room that was lent.
    is_lent: bool,
    max_size: usize,
    inserts: Inserts<'b, 'm>,
}

impl<'b, 'm> Growing<'b, 'm> {
    #[inline]
    pub(super) fn new(buffer: &'b mut Vec<u8>, inserts: Inserts<'b, 'm>, max_size: usize) -> Self {
        let (base, capacity, roomy) = extent(buffer.spare_capacity_mut());
        Self { base, capacity, roomy, deferred: 0, buffer, is_lent: false, max_size, inserts }
    }

    /// Starts the output in `room`.
    ///
    /// # Safety
    /// Nothing else may use `room` until the output has left it or is dropped.
    #[inline]
    pub(super) unsafe fn starting_in(self, room: *mut Room) -> Self {
        let (base, capacity, roomy) = extent(room);
        Self { base, capacity, roomy, is_lent: true, ..self }
    }

    #[inline]
    pub(super) fn is_lent(&self) -> bool {
        self.is_lent
    }

    /// Applies the inserts, and makes the output a part of the `Vec`.
    #[inline]
    pub(super) fn finish(&mut self, at: usize) {
        let end = self.flush_if_needed(at);
        self.leave_lent_room(end);
        debug_assert!(end <= self.capacity);
        // SAFETY: the bytes before `end` are initialised, and in the `Vec`.
        unsafe { self.buffer.set_len(self.buffer.len() + end) }
    }

    /// Applies the inserts where the output is, if that is the lent room and all of it fits there.
    #[cfg(feature = "bytes")]
    #[inline]
    pub(super) fn finish_in_lent_room(&mut self, at: usize) -> bool {
        let fits = self.is_lent && (self.deferred == 0 || self.size(at) < self.roomy);
        if fits {
            self.flush_if_needed(at);
        }
        fits
    }

    #[inline]
    pub(super) fn leave_lent_room(&mut self, at: usize) {
        if self.is_lent {
            self.grow(at, 0);
        }
    }

    /// Hands over the message in pieces, so that an insert is copied only by `take`.
    #[inline]
    pub(super) fn each_piece(&mut self, at: usize, take: impl FnMut(&[u8])) {
        debug_assert!(at <= self.capacity);
        // SAFETY: the bytes before `at` are initialised.
        let written = unsafe { slice::from_raw_parts(self.base.cast(), at) };
        self.inserts.weave(written, take);
    }

    #[inline(always)]
    fn room(&mut self) -> &mut Room {
        // SAFETY: by the invariant.
        unsafe { slice::from_raw_parts_mut(self.base, self.capacity) }
    }

    /// The bytes from `at` on, which are more than `len + SLACK`.
    #[inline(always)]
    fn reserve(&mut self, at: usize, len: usize) -> &mut Room {
        if at + len >= self.roomy {
            self.grow(at, len);
        }
        &mut self.room()[at..]
    }

    /// `reserve` for the slack alone, with one comparison.
    #[inline(always)]
    fn slack(&mut self, at: usize) -> &mut [MaybeUninit<u8>; SLACK] {
        if at >= self.roomy {
            self.grow(at, 0);
        }
        debug_assert!(at + SLACK <= self.capacity);
        // SAFETY: `at` is below `roomy`.
        unsafe { &mut *self.base.add(at).cast() }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, at: usize, len: usize) {
        let (start, more) = (self.buffer.len(), (len + SLACK + 1).max(256));
        assert!(at <= self.capacity);
        if core::mem::take(&mut self.is_lent) {
            self.buffer.reserve(at + more.max(at));
            // SAFETY: the lent room is no part of the `Vec`, and both hold `at` bytes.
            unsafe {
                self.buffer
                    .spare_capacity_mut()
                    .as_mut_ptr()
                    .copy_from_nonoverlapping(self.base, at)
            };
        } else {
            // SAFETY: the bytes before `at` are initialised. Counting them in makes `try_reserve` keep
            // them, and `set_len` changes nothing but the length.
            let reserved = unsafe {
                self.buffer.set_len(start + at);
                let reserved = self.buffer.try_reserve(more);
                self.buffer.set_len(start);
                reserved
            };
            // Only now, so that the caller's buffer holds no part of a message after a panic.
            assert!(reserved.is_ok(), "the output buffer cannot grow");
        }
        (self.base, self.capacity, self.roomy) = extent(self.buffer.spare_capacity_mut());
    }

    /// Writes a tag. Returns the room after it, which is at least `SLACK - 8` bytes.
    #[inline(always)]
    fn tag(&mut self, at: usize, tag: Tag) -> &mut Room {
        let room = self.slack(at);
        put(room, &tag.bytes());
        &mut room[tag.len()..]
    }

    #[inline(never)]
    fn any_varint(&mut self, at: usize, tag: Tag, value: u64) -> usize {
        let (first, second) = (value as u8 | 0x80, (value >> 7) as u8);
        match value {
            0x80..0x4000 => self.fixed(at, tag, [first, second]),
            0x4000..0x20_0000 => self.fixed(at, tag, [first, second | 0x80, (value >> 14) as u8]),
            _ => at + tag.len() + put_varint(self.tag(at, tag), value),
        }
    }

    /// For at most 32 bytes.
    #[inline(always)]
    fn short_delimited(&mut self, at: usize, tag: Tag, bytes: &[u8]) -> usize {
        let room = self.tag(at, tag);
        room[0].write(bytes.len() as u8);
        put_short(&mut room[1..], bytes);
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
        let room = &mut self.reserve(at, bytes.len())[..bytes.len()];
        let blocks = room.as_chunks_mut::<32>().0.iter_mut().zip(bytes.as_chunks::<32>().0);
        blocks.take(3).for_each(|(room, block)| put(room, block));
        put(&mut room[bytes.len() - 32..], last);
        at + bytes.len()
    }

    /// Whether copying `bytes` would move the output to the `Vec`, from where it is copied again.
    fn outgrows_loan(&self, at: usize, bytes: &[u8]) -> bool {
        self.is_lent && at + bytes.len() >= self.roomy
    }

    /// Notes an insert that goes before the last `later` ones.
    fn defer(&mut self, at: usize, insert: Insert<'m>, later: usize) -> usize {
        self.inserts.add(insert, later);
        self.deferred += insert.what.len();
        if self.inserts.count() == MOST_INSERTS { self.flush(at) } else { at }
    }

    #[inline(always)]
    fn flush_if_needed(&mut self, at: usize) -> usize {
        if self.inserts.count() > 0 { self.flush(at) } else { at }
    }

    #[inline(never)]
    fn flush(&mut self, at: usize) -> usize {
        let added = self.inserts.size();
        self.reserve(at, added);
        // SAFETY: by the invariant. `room` would borrow the inserts too.
        let room = unsafe { slice::from_raw_parts_mut(self.base, self.capacity) };
        self.inserts.apply(room, at);
        self.deferred -= added;
        at + added
    }
}

impl<'m> Target<'m> for Growing<'_, 'm> {
    #[inline(always)]
    fn size(&self, at: usize) -> usize {
        at.wrapping_add(self.deferred)
    }

    #[inline(always)]
    fn expect(&mut self, at: usize, len: impl FnOnce() -> usize) {
        self.reserve(at, len().min(MOST_EXPECTED));
    }

    #[inline]
    fn copy(&mut self, at: usize, bytes: &[u8]) -> usize {
        put(self.reserve(at, bytes.len()), bytes);
        at + bytes.len()
    }

    #[inline(never)]
    fn raw(&mut self, at: usize, bytes: &'m [u8]) -> usize {
        if bytes.len() >= 0x80 && self.size(at).saturating_add(bytes.len()) > self.max_size {
            // Only counted: the write fails at the next check of its size, before anything uses it.
            // Counting just past the limit keeps a 32-bit size from wrapping.
            if let Some(left) = self.max_size.checked_sub(self.size(at)) {
                self.deferred += left + 0x80;
            }
            at
        } else if bytes.len() >= LARGE_BYTES
            || bytes.len() >= LARGE && self.outgrows_loan(at, bytes)
        {
            self.defer(at, Insert { at, what: Piece::Bytes(bytes) }, 0)
        } else {
            self.copy(at, bytes)
        }
    }

    #[inline(always)]
    fn fixed<const N: usize>(&mut self, at: usize, tag: Tag, bytes: [u8; N]) -> usize {
        put(self.tag(at, tag), &bytes);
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
            let room = self.reserve(at, chunk.len() * 10);
            let (mut done, mut len) = N::as_integers(chunk)
                .filter(|_| chunk.len() > 2)
                .map_or((0, 0), |integers| avx512::encode(integers, room));
            if done == 0 && chunk.len() >= 8 {
                (done, len) =
                    run_wide(wide::Encode::<N> { items: chunk, room }).unwrap_or_default();
            }
            for item in &chunk[done..] {
                let value = N::to_bits(*item);
                debug_assert!(len + 16 <= room.len());
                // SAFETY: there is room for ten bytes an item, and slack for the last one's words.
                let room = unsafe { room.get_unchecked_mut(len..len + 16) };
                if value < 1 << 14 {
                    // Lists mix one and two bytes at random, so this must not branch.
                    let is_long = value >= 0x80;
                    let word = value + (value & 0x3f80) + (u64::from(is_long) << 7);
                    put(room, &(word as u16).to_le_bytes());
                    len += 1 + usize::from(is_long);
                } else {
                    len += put_varint(room, value);
                }
            }
            at += len;
        }
        at
    }

    #[inline(always)]
    fn set_short_length(&mut self, at: usize, len: usize) {
        // A body this small is all in the buffer, after its length byte.
        self.room()[at - len - 1].write(len as u8);
    }

    #[inline(never)]
    fn set_long_length(&mut self, at: usize, len: usize) -> usize {
        let (first, rest) = (len as u8 | 0x80, len as u64 >> 7);
        if len < LARGE {
            self.slack(at);
            let field = &mut self.room()[at - len - 1..=at];
            field.copy_within(1..=len, 2);
            put(field, &[first, rest as u8]);
            return at + 1;
        }
        let (start, inside) = self.inserts.body_start(at, len);
        self.room()[start - 1].write(first);
        self.defer(at, Insert { at: start, what: Piece::Varint(rest) }, inside)
    }
}

/// The `base`, `capacity` and `roomy` of some room.
#[inline(always)]
fn extent(room: *mut Room) -> (*mut MaybeUninit<u8>, usize, usize) {
    (room.cast(), room.len(), room.len().saturating_sub(SLACK))
}

#[inline(always)]
fn put(room: &mut Room, bytes: &[u8]) {
    room[..bytes.len()].write_copy_of_slice(bytes);
}

/// It may write 16 bytes, and returns how many of them count.
#[inline(always)]
fn put_varint(room: &mut Room, value: u64) -> usize {
    if value < 1 << 56 {
        let (word, len) = spread(value);
        put(room, &word.to_le_bytes());
        return len;
    }
    let (bytes, len) = varint_bytes(value);
    put(room, &bytes);
    len
}

/// Copies up to 32 bytes with words that overlap, which is quicker than a call.
#[inline(always)]
fn put_short(room: &mut Room, bytes: &[u8]) {
    let len = bytes.len();
    let mut copy = |at: usize, width: usize| put(&mut room[at..], &bytes[at..at + width]);
    match len {
        0 => {}
        1..4 => [0, len / 2, len - 1].into_iter().for_each(|at| copy(at, 1)),
        // Four words cover each of these lengths, so the length costs no more branches.
        4..=16 => {
            [0, (len - 4).min(4), (len - 4).min(8), len - 4].into_iter().for_each(|at| copy(at, 4))
        }
        17..=32 => [0, len - 16].into_iter().for_each(|at| copy(at, 16)),
        _ => put(room, bytes),
    }
}
