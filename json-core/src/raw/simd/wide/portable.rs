//! The scalar reference for a wide vector, which defines what each operation means. Tests run kernels on it
//! too.

use super::Wide;
use core::array::from_fn;

/// A [`Wide`] vector that works anywhere, slowly.
#[derive(Clone, Copy, Debug, Default)]
pub struct Portable([u8; 32]);

impl Portable {
    #[inline]
    fn each_byte(self, other: Self, combine: impl Fn(u8, u8) -> u8) -> Self {
        Self(from_fn(|at| combine(self.0[at], other.0[at])))
    }

    #[inline]
    fn each_lane<const N: usize>(mut self, change: impl Fn([u8; N]) -> [u8; N]) -> Self {
        self.0.as_chunks_mut().0.iter_mut().for_each(|lane| *lane = change(*lane));
        self
    }
}

impl Wide for Portable {
    #[inline]
    fn load(self, bytes: [u8; 32]) -> Self {
        Self(bytes)
    }

    #[inline]
    fn bytes(self) -> [u8; 32] {
        self.0
    }

    #[inline]
    fn high_bits(self) -> u32 {
        self.0.iter().rev().fold(0, |bits, byte| bits << 1 | u32::from(byte >> 7))
    }

    #[inline]
    fn shuffle(self, positions: Self) -> Self {
        Self(from_fn(|at| match positions.0[at] {
            0x80.. => 0,
            position => self.0[at / 16 * 16 + usize::from(position % 16)],
        }))
    }

    #[inline]
    fn and(self, other: Self) -> Self {
        self.each_byte(other, |left, right| left & right)
    }

    #[inline]
    fn without(self, other: Self) -> Self {
        self.each_byte(other, |left, right| left & !right)
    }

    #[inline]
    fn add(self, other: Self) -> Self {
        self.each_byte(other, u8::wrapping_add)
    }

    #[inline]
    fn equal(self, other: Self) -> Self {
        self.each_byte(other, |left, right| u8::from(left == right).wrapping_neg())
    }

    #[inline]
    fn greater(self, other: Self) -> Self {
        self.each_byte(other, |left, right| u8::from(left as i8 > right as i8).wrapping_neg())
    }

    #[inline]
    fn decrement_u32(self) -> Self {
        self.each_lane(|lane| u32::from_le_bytes(lane).wrapping_sub(1).to_le_bytes())
    }

    #[inline]
    fn decrement_u64(self) -> Self {
        self.each_lane(|lane| u64::from_le_bytes(lane).wrapping_sub(1).to_le_bytes())
    }

    #[inline]
    fn join_digits(self, base: u8) -> Self {
        let join = |sum: u32, digit: &u8| sum * u32::from(base) + u32::from(*digit);
        self.each_lane(|lane| lane.iter().rev().fold(0, join).to_le_bytes())
    }
}
