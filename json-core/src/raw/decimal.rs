//! Exact arithmetic on the text of a number. Nothing here goes through a float or expands an
//! exponent, so time is linear in the text.

use alloc::string::String;

use super::{Cursor, Float, Out, Syntax, float::parse_any_float};
use crate::{NumberError, Precision};

/// Whether the whole of `text` is a strict JSON number.
#[inline]
pub fn is_number(text: &str) -> bool {
    Cursor::new(text).number(Syntax::Strict).is_ok_and(|number| number.len() == text.len())
}

/// The integer that the JSON number `text` denotes in any notation, such as `1e3` or `100e-2`.
#[inline]
pub fn parse_integer<T: TryFrom<i128> + TryFrom<u128>>(text: &str) -> Result<T, NumberError> {
    let mut cursor = Cursor::new(text);
    let negative = cursor.eat(b'-');
    let magnitude = match cursor.digits() {
        Some(value) if cursor.remaining() == 0 => u128::from(value),
        _ => Decimal::parse(text)?.magnitude()?,
    };
    let value = if negative {
        0_i128.checked_sub_unsigned(magnitude).and_then(|value| T::try_from(value).ok())
    } else {
        T::try_from(magnitude).ok()
    };
    value.ok_or(NumberError::out_of_range(negative))
}

/// Exponents saturate here, far beyond the length of any text.
const HUGE: i64 = 1 << 59;

/// The value `0.d₁d₂… × 10^point`. The digits are `head` and then `tail`, and have no leading or
/// trailing zero, so zero has none at all.
#[derive(Clone, Copy)]
pub(crate) struct Decimal<'a> {
    pub negative: bool,
    head: &'a str,
    tail: &'a str,
    point: i64,
    /// How many digits the text has after its decimal point.
    written_places: usize,
    /// Whether the text has an exponent, and a fraction that ends in zero.
    pads_mantissa: bool,
}

