//! A vector of 32 bytes with shuffles, so that a kernel is written once for AVX2 and NEON.
//!
//! A shuffle can gather the bytes of several numbers into lanes of their own. What to gather comes
//! from a mask with a bit for each byte, eight bits at a time, through the table `SET_BITS`.

/// Methods of a vector whose bodies are its instructions, and conversions to and from its bytes.
#[allow(unused_macros, reason = "some targets have no such vector")]
macro_rules! operations {
    ($(fn $name:ident($($parameter:tt)*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name($($parameter)*) -> $result {
            // SAFETY: `self` proves that the processor has the instructions, and any bytes are a vector.
            unsafe { $body }
        }
    )*};
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod portable;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use avx2::Avx2 as Native;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
use neon::Neon as Native;
pub use portable::Portable;

/// What kernels do with a vector. It is two halves of 16 bytes, and its lanes are little-endian.
///
/// A value of a type proves that the processor has its instructions, so a new vector is made from one
/// that is there already.
pub trait Wide: Copy {
    /// A vector of these bytes.
    fn load(self, bytes: [u8; 32]) -> Self;

    /// Its bytes.
    fn bytes(self) -> [u8; 32];

    /// Bit `n` is the high bit of byte `n`.
    fn high_bits(self) -> u32;

    /// Each byte of `positions` picks one from the same half. It is below 16, or else has its high bit
    /// set and gives zero.
    fn shuffle(self, positions: Self) -> Self;

    /// The bits that are in both.
    fn and(self, other: Self) -> Self;

    /// The bits that are not in `other`.
    fn without(self, other: Self) -> Self;

    /// The wrapping sums of the bytes.
    fn add(self, other: Self) -> Self;

    /// All bits in each byte that equals the other's, and none in the rest.
    fn equal(self, other: Self) -> Self;

    /// All bits in each byte that is greater than the other's as an `i8`, and none in the rest.
    fn greater(self, other: Self) -> Self;

    /// One less in each lane of four bytes.
    fn decrement_u32(self) -> Self;

    /// One less in each lane of eight bytes.
    fn decrement_u64(self) -> Self;

    /// Each lane of four bytes, read as digits of this base with the lowest first. The digits are
    /// below 128, and the base is at most 128.
    fn join_digits(self, base: u8) -> Self;

    /// A vector of this byte.
    #[inline(always)]
    fn splat(self, byte: u8) -> Self {
        self.load([byte; 32])
    }

    /// A vector of these bytes, as often as they fit.
    #[inline(always)]
    fn repeat<const N: usize>(self, bytes: [u8; N]) -> Self {
        let mut all = [0; 32];
        for part in all.as_chunks_mut::<N>().0 {
            *part = bytes;
        }
        self.load(all)
    }

    /// The indexes of the set bits of `mask`, from the lowest on, at the start of every eight bytes.
    #[inline(always)]
    fn set_bits(self, mask: u8) -> Self {
        self.repeat(SET_BITS[usize::from(mask)])
    }

    /// A vector in which every byte of the `n`th lane of `LANE` bytes is the index of the `n`th set bit of
    /// `mask`.
    #[inline(always)]
    fn positions<const LANE: usize>(self, mask: u8) -> Self {
        let lanes = const {
            let (mut lanes, mut at) = ([0; 32], 0);
            while at < 32 {
                lanes[at] = (at / LANE) as u8;
                at += 1;
            }
            lanes
        };
        self.set_bits(mask).shuffle(self.load(lanes))
    }

    /// Its lanes of four bytes.
    #[inline(always)]
    fn to_u32s(self) -> [u32; 8] {
        let (bytes, mut lanes) = (self.bytes(), [0; 8]);
        for (lane, bytes) in lanes.iter_mut().zip(bytes.as_chunks().0) {
            *lane = u32::from_le_bytes(*bytes);
        }
        lanes
    }
}

/// Work that is written for any [`Wide`] vector. `run` must be inlined, to get the instructions.
pub trait Kernel {
    /// What the work gives.
    type Output;

    /// Does the work. The contents of `vector` mean nothing.
    fn run<V: Wide>(self, vector: V) -> Self::Output;
}

/// Runs a kernel, unless the processor has no such vectors.
#[inline(always)]
pub fn run_wide<K: Kernel>(kernel: K) -> Option<K::Output> {
    #[cfg(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    ))]
    if super::level::has(super::level::Level::Wide) {
        // SAFETY: the processor has the features of that level.
        return Some(unsafe { Native::enter(kernel) });
    }
    let _ = kernel;
    None
}

/// For each byte, the indexes of its set bits from the lowest on, and then zeros.
static SET_BITS: [[u8; 8]; 256] = {
    let (mut table, mut mask) = ([[0; 8]; 256], 0_usize);
    while mask < 256 {
        let (mut rest, mut count) = (mask, 0);
        while rest != 0 {
            table[mask][count] = rest.trailing_zeros() as u8;
            (rest, count) = (rest & (rest - 1), count + 1);
        }
        mask += 1;
    }
    table
};

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[derive(Clone, Copy)]
    struct EveryOperation([u8; 32], [u8; 32]);

    impl Kernel for EveryOperation {
        type Output = ([[u8; 32]; 10], u32);

        #[inline(always)]
        fn run<V: Wide>(self, vector: V) -> Self::Output {
            let (left, right) = (vector.load(self.0), vector.load(self.1));
            let digits = left.and(vector.splat(0x7f));
            let results = [
                left.shuffle(right.and(vector.splat(0x8f))),
                left.and(right),
                left.without(right),
                left.add(right),
                left.equal(right),
                left.greater(right),
                left.decrement_u32(),
                left.decrement_u64(),
                digits.join_digits(128),
                digits.join_digits(10),
            ];
            (results.map(V::bytes), left.high_bits())
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { failure_persistence: None, ..Default::default() })]

        #[test]
        fn every_operation_matches_the_portable_reference(
            left in prop::array::uniform32(prop_oneof![4 => Just(0), 1 => Just(0x80), 2 => any::<u8>()]),
            right in prop::array::uniform32(prop_oneof![Just(0), any::<u8>()]),
        ) {
            let kernel = EveryOperation(left, right);
            if let Some(found) = run_wide(kernel) {
                prop_assert_eq!(found, kernel.run(Portable::default()));
            }
        }
    }
}
