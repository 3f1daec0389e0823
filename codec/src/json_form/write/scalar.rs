//! Writing numbers, bools, enums and bytes, each with its comma.

use super::{ValueOut, fail, is_pretty, item};
use crate::Error;
use crate::ground::error::Step;
use crate::json_form::{base64, hex};
use rs_hpp_json_core::raw;

/// A scalar that can be written as JSON.
pub trait PrintScalar: Copy {
    fn print<const NO_OPTIONS: bool>(self, out: &mut ValueOut<'_, impl Sized>);

    /// The elements of a list.
    #[inline(always)]
    fn print_all<const NO_OPTIONS: bool>(values: &[Self], out: &mut ValueOut<'_, impl Sized>) {
        print_each::<NO_OPTIONS>(values, out);
    }

    /// A map key is always in quotes.
    #[inline(always)]
    fn print_key(self, out: &mut ValueOut<'_, impl Sized>) {
        out.byte(b'"');
        self.print::<true>(out);
        out.close_comma(b'"');
    }
}

#[inline(always)]
fn print_each<const NO_OPTIONS: bool>(
    values: &[impl PrintScalar],
    out: &mut ValueOut<'_, impl Sized>,
) {
    for value in values {
        item::<NO_OPTIONS>(out);
        value.print::<NO_OPTIONS>(out);
    }
}

#[inline(always)]
fn is_quoted<const NO_OPTIONS: bool, T>(out: &ValueOut<'_, impl Sized>) -> bool {
    size_of::<T>() == 8 && (NO_OPTIONS || !out.state().settings.unquoted_int64)
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl PrintScalar for $type {
            #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
            fn print<const NO_OPTIONS: bool>(self, out: &mut ValueOut<'_, impl Sized>) {
                out.integer_with(self, is_quoted::<NO_OPTIONS, Self>(out), true);
            }

            #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
            fn print_all<const NO_OPTIONS: bool>(values: &[Self], out: &mut ValueOut<'_, impl Sized>) {
                match is_pretty::<NO_OPTIONS>(out) {
                    true => print_each::<NO_OPTIONS>(values, out),
                    false => out.integers(values, is_quoted::<NO_OPTIONS, Self>(out)),
                }
            }

            #[inline]
            fn print_key(self, out: &mut ValueOut<'_, impl Sized>) {
                out.integer_with(self, true, true);
            }
        }
    )*};
}

integers!(i32, u32, i64, u64);

macro_rules! floats {
    ($($type:ty),*) => {$(
        impl PrintScalar for $type {
            #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
            fn print<const NO_OPTIONS: bool>(self, out: &mut ValueOut<'_, impl Sized>) {
                match out.state().settings.decimal_places {
                    _ if !self.is_finite() => out.call_infallible(|out| print_non_finite(self.into(), out)),
                    Some(places) if !NO_OPTIONS => out.float_places(self, places),
                    _ => out.portable_float(self),
                }
                out.byte(b',');
            }
        }
    )*};
}

floats!(f32, f64);

#[cold]
fn print_non_finite<'w, T>(value: f64, mut out: ValueOut<'w, T>) -> ValueOut<'w, T> {
    out.string(match value {
        f64::INFINITY => "Infinity",
        f64::NEG_INFINITY => "-Infinity",
        _ => "NaN",
    });
    out
}

impl PrintScalar for bool {
    #[inline(always)]
    fn print<const NO_OPTIONS: bool>(self, out: &mut ValueOut<'_, impl Sized>) {
        out.prefix(if self { b"true,   " } else { b"false,  " }, 6 - usize::from(self));
    }
}

/// `json_name` is `None` for a number that is not declared.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub fn print_enum<const NO_OPTIONS: bool>(
    number: i32,
    json_name: Option<&str>,
    is_json_null: bool,
    out: &mut ValueOut<'_, impl Sized>,
) {
    match json_name {
        _ if is_json_null => out.bytes(b"null,"),
        Some(name) if NO_OPTIONS || !out.state().settings.enums_as_numbers => {
            out.string_then(name, b',')
        }
        _ => number.print::<NO_OPTIONS>(out),
    }
}

#[inline(never)]
pub fn print_bytes<'w, T>(bytes: &[u8], mut out: ValueOut<'w, T>) -> ValueOut<'w, T> {
    out.byte(b'"');
    match out.state().bytes_are_hex {
        true => out.fill(2 * bytes.len(), |text| hex::encode(bytes, text)),
        false => out.fill(base64::encoded_len(bytes), |text| base64::encode(bytes, text)),
    }
    out.bytes(b"\",");
    out
}

/// A string that is stored as bytes.
#[inline(never)]
pub fn print_unchecked_text<'w, T: crate::json_form::ErrorPath>(
    bytes: &[u8],
    mut out: ValueOut<'w, T>,
) -> Step<ValueOut<'w, T>> {
    let text = raw::utf8(bytes).ok_or_else(|| fail(&mut out, Error::invalid_utf8()))?;
    out.string_then(text, b',');
    Ok(out)
}
