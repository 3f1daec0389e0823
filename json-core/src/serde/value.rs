//! [`Value`] as a serde type. Serde has no exact numbers, so here they are integers or `f64`.

use alloc::{string::String, vec::Vec};
use core::fmt;

use serde_core::{
    de::{self, Deserialize, Deserializer, MapAccess, SeqAccess},
    ser::{Error as _, Serialize, Serializer},
};

use crate::{Number, Object, Value, raw};

/// Serializing recurses, so it stops here.
const MAX_DEPTH: usize = 256;

/// A number becomes an `f64` if it was made from a float, or is no integer of up to 128 bits.
/// Nesting is limited to 256.
impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Nested(self, 0).serialize(serializer)
    }
}

/// A value and its depth.
struct Nested<'v>(&'v Value<'v>, usize);

impl Serialize for Nested<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let nested = |value| Nested(value, self.1 + 1);
        match self.0 {
            Value::Null => serializer.serialize_unit(),
            Value::Bool(value) => serializer.serialize_bool(*value),
            Value::Number(number) => serialize_number(number, serializer),
            Value::String(text) => serializer.serialize_str(text),
            _ if self.1 == MAX_DEPTH => {
                Err(S::Error::custom("the value nests too deeply for serde"))
            }
            Value::Array(array) => serializer.collect_seq(array.iter().map(nested)),
            Value::Object(object) => {
                serializer.collect_map(object.iter().map(|(key, value)| (key, nested(value))))
            }
        }
    }
}

fn serialize_number<S: Serializer>(number: &Number<'_>, serializer: S) -> Result<S::Ok, S::Error> {
    if !number.has_float_form() && number.as_str() != "-0" {
        if let Ok(value) = number.to_integer() {
            return serializer.serialize_u64(value);
        } else if let Ok(value) = number.to_integer() {
            return serializer.serialize_i64(value);
        } else if let Ok(value) = number.to_integer() {
            return serializer.serialize_u128(value);
        } else if let Ok(value) = number.to_integer() {
            return serializer.serialize_i128(value);
        }
    }
    serializer.serialize_f64(number.to_f64().map_err(S::Error::custom)?)
}

/// The value owns its strings. A number keeps its text only if the format passes that on, as
/// serde_json does with its feature `arbitrary_precision`. A date of TOML becomes a string.
impl<'de> Deserialize<'de> for Value<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Visitor)
    }
}

struct Visitor;

macro_rules! scalars {
    ($($method:ident $type:ty),*) => {$(
        fn $method<E>(self, value: $type) -> Result<Self::Value, E> {
            Ok(value.into())
        }
    )*};
}

impl<'de> de::Visitor<'de> for Visitor {
    type Value = Value<'static>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    scalars! {
        visit_bool bool, visit_i64 i64, visit_u64 u64, visit_i128 i128, visit_u128 u128,
        visit_f32 f32, visit_f64 f64, visit_string String
    }

    fn visit_str<E>(self, text: &str) -> Result<Self::Value, E> {
        Ok(String::from(text).into())
    }

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Self::Value, E> {
        Ok(Value::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Self::Value, D::Error> {
        Value::deserialize(inner)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Self::Value, D::Error> {
        Value::deserialize(inner)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Self::Value, A::Error> {
        let mut elements: Vec<Value<'_>> = Vec::new();
        while let Some(element) = access.next_element()? {
            elements.push(element);
        }
        Ok(elements.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Self::Value, A::Error> {
        let mut members: Vec<(String, Value<'_>)> = Vec::new();
        while let Some(member) = access.next_entry()? {
            members.push(member);
        }
        Ok(reserved_scalar(&members).unwrap_or_else(|| Object::from_iter(members).into()))
    }
}

/// The number or the date that these members stand for, if they are a map of one reserved key.
fn reserved_scalar(members: &[(String, Value<'_>)]) -> Option<Value<'static>> {
    let [(key, value)] = members else { return None };
    let text = value.as_str()?;
    match key.as_str() {
        raw::SERDE_JSON_NUMBER_KEY if raw::is_number(text) => {
            Some(Value::Number(Number::new(text).ok()?).into_owned())
        }
        raw::TOML_DATE_KEY => Some(String::from(text).into()),
        _ => None,
    }
}
