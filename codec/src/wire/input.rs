//! The whole of a binary input. It lets a fast path look past a short field without leaving the
//! allocation.
#![allow(unsafe_code)]

/// How many bytes `Input::window` lends.
pub const WINDOW: usize = 40;

#[derive(Clone, Copy)]
pub struct Input<'a> {
    bytes: &'a [u8],
    /// How many offsets have a whole window after them.
    windows: usize,
}

impl<'a> Input<'a> {
    #[inline]
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, windows: bytes.len().saturating_sub(WINDOW - 1) }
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

    /// A part of the input as text, if it is UTF-8.
    #[inline(always)]
    pub(crate) fn text<'p>(&self, part: &'p [u8]) -> Option<&'p str> {
        let is_short_ascii = self.window(part).is_some_and(|window| {
            super::simd::high_bits(window).trailing_zeros() as usize >= part.len()
        });
        // SAFETY: either the window starts with `part` and has no high bit that far, or the check passed.
        (is_short_ascii || is_utf8(part)).then(|| unsafe { str::from_utf8_unchecked(part) })
    }
}

#[inline(never)]
fn is_utf8(bytes: &[u8]) -> bool {
    super::simd::is_ascii(bytes) || simdutf8::basic::from_utf8(bytes).is_ok()
}
