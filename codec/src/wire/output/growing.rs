//! Output to uninitialised memory, written in whole words. It may start in a borrowed ("lent") buffer, and
//! moves to the spare capacity of a `Vec` when that is full.
//!
//! A length gets one byte. If the body then turns out longer, a small body is shifted at once. For a
//! large one the missing bytes become an `Insert`, and so does a large bytes field.
//!
//! Invariant: `base` points to `capacity` bytes that nothing else uses, and `slack_limit` is
//! `capacity - SLACK`, or zero. The methods trust that the bytes before `at` are initialised. They stay in
//! bounds whatever the other arguments are.
#![allow(unsafe_code)]

use super::inserts::{Insert, Inserts, MOST_INSERTS, Piece};
use super::{Tag, Target};
use crate::wire::{Number, avx512, spread, varint_bytes, wide};
use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::slice;
use rs_hpp_json_core::raw::compat;
use rs_hpp_json_core::raw::run_wide;

pub(super) type SpareBytes = [MaybeUninit<u8>];

/// The bytes that one capacity check guarantees: enough for a tag and a varint, a short string or a vector,
/// including what their whole-word stores write past the end.
const SLACK: usize = 80;
/// Bodies and bytes fields from these sizes on are not moved or copied until `flush`. So a smaller
/// body has no inserts in it, and its size is its extent in the buffer.
pub(super) const LARGE: usize = 2048;
const LARGE_BYTES: usize = 8 * LARGE;
/// The most that `expect` reserves. Items may share their bytes, so their sizes can add up to more than any
/// limit.
const MOST_EXPECTED: usize = 1 << 20;

pub struct Growing<'b, 'm> {
    base: *mut MaybeUninit<u8>,
    capacity: usize,
    slack_limit: usize,
    /// How much of the message is not in the buffer.
    deferred: usize,
    /// The destination. Its length stays what it was before the message until `finish`, so a failed
    /// write changes nothing.
    buffer: &'b mut Vec<u8>,
    /// Whether `base` still points to the lent buffer.
    is_lent: bool,
    max_size: usize,
    inserts: Inserts<'b, 'm>,
}

impl<'b, 'm> Growing<'b, 'm> {
    #[inline]
    pub(super) fn new(buffer: &'b mut Vec<u8>, inserts: Inserts<'b, 'm>, max_size: usize) -> Self {
        let (base, capacity, slack_limit) = extent(buffer.spare_capacity_mut());
        Self { base, capacity, slack_limit, deferred: 0, buffer, is_lent: false, max_size, inserts }
    }

    /// Starts the output in `spare_bytes`.
    ///
    /// # Safety
    /// Nothing else may use `spare_bytes` until the output has left it or is dropped.
    #[inline]
    pub(super) unsafe fn starting_in(self, spare_bytes: *mut SpareBytes) -> Self {
        let (base, capacity, slack_limit) = extent(spare_bytes);
        Self { base, capacity, slack_limit, is_lent: true, ..self }
    }

    #[inline]
    pub(super) fn is_lent(&self) -> bool {
        self.is_lent
    }

    /// Applies the inserts, and makes the output a part of the `Vec`.
    #[inline]
    pub(super) fn finish(&mut self, at: usize) {
        let end = self.flush_if_needed(at);
        self.leave_lent_bytes(end);
        debug_assert!(end <= self.capacity);
        // SAFETY: the bytes before `end` are initialised, and in the `Vec`.
        unsafe { self.buffer.set_len(self.buffer.len() + end) }
    }

    /// Applies the inserts in place, if the output is still in the lent buffer and all of it fits there.
    /// Returns whether it did.
    #[cfg(feature = "bytes")]
    #[inline]
    pub(super) fn finish_in_lent_bytes(&mut self, at: usize) -> bool {
        let fits = self.is_lent && (self.deferred == 0 || self.size(at) < self.slack_limit);
        if fits {
            self.flush_if_needed(at);
        }
        fits
    }

    #[inline]
    pub(super) fn leave_lent_bytes(&mut self, at: usize) {
        if self.is_lent {
            self.grow(at, 0);
        }
    }

    /// Passes the message to `take` in parts, so that an insert is copied only by `take`.
    #[inline]
    pub(super) fn each_piece(&mut self, at: usize, take: impl FnMut(&[u8])) {
        let (written, inserts) = self.parts(at);
        inserts.weave(written, take);
    }

