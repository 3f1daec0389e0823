//! Writing integers. Digits are made side by side in a word, whose leading zeros are shifted out,
//! so that a number's length costs few branches.

use super::Out;

/// `u32`, `u64`, `i32` or `i64`.
pub trait Integer: Copy + sealed::Sealed {
    /// Whether the value is negative, and its magnitude.
    fn split(self) -> (bool, u64);
}

mod sealed {
    /// `Out::integers` reads these as plain words.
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

/// Writes `value` and returns its length.
///
/// # Safety
/// 24 bytes are writable at `to`.
#[inline(always)]
pub(super) unsafe fn write_digits(value: u64, to: *mut u8) -> usize {
    if value >= 10_000 {
        // SAFETY: the caller's promise.
        return unsafe { write_many_digits(value, to) };
    }
    let high = (value as usize * 5_243) >> 19;
    let low = value as usize - high * 100;
    // SAFETY: `high` is `value / 100`, so both are below 100. The rest is the caller's promise.
    unsafe {
        let digits =
            u32::from(*PAIRS.get_unchecked(high)) | u32::from(*PAIRS.get_unchecked(low)) << 16;
        let zeros = (digits | 1 << 24).trailing_zeros() / 8;
        to.cast::<[u8; 4]>().write(((digits | ZEROS as u32) >> (8 * zeros)).to_le_bytes());
        4 - zeros as usize
    }
}

/// # Safety
/// As for [`write_digits`], and `value` is not 0.
#[inline(never)]
unsafe fn write_many_digits(value: u64, to: *mut u8) -> usize {
    const GROUP: u64 = 100_000_000;
    // SAFETY: there are at most 20 digits, and no store reaches past them or the first 8 bytes.
    let store =
        |at: usize, word: u64| unsafe { to.add(at).cast::<[u8; 8]>().write(word.to_le_bytes()) };
    let first = |group: u64| {
        let digits = eight_digits(group);
        let zeros = digits.trailing_zeros() / 8;
        store(0, (digits | ZEROS) >> (8 * zeros));
        8 - zeros as usize
    };
    let next = |at: usize, group: u64| {
        store(at, eight_digits(group) | ZEROS);
        at + 8
    };
    if value < GROUP {
        return first(value);
    }
    let high = value / GROUP;
    let at = if high < GROUP { first(high) } else { next(first(high / GROUP), high % GROUP) };
    next(at, value % GROUP)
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
        let to = self.room(0);
        // SAFETY: the slack has room for all of these, and `len` counts only what was stored.
        unsafe {
            let mut len = usize::from(quoted);
            to.cast::<[u8; 2]>().write(if quoted { *b"\"-" } else { *b"--" });
            len += usize::from(negative);
            len += write_digits(magnitude, to.add(len));
            if quoted || comma {
                to.add(len).cast::<[u8; 2]>().write(if quoted { *b"\"," } else { *b",," });
            }
            self.len += len + usize::from(quoted) + usize::from(comma);
        }
    }

    /// Puts each integer, in quotes if `quoted`, with a comma after it.
    #[inline(always)]
    pub fn integers<T: Integer>(&mut self, values: &[T], quoted: bool) {
        for mut chunk in values.chunks(64) {
            if let (Some(wide), 3..) = (crate::raw::Avx512::detect(), chunk.len()) {
                // SAFETY: `Integer` is sealed, and the slack is 64 bytes.
                let (count, len) =
                    unsafe { wide.write_integers(chunk, quoted, self.room(8 * chunk.len())) };
                self.len += len;
                chunk = &chunk[count..];
            }
            for value in chunk {
                self.integer_with(*value, quoted, true);
            }
        }
    }
}
