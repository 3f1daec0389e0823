//! Packed varints, 64 bytes at a time. AVX-512 can compress bytes in one step. These are
//! shortcuts: they do what they can, which without it is nothing, and the caller does the rest.
#![allow(unsafe_code)]

use core::mem::MaybeUninit;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use rs_hpp_json_core::raw::Avx512;

/// A lane of a vector.
///
/// # Safety
/// Any bytes must be a value.
pub unsafe trait Lane: Copy + Into<u64> {}
// SAFETY: it is an integer.
unsafe impl Lane for u32 {}
// SAFETY: it is an integer.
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

/// Decodes the varints at the start of `bytes`, and returns their length: those of up to four bytes if `T`
/// is `u32`, and all that are valid if it is `u64`. `each` gets a vector of values, and how many count.
#[inline(always)]
pub fn decode<T: Lane, const LANES: usize>(
    bytes: &[u8],
    each: impl FnMut(&[T; LANES], usize),
) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if Avx512::detect().is_some() {
        // SAFETY: the processor has the features.
        return unsafe { x86::decode(bytes, each) };
    }
    let _ = (bytes, each);
    0
}

/// Encodes the integers up to the first that takes more than eight bytes. Returns their count, and
/// how many of the first bytes of `room` they take. Panics unless it has eight for each and 64 more.
#[inline(always)]
pub fn encode(integers: Integers<'_>, room: &mut [MaybeUninit<u8>]) -> (usize, usize) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if Avx512::detect().is_some() {
        use x86::Sign;
        // SAFETY: the processor has the features, and each type is an integer of 4 or 8 bytes.
        return unsafe {
            match integers {
                Integers::Int32(items) => x86::encode(items, Sign::Extended, room),
                Integers::Int64(items) => x86::encode(items, Sign::Extended, room),
                Integers::Uint32(items) => x86::encode(items, Sign::Unsigned, room),
                Integers::Uint64(items) => x86::encode(items, Sign::Unsigned, room),
                Integers::Sint32(items) => x86::encode(items, Sign::Zigzag, room),
                Integers::Sint64(items) => x86::encode(items, Sign::Zigzag, room),
            }
        };
    }
    let _ = (integers, room);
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
                // SAFETY: both have 64 bytes, and any bytes are lanes.
                each(&unsafe { transmute_copy(&values) }, left.min(LANES));
                left = left.saturating_sub(LANES);
                elements = _mm512_add_epi8(elements, _mm512_set1_epi8(LANES as i8));
            }
            rest = &rest[64 - ends.leading_zeros() as usize..];
        }
        all.len() - rest.len()
    }

    /// Each 32-bit lane takes four bytes from its start, and keeps them up to its end.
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

    /// The same with eight bytes, and two more in a lane that does not end in them.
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
        room: &mut [MaybeUninit<u8>],
    ) -> (usize, usize) {
        let to = room[..8 * items.len() + 64].as_mut_ptr();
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
    use crate::wire::Number;
    use crate::wire::kind;
    use crate::wire::samples::{encoded, lists};
    use alloc::vec::Vec;
    use rs_hpp_json_core::raw::Avx512;

    #[test]
    fn decoding_matches_the_scalar_twin() {
        fn check<T: Lane, const LANES: usize>(list: &[u64], most: u64) {
            let mut values: Vec<u64> = Vec::new();
            let len = decode::<T, LANES>(&encoded(list), |lanes, count| {
                values.extend(lanes[..count].iter().map(|value| (*value).into()));
            });
            let is_taken = |value: &u64| *value <= most && Avx512::detect().is_some();
            let taken: Vec<u64> = list.iter().copied().take_while(is_taken).collect();
            assert_eq!((len, values), (encoded(&taken).len(), taken));
        }
        for list in lists() {
            check::<u32, 16>(&list, (1 << 28) - 1);
            check::<u64, 8>(&list, u64::MAX);
        }
        let eleven_bytes = [[0x80; 10].as_slice(), &[1]].concat();
        assert_eq!(decode::<u64, 8>(&eleven_bytes, |_, _| unreachable!()), 0);
    }

    #[test]
    fn encoding_matches_the_scalar_twin() {
        fn check<N: Number>(list: &[u64]) {
            let items: Vec<N::Value> = list.iter().map(|bits| N::from_bits(*bits)).collect();
            let mut room = alloc::vec![MaybeUninit::new(0); 8 * items.len() + 64];
            let (count, len) = encode(N::as_integers(&items).unwrap(), &mut room);
            // SAFETY: all of it was initialised before.
            let bytes = unsafe { room.assume_init_ref() };
            let taken = items
                .iter()
                .map(|item| N::to_bits(*item))
                .take_while(|bits| *bits < 1 << 56 && Avx512::detect().is_some());
            assert_eq!(
                (count, &bytes[..len]),
                (taken.clone().count(), &encoded(&taken.collect::<Vec<_>>())[..])
            );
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
