//! Reading a list of short integers, 64 bytes at a time.
//!
//! Masks with a bit for each byte find the elements and check their grammar. Then a shuffle puts each
//! element's digits into a lane, where multiplications join them.

use super::Avx512;
use super::wide::{Kernel, Wide, run_wide};

/// The most integers that 64 bytes can hold.
pub const MOST_INTEGERS: usize = 32;

/// Reads the elements at the start of `bytes` that have one to eight digits, and a comma or `]` right
/// after them. Returns their count, and the offset of the last one's comma or `]`. This is a shortcut:
/// it may take none of them.
#[inline(always)]
pub fn read_integers(
    bytes: &[u8],
    quoted: bool,
    values: &mut [u32; MOST_INTEGERS],
) -> (usize, usize) {
    match (Avx512::detect(), bytes.first_chunk()) {
        (Some(avx512), _) => avx512.read_integers(bytes, quoted, values),
        (None, Some(text)) => run_wide(ReadIntegers { text, quoted, values }).unwrap_or_default(),
        (None, None) => (0, 0),
    }
}

/// Where 64 bytes have each kind of character.
pub(super) struct Classes {
    pub digits: u64,
    pub zeros: u64,
    pub quotes: u64,
    pub commas: u64,
    pub closers: u64,
}

/// Masks of where 64 bytes have runs of digits, and of the ends of the elements that are valid so far.
pub(super) struct Elements {
    #[allow(dead_code, reason = "only AVX-512 needs it")]
    pub firsts: u64,
    pub afters: u64,
    pub ends: u64,
}

impl Classes {
    #[inline(always)]
    pub fn elements(self, quoted: bool) -> Elements {
        let Self { digits, zeros, quotes, commas, closers } = self;
        // Bit `n` of each mask stands for byte `n`, so `<< 1` means "the byte after". A run of digits
        // has its first digit in `firsts`, and the byte after its last in `afters`. The comma or `]`
        // belongs at `ends`, and an element at `begins`.
        let (firsts, afters) = (digits & !(digits << 1), digits << 1 & !digits);
        let ends = afters << u8::from(quoted);
        let begins = ends << 1 | 1;
        // The last digit of any two in a row, and of any four.
        let pairs = digits & digits << 1;
        let fours = pairs & pairs << 2;

        // Digits are missing where an element begins, or start anywhere else.
        let misplaced = begins << u8::from(quoted) ^ firsts;
        // A quote is missing before or after the digits.
        let unquoted = if quoted { (begins | afters) & !quotes } else { 0 };
        // Something else follows an element, such as a fraction, a space or the end of the slice.
        let unseparated = ends & !(commas | closers);
        // The array is over.
        let beyond_array = closers << 1;
        // A first digit is 0, and another follows.
        let leading_zero = firsts & zeros & digits >> 1;
        // The ninth digit in a row: four, four before them, and one more.
        let too_long = fours & fours << 4 & digits << 8;
        // Only the elements that end before the first fault are taken.
        let faults = misplaced | unquoted | unseparated | beyond_array | leading_zero | too_long;
        Elements { firsts, afters, ends: ends & faults.wrapping_sub(1) & !faults }
    }
}

struct ReadIntegers<'k> {
    text: &'k [u8; 64],
    quoted: bool,
    values: &'k mut [u32; MOST_INTEGERS],
}

impl Kernel for ReadIntegers<'_> {
    type Output = (usize, usize);

    #[inline(always)]
    fn run<V: Wide>(self, vector: V) -> (usize, usize) {
        let Self { text, quoted, values } = self;
        let halves = text.as_chunks().0;
        let (low, high) = (vector.load(halves[0]), vector.load(halves[1]));
        macro_rules! mask {
            (|$half:ident| $test:expr) => {{
                let ($half, low) = (high, {
                    let $half = low;
                    $test.high_bits()
                });
                u64::from(low) | u64::from($test.high_bits()) << 32
            }};
        }
        let classes = Classes {
            digits: !mask!(|half| not_digits(half)),
            zeros: mask!(|half| half.equal(vector.splat(b'0'))),
            quotes: mask!(|half| half.equal(vector.splat(b'"'))),
            commas: mask!(|half| half.equal(vector.splat(b','))),
            closers: mask!(|half| half.equal(vector.splat(b']'))),
        };
        let Elements { afters, ends, .. } = classes.elements(quoted);
        let afters = afters & ends >> u8::from(quoted);

        let mut count = 0;
        for part in 0..8 {
            // The second half often has no element, and skipping it is worth one branch.
            if part == 4 && afters >> 32 == 0 {
                break;
            }
            let afters = (afters >> (8 * part)) as u8;
            // Eight bytes end at most four elements, so `values` always has four entries left here.
            if let Some(spare_bytes) = values[count..].first_chunk_mut() {
                *spare_bytes = ending_in_part(vector, text, part, afters);
            }
            count += afters.count_ones() as usize;
        }
        (count, (ends | 1).ilog2() as usize)
    }
}

