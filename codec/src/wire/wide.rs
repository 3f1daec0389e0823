//! Packed varints with AVX2 or NEON. These are fast paths: each returns how much it handled, and the caller
//! does the rest.

use super::input::Input;
use super::{Number, gather_first};
use crate::ground::memory::Spare;
use core::mem::MaybeUninit;
use core::num::NonZeroU32;
use rs_hpp_json_core::raw::compat;
use rs_hpp_json_core::raw::{Kernel, Wide};

/// Decodes varints of up to four bytes, 32 bytes at a time. Returns how many bytes it used.
///
/// The high bits say where each varint starts. For every eight bytes, one shuffle puts the four bytes
/// from each start into a lane, where those after the varint's end are cleared and the rest are joined.
pub(super) struct Decode<'k, 's, N: Number> {
    pub bytes: &'k [u8],
    pub input: &'k Input<'k>,
    pub spare: &'k mut Spare<'s, N::Value>,
}

impl<N: Number> Kernel for Decode<'_, '_, N> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Wide>(self, vector: V) -> usize {
        let (mut rest, mut values) = (self.bytes, [0; 32]);
        while let (Some(window), len @ 1..) = (self.input.window(rest), rest.len().min(32)) {
            let first = &window.as_chunks::<32>().0[0];
            let inside = u32::MAX >> (32 - len);
            let high = vector.load(*first).high_bits() & inside;
            if high == 0 && len == 32 {
                self.spare.extend_prefix(first, len, |byte| N::from_bits(byte.into()));
                rest = &rest[len..];
                continue;
            }
            let Some((starts, used)) = varint_starts::<4>(high, inside) else { break };

            let mut count = 0;
            for part in 0..4 {
                let starts = (starts >> (8 * part)) as u8;
                let around =
                    vector.repeat::<16>(*window[8 * part..].first_chunk().unwrap_or(&[0; 16]));
                let lanes =
                    around.shuffle(vector.positions::<4>(starts).add(vector.repeat([0, 1, 2, 3])));
                let lasts = vector.splat(0x80).without(lanes);
                let digits =
                    lanes.and(vector.splat(0x7f)).and(lasts.decrement_u32().without(lasts));
                values[count..count + 8].copy_from_slice(&digits.join_digits(128).to_u32s());
                count += starts.count_ones() as usize;
            }
            self.spare.extend_prefix(&values, count, |bits| N::from_bits(bits.into()));
            rest = &rest[used..];
        }
        self.bytes.len() - rest.len()
    }
}

/// Decodes a batch of varints of up to eight bytes. Returns how many bytes it used.
///
/// One loop copies the eight bytes from the start of each varint. A second loop decodes those words. It has
/// no branches, so the compiler turns it into vector instructions.
pub(super) struct DecodeLong<'k, 's, N: Number> {
    pub bytes: &'k [u8],
    pub input: &'k Input<'k>,
    pub spare: &'k mut Spare<'s, N::Value>,
}

impl<N: Number> Kernel for DecodeLong<'_, '_, N> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Wide>(self, vector: V) -> usize {
        const BATCH: usize = 256;
        let (mut rest, mut cells) = (self.bytes, [MaybeUninit::uninit(); BATCH]);
        let mut words = Spare::new(&mut cells);
        while words.items().len() <= BATCH - 32
            && let (Some(window), len @ 1..) = (self.input.window(rest), rest.len().min(32))
        {
            let inside = u32::MAX >> (32 - len);
            let high = vector.load(window.as_chunks::<32>().0[0]).high_bits() & inside;
            let Some((mut starts, used)) = varint_starts::<8>(high, inside) else { break };
            while starts != 0 {
                let start = starts.trailing_zeros() as usize;
                words.push(u64::from_le_bytes(*window[start..].first_chunk().unwrap_or(&[0; 8])));
                starts &= starts - 1;
            }
            rest = &rest[used..];
        }
        self.spare.extend(words.items().iter().map(|word| N::from_bits(gather_first(*word))));
        self.bytes.len() - rest.len()
    }
}

/// Finds the whole varints in 32 bytes, up to the first that has more than `LONGEST` bytes, which is 4 or 8.
/// Returns a bit for the first byte of each, and how many bytes they take. `inside` has a bit for each byte
/// that belongs to the list, and `high` has their high bits.
#[inline(always)]
fn varint_starts<const LONGEST: usize>(high: u32, inside: u32) -> Option<(u32, usize)> {
    let pairs = high & high >> 1;
    let fours = pairs & pairs >> 2;
    let too_long = if LONGEST == 4 { fours } else { fours & fours >> 4 };
    let ends = (high ^ inside) & too_long.wrapping_sub(1) & !too_long;
    let unused = NonZeroU32::new(ends)?.leading_zeros();
    Some(((ends << 1 | 1) & u32::MAX >> unused, 32 - unused as usize))
}

