//! The JSON forms of scalars, map keys and well-known types.

use rs_hpp::reflect::Kind;
use rs_hpp_json_core::{Value, json};

pub type Json = Value<'static>;

const FLOAT: &str = r"^(NaN|-?Infinity|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?)$";
/// Either alphabet, with or without padding.
const BASE64: &str = "^([A-Za-z0-9+/_-]{4})*([A-Za-z0-9+/_-]{2}(==)?|[A-Za-z0-9+/_-]{3}=?)?$";
const TIMESTAMP: &str = concat!(
    "^[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])",
    r"T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]{1,9})?",
    "(Z|[+-]([01][0-9]|2[0-3]):[0-5][0-9])$"
);
const MAX_SECONDS: u128 = 315_576_000_000;
/// Rounds to the largest `f32`, as does the shortest spelling of that.
const MAX_FLOAT: f64 = 3.402_823_56e38;

/// A scalar whose form is long enough to be defined once and referred to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scalar {
    Int32,
    Int64,
    Uint32,
    Uint64,
    Float,
    Double,
    Bytes,
}

impl Scalar {
    pub fn of(kind: Kind<'_>) -> Option<Self> {
        Some(match kind {
            Kind::Int32 | Kind::Sint32 | Kind::Sfixed32 => Self::Int32,
            Kind::Int64 | Kind::Sint64 | Kind::Sfixed64 => Self::Int64,
            Kind::Uint32 | Kind::Fixed32 => Self::Uint32,
            Kind::Uint64 | Kind::Fixed64 => Self::Uint64,
            Kind::Float => Self::Float,
            Kind::Double => Self::Double,
            Kind::Bytes => Self::Bytes,
            _ => return None,
        })
    }

    /// The hyphen keeps it apart from the name of any message.
    pub fn name(self) -> &'static str {
        match self {
            Self::Int32 => "proto-int32",
            Self::Int64 => "proto-int64",
            Self::Uint32 => "proto-uint32",
            Self::Uint64 => "proto-uint64",
            Self::Float => "proto-float",
            Self::Double => "proto-double",
            Self::Bytes => "proto-bytes",
        }
    }

    pub fn form(self) -> Json {
        match self {
            Self::Int32 => integer(i32::MIN.into(), i32::MAX as u64),
            Self::Int64 => integer(i64::MIN, i64::MAX as u64),
            Self::Uint32 => integer(0, u32::MAX.into()),
            Self::Uint64 => integer(0, u64::MAX),
            Self::Float => json!({
                "type": ["number", "string"],
                "minimum": -MAX_FLOAT,
                "maximum": MAX_FLOAT,
                "pattern": FLOAT
            }),
            Self::Double => json!({"type": ["number", "string"], "pattern": FLOAT}),
            Self::Bytes => {
                json!({"type": "string", "contentEncoding": "base64", "pattern": BASE64})
            }
        }
    }
}

/// The form of a well-known type other than a wrapper.
pub fn well_known(full_name: &str) -> Option<Json> {
    Some(match full_name.strip_prefix("google.protobuf.")? {
        "Any" => json!({
            "type": "object",
            "properties": {"@type": {"type": "string", "pattern": "/[^/]+$"}},
            "anyOf": [{"required": ["@type"]}, {"maxProperties": 0}]
        }),
        "Duration" => {
            let pattern = format!(r"^-?({})(\.[0-9]{{1,9}})?s$", digits_up_to(MAX_SECONDS));
            json!({"type": "string", "pattern": pattern})
        }
        "Timestamp" => json!({"type": "string", "format": "date-time", "pattern": TIMESTAMP}),
        "FieldMask" => json!({"type": "string", "pattern": "^[^_]*$"}),
        "Struct" => json!({"type": "object"}),
        "ListValue" => json!({"type": "array"}),
        "Value" => json!({}),
        _ => return None,
    })
}

pub fn is_wrapper(full_name: &str) -> bool {
    let wrapped = full_name.strip_prefix("google.protobuf.").and_then(|s| s.strip_suffix("Value"));
    let scalars =
        ["Double", "Float", "Int64", "UInt64", "Int32", "UInt32", "Bool", "String", "Bytes"];
    wrapped.is_some_and(|name| scalars.contains(&name))
}

/// A number, or the same digits in quotes.
fn integer(min: i64, max: u64) -> Json {
    let mut digits = digits_up_to(max.into());
    if min < 0 {
        digits += &format!("|-({})", digits_up_to(min.unsigned_abs().into()));
    }
    let pattern = format!("^({digits})$");
    json!({"type": ["integer", "string"], "minimum": min, "maximum": max, "pattern": pattern})
}

/// A pattern for the numbers from 0 to `max`, which has at least two digits: those that are
/// shorter, those that first differ from it by a lower digit, and itself.
fn digits_up_to(max: u128) -> String {
    let max = max.to_string();
    let mut choices = vec!["0".into(), format!("[1-9][0-9]{{0,{}}}", max.len() - 2)];
    for (at, digit) in max.bytes().map(|digit| digit - b'0').enumerate() {
        let lowest = u8::from(at == 0);
        if digit > lowest {
            let (same, free) = (&max[..at], max.len() - at - 1);
            choices.push(format!("{same}[{lowest}-{}][0-9]{{{free}}}", digit - 1));
        }
    }
    choices.push(max);
    choices.join("|")
}
