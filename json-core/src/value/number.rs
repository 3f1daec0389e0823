//! Numbers that keep their text.

use alloc::string::{String, ToString};
use core::{fmt, ops::Deref};

use super::Str;
use crate::{
    NumberError, Precision,
    raw::{self, Decimal, Float, Out},
};

/// A JSON number. It keeps its text, so it is written as it was read, whatever its size, and it
/// is converted only on request.
///
/// ```
/// use rs_hpp_json_core::{Number, NumberError};
///
/// assert_eq!(Number::new("1.5e3")?.to_integer::<u16>(), Ok(1500));
/// assert_eq!(Number::new("1.5e3")?.to_integer::<u8>(), Err(NumberError::TooLarge));
/// assert_eq!(Number::new("1.5")?.to_integer::<u8>(), Err(NumberError::NotIntegral));
/// # Ok::<(), NumberError>(())
/// ```
///
/// Numbers are equal when their exact values are: `1`, `1.0` and `10e-1`. Relaxed syntax and
/// conversion from a float can also give `NaN` (which equals itself), `Infinity` and `-Infinity`.
///
/// ```
/// use rs_hpp_json_core::Number;
///
/// let price = Number::new("1.50")?;
/// assert_eq!((price.as_str(), price.to_f64()?), ("1.50", 1.5));
/// # Ok::<(), rs_hpp_json_core::NumberError>(())
/// ```
#[derive(Clone)]
pub struct Number<'a>(pub(super) Str<'a>);

impl<'a> Number<'a> {
    /// The number with this `text`, which must be strict JSON.
    ///
    /// # Errors
    ///
    /// When `text` is not a number.
    pub fn new(text: impl Into<Str<'a>>) -> Result<Self, NumberError> {
        let text = text.into();
        if raw::is_number(&text) { Ok(Self(text)) } else { Err(NumberError::Invalid) }
    }

    /// The same number, borrowing nothing.
    pub fn into_owned(self) -> Number<'static> {
        Number(String::from(self.marked_text()).into())
    }

    /// The shortest text that reads back as `value`.
    pub(crate) fn from_float(value: impl Float) -> Self {
        match value.into() {
            f64::INFINITY => Self("Infinity".into()),
            f64::NEG_INFINITY => Self("-Infinity".into()),
            wide if wide.is_nan() => Self("NaN".into()),
            _ => emitted(|out| {
                out.float(value);
                if !has_float_form(out.written()) {
                    out.byte(FLOAT_MARK as u8);
                }
            }),
        }
    }

    /// The float whose text is the integer `digits`.
    #[cfg(feature = "serde")]
    pub(crate) fn whole_float(digits: &str) -> Self {
        Self(alloc::format!("{digits}{FLOAT_MARK}").into())
    }
}

impl Deref for Number<'_> {
    type Target = NumberStr;

    #[inline(always)]
    fn deref(&self) -> &NumberStr {
        NumberStr::from_checked(&self.0)
    }
}

impl<'a> From<&'a NumberStr> for Number<'a> {
    fn from(number: &'a NumberStr) -> Self {
        Self(number.marked_text().into())
    }
}

/// A suffix on the text of a whole number that was made from a float. A writer's `precision` option
/// rounds such a number, but leaves a true integer exact. The mark is part of the text so that it
/// travels with an [`Event`](crate::Event).
const FLOAT_MARK: char = 'f';

fn has_float_form(text: &[u8]) -> bool {
    text.iter().any(|byte| !matches!(byte, b'-' | b'0'..=b'9'))
}

/// The text of a JSON number, by reference: it is to [`Number`] what `str` is to `String`.
///
/// ```
/// use rs_hpp_json_core::{Event, Reader};
///
/// if let Some(Event::Number(number)) = Reader::new("3e2").next_event()? {
///     assert_eq!(number.to_integer::<u16>(), Ok(300));
/// }
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
#[repr(transparent)]
pub struct NumberStr(str);

