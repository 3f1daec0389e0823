//! How far to round.

/// How far to round a number. Halves go away from zero, and trailing zeros are dropped, though a number
/// with no exponent that is within the precision already keeps its text.
///
/// A number that `f64` can hold is never rounded up to one that it cannot: it is cut off instead.
/// The same goes for an `f32` that is given to a [`Writer`](crate::Writer).
///
/// ```
/// use rs_hpp_json_core::{Precision, WriteOptions, json};
///
/// let cents = WriteOptions::new().precision(Precision::DecimalPlaces(2));
/// assert_eq!(cents.to_string(&json!(2.675))?, "2.68");
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Precision {
    /// At most this many digits after the decimal point.
    DecimalPlaces(u8),
    /// At most this many significant digits. Zero counts as one.
    SignificantDigits(u8),
}
