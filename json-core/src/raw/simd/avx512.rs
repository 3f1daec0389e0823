//! Lists of short integers, 64 bytes at a time. AVX-512 can compress bytes in one step, so it
//! needs no table.

use super::MOST_INTEGERS;

/// Proof that the processor has AVX-512 with VBMI and VBMI2.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(Proof);

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
type Proof = ();
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
type Proof = core::convert::Infallible;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
impl Avx512 {
    /// Always `None`, as this build has no AVX-512 code.
    pub fn detect() -> Option<Self> {
        None
    }

    pub(crate) fn read_integers(
        self,
        _: &[u8],
        _: bool,
        _: &mut [u32; MOST_INTEGERS],
    ) -> (usize, usize) {
        match self.0 {}
    }

    pub(crate) unsafe fn write_integers<T>(self, _: &[T], _: bool, _: *mut u8) -> (usize, usize) {
        match self.0 {}
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86 {
    use super::{Avx512, MOST_INTEGERS};
    use crate::raw::simd::integers::{Classes, Elements};
    use crate::raw::simd::level::{self, Level};
    use core::arch::x86_64::*;

    impl Avx512 {
        /// `Some` if the processor has these instructions and they may be used.
        #[inline(always)]
        pub fn detect() -> Option<Self> {
            level::has(Level::Avx512).then_some(Self(()))
        }

        /// Reads the elements at the start of `bytes` that have one to eight digits, and a comma or
        /// `]` right after them. Returns their count, and the offset of the last one's comma or `]`.
        #[inline(always)]
        pub(crate) fn read_integers(
            self,
            bytes: &[u8],
            quoted: bool,
            values: &mut [u32; MOST_INTEGERS],
        ) -> (usize, usize) {
            // SAFETY: an `Avx512` exists only if `detect` found the processor features that `read` needs.
            unsafe { read(bytes, quoted, values) }
        }

        /// Asks for memory that follows `items`. A masked load does not make the processor fetch ahead,
        /// so a list that is not in the cache would otherwise take twice as long.
        #[inline]
        #[target_feature(enable = "sse")]
        pub fn fetch_ahead<T>(items: &[T]) {
            // SAFETY: a prefetch never faults, whatever the address.
            #[allow(unused_unsafe, reason = "Rust 1.89 declares the intrinsic unsafe")]
            unsafe {
                _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_byte_add(512).cast())
            };
        }

        /// Writes the values, each with a comma, up to the first that is negative or does not fit
        /// eight bytes with its punctuation. Returns their count and the length.
        ///
        /// # Safety
        /// `T` is an integer of 4 or 8 bytes, and `8 * values.len() + 64` bytes are writable at `to`.
        #[inline(always)]
        pub(crate) unsafe fn write_integers<T>(
            self,
            values: &[T],
            quoted: bool,
            to: *mut u8,
        ) -> (usize, usize) {
            debug_assert!(matches!(size_of::<T>(), 4 | 8));
            // SAFETY: an `Avx512` exists only if the processor has the features. The caller promises the
            // size of `T` and the capacity at `to`.
            unsafe { write(values, quoted, to) }
        }
    }

    #[target_feature(enable = "avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt")]
    fn read(bytes: &[u8], quoted: bool, values: &mut [u32; MOST_INTEGERS]) -> (usize, usize) {
        let inside = _bzhi_u64(u64::MAX, bytes.len().min(64) as u32);
        Avx512::fetch_ahead(bytes);
        // SAFETY: the mask loads only bytes of the slice.
        let text = unsafe { _mm512_maskz_loadu_epi8(inside, bytes.as_ptr().cast()) };
        let is = |byte: u8| _mm512_cmpeq_epi8_mask(text, _mm512_set1_epi8(byte as i8));
        let numerals = _mm512_sub_epi8(text, _mm512_set1_epi8(b'0' as i8));
        let digits = _mm512_cmplt_epu8_mask(numerals, _mm512_set1_epi8(10));

        let classes = Classes {
            digits,
            zeros: is(b'0'),
            quotes: is(b'"'),
            commas: is(b','),
            closers: is(b']'),
        };
        let Elements { firsts, afters, ends } = classes.elements(quoted);
        let count = ends.count_ones() as usize;

        let positions = _mm512_add_epi8(
            _mm512_slli_epi64::<3>(lane_numbers()),
            _mm512_set1_epi64(0x0706_0504_0302_0100),
        );
        let (firsts, afters) = (
            _mm512_maskz_compress_epi8(firsts, positions),
            _mm512_maskz_compress_epi8(afters, positions),
        );
        let mut elements = lane_numbers();
        for group in values.as_chunks_mut::<8>().0.iter_mut().take(count.div_ceil(8)) {
            // Each lane takes the eight bytes before its number's end, less those before its start.
            let from = _mm512_add_epi8(
                _mm512_permutexvar_epi8(elements, afters),
                _mm512_set1_epi64(0xfffe_fdfc_fbfa_f9f8_u64 as i64),
            );
            let is_digit = _mm512_cmpge_epi8_mask(from, _mm512_permutexvar_epi8(elements, firsts));
            let ones = _mm512_maskz_permutexvar_epi8(is_digit, from, numerals);
            let fours = _mm512_madd_epi16(
                _mm512_maddubs_epi16(ones, _mm512_set1_epi16(1 << 8 | 10)),
                _mm512_set1_epi32(1 << 16 | 100),
            );
            let whole = _mm512_add_epi64(
                _mm512_mul_epu32(fours, _mm512_set1_epi64(10_000)),
                _mm512_srli_epi64::<32>(fours),
            );
            // SAFETY: the group is as large as the vector.
            unsafe { _mm256_storeu_si256(group.as_mut_ptr().cast(), _mm512_cvtepi64_epi32(whole)) };
            elements = _mm512_add_epi8(elements, _mm512_set1_epi8(8));
        }
        (count, (ends | 1).ilog2() as usize)
    }

    /// Every byte is the number of its 64-bit lane.
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn lane_numbers() -> __m512i {
        let lane = |number: i64| number * 0x0101_0101_0101_0101;
        _mm512_setr_epi64(lane(0), lane(1), lane(2), lane(3), lane(4), lane(5), lane(6), lane(7))
    }

    /// # Safety
    /// As for `Avx512::write_integers`.
    #[target_feature(enable = "avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
    unsafe fn write<T>(values: &[T], quoted: bool, to: *mut u8) -> (usize, usize) {
        // Each 8-byte lane holds one number's text: its digits, then a comma, with quotes around the
        // digits if `quoted`.
        let (limit, unused_bits, last_digit, text) = match quoted {
            true => (100_000, 16, 1 << 40, *b"\"00000\","),
            false => (10_000_000, 8, 1 << 48, *b"0000000,"),
        };
        let (mut count, mut len) = (0, 0);
        for group in values.chunks(8) {
            let inside = _bzhi_u32(0xff, group.len() as u32) as u8;
            Avx512::fetch_ahead(group);
            // SAFETY: the mask loads only the group's integers.
            let whole = unsafe {
                match size_of::<T>() {
                    4 => _mm512_cvtepu32_epi64(_mm256_maskz_loadu_epi32(
                        inside,
                        group.as_ptr().cast(),
                    )),
                    _ => _mm512_maskz_loadu_epi64(inside, group.as_ptr().cast()),
                }
            };
            let taken = _mm512_mask_cmplt_epu64_mask(inside, whole, _mm512_set1_epi64(limit))
                .trailing_ones();
            let digits = _mm512_srlv_epi64(eight_digits(whole), _mm512_set1_epi64(unused_bits));
            let marked = _mm512_or_si512(digits, _mm512_set1_epi64(last_digit));
            let from_first =
                _mm512_or_si512(marked, _mm512_sub_epi64(_mm512_setzero_si512(), marked));
            let kept = _mm512_test_epi8_mask(from_first, from_first)
                | if quoted { 0x0101_0101_0101_0101 } else { 0 };
            let kept = _bzhi_u64(kept, 8 * taken);
            let lanes = _mm512_or_si512(digits, _mm512_set1_epi64(i64::from_le_bytes(text)));
            // SAFETY: `len` is at most eight for each earlier value, so these 64 bytes are within the
            // `8 * values.len() + 64` that the caller promises.
            unsafe {
                _mm512_storeu_si512(to.add(len).cast(), _mm512_maskz_compress_epi8(kept, lanes))
            };
            len += kept.count_ones() as usize;
            count += taken as usize;
            if taken < 8 {
                break;
            }
        }
        (count, len)
    }

    /// The digits of each lane, which is below 10⁸: one in each byte, the first lowest.
    #[inline]
    #[target_feature(enable = "avx512bw")]
    fn eight_digits(whole: __m512i) -> __m512i {
        let high = _mm512_srli_epi64::<45>(_mm512_mul_epu32(whole, _mm512_set1_epi64(0xd1b7_1759)));
        let low = _mm512_sub_epi64(whole, _mm512_mul_epu32(high, _mm512_set1_epi64(10_000)));
        let fours = _mm512_or_si512(high, _mm512_slli_epi64::<32>(low));
        let high = _mm512_srli_epi16::<3>(_mm512_mulhi_epu16(fours, _mm512_set1_epi16(5243)));
        let low = _mm512_sub_epi16(fours, _mm512_mullo_epi16(high, _mm512_set1_epi16(100)));
        let pairs = _mm512_or_si512(high, _mm512_slli_epi32::<16>(low));
        let high = _mm512_mulhi_epu16(pairs, _mm512_set1_epi16(6554));
        let low = _mm512_sub_epi16(pairs, _mm512_mullo_epi16(high, _mm512_set1_epi16(10)));
        _mm512_or_si512(high, _mm512_slli_epi16::<8>(low))
    }
}

#[cfg(test)]
mod tests {
    use crate::raw;
    use alloc::{format, string::String, vec::Vec};
    use core::fmt::Display;
    use proptest::prelude::*;

    fn check(values: impl Iterator<Item = impl raw::Integer + Display>, quoted: bool) {
        let (values, quote) = (values.collect::<Vec<_>>(), if quoted { "\"" } else { "" });
        let expected: String =
            values.iter().map(|value| format!("{quote}{value}{quote},")).collect();
        let mut written = Vec::new();
        raw::put(&mut written, |out| out.integers(&values, quoted));
        assert_eq!(String::from_utf8(written).unwrap(), expected);
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2000, rng_seed: proptest::test_runner::RngSeed::Fixed(512), failure_persistence: None, ..Default::default() })]

        #[test]
        fn writing_matches_the_scalar_reference(
            values in prop::collection::vec(prop_oneof![9 => 0..1000i64, 9 => 0..110_000i64, 2 => 0..11_000_000i64, 1 => any::<i64>()], 0..150),
            quoted in any::<bool>(),
        ) {
            check(values.iter().map(|value| *value as i32), quoted);
            check(values.iter().map(|value| *value as u32), quoted);
            check(values.iter().map(|value| *value as u64), quoted);
            check(values.into_iter(), quoted);
        }
    }
}
