//! Packed varints, 64 bytes at a time, with AVX-512's byte compression. These are fast paths. Each returns
//! how much it handled, which is 0 without AVX-512, and the caller does the rest.
#![allow(unsafe_code)]

use core::mem::MaybeUninit;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use rs_hpp_json_core::raw::Avx512;

/// A lane of a vector.
///
/// # Safety
/// Any bytes must be a value.
pub unsafe trait Lane: Copy + Into<u64> {}
// SAFETY: every bit pattern is a valid `u32`.
unsafe impl Lane for u32 {}
// SAFETY: every bit pattern is a valid `u64`.
unsafe impl Lane for u64 {}

/// A list that is to become varints.
#[derive(Clone, Copy)]
#[cfg_attr(not(all(target_arch = "x86_64", target_feature = "sse2")), allow(dead_code))]
pub enum Integers<'i> {
    Int32(&'i [i32]),
    Int64(&'i [i64]),
    Uint32(&'i [u32]),
    Uint64(&'i [u64]),
    Sint32(&'i [i32]),
    Sint64(&'i [i64]),
}

/// Decodes varints from the start of `bytes`, and returns how many bytes it used. It stops at the first
/// that is invalid or, if `T` is `u32`, longer than four bytes. `each` gets a vector of values, and how
/// many of its lanes are filled.
///
/// The high bits of each 64 bytes mark where varints end. Compressing the byte indexes by that mask lists
/// their starts, a permutation moves each varint into its own lane, and multiplications join its 7-bit
/// groups.
#[inline(always)]
pub fn decode<T: Lane, const LANES: usize>(
    bytes: &[u8],
    each: impl FnMut(&[T; LANES], usize),
) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if Avx512::detect().is_some() {
        // SAFETY: `detect` has just found the processor features that `x86::decode` enables.
        return unsafe { x86::decode(bytes, each) };
    }
    let _ = (bytes, each);
    0
}

/// Encodes the integers up to the first that takes more than eight bytes. Returns the count of integers and
/// of bytes written. Panics unless `spare_bytes` has eight bytes for each integer, and 64 more.
///
/// For eight integers at a time, a multishift spreads each one's 7-bit groups over the bytes of a lane. The
/// leading zeros give the continuation bits, and a compression drops the unused bytes.
#[inline(always)]
pub fn encode(integers: Integers<'_>, spare_bytes: &mut [MaybeUninit<u8>]) -> (usize, usize) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if Avx512::detect().is_some() {
        use x86::Sign;
        // SAFETY: the processor has the features, and each type is an integer of 4 or 8 bytes.
        return unsafe {
            match integers {
                Integers::Int32(items) => x86::encode(items, Sign::Extended, spare_bytes),
                Integers::Int64(items) => x86::encode(items, Sign::Extended, spare_bytes),
                Integers::Uint32(items) => x86::encode(items, Sign::Unsigned, spare_bytes),
                Integers::Uint64(items) => x86::encode(items, Sign::Unsigned, spare_bytes),
                Integers::Sint32(items) => x86::encode(items, Sign::Zigzag, spare_bytes),
                Integers::Sint64(items) => x86::encode(items, Sign::Zigzag, spare_bytes),
            }
        };
    }
    let _ = (integers, spare_bytes);
    (0, 0)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86 {
    use super::{Avx512, Lane};
    use core::arch::x86_64::*;
    use core::mem::{MaybeUninit, transmute, transmute_copy};

    /// How the integers of a list become varints.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum Sign {
        Unsigned,
        Extended,
        Zigzag,
    }

    /// Byte `i` is `i / repeat`.
    const fn counting(repeat: usize) -> __m512i {
        let (mut bytes, mut at) = ([0u8; 64], 0);
        while at < 64 {
            bytes[at] = (at / repeat) as u8;
            at += 1;
        }
        // SAFETY: any 64 bytes are a vector.
        unsafe { transmute(bytes) }
    }

    #[target_feature(enable = "avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt")]
    pub fn decode<T: Lane, const LANES: usize>(
        all: &[u8],
        mut each: impl FnMut(&[T; LANES], usize),
    ) -> usize {
        const { assert!(size_of::<T>() * LANES == 64) };
        let mut rest = all;
        while !rest.is_empty() {
            let inside = _bzhi_u64(u64::MAX, rest.len().min(64) as u32);
            Avx512::fetch_ahead(rest);
            // SAFETY: the mask loads only bytes of the slice.
            let bytes = unsafe { _mm512_maskz_loadu_epi8(inside, rest.as_ptr().cast()) };
            let high = _mm512_movepi8_mask(bytes);
            let pairs = high & high >> 1;
            let fours = pairs & pairs >> 2;
            let too_long = if LANES == 16 { fours } else { fours & fours >> 4 & pairs >> 8 };
            let ends = _bzhi_u64(high ^ inside, too_long.trailing_zeros());
            if ends == 0 {
                break;
            }

            let starts = _mm512_maskz_compress_epi8(ends << 1 | 1, const { counting(1) });
            let mut elements = const { counting(64 / LANES) };
            let mut left = ends.count_ones() as usize;
            while left > 0 {
                let starts = _mm512_permutexvar_epi8(elements, starts);
                let values = if LANES == 16 {
                    short_values(bytes, starts)
                } else {
                    long_values(bytes, starts)
                };
                // SAFETY: the assertion above makes both types 64 bytes, and `Lane` allows any bit pattern.
                each(&unsafe { transmute_copy(&values) }, left.min(LANES));
                left = left.saturating_sub(LANES);
                elements = _mm512_add_epi8(elements, _mm512_set1_epi8(LANES as i8));
            }
            rest = &rest[64 - ends.leading_zeros() as usize..];
        }
        all.len() - rest.len()
    }

    /// Decodes a varint of up to four bytes in each 32-bit lane: gathers four bytes from the lane's offset
    /// in `starts`, clears those after the varint's end, and joins the rest.
    #[inline]
    #[target_feature(enable = "avx512vbmi")]
    fn short_values(bytes: __m512i, starts: __m512i) -> __m512i {
        let words =
            _mm512_permutexvar_epi8(_mm512_add_epi8(starts, _mm512_set1_epi32(0x0302_0100)), bytes);
        let last = _mm512_andnot_si512(words, _mm512_set1_epi8(i8::MIN));
        join_sevens(_mm512_and_si512(
            words,
            _mm512_xor_si512(last, _mm512_sub_epi32(last, _mm512_set1_epi32(1))),
        ))
    }

    /// Like `short_values` for 64-bit lanes: gathers eight bytes, and adds the ninth and tenth where the
    /// varint is that long.
    #[inline]
    #[target_feature(enable = "avx512vbmi")]
    fn long_values(bytes: __m512i, starts: __m512i) -> __m512i {
        let words = _mm512_permutexvar_epi8(
            _mm512_add_epi8(starts, _mm512_set1_epi64(0x0706_0504_0302_0100)),
            bytes,
        );
        let last = _mm512_andnot_si512(words, _mm512_set1_epi8(i8::MIN));
        let halves = join_sevens(_mm512_and_si512(
            words,
            _mm512_xor_si512(last, _mm512_sub_epi64(last, _mm512_set1_epi64(1))),
        ));
        let upper = _mm512_slli_epi64::<28>(_mm512_srli_epi64::<32>(halves));
        let low = _mm512_or_si512(_mm512_maskz_mov_epi32(0x5555, halves), upper);
        let high = _mm512_slli_epi64::<56>(short_values(
            bytes,
            _mm512_add_epi8(starts, _mm512_set1_epi8(8)),
        ));
        _mm512_mask_or_epi64(low, _mm512_testn_epi64_mask(last, last), low, high)
    }

    /// Joins the low seven bits of the four bytes of each 32-bit lane.
    #[inline]
    #[target_feature(enable = "avx512bw")]
    fn join_sevens(words: __m512i) -> __m512i {
        let pairs = _mm512_maddubs_epi16(
            _mm512_set1_epi16(1 << 15 | 1),
            _mm512_and_si512(words, _mm512_set1_epi8(0x7f)),
        );
        _mm512_madd_epi16(pairs, _mm512_set1_epi32(1 << 30 | 1))
    }

    /// # Safety
    /// `T` must be an integer of 4 or 8 bytes.
    #[target_feature(enable = "avx512cd,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
    pub unsafe fn encode<T>(
        items: &[T],
        sign: Sign,
        spare_bytes: &mut [MaybeUninit<u8>],
    ) -> (usize, usize) {
        let to = spare_bytes[..8 * items.len() + 64].as_mut_ptr();
        let (mut count, mut len) = (0, 0);
        for group in items.chunks(8) {
            let inside = _bzhi_u32(0xff, group.len() as u32) as u8;
            Avx512::fetch_ahead(group);
            // SAFETY: the mask loads only the group's integers.
            let mut whole = unsafe {
                let narrow = || _mm256_maskz_loadu_epi32(inside, group.as_ptr().cast());
                match (size_of::<T>(), sign) {
                    (4, Sign::Unsigned) => _mm512_cvtepu32_epi64(narrow()),
                    (4, _) => _mm512_cvtepi32_epi64(narrow()),
                    _ => _mm512_maskz_loadu_epi64(inside, group.as_ptr().cast()),
                }
            };
            if sign == Sign::Zigzag {
                whole =
                    _mm512_xor_si512(_mm512_slli_epi64::<1>(whole), _mm512_srai_epi64::<63>(whole));
            }
            let taken = _mm512_mask_cmplt_epu64_mask(inside, whole, _mm512_set1_epi64(1 << 56))
                .trailing_ones();
            let shifts = _mm512_set1_epi64(i64::from_le_bytes([0, 7, 14, 21, 28, 35, 42, 49]));
            let sevens = _mm512_and_si512(
                _mm512_multishift_epi64_epi8(shifts, whole),
                _mm512_set1_epi8(0x7f),
            );
            // `used` has all bits up to the highest set one, so it has the continuation bit of each byte
            // but the last.
            let zeros = _mm512_lzcnt_epi64(_mm512_or_si512(sevens, _mm512_set1_epi64(1)));
            let used = _mm512_srlv_epi64(_mm512_set1_epi8(-1), zeros);
            let varints =
                _mm512_or_si512(sevens, _mm512_and_si512(used, _mm512_set1_epi8(i8::MIN)));
            let kept = _bzhi_u64(_mm512_test_epi8_mask(used, used), 8 * taken);
            // SAFETY: `len` is at most eight for each earlier item, so these 64 bytes are within the
            // `8 * items.len() + 64` that were sliced above.
            unsafe {
                _mm512_storeu_si512(to.add(len).cast(), _mm512_maskz_compress_epi8(kept, varints))
            };
            len += kept.count_ones() as usize;
            count += taken as usize;
            if taken < 8 {
                break;
            }
        }
        (count, len)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wire::Number;
    use crate::wire::kind;
    use crate::wire::samples::{encoded, lists, report_skipped};
    use alloc::vec::Vec;
    use rs_hpp_json_core::raw::Avx512;

    #[test]
    fn decoding_matches_the_scalar_reference() {
        fn check<T: Lane, const LANES: usize>(list: &[u64], most: u64) {
            let mut values: Vec<u64> = Vec::new();
            let len = decode::<T, LANES>(&encoded(list), |lanes, count| {
                values.extend(lanes[..count].iter().map(|value| (*value).into()));
            });
            let is_taken = |value: &u64| *value <= most && Avx512::detect().is_some();
            let taken: Vec<u64> = list.iter().copied().take_while(is_taken).collect();
            assert_eq!((len, values), (encoded(&taken).len(), taken));
        }
        if Avx512::detect().is_none() {
            report_skipped("the AVX-512 varint decoder");
        }
        for list in lists() {
            check::<u32, 16>(&list, (1 << 28) - 1);
            check::<u64, 8>(&list, u64::MAX);
        }
        let eleven_bytes = [[0x80; 10].as_slice(), &[1]].concat();
        assert_eq!(decode::<u64, 8>(&eleven_bytes, |_, _| unreachable!()), 0);
    }

    #[test]
    fn encoding_matches_the_scalar_reference() {
        fn check<N: Number>(list: &[u64]) {
            let items: Vec<N::Value> = list.iter().map(|bits| N::from_bits(*bits)).collect();
            let mut spare_bytes = alloc::vec![MaybeUninit::new(0); 8 * items.len() + 64];
            let (count, len) = encode(N::as_integers(&items).unwrap(), &mut spare_bytes);
            // SAFETY: the buffer was created zeroed, and `encode` stores only initialised bytes.
            let bytes = unsafe { &*(&raw const spare_bytes[..] as *const [u8]) };
            let taken = items
                .iter()
                .map(|item| N::to_bits(*item))
                .take_while(|bits| *bits < 1 << 56 && Avx512::detect().is_some());
            assert_eq!(
                (count, &bytes[..len]),
                (taken.clone().count(), &encoded(&taken.collect::<Vec<_>>())[..])
            );
        }
        if Avx512::detect().is_none() {
            report_skipped("the AVX-512 varint encoder");
        }
        for list in lists() {
            check::<kind::Int32>(&list);
            check::<kind::Uint32>(&list);
            check::<kind::Sint32>(&list);
            check::<kind::Int64>(&list);
            check::<kind::Uint64>(&list);
            check::<kind::Sint64>(&list);
        }
    }
}
