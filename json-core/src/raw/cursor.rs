//! The reading position, and the only code that moves it.
//!
//! Invariant: the bytes from `at` to `end` are a `&'a str`. So the cursor moves only over ASCII,
//! over a whole `str`, or up to an ASCII byte.

#![allow(unsafe_code)]

use core::{fmt, marker::PhantomData, ptr::NonNull, slice};

use super::{compat::cold_path, simd};

/// What is left of a text. It is two words, and is passed by value so that it stays in registers.
///
/// The *shortcuts* (methods that return `bool` or `Option`) never skip white space, never fail, and leave
/// the cursor where it was when they do not apply. The methods that return `Result` fail with a
/// [`Fault`](super::Fault), after which the cursor's position means nothing.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    at: NonNull<u8>,
    end: *const u8,
    text: PhantomData<&'a str>,
}

// SAFETY: a cursor only reads through its pointers, which are the bounds of a `&str`, and that is `Send`.
unsafe impl Send for Cursor<'_> {}
// SAFETY: a cursor only reads through its pointers, which are the bounds of a `&str`, and that is `Sync`.
unsafe impl Sync for Cursor<'_> {}

impl<'a> Cursor<'a> {
    /// A cursor at the start of `text`.
    #[inline(always)]
    pub fn new(text: &'a str) -> Self {
        let range = text.as_bytes().as_ptr_range();
        Self { at: NonNull::from(text).cast(), end: range.end, text: PhantomData }
    }

    /// The number of bytes left.
    #[inline(always)]
    pub fn remaining(self) -> usize {
        debug_assert!(self.at.as_ptr().cast_const() <= self.end);
        // SAFETY: both point into one `str`, in this order.
        unsafe { self.end.offset_from_unsigned(self.at.as_ptr()) }
    }