impl<'a> Decimal<'a> {
    pub fn parse(text: &'a str) -> Result<Self, NumberError> {
        if !is_number(text) {
            return Err(NumberError::Invalid);
        }
        let unsigned = text.trim_start_matches('-');
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, ""));
        let (integer, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let size = exponent.bytes().filter(u8::is_ascii_digit);
        let size = size.fold(0, |size, digit| HUGE.min(size * 10 + i64::from(digit - b'0')));
        let mut point = if exponent.starts_with('-') { -size } else { size };

        let (mut head, mut tail) = (integer, fraction);
        if integer == "0" {
            (head, tail) = ("", fraction.trim_start_matches('0'));
            point -= (fraction.len() - tail.len()) as i64;
        }
        point += head.len() as i64;
        tail = tail.trim_end_matches('0');
        if tail.is_empty() {
            head = head.trim_end_matches('0');
        }
        let pads_mantissa = !exponent.is_empty() && fraction.ends_with('0');
        let negative = unsigned.len() < text.len();
        Ok(Self { negative, head, tail, point, written_places: fraction.len(), pads_mantissa })
    }

    fn len(self) -> usize {
        self.head.len() + self.tail.len()
    }

    fn digits(self) -> impl Iterator<Item = u8> {
        self.head.bytes().chain(self.tail.bytes())
    }

    /// Whether the exponent was too large to keep.
    fn is_saturated(self) -> bool {
        self.point.abs() > HUGE / 2
    }

    /// Whether the two have the same value. Non-zero numbers whose exponents have saturated are never
    /// equal.
    pub fn equals(self, other: Decimal<'_>) -> bool {
        let same_scale = (self.negative, self.point) == (other.negative, other.point);
        self.digits().eq(other.digits()) && (self.len() == 0 || same_scale && !self.is_saturated())
    }

    fn magnitude(self) -> Result<u128, NumberError> {
        if self.len() == 0 {
            return Ok(0);
        }
        let zeros = self.point - self.len() as i64;
        if zeros < 0 {
            return Err(NumberError::NotIntegral);
        }
        let push =
            |value: u128, digit| value.checked_mul(10)?.checked_add(u128::from(digit - b'0'));
        let magnitude = || {
            let scale = 10_u128.checked_pow(zeros.try_into().ok()?)?;
            self.digits().try_fold(0, push)?.checked_mul(scale)
        };
        magnitude().ok_or(NumberError::out_of_range(self.negative))
    }

    /// The number cut to `keep` digits, with a final 1 that stands for any others.
    pub fn abridged(self, keep: usize) -> String {
        let sign = if self.negative { "-" } else { "" };
        let digits: String = self.digits().take(keep).map(char::from).collect();
        let last = u8::from(self.len() > keep);
        alloc::format!("{sign}0.{digits}{last}e{}", self.point)
    }

    /// Writes the number rounded, or its own `text` if that is within `precision` already. A number within
    /// the range of `F` is never rounded out of it.
    pub fn write_rounded<F: Float, S>(
        self,
        text: &str,
        precision: Precision,
        out: &mut Out<'_, S>,
    ) {
        let start = out.len();
        self.write_shortened(text, precision, true, out);
        let overflows = |text: &str| parse_any_float::<F>(text).is_err();
        if self.point > i64::from(f32::MAX_10_EXP)
            && str::from_utf8(&out.written()[start..]).is_ok_and(overflows)
            && !overflows(text)
        {
            out.truncate(start);
            self.write_shortened(text, precision, false, out);
        }
    }

    /// Rounds to the nearest if `may_round_up`, and otherwise toward zero.
    fn write_shortened<S>(
        self,
        text: &str,
        precision: Precision,
        may_round_up: bool,
        out: &mut Out<'_, S>,
    ) {
        let (keep, places) = match precision {
            Precision::DecimalPlaces(places) => (self.point + i64::from(places), i64::from(places)),
            Precision::SignificantDigits(digits) => {
                let digits = i64::from(digits.max(1));
                (digits, digits - self.point)
            }
        };
        let all_kept = self.len() == 0 || keep >= self.len() as i64;
        let padded = self.pads_mantissa || self.written_places as i64 > places.max(0);
        if all_kept && !padded || self.is_saturated() && keep > 0 {
            return out.bytes(text.as_bytes());
        }

        let kept = keep.clamp(0, self.len() as i64) as usize;
        let mut small = [0; 32];
        let mut large = alloc::vec![0; if kept < small.len() { 0 } else { kept + 1 }];
        let digits = if large.is_empty() { &mut small[..=kept] } else { &mut large[..] };
        // The first digit is an extra zero, for a carry from rounding.
        let source = core::iter::once(b'0').chain(self.digits());
        digits.iter_mut().zip(source).for_each(|(cell, digit)| *cell = digit);
        let round_up =
            may_round_up && keep >= 0 && self.digits().nth(kept).is_some_and(|next| next >= b'5');
        let dropped = if round_up { b'9' } else { b'0' };
        let Some(last) = digits.iter().rposition(|&digit| digit != dropped) else {
            return out.byte(b'0');
        };
        digits[last] += u8::from(round_up);
        if self.negative {
            out.byte(b'-');
        }
        match last {
            0 => write_digits(&digits[..1], self.point + 1, out),
            _ => write_digits(&digits[1..=last], self.point, out),
        }
    }
}

/// Writes `0.digits × 10^point`, with an exponent only where plain notation would be long.
fn write_digits<S>(digits: &[u8], point: i64, out: &mut Out<'_, S>) {
    const ZEROS: &[u8] = b"000000000000000000000";
    let (whole, exponent) = match point {
        -5..=0 => {
            out.bytes(b"0.");
            out.bytes(&ZEROS[..-point as usize]);
            return out.bytes(digits);
        }
        1..=21 => (point as usize, 0),
        _ => (1, point - 1),
    };
    let (integer, fraction) = digits.split_at(whole.min(digits.len()));
    out.bytes(integer);
    out.bytes(&ZEROS[..whole - integer.len()]);
    if !fraction.is_empty() {
        out.byte(b'.');
        out.bytes(fraction);
    }
    if exponent != 0 {
        out.bytes(if exponent > 0 { b"e+" } else { b"e" });
        out.integer(exponent);
    }
}
