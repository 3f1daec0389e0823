//! Packed varints, 64 bytes at a time. Only AVX-512 can compress bytes in one step, so these are
//! shortcuts: they do what they can, which without it is nothing, and the caller does the rest.
#![allow(unsafe_code)]

use core::mem::MaybeUninit;

/// How the integers of a list become varints.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Unsigned,
    Extended,
    Zigzag,
}

/// Decodes the varints of up to four bytes at the start of the first 64 `bytes`. Returns their count
/// and length, and groups of 16 that start with their values.
#[inline(always)]
pub fn decode<'v>(
    bytes: &[u8],
    values: &'v mut MaybeUninit<[[u32; 16]; 4]>,
) -> (usize, usize, &'v [[u32; 16]]) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if rs_hpp_json_core::raw::Avx512::detect().is_some() {
        // SAFETY: the processor has the features, and `decode` fills a group for each 16 values.
        unsafe {
            let (count, len) = x86::decode(bytes, values);
            return (
                count,
                len,
                core::slice::from_raw_parts(values.as_ptr().cast(), count.div_ceil(16)),
            );
        }
    }
    let _ = (bytes, values);
    (0, 0, &[])
}

/// Encodes the integers up to the first that takes more than eight bytes. Returns their count and
/// the length.
///
/// # Safety
/// `T` must be an integer of 4 or 8 bytes, and `to` must have room for `8 * items.len() + 64` bytes.
#[inline(always)]
pub unsafe fn encode<T>(items: &[T], sign: Sign, to: *mut u8) -> (usize, usize) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if rs_hpp_json_core::raw::Avx512::detect().is_some() {
        // SAFETY: the processor has the features, and the rest is the caller's promise.
        return unsafe { x86::encode(items, sign, to) };
    }
    let _ = (items, sign, to);
    (0, 0)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86 {
    use super::Sign;
    use core::arch::x86_64::*;
    use core::mem::{MaybeUninit, transmute};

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
    pub fn decode(bytes: &[u8], values: &mut MaybeUninit<[[u32; 16]; 4]>) -> (usize, usize) {
        let inside = _bzhi_u64(u64::MAX, bytes.len().min(64) as u32);
        // SAFETY: the mask loads only bytes of the slice.
        let bytes = unsafe { _mm512_maskz_loadu_epi8(inside, bytes.as_ptr().cast()) };
        let high = _mm512_movepi8_mask(bytes);
        let pairs = high & high >> 1;
        let ends = _bzhi_u64(high ^ inside, (pairs & pairs >> 2).trailing_zeros());
        let count = ends.count_ones() as usize;

        let starts = _mm512_maskz_compress_epi8(ends << 1 | 1, const { counting(1) });
        let mut elements = const { counting(4) };
        for group in 0..count.div_ceil(16) {
            // Each lane takes four bytes from its start, and keeps them up to its end.
            let from = _mm512_add_epi8(
                _mm512_permutexvar_epi8(elements, starts),
                _mm512_set1_epi32(0x0302_0100),
            );
            let words = _mm512_permutexvar_epi8(from, bytes);
            let last = _mm512_andnot_si512(words, _mm512_set1_epi8(i8::MIN));
            let kept = _mm512_xor_si512(last, _mm512_sub_epi32(last, _mm512_set1_epi32(1)));
            let sevens = _mm512_and_si512(_mm512_and_si512(words, kept), _mm512_set1_epi8(0x7f));
            let halves = _mm512_maddubs_epi16(_mm512_set1_epi16(1 << 15 | 1), sevens);
            let whole = _mm512_madd_epi16(halves, _mm512_set1_epi32(1 << 30 | 1));
            // SAFETY: there are at most 64 values, so at most four groups.
            unsafe { _mm512_storeu_si512(values.as_mut_ptr().cast::<__m512i>().add(group), whole) };
            elements = _mm512_add_epi8(elements, _mm512_set1_epi8(16));
        }
        (count, 64 - ends.leading_zeros() as usize)
    }

    /// # Safety
    /// As for `super::encode`.
    #[target_feature(enable = "avx512cd,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
    pub unsafe fn encode<T>(items: &[T], sign: Sign, to: *mut u8) -> (usize, usize) {
        let (mut count, mut len) = (0, 0);
        for group in items.chunks(8) {
            let inside = _bzhi_u32(0xff, group.len() as u32) as u8;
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
            // All bits up to the highest, so the high bit of each byte but the last.
            let zeros = _mm512_lzcnt_epi64(_mm512_or_si512(sevens, _mm512_set1_epi64(1)));
            let used = _mm512_srlv_epi64(_mm512_set1_epi8(-1), zeros);
            let varints =
                _mm512_or_si512(sevens, _mm512_and_si512(used, _mm512_set1_epi8(i8::MIN)));
            let kept = _bzhi_u64(_mm512_test_epi8_mask(used, used), 8 * taken);
            // SAFETY: at most eight bytes are kept for each item before this group.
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
    use crate::binary::wire::{Number, varint_bytes};
    use crate::table::kind;
    use alloc::vec::Vec;
    use rs_hpp_json_core::raw::Avx512;

    /// Lists of every length whose values have up to a given number of bits, from 1 to 64.
    fn lists() -> impl Iterator<Item = Vec<u64>> {
        let mut state = 1u64;
        (0..70).flat_map(|len| (1..=64).map(move |bits| (len, bits))).map(move |(len, bits)| {
            let mut next = || {
                state = state
                    .wrapping_mul(6_364_136_223_846_793_005)
                    .wrapping_add(1_442_695_040_888_963_407);
                state >> (63 - (state >> 20) % bits)
            };
            (0..len).map(|_| next()).collect()
        })
    }

    fn one_by_one(values: impl Iterator<Item = u64>) -> Vec<u8> {
        values.map(varint_bytes).flat_map(|(bytes, len)| bytes.into_iter().take(len)).collect()
    }

    #[test]
    fn decoding_matches_the_scalar_twin() {
        for mut list in lists() {
            let (bytes, mut room) = (one_by_one(list.iter().copied()), MaybeUninit::uninit());
            let (count, len, values) = decode(&bytes, &mut room);
            list.truncate(
                list.iter()
                    .take_while(|value| **value < 1 << 28 && Avx512::detect().is_some())
                    .count(),
            );
            while one_by_one(list.iter().copied()).len() > 64 {
                list.pop();
            }
            assert!(
                values.as_flattened()[..count]
                    .iter()
                    .map(|value| u64::from(*value))
                    .eq(list.iter().copied())
            );
            assert_eq!(len, one_by_one(list.into_iter()).len());
        }
    }

    #[test]
    fn encoding_matches_the_scalar_twin() {
        fn check<N: Number>(list: &[u64]) {
            let items: Vec<N::Value> = list.iter().map(|bits| N::from_bits(*bits)).collect();
            let mut bytes = alloc::vec![0; 8 * items.len() + 64];
            // SAFETY: these are integers, and the room is as required.
            let (count, len) = unsafe { encode(&items, N::SIGN.unwrap(), bytes.as_mut_ptr()) };
            let taken = items
                .iter()
                .map(|item| N::to_bits(*item))
                .take_while(|bits| *bits < 1 << 56 && Avx512::detect().is_some());
            assert_eq!((count, &bytes[..len]), (taken.clone().count(), &one_by_one(taken)[..]));
        }
        for list in lists() {
            check::<kind::Int32>(&list);
            check::<kind::Uint32>(&list);
            check::<kind::Sint32>(&list);
            check::<kind::Uint64>(&list);
            check::<kind::Sint64>(&list);
        }
    }
}
