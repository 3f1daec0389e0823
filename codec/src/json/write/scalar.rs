//! Writing numbers, bools, enums and bytes, each with its comma.

use super::{Out, fail, is_pretty, item};
use crate::Error;
use crate::error::Step;
use crate::json::base64;
use rs_hpp_json_core::raw;

/// A value that has no parts.
pub trait PrintScalar: Copy {
    fn print<const PLAIN: bool>(self, out: &mut Out<'_, '_>);

    /// The elements of a list.
    #[inline(always)]
    fn print_all<const PLAIN: bool>(values: &[Self], out: &mut Out<'_, '_>) {
        print_each::<PLAIN>(values, out);
    }

    /// A map key is always in quotes.
    #[inline(always)]
    fn print_key(self, out: &mut Out<'_, '_>) {
        out.byte(b'"');
        self.print::<true>(out);
        out.close_comma(b'"');
    }
}

#[inline(always)]
fn print_each<const PLAIN: bool>(values: &[impl PrintScalar], out: &mut Out<'_, '_>) {
    for value in values {
        item::<PLAIN>(out);
        value.print::<PLAIN>(out);
    }
}

#[inline(always)]
fn is_quoted<const PLAIN: bool, T>(out: &Out<'_, '_>) -> bool {
    size_of::<T>() == 8 && (PLAIN || !out.state().options.unquoted_int64)
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl PrintScalar for $type {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn print<const PLAIN: bool>(self, out: &mut Out<'_, '_>) {
                out.integer_with(self, is_quoted::<PLAIN, Self>(out), true);
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn print_all<const PLAIN: bool>(values: &[Self], out: &mut Out<'_, '_>) {
                match is_pretty::<PLAIN>(out) {
                    true => print_each::<PLAIN>(values, out),
                    false => out.integers(values, is_quoted::<PLAIN, Self>(out)),
                }
            }

            #[inline]
            fn print_key(self, out: &mut Out<'_, '_>) {
                out.integer_with(self, true, true);
            }
        }
    )*};
}

integers!(i32, u32, i64, u64);

macro_rules! floats {
    ($($type:ty),*) => {$(
        impl PrintScalar for $type {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn print<const PLAIN: bool>(self, out: &mut Out<'_, '_>) {
                match out.state().options.decimal_places {
                    _ if !self.is_finite() => out.call_infallible(|out| print_non_finite(self.into(), out)),
                    Some(places) if !PLAIN => out.float_places(self, places),
                    _ => out.float(self),
                }
                out.byte(b',');
            }
        }
    )*};
}

floats!(f32, f64);

#[cold]
fn print_non_finite<'w, 's>(value: f64, mut out: Out<'w, 's>) -> Out<'w, 's> {
    out.string(match value {
        f64::INFINITY => "Infinity",
        f64::NEG_INFINITY => "-Infinity",
        _ => "NaN",
    });
    out
}

impl PrintScalar for bool {
    #[inline(always)]
    fn print<const PLAIN: bool>(self, out: &mut Out<'_, '_>) {
        out.prefix(if self { b"true,   " } else { b"false,  " }, 6 - usize::from(self));
    }
}

/// `json_name` is `None` for a number that is not declared.
#[inline(always)]
pub(crate) fn print_enum<const PLAIN: bool>(
    number: i32,
    json_name: Option<&str>,
    is_json_null: bool,
    out: &mut Out<'_, '_>,
) {
    match json_name {
        _ if is_json_null => out.bytes(b"null,"),
        Some(name) if PLAIN || !out.state().options.enums_as_numbers => out.string_then(name, b','),
        _ => number.print::<PLAIN>(out),
    }
}

#[inline(never)]
pub(crate) fn print_base64<'w, 's>(bytes: &[u8], mut out: Out<'w, 's>) -> Out<'w, 's> {
    out.byte(b'"');
    out.fill(base64::encoded_len(bytes), |text| base64::encode(bytes, text));
    out.bytes(b"\",");
    out
}

/// A string that is stored as bytes.
#[inline(never)]
pub(crate) fn print_unchecked_text<'w, 's>(
    bytes: &[u8],
    mut out: Out<'w, 's>,
) -> Step<Out<'w, 's>> {
    let text = raw::utf8(bytes).ok_or_else(|| fail(&mut out, Error::invalid_utf8()))?;
    out.string_then(text, b',');
    Ok(out)
}
