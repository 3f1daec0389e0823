//! The one vector kernel that every processor has: which bytes have their high bit set. It finds the
//! ends of packed varints and tells that a string is ASCII.
#![allow(unsafe_code)]

/// How many bytes `high_bits` tests.
pub const LANES: usize = 32;

/// Bit `i` is the high bit of byte `i`, for the first `LANES`.
#[inline(always)]
pub fn high_bits<const N: usize>(window: &[u8; N]) -> u32 {
    const { assert!(N >= LANES) };
    let (blocks, _) = window.as_chunks();
    high_bits_of(&blocks[0]) | high_bits_of(&blocks[1]) << 16
}

/// Bit `i` says whether byte `i` passes `test`, which must be simple enough for the compiler to
/// vectorise.
#[inline(always)]
pub fn mask_of(window: &[u8; LANES], test: impl Fn(u8) -> bool) -> u32 {
    let mut passed = [0; LANES];
    for (passed, byte) in passed.iter_mut().zip(window) {
        *passed = u8::from(test(*byte)).wrapping_neg();
    }
    high_bits(&passed)
}

#[inline]
pub fn is_ascii(bytes: &[u8]) -> bool {
    let (Some(last), (blocks, _)) = (bytes.last_chunk::<16>(), bytes.as_chunks::<16>()) else {
        return bytes.iter().fold(0, |all, byte| all | byte) < 0x80;
    };
    // Longer text goes to the validator, whose wide vectors are as quick on ASCII.
    bytes.len() <= 256
        && blocks.iter().fold(high_bits_of(last), |all, block| all | high_bits_of(block)) == 0
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn high_bits_of(block: &[u8; 16]) -> u32 {
    use core::arch::x86_64::{_mm_loadu_si128, _mm_movemask_epi8};
    // SAFETY: the target has SSE2, and the load reads exactly the block.
    unsafe { _mm_movemask_epi8(_mm_loadu_si128(block.as_ptr().cast())) as u32 }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use portable_high_bits_of as high_bits_of;

/// Gathers the high bits with a multiplication, for targets without SSE2. NEON has no `movemask`.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
fn portable_high_bits_of(block: &[u8; 16]) -> u32 {
    let (words, _) = block.as_chunks();
    let gather = |word| {
        let bits = u64::from_le_bytes(word) & 0x8080_8080_8080_8080;
        (bits.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32
    };
    gather(words[0]) | gather(words[1]) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pattern_of_high_bits_is_found() {
        for pattern in 0..=u32::from(u16::MAX) {
            let block =
                core::array::from_fn(|lane| ((pattern >> lane) as u8) << 7 | (0x7f - lane as u8));
            assert_eq!(high_bits_of(&block), pattern);
            assert_eq!(portable_high_bits_of(&block), pattern);
        }
    }

    #[test]
    fn one_high_bit_anywhere_is_not_ascii() {
        for len in 0..=256 {
            let mut bytes = alloc::vec![b'a'; len];
            assert!(is_ascii(&bytes));
            for at in 0..len {
                bytes[at] = 0x80;
                assert!(!is_ascii(&bytes), "{at} of {len}");
                bytes[at] = b'a';
            }
        }
    }
}
