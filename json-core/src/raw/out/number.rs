//! Writing integers. Digits are made side by side in a word, whose leading zeros are shifted out,
//! so that a number's length costs few branches.

use core::mem::MaybeUninit;

use super::{Out, Slack, store};

/// `u32`, `u64`, `i32` or `i64`.
pub trait Integer: Copy + sealed::Sealed {
    /// Whether the value is negative, and its magnitude.
    fn split(self) -> (bool, u64);
}

mod sealed {
    /// Sealed because `Out::integers` reads the memory of these types as raw 4-byte or 8-byte integers.
    pub trait Sealed {}
}

macro_rules! integers {
    ($($unsigned:ty, $signed:ty;)*) => {$(
        impl sealed::Sealed for $unsigned {}
        impl sealed::Sealed for $signed {}

        impl Integer for $unsigned {
            #[inline(always)]
            fn split(self) -> (bool, u64) {
                (false, self.into())
            }
        }

        impl Integer for $signed {
            #[inline(always)]
            fn split(self) -> (bool, u64) {
                (self < 0, self.unsigned_abs().into())
            }
        }
    )*};
}

integers! { u32, i32; u64, i64; }

const ZEROS: u64 = u64::from_le_bytes(*b"00000000");

/// The two digits of each number below 100, one in each byte, the first lowest.
static PAIRS: [u16; 100] = {
    let mut table = [0; 100];
    let mut value = 0;
    while value < 100 {
        table[value as usize] = (value / 10) | ((value % 10) << 8);
        value += 1;
    }
    table
};

/// The eight digits of a `value` below 10⁸, one in each byte, the first lowest.
#[inline(always)]
fn eight_digits(value: u64) -> u64 {
    let high = u64::from(value as u32 / 10_000);
    let fours = high | (value - high * 10_000) << 32;
    let high = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let pairs = high | (fours - high * 100) << 16;
    let high = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    high | (pairs - high * 10) << 8
}

/// Space for 20 digits, which are stored eight at a time.
type Digits = [MaybeUninit<u8>; 24];

/// Writes `value` at the offset `at` of `to`, and returns its length.
#[inline(always)]
pub(super) fn write_digits(value: u64, to: &mut Slack, at: usize) -> usize {
    let to: &mut Digits = &mut to[at..].as_chunks_mut().0[0];
    if value >= 10_000 {
        return write_many_digits(value, to);
    }
    let high = (value as usize * 5_243) >> 19;
    let low = value as usize - high * 100;
    debug_assert!(low < 100);
    // SAFETY: `low` is the remainder of `value / 100`, so it is below 100, the length of `PAIRS`.
    let digits = u32::from(PAIRS[high]) | u32::from(unsafe { *PAIRS.get_unchecked(low) }) << 16;
    let zeros = (digits | 1 << 24).trailing_zeros() / 8;
    store(to, 0, &((digits | ZEROS as u32) >> (8 * zeros)).to_le_bytes());
    4 - zeros as usize
}

/// As [`write_digits`], for a `value` that is not 0.
#[inline(never)]
fn write_many_digits(value: u64, to: &mut Digits) -> usize {
    const GROUP: u64 = 100_000_000;
    let first = |to: &mut Digits, group: u64| {
        let digits = eight_digits(group);
        let zeros = digits.trailing_zeros() / 8;
        store(to, 0, &((digits | ZEROS) >> (8 * zeros)).to_le_bytes());
        8 - zeros as usize
    };
    let next = |to: &mut Digits, at: usize, group: u64| {
        store(to, at, &(eight_digits(group) | ZEROS).to_le_bytes());
        at + 8
    };
    if value < GROUP {
        return first(to, value);
    }
    let high = value / GROUP;
    let at = if high < GROUP {
        first(to, high)
    } else {
        let at = first(to, high / GROUP);
        next(to, at, high % GROUP)
    };
    next(to, at, value % GROUP)
}

impl<S> Out<'_, S> {
    /// Puts an integer.
    #[inline(always)]
    pub fn integer(&mut self, value: impl Integer) {
        self.integer_with(value, false, false);
    }

    /// Puts an integer, in quotes if `quoted`, and then a comma if `comma`. Neither is a branch.
    #[inline(always)]
    pub fn integer_with(&mut self, value: impl Integer, quoted: bool, comma: bool) {
        let (negative, magnitude) = value.split();
        let to = self.slack();
        store(to, 0, if quoted { b"\"-" } else { b"--" });
        let mut len = usize::from(quoted) + usize::from(negative);
        len += write_digits(magnitude, to, len);
        if quoted || comma {
            // The `% 32` changes no value, and lets the compiler drop a bounds check.
            store(to, len % 32, if quoted { b"\"," } else { b",," });
        }
        self.len += len + usize::from(quoted) + usize::from(comma);
    }
}
