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
#[derive(Clone)]
pub struct Number<'a>(pub(super) Str<'a>);

impl<'a> Number<'a> {
    /// The number that `text` spells, which must be strict JSON.
    pub fn new(text: impl Into<Str<'a>>) -> Result<Self, NumberError> {
        let text = text.into();
        if raw::is_number(&text) { Ok(Self(text)) } else { Err(NumberError::Invalid) }
    }

    /// The same number, borrowing nothing.
    pub fn into_owned(self) -> Number<'static> {
        Number(String::from(self.as_str()).into())
    }

    /// The shortest text that reads back as `value`.
    pub(crate) fn from_float(value: impl Float) -> Self {
        match value.into() {
            f64::INFINITY => Self("Infinity".into()),
            f64::NEG_INFINITY => Self("-Infinity".into()),
            wide if wide.is_nan() => Self("NaN".into()),
            _ => emitted(|out| out.float(value)),
        }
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
        Self(number.as_str().into())
    }
}

/// The text of a JSON number, by reference: it is to [`Number`] what `str` is to `String`.
#[repr(transparent)]
pub struct NumberStr(str);

impl NumberStr {
    /// Wraps `text`, which the tokenizer has accepted as a number.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(crate) fn from_checked(text: &str) -> &Self {
        // SAFETY: the type is a transparent wrapper.
        unsafe { &*(core::ptr::from_ref(text) as *const Self) }
    }

    /// The text.
    #[inline(always)]
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether this is neither NaN nor an infinity. A finite number may still be too large for `f64`.
    #[inline(always)]
    pub fn is_finite(&self) -> bool {
        self.as_str().as_bytes().last().is_some_and(|&last| last <= b'9')
    }

    /// Whether the text has a fraction or an exponent.
    pub(crate) fn has_float_form(&self) -> bool {
        self.as_str().bytes().any(|byte| !matches!(byte, b'-' | b'0'..=b'9'))
    }

    /// The exact value as any primitive integer type, however it is spelled.
    #[inline]
    pub fn to_integer<T: TryFrom<i128> + TryFrom<u128>>(&self) -> Result<T, NumberError> {
        match self.non_finite() {
            None => raw::parse_integer(self.as_str()),
            Some(value) if value.is_nan() => Err(NumberError::NotIntegral),
            Some(value) => Err(NumberError::out_of_range(value < 0.0)),
        }
    }

    /// The nearest `f64`. A finite number beyond that type's range is an error.
    #[inline]
    pub fn to_f64(&self) -> Result<f64, NumberError> {
        self.non_finite().map_or_else(|| raw::parse_float(self.as_str()), |value| Ok(value.into()))
    }

    /// The nearest `f32`, rounded once. A finite number beyond that type's range is an error.
    #[inline]
    pub fn to_f32(&self) -> Result<f32, NumberError> {
        self.non_finite().map_or_else(|| raw::parse_float(self.as_str()), Ok)
    }

    #[inline]
    fn non_finite(&self) -> Option<f32> {
        (!self.is_finite()).then(|| match self.as_str() {
            "Infinity" => f32::INFINITY,
            "-Infinity" => f32::NEG_INFINITY,
            _ => f32::NAN,
        })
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
