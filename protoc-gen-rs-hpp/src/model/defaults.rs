//! Default values as Rust constants.

use std::fmt::Debug;
use std::str::FromStr;

use rs_hpp::reflect::{Field, Kind};

use super::names::{Names, enum_constants};
use super::{Constant, Shape, Value};
use crate::Error;

pub(super) fn default_of<'a>(
    field: Field<'a>,
    shape: &Shape,
    names: &Names<'a>,
) -> Result<Option<Constant>, Error> {
    let Some(text) = field.descriptor().default_value.as_deref() else { return Ok(None) };
    let constant = match field.kind() {
        Kind::Enum(ty) => (ty.values().zip(enum_constants(ty)))
            .find(|(value, _)| value.name() == text)
            .map(|(_, constant)| Constant::Enum(names.of_enum(ty).clone(), constant)),
        kind => literal(kind, &shape.value, text).map(Constant::Literal),
    };
    constant.filter(|_| shape.has_presence()).map(Some).ok_or_else(|| {
        Error::new(format!("{}: {text:?} is not a valid default", field.full_name()))
    })
}

fn literal(kind: Kind<'_>, value: &Value, text: &str) -> Option<String> {
    let byte_string = |bytes: &[u8]| format!("b\"{}\"", bytes.escape_ascii());
    match (kind, value) {
        (Kind::String, Value::String) => Some(format!("{text:?}")),
        (Kind::String, _) => Some(byte_string(text.as_bytes())),
        (Kind::Bytes, _) => unescape(text.as_bytes()).as_deref().map(byte_string),
        (_, Value::Scalar { rust, .. }) => match *rust {
            "f32" => reprint::<f32>(text).map(|text| float(rust, text)),
            "f64" => reprint::<f64>(text).map(|text| float(rust, text)),
            "i32" => reprint::<i32>(text),
            "i64" => reprint::<i64>(text),
            "u32" => reprint::<u32>(text),
            "u64" => reprint::<u64>(text),
            _ => reprint::<bool>(text),
        },
        _ => None,
    }
}

/// Only what parses as a `T` reaches the generated code.
fn reprint<T: FromStr + Debug>(text: &str) -> Option<String> {
    text.parse::<T>().ok().map(|value| format!("{value:?}"))
}

fn float(ty: &str, text: String) -> String {
    let constant = match text.as_str() {
        "inf" => "INFINITY",
        "-inf" => "NEG_INFINITY",
        "NaN" => "NAN",
        _ => return text,
    };
    format!("<{ty}>::{constant}")
}

/// Undoes C escapes, in which descriptors hold the default of a `bytes` field.
pub(crate) fn unescape(mut text: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(text.len());
    while let Some(&byte) = text.split_off_first() {
        if byte != b'\\' {
            bytes.push(byte);
        } else if text.first()?.is_ascii_digit() {
            bytes.push(number(&mut text, 8, 3)?);
        } else {
            bytes.push(match *text.split_off_first()? {
                b'x' | b'X' => number(&mut text, 16, 2)?,
                b'a' => 0x07,
                b'b' => 0x08,
                b'f' => 0x0C,
                b'n' => b'\n',
                b'r' => b'\r',
                b't' => b'\t',
                b'v' => 0x0B,
                literal @ (b'\\' | b'\'' | b'"' | b'?') => literal,
                _ => return None,
            });
        }
    }
    Some(bytes)
}

fn number(text: &mut &[u8], radix: u32, most: usize) -> Option<u8> {
    let length = text.iter().take(most).take_while(|&&b| char::from(b).is_digit(radix)).count();
    u8::from_str_radix(str::from_utf8(text.split_off(..length)?).ok()?, radix).ok()
}
