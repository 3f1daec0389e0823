//! Scanning numbers, and converting digits eight at a time.

#![allow(unsafe_code)]

use super::{Cursor, Fault, Problem, Syntax};

/// A pattern for the bytes that start a number. `NaN` and `Infinity` count in either syntax, so that
/// [`Cursor::number`] can say which option they need.
#[doc(hidden)]
#[macro_export]
macro_rules! __number_start {
    () => {
        b'-' | b'0'..=b'9' | b'N' | b'I'
    };
}

pub use __number_start as number_start;

/// Any run of this many digits fits a `u64`.
pub(super) const MAX_DIGITS: usize = 19;

const POWERS_OF_TEN: [u64; 9] =
    [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// The value of the first `count` digits of a [`Cursor::digit_word`], where `count` is 1 to 8.
#[inline(always)]
fn value_of(word: u64, count: usize) -> u64 {
    let digits = word << (64 - 8 * count);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

#[inline(always)]
fn continues_number(byte: u8) -> bool {
    byte == b'.' || byte | 0x20 == b'e'
}

/// Whether a [`Cursor::digit_word`] starts with 0 and another digit. It is one test, so that the
/// length of a number is not a branch.
#[inline(always)]
fn has_leading_zero(word: u64) -> bool {
    (word as u16).swap_bytes() < 10
}

impl<'a> Cursor<'a> {
    /// In an array, reads some elements that are integers of up to eight digits, in quotes if `quoted`.
    /// Returns their count, which may be zero, and stops at the comma or `]` after the last.
    #[inline(always)]
    pub fn short_integers(
        &mut self,
        quoted: bool,
        values: &mut [u32; super::MOST_INTEGERS],
    ) -> usize {
        let (count, len) = super::simd::read_integers(self.rest().as_bytes(), quoted, values);
        self.skip(len);
        count
    }

    /// Reads a `u64` that has no fraction and no exponent.
    #[inline(always)]
    pub fn digits(&mut self) -> Option<u64> {
        if self.remaining() >= 8 {
            let mut ahead = *self;
            if let (count @ 0..8, word) = ahead.digit_word() {
                let next = (word >> (8 * count)) as u8 ^ b'0';
                if count == 0 || has_leading_zero(word) || continues_number(next) {
                    return None;
                }
                *self = ahead;
                return Some(value_of(word, count));
            }
        }
        let (value, count) = self.any_digits();
        // SAFETY: that many digits come next, and they are ASCII.
        unsafe { self.take(count) };
        (count > 0).then_some(value)
    }

    /// The slow path of [`digits`](Self::digits). Returns the value and its length, which is 0 if there is
    /// no such integer.
    #[inline(never)]
    fn any_digits(mut self) -> (u64, usize) {
        let leading_zero = has_leading_zero(self.clone().digit_word().1);
        let mut value = 0;
        let text = self.rest().as_bytes();
        let count = self.accumulate(&mut value);
        // Twenty digits that start with 1 wrap at most once, and then to less than 10¹⁹.
        let fits = count <= MAX_DIGITS || count == 20 && text[0] == b'1' && value >= 10u64.pow(19);
        let applies = fits && !leading_zero && !continues_number(self.first());
        (value, if applies { count } else { 0 })
    }

    /// Appends the digits that come next to `value`, which may wrap, and returns their count.
    #[inline(always)]
    pub(super) fn accumulate(&mut self, value: &mut u64) -> usize {
        let mut append = |word, count: usize| {
            *value = value.wrapping_mul(POWERS_OF_TEN[count]).wrapping_add(value_of(word, count));
        };
        let start = self.remaining();
        loop {
            match self.digit_word() {
                (8, word) => append(word, 8),
                (0, _) => break,
                (count, word) => break append(word, count),
            }
        }
        start - self.remaining()
    }

    /// As [`accumulate`](Self::accumulate), and quicker for two or three digits.
    #[inline(always)]
    pub(super) fn accumulate_few(&mut self, value: &mut u64) -> usize {
        let start = self.remaining();
        while let Some(digit) = self.digit() {
            *value = value.wrapping_mul(10).wrapping_add(digit.into());
        }
        start - self.remaining()
    }

    /// Checks a number and returns its text. When relaxed, that may be `NaN`, `Infinity` or
    /// `-Infinity`.
    #[inline(always)]
    pub fn number(&mut self, syntax: Syntax) -> Result<&'a str, Fault> {
        let mut ahead = *self;
        ahead.skip_number(syntax)?;
        // SAFETY: `ahead` has moved from `self` to a later character boundary.
        Ok(unsafe { self.take(self.remaining() - ahead.remaining()) })
    }

    #[inline(always)]
    fn skip_number(&mut self, syntax: Syntax) -> Result<(), Fault> {
        let start = *self;
        self.eat(b'-');
        let integer = *self;
        if !self.skip_digits() {
            return start.after_non_finite(syntax).map(|after| *self = after);
        }
        if integer.first() == b'0' && integer.remaining() - self.remaining() > 1 {
            return Err(integer.fault(Problem::LeadingZero));
        }
        if self.eat(b'.') && !self.skip_digits() {
            return Err(self.fault(Problem::InvalidNumber));
        }
        if self.eat(b'e') || self.eat(b'E') {
            let _ = self.eat(b'-') || self.eat(b'+');
            if !self.skip_digits() {
                return Err(self.fault(Problem::InvalidNumber));
            }
        }
        Ok(())
    }

    #[cold]
    fn after_non_finite(mut self, syntax: Syntax) -> Result<Self, Fault> {
        let mut words = ["NaN", "Infinity", "-Infinity"].iter();
        if syntax == Syntax::Relaxed && words.any(|word| self.eat_str(word)) {
            return Ok(self);
        }
        let fault = self.unexpected(Problem::ExpectedValue, syntax);
        if fault.problem() == Problem::ExpectedValue && self.eat(b'-') {
            return Err(self.fault(Problem::InvalidNumber));
        }
        Err(fault)
    }
}