/// Encodes groups of eight numbers, as long as all of a group take one or two bytes. Returns the count of
/// numbers and of bytes written. Panics unless `spare_bytes` has two bytes for each number, and 8 more.
///
/// Each number gets two bytes, and a shuffle drops the second where it is not needed.
pub(super) struct Encode<'k, N: Number> {
    pub items: &'k [N::Value],
    pub spare_bytes: &'k mut [MaybeUninit<u8>],
}

impl<N: Number> Kernel for Encode<'_, N> {
    type Output = (usize, usize);

    #[inline(always)]
    fn run<V: Wide>(self, vector: V) -> (usize, usize) {
        // While all take one byte, they are only narrowed.
        let mut count = 0;
        for group in self.items.as_chunks::<32>().0 {
            if group.iter().fold(0, |all, item| all | N::to_bits(*item)) >= 0x80 {
                break;
            }
            for (byte, item) in self.spare_bytes[count..count + 32].iter_mut().zip(group) {
                byte.write(N::to_bits(*item) as u8);
            }
            count += 32;
        }
        let mut len = count;
        for group in self.items[count..].as_chunks::<8>().0 {
            let (mut all, mut pairs) = (0, [[0; 2]; 8]);
            for (pair, item) in pairs.iter_mut().zip(group) {
                let bits = N::to_bits(*item);
                let short = bits as u16;
                all |= bits >> 14;
                *pair = (short.wrapping_add(short & 0x3f80) | u16::from(short >= 0x80) << 7)
                    .to_le_bytes();
            }
            if all != 0 {
                break;
            }
            let bytes =
                vector.repeat::<16>(*pairs.as_flattened().first_chunk().unwrap_or(&[0; 16]));
            let kept = bytes.high_bits() << 1 | 0x5555;
            let spare_bytes = &mut self.spare_bytes[len..len + 24];
            let mut written = 0;
            for half in [0, 8] {
                let kept = (kept >> half) as u8;
                let packed = bytes.shuffle(vector.set_bits(kept).add(vector.splat(half))).bytes();
                compat::write_copy_of_slice(&mut spare_bytes[written..written + 8], &packed[..8]);
                written += kept.count_ones() as usize;
            }
            (count, len) = (count + 8, len + written);
        }
        (count, len)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wire::kind;
    use crate::wire::samples::{encoded, lists, report_skipped};
    use alloc::{vec, vec::Vec};
    use rs_hpp_json_core::raw::{Portable, run_wide};

    /// Runs a kernel on the processor's vectors if `native` and there are any, and else on the scalar
    /// reference.
    macro_rules! run {
        ($native:ident, $kernel:expr) => {
            $native.then(|| run_wide($kernel)).flatten().unwrap_or_else(|| {
                static REPORT: std::sync::Once = std::sync::Once::new();
                if $native {
                    REPORT.call_once(|| report_skipped("the AVX2 or NEON varint kernels"));
                }
                $kernel.run(Portable::default())
            })
        };
    }

    #[test]
    fn decoding_matches_the_scalar_reference() {
        for (list, native) in lists().flat_map(|list| [(list.clone(), false), (list, true)]) {
            let whole = [encoded(&list), vec![0xff; 40]].concat();
            let (bytes, input) = (&whole[..whole.len() - 40], &Input::new(&whole));
            for bits in [28, 56] {
                let mut cells = vec![MaybeUninit::uninit(); list.len()];
                let spare = &mut Spare::new(&mut cells);
                let used = match bits {
                    28 => run!(native, Decode::<kind::Uint64> { bytes, input, spare }),
                    _ => run!(native, DecodeLong::<kind::Uint64> { bytes, input, spare }),
                };

                let expected: Vec<u64> =
                    list.iter().copied().take_while(|value| *value < 1 << bits).collect();
                assert_eq!((used, &*spare.items()), (encoded(&expected).len(), &expected[..]));
            }
        }
    }

    #[test]
    #[allow(unsafe_code, reason = "to read what was written")]
    fn encoding_matches_the_scalar_reference() {
        for (list, native) in lists().flat_map(|list| [(list.clone(), false), (list, true)]) {
            let spare_bytes = &mut vec![MaybeUninit::new(0); 2 * list.len() + 8];
            let (count, len) = run!(native, Encode::<kind::Uint64> { items: &list, spare_bytes });
            // SAFETY: the buffer was created zeroed, and the kernel stores only initialised bytes.
            let written = unsafe { &*(&raw const spare_bytes[..len] as *const [u8]) };

            let expected =
                &list[..list.iter().take_while(|value| **value < 1 << 14).count() / 8 * 8];
            assert_eq!((count, written), (expected.len(), &encoded(expected)[..]));
        }
    }
}
