//! Default values as Rust constants.

use std::fmt::Debug;
use std::str::FromStr;

use rs_hpp::__tools;
use rs_hpp::reflect::{Field, Kind};

use super::names::{Names, enum_constants};
use super::{Constant, Shape, Value};
use crate::Error;

pub(super) fn default_of<'a>(
    field: Field<'a>,
    shape: &Shape,
    names: &Names<'a>,
) -> Result<Option<Constant>, Error> {
    let Some(bytes) = __tools::default_value(field) else { return Ok(None) };
    let refusal = |problem: &str| {
        let shown = str::from_utf8(&bytes)
            .map_or_else(|_| format!("\"{}\"", bytes.escape_ascii()), |text| format!("{text:?}"));
        Error::new(format!("{}: {shown} {problem}", field.full_name()))
    };
    let constant = match (field.kind(), &shape.value) {
        (Kind::Enum(ty), _) => (ty.values().zip(enum_constants(ty)))
            .find(|(value, _)| value.name().as_bytes() == &*bytes)
            .map(|(_, constant)| Constant::Enum(names.of_enum(ty).clone(), constant)),
        (Kind::String, Value::String { .. }) if str::from_utf8(&bytes).is_err() => {
            return Err(refusal(
                "is not UTF-8, so it cannot be the default of a string; \
                 make the field `bytes`, or select it with `string_as_bytes`",
            ));
        }
        (kind, value) => literal(kind, value, &bytes).map(Constant::Literal),
    };
    let constant = constant.filter(|_| shape.has_presence());
    constant.map(Some).ok_or_else(|| refusal("is not a valid default"))
}

fn literal(kind: Kind<'_>, value: &Value, bytes: &[u8]) -> Option<String> {
    let byte_string = |bytes: &[u8]| format!("b\"{}\"", bytes.escape_ascii());
    match kind {
        Kind::String if matches!(value, Value::Bytes { .. }) => return Some(byte_string(bytes)),
        Kind::Bytes => return __tools::unescape(bytes).as_deref().map(byte_string),
        _ => {}
    }
    let text = str::from_utf8(bytes).ok()?;
    match value {
        Value::String { .. } => Some(format!("{text:?}")),
        Value::Scalar { rust, .. } => match *rust {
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

/// Parses `text` as a `T` and prints it again, so that no other text from a descriptor reaches
/// generated code.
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
