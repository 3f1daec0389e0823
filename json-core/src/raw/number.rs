//! Scanning numbers, eight digits at a time.

use super::{Cursor, Fault, Problem, Syntax};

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

impl<'a> Cursor<'a> {
    /// Reads an unsigned integer of up to 19 digits that has no fraction and no exponent.
    #[inline(always)]
    pub fn digits(&mut self) -> Option<u64> {
        let mut ahead = *self;
        let (mut count, word) = ahead.digit_word();
        if count == 0 {
            return None;
        }
        let mut value = value_of(word, count);
        let next = if count < 8 {
            (word >> (8 * count)) as u8 ^ b'0'
        } else {
            count += ahead.accumulate(&mut value);
            if count > MAX_DIGITS {
                return None;
            }
            ahead.first()
        };
        // The first digit is 0 and the second byte is a digit too. One test, so that the length
        // of the number is not a branch.
        let leading_zero = (word as u16).rotate_right(8) < 10;
        if leading_zero || continues_number(next) {
            return None;
        }
        *self = ahead;
        Some(value)
    }

    /// Appends the digits that come next to `value`, which may wrap, and returns their count.
    #[inline(always)]
    pub(super) fn accumulate(&mut self, value: &mut u64) -> usize {
        let mut total = 0;
        loop {
            let (count, word) = self.digit_word();
            if count > 0 {
                let shifted = value.wrapping_mul(POWERS_OF_TEN[count]);
                *value = shifted.wrapping_add(value_of(word, count));
                total += count;
            }
            if count < 8 {
                return total;
            }
        }
    }

    /// Checks a number and returns its text. When relaxed, that may be `NaN`, `Infinity` or
    /// `-Infinity`.
    #[inline(always)]
    pub fn number(&mut self, syntax: Syntax) -> Result<&'a str, Fault> {
        self.spanned(
            #[inline(always)]
            |cursor| cursor.skip_number(syntax),
        )
    }

    #[inline(always)]
    fn skip_number(&mut self, syntax: Syntax) -> Result<(), Fault> {
        let start = *self;
        self.eat(b'-');
        let integer = *self;
        let (count, word) = self.digit_word();
        if count == 0 {
            return start.after_non_finite(syntax).map(|after| *self = after);
        }
        if (word as u16).rotate_right(8) < 10 {
            return Err(integer.fault(Problem::LeadingZero));
        }
        if count == 8 {
            while self.digit_word().0 == 8 {}
        }
        if self.eat(b'.') {
            self.skip_digits()?;
        }
        if self.first() | 0x20 == b'e' {
            let _ = self.eat(b'e') || self.eat(b'E');
            let _ = self.eat(b'-') || self.eat(b'+');
            self.skip_digits()?;
        }
        Ok(())
    }

    #[inline(always)]
    fn skip_digits(&mut self) -> Result<(), Fault> {
        match self.digit_word().0 {
            0 => return Err(self.fault(Problem::InvalidNumber)),
            8 => while self.digit_word().0 == 8 {},
            _ => {}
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
