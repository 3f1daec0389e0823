//! The JSON forms of scalars, map keys and well-known types.

use rs_hpp::__tools::WellKnown;
use rs_hpp::reflect::Kind;
use rs_hpp_json_core::{Value, json};

pub type Json = Value<'static>;

const FLOAT: &str = r"^(NaN|-?Infinity|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?)$";
/// Base64 in the standard or the URL-safe alphabet, with or without padding.
const BASE64: &str = "^([A-Za-z0-9+/_-]{4})*([A-Za-z0-9+/_-]{2}(==)?|[A-Za-z0-9+/_-]{3}=?)?$";
const TIMESTAMP: &str = concat!(
    "^[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])",
    r"T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]{1,9})?",
    "(Z|[+-]([01][0-9]|2[0-3]):[0-5][0-9])$"
);
const MAX_SECONDS: u128 = 315_576_000_000;
/// A bound that rounds to `f32::MAX`, and admits the shortest decimal text of that value.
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

    /// The name of the scalar's definition. No message's name has a hyphen, so the two cannot collide.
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
pub fn well_known(ty: WellKnown) -> Option<Json> {
    Some(match ty {
        WellKnown::Any => json!({
            "type": "object",
            "properties": {"@type": {"type": "string", "pattern": "/[^/]+$"}},
            "anyOf": [{"required": ["@type"]}, {"maxProperties": 0}]
        }),
        WellKnown::Duration => {
            let pattern = format!(r"^-?({})(\.[0-9]{{1,9}})?s$", digits_up_to(MAX_SECONDS));
            json!({"type": "string", "pattern": pattern})
        }
        WellKnown::Timestamp => {
            json!({"type": "string", "format": "date-time", "pattern": TIMESTAMP})
        }
        WellKnown::FieldMask => json!({"type": "string", "pattern": "^[^_]*$"}),
        WellKnown::Struct => json!({"type": "object"}),
        WellKnown::ListValue => json!({"type": "array"}),
        WellKnown::Value => json!({}),
        WellKnown::Wrapper => return None,
    })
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