impl NumberStr {
    /// Wraps `text`, which the tokenizer has accepted as a number.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(crate) fn from_checked(text: &str) -> &Self {
        // SAFETY: `NumberStr` is a transparent wrapper of `str`, so the two have the same layout.
        unsafe { &*(core::ptr::from_ref(text) as *const Self) }
    }

    /// The text.
    #[inline(always)]
    pub fn as_str(&self) -> &str {
        self.0.strip_suffix(FLOAT_MARK).unwrap_or(&self.0)
    }

    /// The text with its `FLOAT_MARK`, if any, so that a copy keeps the mark.
    #[inline(always)]
    pub(super) fn marked_text(&self) -> &str {
        &self.0
    }

    /// The text, unless it ends in `FLOAT_MARK` or is not finite. Only those end in a letter, so one test
    /// suffices.
    #[inline(always)]
    pub(crate) fn ordinary(&self) -> Option<&str> {
        self.0.as_bytes().last().is_some_and(|&last| last <= b'9').then_some(&self.0)
    }

    /// Whether this is neither NaN nor an infinity. A finite number may still be too large for `f64`.
    #[inline(always)]
    pub fn is_finite(&self) -> bool {
        self.ordinary().is_some() || self.0.ends_with(FLOAT_MARK)
    }

    /// Whether the text has a fraction or an exponent, or was made from a float.
    pub(crate) fn has_float_form(&self) -> bool {
        has_float_form(self.0.as_bytes())
    }

    /// The exact value as any primitive integer type, in whatever notation it is written.
    ///
    /// # Errors
    ///
    /// When it has a fraction, or is outside the range of `T`.
    #[inline]
    pub fn to_integer<T: TryFrom<i128> + TryFrom<u128>>(&self) -> Result<T, NumberError> {
        match self.ordinary() {
            Some(text) => raw::parse_integer(text),
            None => self.unusual_to_integer(),
        }
    }

    /// The nearest `f64`. A finite number beyond that type's range is an error.
    #[inline]
    pub fn to_f64(&self) -> Result<f64, NumberError> {
        match self.ordinary() {
            Some(text) => raw::parse_float(text),
            None => self.unusual_to_float(),
        }
    }

    /// The nearest `f32`, rounded once. A finite number beyond that type's range is an error.
    #[inline]
    pub fn to_f32(&self) -> Result<f32, NumberError> {
        match self.ordinary() {
            Some(text) => raw::parse_float(text),
            None => self.unusual_to_float(),
        }
    }

    #[cold]
    fn unusual_to_integer<T: TryFrom<i128> + TryFrom<u128>>(&self) -> Result<T, NumberError> {
        match self.as_str() {
            "NaN" => Err(NumberError::NotIntegral),
            "Infinity" => Err(NumberError::TooLarge),
            "-Infinity" => Err(NumberError::TooSmall),
            digits => raw::parse_integer(digits),
        }
    }

    /// Converts `NaN`, an infinity or a whole number that was made from a float. `str::parse` accepts all
    /// of these, and the last has too few digits to overflow.
    #[cold]
    fn unusual_to_float<F: Float>(&self) -> Result<F, NumberError> {
        self.as_str().parse().map_err(|_| NumberError::Invalid)
    }

    /// The number rounded in decimal, so `2.675` to two places is `2.68`.
    pub fn rounded(&self, precision: Precision) -> Number<'static> {
        emitted(|out| out.rounded(self.as_str(), precision))
    }
}

fn emitted(write: impl FnOnce(&mut Out<'_>)) -> Number<'static> {
    let mut bytes = alloc::vec::Vec::new();
    raw::put(&mut bytes, write);
    Number(String::from(raw::utf8(&bytes).unwrap_or_default()).into())
}

macro_rules! from_integers {
    ($($type:ty)*) => {$(
        impl From<$type> for Number<'_> {
            fn from(value: $type) -> Self {
                Self(value.to_string().into())
            }
        }
    )*};
}

from_integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl From<f32> for Number<'_> {
    fn from(value: f32) -> Self {
        Self::from_float(value)
    }
}

impl From<f64> for Number<'_> {
    fn from(value: f64) -> Self {
        Self::from_float(value)
    }
}

impl PartialEq for NumberStr {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (self.as_str(), other.as_str());
        a == b || matches!((Decimal::parse(a), Decimal::parse(b)), (Ok(a), Ok(b)) if a.equals(b))
    }
}

impl Eq for NumberStr {}

impl<'b> PartialEq<Number<'b>> for Number<'_> {
    fn eq(&self, other: &Number<'b>) -> bool {
        **self == **other
    }
}

impl Eq for Number<'_> {}

macro_rules! print_text {
    ($($format:ident for $type:ty),*) => {$(
        impl fmt::$format for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.as_str())
            }
        }
    )*};
}

print_text!(Display for Number<'_>, Debug for Number<'_>, Display for NumberStr, Debug for NumberStr);