#[inline(always)]
fn not_digits<V: Wide>(text: V) -> V {
    // This moves the digits to the ten lowest signed values.
    text.add(text.splat(0x80 - b'0')).greater(text.splat(0x80 + 9))
}

/// The values of the numbers that end in the eight bytes of `text` from `8 * part` on. `afters` has a
/// bit for each of those bytes that comes just after a number's last digit.
#[inline(always)]
fn ending_in_part<V: Wide>(vector: V, text: &[u8; 64], part: usize, afters: u8) -> [u32; 4] {
    // Each lane takes the eight bytes before its end, the last first. Before the text they are zeros.
    let (start, backwards) = match part {
        0 => (0, [0xff, 0xfe, 0xfd, 0xfc, 0xfb, 0xfa, 0xf9, 0xf8]),
        _ => (8 * part - 8, [7, 6, 5, 4, 3, 2, 1, 0]),
    };
    let around = vector.repeat::<16>(*text[start..].first_chunk().unwrap_or(&[0; 16]));
    let lanes = around.shuffle(vector.positions::<8>(afters).add(vector.repeat(backwards)));
    let others = not_digits(lanes);
    let digits = lanes.and(vector.splat(0xf)).and(others.decrement_u64().without(others));
    let [a, b, c, d, e, f, g, h] = digits.join_digits(10).to_u32s();
    [a + b * 10_000, c + d * 10_000, e + f * 10_000, g + h * 10_000]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raw::{Cursor, Portable};
    use alloc::{format, string::String, vec::Vec};
    use proptest::prelude::*;

    /// What `read_integers` must give, one element at a time.
    fn read_one_by_one(text: &str, quoted: bool) -> (Vec<u32>, usize) {
        let (mut cursor, mut values, mut end) = (Cursor::new(text), Vec::new(), 0);
        while (!quoted || cursor.eat(b'"'))
            && let Some(value @ ..100_000_000) = cursor.digits()
            && (!quoted || cursor.eat(b'"'))
            && matches!(cursor.first(), b',' | b']')
            && text.len() - cursor.remaining() < 64
        {
            values.push(value as u32);
            end = text.len() - cursor.remaining();
            if !cursor.eat(b',') {
                break;
            }
        }
        (values, end)
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2000, rng_seed: proptest::test_runner::RngSeed::Fixed(512), failure_persistence: None, ..Default::default() })]

        #[test]
        fn reading_matches_the_scalar_reference(
            elements in prop::collection::vec("0|[1-9][0-9]{0,3}|[1-9][0-9]{0,9}", 0..40),
            noise in "[]0,\" .e-]{0,2}",
            (at, quoted) in (0..90usize, any::<bool>()),
        ) {
            let quote = if quoted { "\"" } else { "" };
            let elements: Vec<String> = elements.iter().map(|digits| format!("{quote}{digits}{quote}")).collect();
            let mut text = elements.join(",") + "],1,2";
            text.insert_str(at.min(text.len()), &noise);

            text += &" ".repeat(64);

            let (expected, mut values) = (read_one_by_one(&text, quoted), [0; MOST_INTEGERS]);
            let window = text.as_bytes().first_chunk().unwrap();
            let (count, end) = ReadIntegers { text: window, quoted, values: &mut values }.run(Portable::default());
            prop_assert_eq!(&(values[..count].to_vec(), end), &expected);

            let has_vectors = run_wide(ReadIntegers { text: window, quoted, values: &mut [0; MOST_INTEGERS] }).is_some();
            let (count, end) = read_integers(text.as_bytes(), quoted, &mut values);
            prop_assert_eq!((values[..count].to_vec(), end), if has_vectors { expected } else { Default::default() });

            // Only the AVX-512 kernel reads an input shorter than 64 bytes.
            if Avx512::detect().is_some() {
                for cut in (0..64).map(|len| &text[..len]) {
                    let (count, end) = read_integers(cut.as_bytes(), quoted, &mut values);
                    prop_assert_eq!((values[..count].to_vec(), end), read_one_by_one(cut, quoted));
                }
            }
        }
    }
}
