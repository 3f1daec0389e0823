//! From text to the nearest `f32` or `f64`.
//!
//! A number of up to 19 digits is multiplied by a 64-bit power of ten. That settles the rounding
//! for all but about one in 400; those, and unusual numbers, go to the parser in `core`.

use core::str::FromStr;

use super::{Cursor, decimal::Decimal, number::MAX_DIGITS};
use crate::NumberError;

/// `f32` or `f64`.
pub trait Float: zmij::Float + FromStr + Into<f64> + Copy {
    /// The width of the type.
    const BITS: u32 = 8 * size_of::<Self>() as u32;
    /// The bits of precision, counting the implicit one.
    const PRECISION: u32;
    /// The value with the low `BITS` of `bits`.
    fn with_bits(bits: u64) -> Self;
}

impl Float for f32 {
    const PRECISION: u32 = Self::MANTISSA_DIGITS;

    #[inline(always)]
    fn with_bits(bits: u64) -> Self {
        Self::from_bits(bits as u32)
    }
}

impl Float for f64 {
    const PRECISION: u32 = Self::MANTISSA_DIGITS;

    #[inline(always)]
    fn with_bits(bits: u64) -> Self {
        Self::from_bits(bits)
    }
}

const MAX_POWER: usize = 64;

/// The leading 64 bits of each power of ten from `-MAX_POWER` to `MAX_POWER`, rounded down.
static POWERS: [u64; 2 * MAX_POWER + 1] = {
    // Each step keeps 124 bits, which leaves four bits to multiply by ten without overflow.
    const fn normalize(value: u128) -> u128 {
        value << value.leading_zeros() >> 4
    }
    let mut table = [0; 2 * MAX_POWER + 1];
    let (mut up, mut down) = (normalize(1), normalize(1));
    let mut power = 0;
    while power <= MAX_POWER {
        table[MAX_POWER + power] = (up >> 60) as u64;
        table[MAX_POWER - power] = (down >> 60) as u64;
        (up, down) = (normalize(up * 10), normalize((down << 4) / 10));
        power += 1;
    }
    table
};

/// The bits of the float nearest to `digits × 10^power`. `None` if it is not a normal float, or if 64 bits
/// of precision cannot decide the rounding.
#[inline(always)]
fn nearest<F: Float>(digits: u64, power: i64) -> Option<u64> {
    if digits == 0 {
        return Some(0);
    }
    let scale = *POWERS.get(usize::try_from(power + MAX_POWER as i64).ok()?)?;
    let zeros = digits.leading_zeros();
    let product = ((u128::from(digits << zeros) * u128::from(scale)) >> 64) as u64;
    let short = (product >> 63) as u32 ^ 1;
    let product = product << short;

    // The power of ten and the product were both truncated, so the true value is up to 4 units higher. Give
    // up if that could cross the halfway point.
    let spare = 64 - F::PRECISION;
    let half = 1 << (spare - 1);
    if (product & (2 * half - 1)).wrapping_sub(half - 4) <= 4 {
        return None;
    }
    let mantissa = ((product >> (spare - 1)) + 1) >> 1;

    let bias = (1 << (F::BITS - F::PRECISION - 1)) - 1;
    let log2_of_scale = (power * 217_706) >> 16;
    let exponent = bias + log2_of_scale + 64 - i64::from(zeros + short);
    // Adding the mantissa's leading one, and any carry from rounding, raises the exponent.
    (1..2 * bias)
        .contains(&exponent)
        .then(|| ((exponent as u64 - 1) << (F::PRECISION - 1)) + mantissa)
}

impl Cursor<'_> {
    /// Scans and converts an ordinary number in one pass. The result is finite and correctly
    /// rounded. It declines a few valid numbers, which [`parse_float`] takes.
    #[inline]
    pub fn float<F: Float>(&mut self) -> Option<F> {
        let mut ahead = *self;
        let negative = ahead.eat(b'-');
        let zero = ahead.first() == b'0';
        let mut digits = 0;
        let mut count = ahead.accumulate_few(&mut digits);
        if count == 0 || zero && count > 1 {
            return None;
        }
        let mut power = 0;
        if ahead.eat(b'.') {
            if zero {
                count = 0;
                while ahead.eat(b'0') {
                    power -= 1;
                }
            }
            let places = ahead.accumulate(&mut digits);
            count += places;
            power -= places as i64;
            if power == 0 {
                return None;
            }
        }
        if ahead.eat(b'e') || ahead.eat(b'E') {
            let down = !ahead.eat(b'+') && ahead.eat(b'-');
            let mut exponent = 0;
            if !(1..=4).contains(&ahead.accumulate_few(&mut exponent)) {
                return None;
            }
            power += if down { -(exponent as i64) } else { exponent as i64 };
        }
        if count > MAX_DIGITS {
            return None;
        }
        let bits = nearest::<F>(digits, power)?;
        *self = ahead;
        Some(F::with_bits(bits | u64::from(negative) << (F::BITS - 1)))
    }
}

/// A longer text for an `f32` whose shortest text would read back as the adjacent `f32` in a reader
/// that parses a double and then narrows it, as protoc and Python do. Only ±7.038531e-26 need this.
#[inline(always)]
pub fn portable_digits(value: f32) -> Option<&'static str> {
    const MAGNITUDE: u32 = 0x15AE_43FD;
    (value.abs().to_bits() == MAGNITUDE).then_some(if value < 0.0 {
        "-7.0385307e-26"
    } else {
        "7.0385307e-26"
    })
}

/// The float nearest to the JSON number `text`. Overflow to infinity is an error, and underflow
/// gives zero. `NaN` and `Infinity` are not JSON numbers.
#[inline]
pub fn parse_float<F: Float>(text: &str) -> Result<F, NumberError> {
    let mut cursor = Cursor::new(text);
    match cursor.float() {
        Some(value) if cursor.remaining() == 0 => Ok(value),
        _ => parse_any_float(text),
    }
}

#[cold]
pub(super) fn parse_any_float<F: Float>(text: &str) -> Result<F, NumberError> {
    /// A halfway point between two doubles has fewer significant digits than this.
    const DECISIVE_DIGITS: usize = 800;

    let decimal = Decimal::parse(text)?;
    // `core` caps the exponent that it parses, which gives a wrong result when very many digits offset a
    // huge exponent. So long text is shortened first.
    let value: Result<F, _> = if text.len() > DECISIVE_DIGITS {
        decimal.abridged(DECISIVE_DIGITS).parse()
    } else {
        text.parse()
    };
    let value = value.map_err(|_| NumberError::Invalid)?;
    if value.into().is_finite() {
        Ok(value)
    } else {
        Err(NumberError::out_of_range(decimal.negative))
    }
}
