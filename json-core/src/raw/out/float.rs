//! Writing floats, in full or rounded.

use core::mem::MaybeUninit;

use super::{Out, SLACK, Slack, number::write_digits, store};
use crate::{
    Precision,
    raw::{Decimal, Float, portable_digits},
};

/// Some readers take `-0` for an integer, which has no sign.
const NEGATIVE_ZERO: &str = "-0.0";

impl<S> Out<'_, S> {
    /// Puts the shortest text that reads back as `value`, which must be finite. A whole number has
    /// no `.0`, and negative zero is `-0`.
    #[inline(always)]
    pub fn float<F: Float>(&mut self, value: F) {
        self.len += write_float::<F, false>(value, self.slack());
    }

    /// As [`float`](Self::float), in a form that every reader of protobuf JSON parses as `value`: negative
    /// zero is `-0.0`, and an `f32` has its [`portable_digits`].
    #[inline(always)]
    pub fn portable_float<F: Float>(&mut self, value: F) {
        self.len += write_float::<F, true>(value, self.slack());
    }

    /// As [`portable_float`](Self::portable_float), with at most `places` digits after the point.
    #[inline(always)]
    pub fn float_places<F: Float>(&mut self, value: F, places: u8) {
        let precision = Precision::DecimalPlaces(places);
        match portable_text(value) {
            Some(NEGATIVE_ZERO) => self.bytes(NEGATIVE_ZERO.as_bytes()),
            Some(text) => self.rounded(text, precision),
            None => self.float_rounded(value, precision),
        }
    }

    /// Puts a finite `value`, rounding its shortest text to `precision`.
    #[inline(always)]
    pub fn float_rounded<F: Float>(&mut self, value: F, precision: Precision) {
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format_finite(value);
        let text = text.strip_suffix(".0").unwrap_or(text);
        self.call_infallible(|out| write_rounded::<F, S>(out, text, precision));
    }

    /// Puts the JSON number `text` rounded to `precision`. Any other text is put as it is.
    #[inline(always)]
    pub fn rounded(&mut self, text: &str, precision: Precision) {
        self.call_infallible(|out| write_rounded::<f64, S>(out, text, precision));
    }
}

/// Another text for `value`, if some readers would misread its shortest text.
#[inline(always)]
fn portable_text<F: Float>(value: F) -> Option<&'static str> {
    let wide: f64 = value.into();
    if wide == 0.0 && wide.is_sign_negative() {
        return Some(NEGATIVE_ZERO);
    }
    portable_digits(wide as f32).filter(|_| F::BITS == 32)
}

#[inline(never)]
fn write_rounded<'w, F: Float, S>(
    mut out: Out<'w, S>,
    text: &str,
    precision: Precision,
) -> Out<'w, S> {
    match Decimal::parse(text) {
        Ok(decimal) => decimal.write_rounded::<F, S>(text, precision, &mut out),
        Err(_) => out.bytes(text.as_bytes()),
    }
    out
}

/// Writes `value` and returns its length.
#[inline(never)]
fn write_float<F: Float, const PORTABLE: bool>(value: F, to: &mut Slack) -> usize {
    let wide: f64 = value.into();
    let whole = wide.abs() as i64;
    if whole as f64 == wide.abs() && whole < 1 << F::PRECISION {
        if PORTABLE && wide.to_bits() == (-0.0_f64).to_bits() {
            return write_text(NEGATIVE_ZERO.as_bytes(), to);
        }
        let sign = usize::from(wide.is_sign_negative());
        to[0].write(b'-');
        return sign + write_digits(whole as u64, to, sign);
    }
    if PORTABLE
        && F::BITS == 32
        && let Some(text) = portable_digits(wide as f32)
    {
        return write_text(text.as_bytes(), to);
    }
    // The float formatter's buffer is placed in the output itself, so its text need not be copied.
    let (start, mut elsewhere) = (to.as_ptr().addr(), MaybeUninit::uninit());
    let buffer = cell_in(to).unwrap_or(&mut elsewhere).write(zmij::Buffer::new());
    let text = buffer.format_finite(value);
    // Only a whole number that was too large for the path above can end in `.0`.
    let text =
        if whole < 1 << F::PRECISION { text } else { text.strip_suffix(".0").unwrap_or(text) };
    if text.as_ptr().addr() == start {
        return text.len();
    }
    let mut copy = [0; SLACK];
    let copy = &mut copy[..text.len()];
    copy.copy_from_slice(text.as_bytes());
    write_text(copy, to)
}

#[cold]
fn write_text(text: &[u8], to: &mut Slack) -> usize {
    store(to, 0, text);
    text.len()
}

/// The start of `spare_bytes` as storage for a `T`, if its size and alignment allow. They are checked
/// because the layout of another crate's type can change with any release.
#[inline(always)]
fn cell_in<T>(spare_bytes: &mut Slack) -> Option<&mut MaybeUninit<T>> {
    let fits = size_of::<T>() <= SLACK && align_of::<T>() == 1;
    // SAFETY: `fits` shows that a `T` is no larger than the slack and needs no alignment. Both types allow
    // any bytes.
    fits.then(|| unsafe { &mut *spare_bytes.as_mut_ptr().cast() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_buffer_of_another_layout_is_put_elsewhere() {
        let mut spare_bytes = [MaybeUninit::uninit(); SLACK];
        assert!(cell_in::<[u8; SLACK]>(&mut spare_bytes).is_some());
        assert!(cell_in::<[u8; SLACK + 1]>(&mut spare_bytes).is_none());
        assert!(cell_in::<u64>(&mut spare_bytes).is_none());
    }
}