    /// The text that is left.
    #[inline(always)]
    pub fn rest(self) -> &'a str {
        // SAFETY: `at..end` is always a valid `&'a str`, as every move keeps `at` on a character boundary.
        unsafe {
            str::from_utf8_unchecked(slice::from_raw_parts(self.at.as_ptr(), self.remaining()))
        }
    }

    /// The next byte, or 0 at the end.
    #[inline(always)]
    pub fn first(self) -> u8 {
        if self.at.as_ptr().cast_const() == self.end {
            cold_path();
            return 0;
        }
        // SAFETY: `at` is not `end`, so it points at a byte of the text.
        unsafe { self.at.read() }
    }

    /// Steps over the next byte if it is `ascii`.
    #[inline(always)]
    pub fn eat(&mut self, ascii: u8) -> bool {
        let found = matches!(ascii, 1..0x80) && self.first() == ascii;
        if found {
            // SAFETY: `first` returns 0 at the end, so a byte remains. It is ASCII, so a character boundary
            // follows.
            self.at = unsafe { self.at.add(1) };
        }
        found
    }

    /// Steps over `text` if it comes next. For a constant this is a few word comparisons.
    #[inline(always)]
    pub fn eat_str(&mut self, text: &str) -> bool {
        let next = self.rest().as_bytes().get(..text.len());
        let found = next.is_some_and(|next| equal(next, text.as_bytes()));
        if found {
            // SAFETY: the next bytes equal `text`, so they are in bounds and end on a character boundary.
            self.at = unsafe { self.at.add(text.len()) };
        }
        found
    }

    /// At a quote, reads a string that has no escapes, and returns what is between the quotes.
    #[inline(always)]
    pub fn verbatim_string(&mut self) -> Option<&'a str> {
        let mut ahead = *self;
        if !ahead.eat(b'"') {
            return None;
        }
        let text = ahead.verbatim_run();
        ahead.eat(b'"').then(|| {
            *self = ahead;
            text
        })
    }

    /// Steps up to the next quote, backslash or control character, or to the end.
    #[inline(always)]
    pub(crate) fn verbatim_run(&mut self) -> &'a str {
        // SAFETY: the run ends before an ASCII byte or at the end of the text, so on a character boundary.
        unsafe { self.take(simd::verbatim_len(self.rest().as_bytes())) }
    }

    /// Steps over spaces, tabs and line ends.
    #[inline(always)]
    pub(crate) fn skip_blank(&mut self) {
        // SAFETY: the length covers only white space, which is ASCII, so it ends on a character boundary.
        unsafe { self.take(simd::space_len(self.rest().as_bytes())) };
    }

    /// Steps over at most eight digits. Returns their count, and the eight bytes that came next as a
    /// little-endian word in which each digit has become its value, 0 to 9.
    #[inline(always)]
    pub(crate) fn digit_word(&mut self) -> (usize, u64) {
        const ONES: u64 = u64::MAX / 0xFF;
        let word = match self.rest().as_bytes().first_chunk() {
            Some(&bytes) => u64::from_le_bytes(bytes),
            None => self.padded_word(),
        } ^ (ONES * 0x30);
        // A carry out of a byte spoils only those above it, which come after a non-digit.
        let others = (word.wrapping_add(ONES * 0x76) | word) & (ONES * 0x80);
        // Eight digits get a branch of their own. When it is predicted, the processor can load the next
        // word without waiting for `count`.
        if others == 0 {
            // SAFETY: padding is not a digit, so the digits remain, and they are ASCII.
            self.at = unsafe { self.at.add(8) };
            return (8, word);
        }
        let count = others.trailing_zeros() as usize / 8;
        // SAFETY: the first `count` bytes are digits and not padding, so they are in bounds and ASCII.
        self.at = unsafe { self.at.add(count) };
        (count, word)
    }

    /// Steps over one digit, and returns its value.
    #[inline(always)]
    pub(crate) fn digit(&mut self) -> Option<u8> {
        let byte = self.first();
        (byte.is_ascii_digit() && self.eat(byte)).then(|| byte - b'0')
    }

    /// The last bytes of the text, fewer than eight, as a little-endian word padded with zeros. Overlapping
    /// loads avoid a loop.
    #[inline(never)]
    fn padded_word(self) -> u64 {
        let bytes = self.rest().as_bytes();
        let len = bytes.len();
        if let Some((&head, &tail)) = bytes.first_chunk().zip(bytes.last_chunk()) {
            let [head, tail] = [head, tail].map(|piece| u64::from(u32::from_le_bytes(piece)));
            return head | tail << (8 * (len - 4));
        }
        let byte = |at: usize| u64::from(bytes[at]) << (8 * at);
        if len == 0 { 0 } else { byte(0) | byte(len / 2) | byte(len - 1) }
    }

    /// Steps over any number of digits, and says whether there were some.
    #[inline(always)]
    pub(crate) fn skip_digits(&mut self) -> bool {
        // SAFETY: the length covers only digits, which are ASCII, so it ends on a character boundary.
        !unsafe { self.take(simd::digits_len(self.rest().as_bytes())) }.is_empty()
    }

    /// Steps over `len` bytes, and panics unless they are whole characters.
    #[inline(always)]
    pub(super) fn skip(&mut self, len: usize) {
        self.at = NonNull::from(&self.rest()[len..]).cast();
    }

    /// # Safety
    /// `len` is a character boundary of the rest.
    #[inline(always)]
    pub(super) unsafe fn take(&mut self, len: usize) -> &'a str {
        debug_assert!(self.rest().is_char_boundary(len));
        // SAFETY: the caller promises that `len` is a character boundary of the rest, so both parts are
        // `str`s.
        unsafe {
            let text = self.rest().get_unchecked(..len);
            self.at = self.at.add(len);
            text
        }
    }
}

/// Compares slices of one length. Beyond two vectors the compiler would call `memcmp`, even for a constant,
/// so longer ones are compared in pieces.
#[inline(always)]
fn equal(a: &[u8], b: &[u8]) -> bool {
    match a.len() {
        0..=32 => a == b,
        len @ 33..=64 => a[..32] == b[..32] && a[len - 32..] == b[len - 32..],
        _ => a == b,
    }
}

impl fmt::Debug for Cursor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor").field("remaining", &self.remaining()).finish()
    }
}