    /// The bytes in the buffer, and the inserts that go between them.
    #[inline(always)]
    pub(super) fn parts(&mut self, at: usize) -> (&[u8], &mut Inserts<'b, 'm>) {
        debug_assert!(at <= self.capacity);
        // SAFETY: the bytes before `at` are initialised.
        (unsafe { slice::from_raw_parts(self.base.cast(), at) }, &mut self.inserts)
    }

    #[inline(always)]
    fn spare_capacity(&mut self) -> &mut SpareBytes {
        // SAFETY: `base` always points to `capacity` bytes that only this output uses.
        unsafe { slice::from_raw_parts_mut(self.base, self.capacity) }
    }

    /// The bytes from `at` on, which are more than `len + SLACK`.
    #[inline(always)]
    fn reserve(&mut self, at: usize, len: usize) -> &mut SpareBytes {
        if at + len >= self.slack_limit {
            self.grow(at, len);
        }
        &mut self.spare_capacity()[at..]
    }

    /// `reserve` for the slack alone, with one comparison.
    #[inline(always)]
    fn slack(&mut self, at: usize) -> &mut [MaybeUninit<u8>; SLACK] {
        if at >= self.slack_limit {
            self.grow(at, 0);
        }
        debug_assert!(at + SLACK <= self.capacity);
        // SAFETY: `at` is below `slack_limit`, so `SLACK` bytes from `at` are within the capacity.
        unsafe { &mut *self.base.add(at).cast() }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, at: usize, len: usize) {
        let (start, more) = (self.buffer.len(), (len + SLACK + 1).max(256));
        assert!(at <= self.capacity);
        if core::mem::take(&mut self.is_lent) {
            self.buffer.reserve(at + more.max(at));
            // SAFETY: the lent buffer does not overlap the `Vec`, and both have capacity for `at` bytes.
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
            // The panic comes after the length is restored, so that the caller's buffer holds no part of a
            // message.
            assert!(reserved.is_ok(), "the output buffer cannot grow");
        }
        (self.base, self.capacity, self.slack_limit) = extent(self.buffer.spare_capacity_mut());
    }

    /// Writes a tag. Returns the spare capacity after it, which is at least `SLACK - 8` bytes.
    #[inline(always)]
    fn tag(&mut self, at: usize, tag: Tag) -> &mut SpareBytes {
        let spare_bytes = self.slack(at);
        put(spare_bytes, &tag.bytes());
        &mut spare_bytes[tag.len()..]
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

    /// Writes a length-delimited field whose value has at most 32 bytes.
    #[inline(always)]
    fn short_delimited(&mut self, at: usize, tag: Tag, bytes: &[u8]) -> usize {
        let spare_bytes = self.tag(at, tag);
        spare_bytes[0].write(bytes.len() as u8);
        put_short(&mut spare_bytes[1..], bytes);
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
        let spare_bytes = &mut self.reserve(at, bytes.len())[..bytes.len()];
        let blocks = spare_bytes.as_chunks_mut::<32>().0.iter_mut().zip(bytes.as_chunks::<32>().0);
        blocks.take(3).for_each(|(spare_bytes, block)| put(spare_bytes, block));
        put(&mut spare_bytes[bytes.len() - 32..], last);
        at + bytes.len()
    }

    /// Whether copying `bytes` would move the output to the `Vec`, from where it is copied again.
    fn outgrows_loan(&self, at: usize, bytes: &[u8]) -> bool {
        self.is_lent && at + bytes.len() >= self.slack_limit
    }

    /// Records an insert, ahead of the last `later` inserts already recorded.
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
        // SAFETY: `base` points to `capacity` bytes that only this output uses. The method `spare_capacity`
        // would borrow the inserts too.
        let spare_bytes = unsafe { slice::from_raw_parts_mut(self.base, self.capacity) };
        self.inserts.apply(spare_bytes, at);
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
            // The bytes are counted but not written: the write fails at the next check of its size, before
            // anything uses them. Counting just past the limit keeps a 32-bit size from wrapping.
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
        if value < 0x80 && at < self.slack_limit {
            self.fixed(at, tag, [value as u8])
        } else {
            self.any_varint(at, tag, value)
        }
    }

    #[inline(always)]
    fn delimited(&mut self, at: usize, tag: Tag, bytes: &'m [u8]) -> usize {
        match bytes.len() {
            4..=16 if at < self.slack_limit => self.short_delimited(at, tag, bytes),
            _ => self.any_delimited(at, tag, bytes),
        }
    }

