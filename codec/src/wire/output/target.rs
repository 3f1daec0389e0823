//! Where binary output goes. Each method takes the position of the end and returns the new one.

use super::Tag;
use crate::wire::{FIXED32, FIXED64, Number, varint_bytes, varint_len};

/// Output for a message that lives for `'m`.
pub trait Target<'m> {
    /// The size of the message so far.
    #[inline(always)]
    fn size(&self, at: usize) -> usize {
        at
    }

    /// Says that about this many bytes follow, so that a buffer grows once.
    #[inline(always)]
    fn expect(&mut self, _at: usize, _len: impl FnOnce() -> usize) {}

    /// Bytes that need not outlive the call.
    fn copy(&mut self, at: usize, bytes: &[u8]) -> usize;

    #[inline(always)]
    fn raw(&mut self, at: usize, bytes: &'m [u8]) -> usize {
        self.copy(at, bytes)
    }

    #[inline(always)]
    fn fixed<const N: usize>(&mut self, at: usize, tag: Tag, bytes: [u8; N]) -> usize {
        let at = self.copy(at, &tag.bytes()[..tag.len()]);
        self.copy(at, &bytes)
    }

    #[inline]
    fn varint(&mut self, at: usize, tag: Tag, value: u64) -> usize {
        let (at, (bytes, len)) = (self.fixed(at, tag, []), varint_bytes(value));
        self.copy(at, &bytes[..len])
    }

    #[inline(always)]
    fn number<N: Number>(&mut self, at: usize, tag: Tag, value: N::Value) -> usize {
        let bits = N::to_bits(value);
        match N::WIRE_TYPE {
            FIXED32 => self.fixed(at, tag, (bits as u32).to_le_bytes()),
            FIXED64 => self.fixed(at, tag, bits.to_le_bytes()),
            _ => self.varint(at, tag, bits),
        }
    }

    #[inline]
    fn delimited(&mut self, at: usize, tag: Tag, bytes: &'m [u8]) -> usize {
        let at = self.varint(at, tag, bytes.len() as u64);
        self.raw(at, bytes)
    }

    #[inline]
    fn varints<N: Number>(&mut self, at: usize, items: &[N::Value]) -> usize {
        items.iter().fold(at, |at, item| self.varint(at, Tag::NONE, N::to_bits(*item)))
    }

    /// Fills in the byte left in front of the last `len` bytes, which are fewer than 128.
    fn set_short_length(&mut self, at: usize, len: usize);

    /// Replaces the byte left in front of the last `len` bytes with a longer length.
    fn set_long_length(&mut self, at: usize, len: usize) -> usize;
}

/// Discards the output, so that a write to it compiles to its checks alone.
pub struct Nowhere;

impl Target<'_> for Nowhere {
    #[inline(always)]
    fn size(&self, _: usize) -> usize {
        0
    }

    #[inline(always)]
    fn copy(&mut self, at: usize, _: &[u8]) -> usize {
        at
    }

    #[inline(always)]
    fn set_short_length(&mut self, _: usize, _: usize) {}

    #[inline(always)]
    fn set_long_length(&mut self, at: usize, _: usize) -> usize {
        at
    }
}

/// Counts the bytes of the output, and writes none.
pub struct Counter;

impl Target<'_> for Counter {
    #[inline(always)]
    fn copy(&mut self, at: usize, bytes: &[u8]) -> usize {
        at.saturating_add(bytes.len())
    }

    #[inline(always)]
    fn varint(&mut self, at: usize, tag: Tag, value: u64) -> usize {
        at.saturating_add(tag.len() + varint_len(value))
    }

    #[inline(always)]
    fn set_short_length(&mut self, _: usize, _: usize) {}

    #[inline(always)]
    fn set_long_length(&mut self, at: usize, len: usize) -> usize {
        at.saturating_add(varint_len(len as u64) - 1)
    }
}

/// A slice that the message is known to fit.
pub struct Exact<'b>(pub &'b mut [u8]);

impl Target<'_> for Exact<'_> {
    #[inline(always)]
    fn copy(&mut self, at: usize, bytes: &[u8]) -> usize {
        self.0[at..at + bytes.len()].copy_from_slice(bytes);
        at + bytes.len()
    }

    #[inline(always)]
    fn set_short_length(&mut self, at: usize, len: usize) {
        self.0[at - len - 1] = len as u8;
    }

    fn set_long_length(&mut self, at: usize, len: usize) -> usize {
        let (length, width) = varint_bytes(len as u64);
        let start = at - len;
        self.0.copy_within(start..at, start + width - 1);
        self.copy(start - 1, &length[..width]) + len
    }
}
