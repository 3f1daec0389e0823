//! The few tests on a vector of bytes that the kernels need, once for each instruction set.
//!
//! Each gives the first lane that fails it:
//!
//! - `first_special`: a quote, a backslash or a control character, which cannot stand in a string;
//! - `first_non_space`: anything but JSON white space;
//! - `first_non_digit`: anything but a decimal digit.

/// The width of the vector that every processor of the target has.
pub const LANES: usize = 16;

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub use neon::*;
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
pub use portable::*;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use x86::*;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86 {
    use core::arch::x86_64::*;

    use super::LANES;

    #[inline(always)]
    fn first_set(mask: i32) -> Option<usize> {
        (mask != 0).then(|| mask.trailing_zeros() as usize)
    }

    #[inline(always)]
    pub fn first_special(bytes: &[u8; LANES]) -> Option<usize> {
        // SAFETY: the target has SSE2, and `bytes` is a whole vector.
        first_set(unsafe {
            let lanes = _mm_loadu_si128(bytes.as_ptr().cast());
            // Flipping bit 1 moves the quote next to the control characters, and flipping bit 7
            // makes the signed comparison an unsigned one.
            let moved = _mm_xor_si128(lanes, _mm_set1_epi8(0x82_u8 as i8));
            let low = _mm_cmpgt_epi8(_mm_set1_epi8(0xA1_u8 as i8), moved);
            _mm_movemask_epi8(_mm_or_si128(low, _mm_cmpeq_epi8(lanes, _mm_set1_epi8(b'\\' as i8))))
        })
    }

    /// As [`first_special`], for twice as many bytes.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn first_special_wide(bytes: &[u8; 2 * LANES]) -> Option<usize> {
        // SAFETY: `bytes` is a whole vector.
        let lanes = unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) };
        let moved = _mm256_xor_si256(lanes, _mm256_set1_epi8(0x82_u8 as i8));
        let low = _mm256_cmpgt_epi8(_mm256_set1_epi8(0xA1_u8 as i8), moved);
        let backslash = _mm256_cmpeq_epi8(lanes, _mm256_set1_epi8(b'\\' as i8));
        first_set(_mm256_movemask_epi8(_mm256_or_si256(low, backslash)))
    }

    #[inline(always)]
    pub fn first_non_digit(bytes: &[u8; LANES]) -> Option<usize> {
        // SAFETY: the target has SSE2, and `bytes` is a whole vector.
        first_set(unsafe {
            let lanes = _mm_loadu_si128(bytes.as_ptr().cast());
            // This moves the digits to the ten lowest signed values.
            let moved = _mm_xor_si128(lanes, _mm_set1_epi8(0xB0_u8 as i8));
            _mm_movemask_epi8(_mm_cmpgt_epi8(moved, _mm_set1_epi8(i8::MIN + 9)))
        })
    }

    #[inline(always)]
    pub fn first_non_space(bytes: &[u8; LANES]) -> Option<usize> {
        // SAFETY: the target has SSE2, and `bytes` is a whole vector.
        let spaces = unsafe {
            let lanes = _mm_loadu_si128(bytes.as_ptr().cast());
            let is = |byte: u8| _mm_cmpeq_epi8(lanes, _mm_set1_epi8(byte as i8));
            let blank = _mm_or_si128(is(b' '), is(b'\t'));
            _mm_movemask_epi8(_mm_or_si128(blank, _mm_or_si128(is(b'\n'), is(b'\r'))))
        };
        first_set(spaces ^ 0xFFFF)
    }
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon {
    use core::arch::aarch64::*;

    use super::LANES;

    /// The first lane of a comparison's result that is set. Narrowing leaves four bits a lane.
    #[inline]
    #[target_feature(enable = "neon")]
    fn first_set(lanes: uint8x16_t) -> Option<usize> {
        let narrowed = vshrn_n_u16::<4>(vreinterpretq_u16_u8(lanes));
        let mask = vget_lane_u64::<0>(vreinterpret_u64_u8(narrowed));
        (mask != 0).then(|| mask.trailing_zeros() as usize / 4)
    }

    #[inline(always)]
    pub fn first_special(bytes: &[u8; LANES]) -> Option<usize> {
        // SAFETY: the target has NEON, and `bytes` is a whole vector.
        unsafe {
            let lanes = vld1q_u8(bytes.as_ptr());
            // Flipping bit 1 moves the quote next to the control characters.
            let low = vcltq_u8(veorq_u8(lanes, vdupq_n_u8(2)), vdupq_n_u8(0x21));
            first_set(vorrq_u8(low, vceqq_u8(lanes, vdupq_n_u8(b'\\'))))
        }
    }

    #[inline(always)]
    pub fn first_non_digit(bytes: &[u8; LANES]) -> Option<usize> {
        // SAFETY: the target has NEON, and `bytes` is a whole vector.
        unsafe {
            let lanes = vld1q_u8(bytes.as_ptr());
            first_set(vcgtq_u8(veorq_u8(lanes, vdupq_n_u8(b'0')), vdupq_n_u8(9)))
        }
    }

    #[inline(always)]
    pub fn first_non_space(bytes: &[u8; LANES]) -> Option<usize> {
        // SAFETY: the target has NEON, and `bytes` is a whole vector.
        unsafe {
            let lanes = vld1q_u8(bytes.as_ptr());
            let is = |byte| vceqq_u8(lanes, vdupq_n_u8(byte));
            let spaces = vorrq_u8(vorrq_u8(is(b' '), is(b'\t')), vorrq_u8(is(b'\n'), is(b'\r')));
            first_set(vmvnq_u8(spaces))
        }
    }
}

/// The portable fallback: a lane is a byte of an integer, and a test's result is its high bit.
#[allow(dead_code, reason = "only the tests call it where there are vectors")]
pub mod portable {
    use super::LANES;

    const ONES: u128 = u128::MAX / 0xFF;
    const HIGH: u128 = ONES * 0x80;

    #[inline(always)]
    fn below(lanes: u128, limit: u8) -> u128 {
        !(((lanes & !HIGH) + ONES * u128::from(0x80 - limit)) | lanes) & HIGH
    }

    #[inline(always)]
    fn equal(lanes: u128, byte: u8) -> u128 {
        below(lanes ^ (ONES * u128::from(byte)), 1)
    }

    #[inline(always)]
    fn first_set(mask: u128) -> Option<usize> {
        (mask != 0).then(|| mask.trailing_zeros() as usize / 8)
    }

    #[inline(always)]
    pub fn first_special(bytes: &[u8; LANES]) -> Option<usize> {
        let lanes = u128::from_le_bytes(*bytes);
        first_set(below(lanes ^ (ONES * 2), 0x21) | equal(lanes, b'\\'))
    }

    #[inline(always)]
    pub fn first_non_digit(bytes: &[u8; LANES]) -> Option<usize> {
        first_set(below(u128::from_le_bytes(*bytes) ^ (ONES * 0x30), 10) ^ HIGH)
    }

    #[inline(always)]
    pub fn first_non_space(bytes: &[u8; LANES]) -> Option<usize> {
        let is = |byte| equal(u128::from_le_bytes(*bytes), byte);
        first_set((is(b' ') | is(b'\t') | is(b'\n') | is(b'\r')) ^ HIGH)
    }
}