    #[inline(always)]
    fn varints<N: Number>(&mut self, mut at: usize, items: &[N::Value]) -> usize {
        for chunk in items.chunks(256) {
            let spare_bytes = self.reserve(at, chunk.len() * 10);
            let (mut done, mut len) = N::as_integers(chunk)
                .filter(|_| chunk.len() > 2)
                .map_or((0, 0), |integers| avx512::encode(integers, spare_bytes));
            if done == 0 && chunk.len() >= 8 {
                (done, len) =
                    run_wide(wide::Encode::<N> { items: chunk, spare_bytes }).unwrap_or_default();
            }
            for item in &chunk[done..] {
                let value = N::to_bits(*item);
                debug_assert!(len + 16 <= spare_bytes.len());
                // SAFETY: `reserve` gave ten bytes for each item, the longest varint, plus `SLACK`, which
                // covers the last item's 16.
                let spare_bytes = unsafe { spare_bytes.get_unchecked_mut(len..len + 16) };
                if value < 1 << 14 {
                    // Lists mix one-byte and two-byte varints unpredictably, so this must not branch.
                    let is_long = value >= 0x80;
                    let word = value + (value & 0x3f80) + (u64::from(is_long) << 7);
                    put(spare_bytes, &(word as u16).to_le_bytes());
                    len += 1 + usize::from(is_long);
                } else {
                    len += put_varint(spare_bytes, value);
                }
            }
            at += len;
        }
        at
    }

    #[inline(always)]
    fn set_short_length(&mut self, at: usize, len: usize) {
        // A body this small is all in the buffer, after its length byte.
        self.spare_capacity()[at - len - 1].write(len as u8);
    }

    #[inline(never)]
    fn set_long_length(&mut self, at: usize, len: usize) -> usize {
        let (first, rest) = (len as u8 | 0x80, len as u64 >> 7);
        if len < LARGE {
            self.slack(at);
            let field = &mut self.spare_capacity()[at - len - 1..=at];
            field.copy_within(1..=len, 2);
            put(field, &[first, rest as u8]);
            return at + 1;
        }
        let (start, inside) = self.inserts.body_start(at, len);
        self.spare_capacity()[start - 1].write(first);
        self.defer(at, Insert { at: start, what: Piece::Varint(rest) }, inside)
    }
}

/// The `base`, `capacity` and `slack_limit` of a buffer.
#[inline(always)]
fn extent(spare_bytes: *mut SpareBytes) -> (*mut MaybeUninit<u8>, usize, usize) {
    (spare_bytes.cast(), spare_bytes.len(), spare_bytes.len().saturating_sub(SLACK))
}

#[inline(always)]
fn put(spare_bytes: &mut SpareBytes, bytes: &[u8]) {
    compat::write_copy_of_slice(&mut spare_bytes[..bytes.len()], bytes);
}

/// It may write 16 bytes, and returns how many of them count.
#[inline(always)]
fn put_varint(spare_bytes: &mut SpareBytes, value: u64) -> usize {
    if value < 1 << 56 {
        let (word, len) = spread(value);
        put(spare_bytes, &word.to_le_bytes());
        return len;
    }
    let (bytes, len) = varint_bytes(value);
    put(spare_bytes, &bytes);
    len
}

/// Copies up to 32 bytes with words that overlap, which is quicker than a call.
#[inline(always)]
fn put_short(spare_bytes: &mut SpareBytes, bytes: &[u8]) {
    /// Its calls are written out, as the compiler does not always inline and unroll a loop over offsets.
    #[inline(always)]
    fn copy<const WIDTH: usize>(spare_bytes: &mut SpareBytes, bytes: &[u8], offset: usize) {
        put(&mut spare_bytes[offset..], &bytes[offset..offset + WIDTH]);
    }
    match bytes.len() {
        0 => {}
        len @ 1..4 => {
            copy::<1>(spare_bytes, bytes, 0);
            copy::<1>(spare_bytes, bytes, len / 2);
            copy::<1>(spare_bytes, bytes, len - 1);
        }
        // Four overlapping 4-byte copies cover any length from 4 to 16, with no further branch on the
        // length.
        len @ 4..=16 => {
            copy::<4>(spare_bytes, bytes, 0);
            copy::<4>(spare_bytes, bytes, (len - 4).min(4));
            copy::<4>(spare_bytes, bytes, (len - 4).min(8));
            copy::<4>(spare_bytes, bytes, len - 4);
        }
        len @ 17..=32 => {
            copy::<16>(spare_bytes, bytes, 0);
            copy::<16>(spare_bytes, bytes, len - 16);
        }
        _ => put(spare_bytes, bytes),
    }
}
