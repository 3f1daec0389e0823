//! Writing lists of integers, with the widest vectors that the processor has.

use core::mem::MaybeUninit;

use super::number::Integer;
use super::{Out, store};
use crate::raw::{Avx512, Kernel, Wide, run_wide};

impl<S> Out<'_, S> {
    /// Puts each integer, in quotes if `quoted`, with a comma after it.
    #[inline(always)]
    pub fn integers<T: Integer>(&mut self, values: &[T], quoted: bool) {
        for chunk in values.chunks(64) {
            let (count, len) = match (Avx512::detect(), chunk.len()) {
                (Some(avx512), 3..) => {
                    let to = self.spare_capacity(8 * chunk.len()).as_mut_ptr().cast();
                    // SAFETY: `Integer` is sealed to integers of 4 or 8 bytes. `to` has eight bytes for
                    // each value, plus the 64 bytes of `SLACK`.
                    unsafe { avx512.write_integers(chunk, quoted, to) }
                }
                (None, 8..) => {
                    let spare_bytes = self.spare_capacity(8 * chunk.len());
                    run_wide(WriteIntegers { values: chunk, quoted, spare_bytes })
                        .unwrap_or_default()
                }
                _ => (0, 0),
            };
            self.len += len;
            for value in &chunk[count..] {
                self.integer_with(*value, quoted, true);
            }
        }
    }
}

/// Writes groups of eight integers, as long as all of a group have at most four digits and no sign. Returns
/// the count of integers and of bytes written. Panics unless `spare_bytes` has eight bytes for each
/// integer, and 32 more.
///
/// The digits come from plain arithmetic on arrays, which the compiler turns into vectors.
struct WriteIntegers<'k, T> {
    values: &'k [T],
    quoted: bool,
    spare_bytes: &'k mut [MaybeUninit<u8>],
}

impl<T: Integer> Kernel for WriteIntegers<'_, T> {
    type Output = (usize, usize);

    #[inline(always)]
    fn run<V: Wide>(self, _: V) -> (usize, usize) {
        let Self { values, quoted, spare_bytes } = self;
        let (mut count, mut len) = (0, 0);
        for group in values.as_chunks::<8>().0 {
            let (mut texts, mut widths, mut are_short) = ([0; 8], [0; 8], true);
            for ((text, width), value) in texts.iter_mut().zip(&mut widths).zip(group) {
                let (is_negative, magnitude) = value.split();
                are_short &= !is_negative & (magnitude < 10_000);
                (*text, *width) = four_digits(magnitude as u32 & 0x3fff);
            }
            if !are_short {
                break;
            }
            // Without `black_box`, which forces the arrays into memory, the compiler does not vectorise the
            // arithmetic.
            let (texts, widths) = core::hint::black_box((&texts, &widths));
            let spare_bytes = &mut spare_bytes[len..len + 96];
            len += match quoted {
                true => join::<1>(texts, widths, spare_bytes),
                false => join::<0>(texts, widths, spare_bytes),
            };
            count += 8;
        }
        (count, len)
    }
}

/// Writes each text between `QUOTES` quotes and with a comma, and returns the length.
#[inline(always)]
fn join<const QUOTES: usize>(
    texts: &[u32; 8],
    widths: &[u32; 8],
    spare_bytes: &mut [MaybeUninit<u8>],
) -> usize {
    let mut at = 0;
    for (text, width) in texts.iter().zip(widths) {
        // The `% 8` changes no value, and lets the compiler drop the bounds checks.
        let end = at + QUOTES + *width as usize % 8;
        store(spare_bytes, at, &[b'"'; QUOTES]);
        store(spare_bytes, at + QUOTES, &text.to_le_bytes());
        store(spare_bytes, end, &b"\","[1 - QUOTES..]);
        at = end + QUOTES + 1;
    }
    at
}

/// The digits of a `value` below 10⁴, the first lowest, and their count.
#[inline(always)]
fn four_digits(value: u32) -> (u32, u32) {
    let hundreds = (value * 5_243) >> 19;
    let pairs = hundreds | value.wrapping_sub(hundreds * 100) << 16;
    let tens = (pairs.wrapping_mul(103) >> 10) & 0x000f_000f;
    let digits = tens | pairs.wrapping_sub(tens * 10) << 8;
    let zeros = u32::from(value < 1000) + u32::from(value < 100) + u32::from(value < 10);
    ((digits | 0x3030_3030) >> (8 * zeros), 4 - zeros)
}

#[cfg(test)]
mod tests {
    use alloc::{format, string::String, vec::Vec};

    #[test]
    fn every_short_integer_matches_the_scalar_reference() {
        let values: Vec<i64> =
            (0..10_100).map(|at| at * 7 % 10_000).chain(9_990..10_050).chain(-70..70).collect();
        for quote in ["", "\""] {
            let mut written = Vec::new();
            let result: Result<(), ()> = crate::raw::append(&mut written, (), |mut out| {
                out.integers(&values, !quote.is_empty());
                Ok(out)
            });
            let expected: String =
                values.iter().map(|value| format!("{quote}{value}{quote},")).collect();
            assert_eq!((result, written), (Ok(()), expected.into_bytes()));
        }
    }
}
