//! The whole of a binary input. It lets a fast path look past a short field without leaving the
//! allocation.
#![allow(unsafe_code)]

use super::simd::{LANES, high_bits, is_ascii};
use super::utf8::{is_common_utf8, is_common_utf8_of_two_windows};
use alloc::{string::String, vec::Vec};

/// How many bytes `Input::window` lends.
pub const WINDOW: usize = 40;

#[derive(Clone, Copy)]
pub struct Input<'a> {
    bytes: &'a [u8],
    /// How many offsets have a whole window after them.
    windows: usize,
    /// How many offsets have `LANES` bytes after them.
    text_windows: usize,
}

impl<'a> Input<'a> {
    #[inline]
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        let starts = |len: usize| bytes.len().saturating_sub(len - 1);
        Self { bytes, windows: starts(WINDOW), text_windows: starts(LANES) }
    }

    #[inline(always)]
    pub(crate) fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// Where a part of the input starts.
    #[inline(always)]
    pub(crate) fn offset_of(&self, part: &[u8]) -> usize {
        part.as_ptr().addr().wrapping_sub(self.bytes.as_ptr().addr())
    }

    /// The bytes from the start of `part` on, unless the input ends too soon.
    #[inline(always)]
    pub(crate) fn window(&self, part: &[u8]) -> Option<&'a [u8; WINDOW]> {
        let offset = self.offset_of(part);
        // SAFETY: `offset + WINDOW` is at most the input's length.
        (offset < self.windows).then(|| unsafe { &*self.bytes.as_ptr().add(offset).cast() })
    }

    /// Both parts as one, if they are next to each other in the input or the first is empty.
    #[inline]
    pub(crate) fn join(&self, first: &[u8], second: &[u8]) -> Option<&'a [u8]> {
        if !first.is_empty() && first.as_ptr_range().end != second.as_ptr() {
            return None;
        }
        let start = self.offset_of(second).checked_sub(first.len())?;
        self.bytes.get(start..)?.get(..first.len() + second.len())
    }

    /// The eight bytes from the start of `part` on, with zeros for any past the input's end.
    #[inline(always)]
    pub(super) fn word(&self, part: &[u8]) -> Option<u64> {
        let offset = self.offset_of(part);
        let start = offset.min(self.bytes.len().checked_sub(8)?);
        let word = u64::from_le_bytes(*self.bytes[start..].first_chunk()?);
        Some(word >> (8 * (offset - start) % 64))
    }

    /// A part of the input as text, if it is UTF-8.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn text<'p>(&self, part: &'p [u8]) -> Option<&'p str> {
        // The window ends where `part` ends. It is out of bounds only near the start of the input,
        // where messages vary least. So the bounds check is easier to predict than for a window that
        // starts with `part`.
        let start = self.offset_of(part).wrapping_add(part.len()).wrapping_sub(LANES);
        let is_short_ascii = start < self.text_windows && part.len() <= LANES && {
            // SAFETY: `start + LANES` is at most the input's length.
            let window: &[u8; LANES] = unsafe { &*self.bytes.as_ptr().add(start).cast() };
            u64::from(high_bits(window)) << part.len() >> LANES == 0
        };
        // SAFETY: either the window ends with `part` and has no high bit there, or the check passed.
        (is_short_ascii || self.is_utf8(part)).then(|| unsafe { str::from_utf8_unchecked(part) })
    }

    #[inline(never)]
    fn is_utf8(&self, part: &[u8]) -> bool {
        if let Some((window, inside)) = self.around(part)
            && (high_bits(window) & inside == 0 || is_common_utf8(window, inside))
        {
            return true;
        }
        // Below 64 bytes the full validator goes byte by byte.
        is_common_utf8_of_two_windows(part)
            || is_ascii(part)
            || simdutf8::basic::from_utf8(part).is_ok()
    }

    /// A window of the input that contains all of `part`, and a mask of the bytes that are `part`.
    #[inline(always)]
    fn around(&self, part: &[u8]) -> Option<(&'a [u8; LANES], u32)> {
        let offset = self.offset_of(part);
        let start = offset.min(self.text_windows.checked_sub(1)?);
        let end = (offset - start).checked_add(part.len()).filter(|end| *end <= LANES)?;
        Some((self.bytes[start..].first_chunk()?, ((1u64 << end) - (1 << (offset - start))) as u32))
    }

    /// Replaces the contents of `to` with a part of the input. Where both have `N` bytes to spare, it
    /// copies that many, which needs no call and no branch on the length.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn copy_bytes<const N: usize>(&self, part: &[u8], to: &mut Vec<u8>) {
        to.clear();
        match self.window(part) {
            Some(window) if part.len() <= N && to.capacity() >= N => {
                to.extend_from_slice(&window[..N]);
                to.truncate(part.len());
            }
            _ => to.extend_from_slice(part),
        }
    }

    /// `copy_bytes` for text.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn copy_text<const N: usize>(&self, text: &str, to: &mut String) {
        // SAFETY: the string is empty while it may have to grow, and ends up with the bytes of `text`.
        self.copy_bytes::<N>(text.as_bytes(), unsafe { to.as_mut_vec() });
    }

    /// `copy_text` to a new compact string.
    #[cfg(feature = "compact_str")]
    #[inline(always)]
    pub(crate) fn compact(&self, text: &str) -> compact_str::CompactString {
        /// The inline capacity used here: the size of a `CompactString`, less the byte for its length.
        const INLINE: usize = size_of::<String>() - 1;
        let Some(window) = self.window(text.as_bytes()).filter(|_| text.len() <= INLINE) else {
            return text.into();
        };
        let mut compact = compact_str::CompactString::const_new("");
        // SAFETY: the string is empty and inline, so its capacity is at least `INLINE`. The window starts
        // with `text`, so the first `text.len()` bytes are UTF-8.
        unsafe {
            rs_hpp_json_core::raw::compat::write_copy_of_slice(
                &mut compact.spare_capacity_mut()[..INLINE],
                &window[..INLINE],
            );
            compact.set_len(text.len());
        }
        compact
    }
}
