//! The numbers of packed lists. Varints are found a fixed-size window of bytes at a time from their
//! high bits, so that decoding one does not wait for the length of the one before.

use super::cursor::Cursor;
use super::input::{Input, WINDOW};
use super::simd::{LANES, high_bits};
use super::{FIXED32, Number, VARINT, avx512, gather, gather_first, wide};
use crate::ground::memory::Spare;
use core::mem::MaybeUninit;
use rs_hpp_json_core::raw::{Avx512, run_wide};

/// How many numbers are decoded to the stack at a time.
const BATCH: usize = 256;

/// Passes the numbers of a packed list to `each`, in batches. Returns false if the list is malformed.
#[inline(never)]
pub fn each_batch<N: Number>(
    mut bytes: &[u8],
    input: &Input<'_>,
    mut each: impl FnMut(&[N::Value]),
) -> bool {
    let mut cells = [MaybeUninit::uninit(); BATCH];
    while !bytes.is_empty() {
        let most = &bytes[..bytes.len().min(BATCH)];
        let len = match N::WIRE_TYPE {
            VARINT => {
                most.iter().rposition(|byte| *byte < 0x80).map_or(most.len(), |last| last + 1)
            }
            _ => most.len(),
        };
        let mut spare = Spare::new(&mut cells);
        if !numbers::<N>(&most[..len], input, &mut spare) {
            return false;
        }
        each(spare.items());
        bytes = &bytes[len..];
    }
    true
}

/// Appends the numbers of a packed list. Returns false if it is malformed: its last number is incomplete,
/// or a varint is too long.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub fn numbers<N: Number>(
    bytes: &[u8],
    input: &Input<'_>,
    spare: &mut Spare<'_, N::Value>,
) -> bool {
    match N::WIRE_TYPE {
        VARINT => varints::<N>(bytes, input, spare),
        FIXED32 => fixed(bytes, spare, |item| N::from_bits(u32::from_le_bytes(item).into())),
        _ => fixed(bytes, spare, |item| N::from_bits(u64::from_le_bytes(item))),
    }
}

#[inline]
pub fn count_varints(bytes: &[u8], input: &Input<'_>) -> usize {
    if let (Some(window), ..=LANES) = (input.window(bytes), bytes.len()) {
        return bytes.len()
            - (u64::from(high_bits(window)) & ((1 << bytes.len()) - 1)).count_ones() as usize;
    }
    // Summing each chunk in a `u8` lets the compiler count a whole vector of bytes at once.
    let count = |chunk: &[u8]| chunk.iter().map(|byte| u8::from(*byte < 0x80)).sum::<u8>();
    bytes.chunks(224).map(|chunk| usize::from(count(chunk))).sum()
}

