//! A position in binary input. It covers one message and is two pointers, so that it stays in
//! registers and a step changes only one of them.
#![allow(unsafe_code)]

use super::Input;
use super::fault::WireFault;
use crate::wire::{self, DELIMITED, END_GROUP, FIXED32, FIXED64, START_GROUP, VARINT};
use core::marker::PhantomData;
use core::num::NonZero;
use core::ptr::NonNull;
use core::slice;
use rs_hpp_json_core::raw::compat;

/// The unread bytes of a message: `next..end` is always a part of one `&'a [u8]`.
///
/// Reads return `None` for any fault; `skip` tells which, when an error needs to know.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    next: NonNull<u8>,
    end: *const u8,
    bytes: PhantomData<&'a [u8]>,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self {
            next: NonNull::from(bytes).cast(),
            end: bytes.as_ptr_range().end,
            bytes: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn rest(&self) -> &'a [u8] {
        debug_assert!(self.next.as_ptr().cast_const() <= self.end);
        // SAFETY: `next..end` is always a part of one `&'a [u8]`, as `next` only moves forward within it.
        unsafe {
            slice::from_raw_parts(
                self.next.as_ptr(),
                self.end.offset_from_unsigned(self.next.as_ptr()),
            )
        }
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.next.as_ptr().cast_const() == self.end
    }

    /// What was read between this position and a later one.
    #[inline]
    pub(crate) fn until(&self, later: Self) -> &'a [u8] {
        let rest = self.rest();
        &rest[..rest.len() - later.rest().len()]
    }

    #[inline(always)]
    pub(crate) fn take(&mut self, len: usize) -> Option<&'a [u8]> {
        let (taken, rest) = self.rest().split_at_checked(len)?;
        self.next = NonNull::from(rest).cast();
        Some(taken)
    }

    #[inline(always)]
    fn byte(&mut self) -> Option<u8> {
        self.take(1).map(|bytes| bytes[0])
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn varint(&mut self) -> Option<u64> {
        let start = *self;
        let first = self.byte()?;
        if first < 0x80 {
            return Some(first.into());
        }
        let (next, value) = start.long_varint()?;
        self.next = next;
        Some(value)
    }

    /// Like `number`, for a value in `input`. Lengths vary more in values than in tags, so a multi-byte
    /// varint is decoded without branching on its length.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn value(&mut self, wire_type: u32, input: &Input<'a>) -> Option<u64> {
        match self.rest() {
            [0x80..=0xff, ..] if wire_type == VARINT => {
                let (next, value) = self.long_value(input)?;
                self.next = next;
                Some(value)
            }
            _ => self.number(wire_type),
        }
    }

    #[inline(never)]
    fn long_value(self, input: &Input<'a>) -> Option<(NonNull<u8>, u64)> {
        input.word(self.rest()).and_then(|word| self.varint_in(word)).or_else(|| self.long_varint())
    }

    /// Decodes a varint from `word`, the next eight bytes of input. `None` unless it ends within both
    /// `word` and this cursor.
    #[inline(always)]
    fn varint_in(mut self, word: u64) -> Option<(NonNull<u8>, u64)> {
        let ends = NonZero::new(!word & 0x8080_8080_8080_8080)?;
        self.take(ends.trailing_zeros() as usize / 8 + 1)?;
        Some((self.next, wire::gather(word & (ends.get() ^ (ends.get() - 1)))))
    }

    /// Bits past the 64th are dropped, as Google's implementations do.
    #[inline(never)]
    fn long_varint(mut self) -> Option<(NonNull<u8>, u64)> {
        if let [first @ 0x80..=0xff, second @ 0..0x80, ..] = *self.rest() {
            self.take(2);
            return Some((self.next, u64::from(first & 0x7f) | u64::from(second) << 7));
        }
        if let Some(bytes) = self.rest().first_chunk() {
            let word = u64::from_le_bytes(*bytes);
            if let Some(found) = self.varint_in(word) {
                return Some(found);
            }
            let (low, ninth) = (wire::gather(word), self.take(9)?[8]);
            let tenth = if ninth < 0x80 { 0 } else { self.byte().filter(|byte| *byte < 0x80)? };
            return Some((self.next, low | u64::from(ninth & 0x7f) << 56 | u64::from(tenth) << 63));
        }
        let mut value = 0;
        for index in 0..7 {
            let byte = self.byte()?;
            value |= u64::from(byte & 0x7f) << (7 * index);
            if byte < 0x80 {
                return Some((self.next, value));
            }
        }
        None
    }

    /// A varint of at most five bytes and 32 bits.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn tag(&mut self) -> Option<u32> {
        let start = *self;
        let first = self.byte()?;
        if first < 0x80 {
            return Some(first.into());
        }
        let second = self.byte()?;
        if second < 0x80 {
            return Some(u32::from(first & 0x7f) | u32::from(second) << 7);
        }
        compat::cold_path();
        let (next, value) = start.long_varint()?;
        self.next = next;
        u32::try_from(value).ok().filter(|_| next.addr().get() - start.next.addr().get() <= 5)
    }

    /// Moves past the next tag if it equals `tag`. An overlong encoding does not match.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn eat_tag(&mut self, tag: u32) -> bool {
        let (mut ahead, mut rest) = (*self, tag);
        while rest >= 0x80 {
            if ahead.byte() != Some(rest as u8 | 0x80) {
                return false;
            }
            rest >>= 7;
        }
        let found = ahead.byte() == Some(rest as u8);
        if found {
            *self = ahead;
        }
        found
    }

    /// Whether the message ends here: with the bytes, or with a group's `end_tag`, which it moves past.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn eat_end(&mut self, end_tag: Option<u32>) -> bool {
        match end_tag {
            Some(tag) => self.eat_tag(tag),
            None => self.is_empty(),
        }
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn delimited(&mut self) -> Option<&'a [u8]> {
        if self.rest().first().is_some_and(|first| *first >= 0x80) {
            // The length takes several bytes, so the field is long and a slower path costs little.
            // Marking it cold keeps the state of short fields in registers.
            compat::cold_path();
        }
        let len = self.varint()?;
        self.take(usize::try_from(len).ok()?)
    }

    /// The fields of a sub-message.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn body(&mut self) -> Option<Self> {
        self.delimited().map(Self::new)
    }

    /// The bits of a varint or a fixed-width value.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn number(&mut self, wire_type: u32) -> Option<u64> {
        match wire_type {
            FIXED32 => Some(u32::from_le_bytes(*self.take(4)?.first_chunk()?).into()),
            FIXED64 => Some(u64::from_le_bytes(*self.take(8)?.first_chunk()?)),
            _ => self.varint(),
        }
    }

    /// How many fields in a row have this tag, counting the one whose value is next.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn run_length(mut self, tag: u32, wire_type: u32) -> usize {
        let mut count = 1;
        loop {
            let skipped = match wire_type {
                DELIMITED => self.delimited().is_some(),
                // Finding the end of a group costs as much as reading it.
                START_GROUP => false,
                _ => self.number(wire_type).is_some(),
            };
            if !skipped || !self.eat_tag(tag) {
                return count;
            }
            count += 1;
        }
    }

    /// Reads a tag, and tells what is wrong with a bad one.
    #[inline]
    pub(crate) fn checked_tag(&mut self) -> Result<u32, WireFault> {
        let start = *self;
        self.tag()
            .ok_or_else(|| if start.ends_within(5) { WireFault::Cut } else { WireFault::BadTag })
    }

    /// Moves past the value of a field. Groups may nest `depth` deep.
    pub(crate) fn skip(&mut self, tag: u32, depth: u32) -> Result<(), WireFault> {
        let start = *self;
        let skipped = match tag & 7 {
            _ if tag >> 3 == 0 => return Err(WireFault::BadTag),
            wire_type @ (VARINT | FIXED32 | FIXED64) => self.number(wire_type).is_some(),
            DELIMITED => self.delimited().is_some(),
            START_GROUP => return self.skip_group(tag >> 3, depth).map(drop),
            END_GROUP => return Err(WireFault::StrayEndGroup),
            _ => return Err(WireFault::BadWireType),
        };
        match skipped {
            true => Ok(()),
            false if start.rest().len() >= 10 && start.long_varint().is_none() => {
                Err(WireFault::LongVarint)
            }
            false => Err(WireFault::Cut),
        }
    }

    /// Moves past a group's fields and its end, and returns the fields.
    pub(crate) fn skip_group(&mut self, number: u32, depth: u32) -> Result<&'a [u8], WireFault> {
        let depth = depth.checked_sub(1).ok_or(WireFault::TooDeep)?;
        let start = *self;
        loop {
            let end = *self;
            match self.checked_tag()? {
                tag if tag == wire::tag(number, END_GROUP) => return Ok(start.until(end)),
                tag => self.skip(tag, depth)?,
            }
        }
    }

    /// Whether the bytes run out in the middle of a varint of up to `len` bytes.
    #[cold]
    fn ends_within(self, len: usize) -> bool {
        self.rest().len() < len && self.rest().iter().all(|byte| *byte >= 0x80)
    }
}