/// Not inlined, so that the compiler knows that `bytes` and `spare` do not overlap, and turns the loop into
/// one `memcpy`.
#[inline(never)]
fn fixed<T, const WIDTH: usize>(
    bytes: &[u8],
    spare: &mut Spare<'_, T>,
    value: impl Fn([u8; WIDTH]) -> T,
) -> bool {
    let (items, rest) = bytes.as_chunks();
    spare.extend(items.iter().map(|item| value(*item)));
    rest.is_empty()
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn varints<N: Number>(
    mut bytes: &[u8],
    input: &Input<'_>,
    spare: &mut Spare<'_, N::Value>,
) -> bool {
    let has_avx512 = Avx512::detect().is_some();
    // For a few numbers, a scalar loop is quicker than setting up the vectors.
    if bytes.len() <= if has_avx512 { 12 } else { 3 } {
        let mut cursor = Cursor::new(bytes);
        while !cursor.is_empty() {
            let Some(bits) = cursor.varint() else { return false };
            spare.push(N::from_bits(bits));
        }
        return true;
    }
    let mut are_short = true;
    while !bytes.is_empty() {
        let mut used = match (are_short, has_avx512) {
            (false, _) => 0,
            (true, true) => compressing::<N, u32, 16>(bytes, spare),
            (true, false) => run_wide(wide::Decode::<N> { bytes, input, spare }).unwrap_or(0),
        };
        are_short = used > 0;
        if used == 0 {
            used = match has_avx512 {
                true => compressing::<N, u64, 8>(bytes, spare),
                false => run_wide(wide::DecodeLong::<N> { bytes, input, spare }).unwrap_or(0),
            };
        }
        if used == 0 {
            let mut cells = [MaybeUninit::uninit(); BATCH];
            let mut values = Spare::new(&mut cells);
            used = some_windows(bytes, input, &mut values);
            spare.extend(values.items().iter().map(|bits| N::from_bits(*bits)));
        }
        if used == 0 {
            return false;
        }
        bytes = &bytes[used..];
    }
    true
}

/// Decodes what AVX-512 can in lanes of `T`. Returns the bytes used.
#[inline(always)]
fn compressing<N: Number, T: avx512::Lane, const GROUP: usize>(
    bytes: &[u8],
    spare: &mut Spare<'_, N::Value>,
) -> usize {
    avx512::decode::<T, GROUP>(bytes, |lanes, count| {
        spare.extend_prefix(lanes, count, |bits| N::from_bits(bits.into()));
    })
}

/// Decodes up to `BATCH` varints. Returns the bytes used, or zero on a fault.
#[inline(never)]
fn some_windows(bytes: &[u8], input: &Input<'_>, spare: &mut Spare<'_, u64>) -> usize {
    let mut used = 0;
    while used < bytes.len() && spare.items().len() <= BATCH - LANES {
        match one_window(&bytes[used..], input, spare) {
            0 => return 0,
            len => used += len,
        }
    }
    used
}

/// Decodes the varints that end in the first window. Returns the bytes used, or zero on a fault.
#[inline(always)]
fn one_window(bytes: &[u8], input: &Input<'_>, spare: &mut Spare<'_, u64>) -> usize {
    let padded;
    let window = match input.window(bytes) {
        Some(window) => window,
        None => {
            padded = pad(bytes);
            &padded
        }
    };
    let len = bytes.len().min(LANES);
    let inside = ((1u64 << len) - 1) as u32;
    let high = high_bits(window) & inside;
    let (ends, pairs) = (high ^ inside, high & high >> 1);
    if high == 0 {
        spare.extend_prefix(&window.as_chunks::<LANES>().0[0], len, u64::from);
        len
    } else if pairs == 0 {
        each(ends, spare, |start, _| Some(up_to_two_bytes(window, start)))
    } else if pairs & pairs >> 2 == 0 {
        each(ends, spare, |start, _| Some(up_to_four_bytes(window, start)))
    } else {
        each(ends, spare, |start, len| any_length(window, start, len))
    }
}

#[cold]
fn pad(bytes: &[u8]) -> [u8; WINDOW] {
    let mut window = [0; WINDOW];
    let len = bytes.len().min(WINDOW);
    window[..len].copy_from_slice(&bytes[..len]);
    window
}

/// Decodes the varints that end at the bits of `ends`. Returns the bytes used, or zero on a fault.
#[inline(always)]
fn each(
    mut ends: u32,
    spare: &mut Spare<'_, u64>,
    value: impl Fn(usize, usize) -> Option<u64>,
) -> usize {
    let mut start = 0;
    while ends != 0 {
        let end = ends.trailing_zeros() as usize + 1;
        let Some(bits) = value(start % LANES, end - start) else { return 0 };
        spare.push(bits);
        ends &= ends - 1;
        start = end;
    }
    start
}

#[inline(always)]
fn load<const N: usize>(window: &[u8; WINDOW], start: usize) -> [u8; N] {
    *window[start..].first_chunk().unwrap_or(&[0; N])
}

#[inline(always)]
fn up_to_two_bytes(window: &[u8; WINDOW], start: usize) -> u64 {
    let first = i64::from(window[start] as i8);
    (first & 0x7f | i64::from(window[start + 1]) << 7 & first >> 7) as u64
}

#[inline(always)]
fn up_to_four_bytes(window: &[u8; WINDOW], start: usize) -> u64 {
    let word = u32::from_le_bytes(load(window, start));
    let ends = !word & 0x8080_8080;
    let word = word & (ends ^ ends.wrapping_sub(1));
    let halves = word & 0x007f_007f | (word & 0x7f00_7f00) >> 1;
    (halves & 0x3fff | (halves & 0x3fff_0000) >> 2).into()
}

#[inline(always)]
fn any_length(window: &[u8; WINDOW], start: usize, len: usize) -> Option<u64> {
    let word = u64::from_le_bytes(load(window, start));
    match len {
        ..=8 => Some(gather_first(word)),
        9 | 10 => Some(gather(word) | up_to_two_bytes(window, (start + 8) % LANES) << 56),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wire::varint_bytes;
    use alloc::vec::Vec;

    #[test]
    fn windows_match_reading_one_by_one() {
        for (len, most_bits) in (1..80).flat_map(|len| [7, 14, 28, 56, 64].map(|bits| (len, bits)))
        {
            let value =
                |at: u64| at.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (63 - at * 5 % most_bits);
            let expected: Vec<u64> = (0..len).map(value).collect();
            let bytes: Vec<u8> = expected
                .iter()
                .map(|value| varint_bytes(*value))
                .flat_map(|(bytes, len)| bytes.into_iter().take(len))
                .collect();

            let mut cells = [MaybeUninit::uninit(); 80];
            let (mut values, mut rest) = (Spare::new(&mut cells), bytes.as_slice());
            while !rest.is_empty() {
                let used = one_window(rest, &Input::new(&bytes), &mut values);
                assert_ne!(used, 0);
                rest = &rest[used..];
            }
            assert_eq!(values.items(), expected);
        }
    }

    #[test]
    fn a_cut_or_overlong_varint_is_a_fault() {
        for bytes in [&[0x80][..], &[0x80; 40], &[[0x80; 10].as_slice(), &[1]].concat()] {
            assert_eq!(
                one_window(
                    bytes,
                    &Input::new(bytes),
                    &mut Spare::new(&mut [MaybeUninit::uninit(); LANES])
                ),
                0
            );
        }
    }
}
