//! Checks a caller's `Value` against its field's type, and converts it to the stored form.

use super::convert::to_dynamic;
use super::map::key_and_value;
use super::stored::{Blob, Element, MapKey, Pairs, Stored};
use super::view::view;
use super::{ListMut, MapMut, Value};
use crate::ground::policy::Policy;
use crate::reflection::numbers::with_number;
use crate::reflection::{Cardinality, Field, Kind, MessageType};
use crate::wire::{Number, kind};
use crate::{Error, ErrorKind};
use alloc::{borrow::Cow, format, string::String};

pub(super) fn check_member(ty: MessageType<'_>, field: Field<'_>) -> Result<(), Error> {
    if field.message() == ty {
        return Ok(());
    }
    let name = field.full_name();
    let cause = match field.message().full_name() == ty.full_name() {
        true => format!("{name} is from another `Schema` than this {}", ty.full_name()),
        false => format!("{name} is not a field of {}", ty.full_name()),
    };
    Err(Error::new(ErrorKind::UnknownField, cause).inside(field.name(), None))
}

/// Checks and converts a field's whole value, which may be a list or a map.
pub(super) fn admit<'s>(field: Field<'s>, value: Value<'_, 's>) -> Result<Stored<'s>, Error> {
    match (field.cardinality(), value) {
        (Cardinality::Repeated, Value::List(list)) => {
            let mut items = Stored::empty(field);
            list.iter().try_for_each(|item| ListMut { field, items: &mut items }.push(item))?;
            Ok(items)
        }
        (Cardinality::Map, Value::Map(map)) => {
            let mut pairs = Pairs::new();
            let mut copy = MapMut { field, pairs: &mut pairs };
            map.iter().try_for_each(|(key, value)| copy.insert(key, value))?;
            Ok(Stored::Map(pairs))
        }
        (Cardinality::Repeated, value) => Err(mismatch("a list", &value)),
        (Cardinality::Map, value) => Err(mismatch("a map", &value)),
        (_, value) => admit_one(field, value),
    }
    .map_err(|error| if error.path().is_empty() { error.inside(field.name(), None) } else { error })
}

/// Checks and converts one value of the field's type. The caller adds the field's name to an error.
pub(super) fn admit_one<'s>(field: Field<'s>, value: Value<'_, 's>) -> Result<Stored<'s>, Error> {
    Ok(match (field.kind(), value) {
        (Kind::String, Value::String(text)) => Stored::Blob(
            Blob::short(text.as_bytes()).unwrap_or_else(|| Blob::Text(text.into_owned().into())),
        ),
        (kind, Value::Bytes(bytes)) if kind == Kind::Bytes || is_stray_string(field, &bytes) => {
            Stored::Blob(
                Blob::short(&bytes).unwrap_or_else(|| Blob::Bytes(bytes.into_owned().into())),
            )
        }
        (Kind::Enum(ty), Value::Enum(number)) => {
            if !ty.can_hold(number) {
                let cause = format!("{number} is not a {}, which is a closed enum", ty.full_name());
                return Err(Error::new(ErrorKind::InvalidValue, cause));
            }
            Stored::Bits(kind::Int32::to_bits(number))
        }
        (Kind::Message(ty) | Kind::Group(ty), Value::Message(message))
            if message.ty.full_name() == ty.full_name() =>
        {
            Stored::Message(match message.ty == ty {
                true => message.into_owned(),
                false => {
                    to_dynamic(&*message, ty, &Policy { allow_invalid_utf8: true, ..Policy::HELD })?
                }
            })
        }
        (_, value) => {
            let bits =
                with_number!(field.data().ty, N => Element::of(&value).map(N::to_bits), _ => None);
            let wanted = || describe(&view(field, Cow::Owned(Stored::zero(field))));
            Stored::Bits(bits.ok_or_else(|| mismatch(&wanted(), &value))?)
        }
    })
}

/// Whether these bytes are a string that `allow_invalid_utf8` lets into this field.
fn is_stray_string(field: Field<'_>, bytes: &[u8]) -> bool {
    field.kind() == Kind::String && !field.data().demands_utf8 && str::from_utf8(bytes).is_err()
}

pub(super) fn admit_key<'s>(map: Field<'s>, key: Value<'_, 's>) -> Result<MapKey, Error> {
    let field = key_and_value(map).0;
    Ok(MapKey::new(field.data().ty, admit_one(field, key)?))
}

#[cold]
fn mismatch(wanted: &str, found: &Value<'_, '_>) -> Error {
    Error::new(ErrorKind::InvalidValue, format!("expected {wanted}, found {}", describe(found)))
}

/// Names the value's type for an error. It omits the value, which the schema may redact.
fn describe(value: &Value<'_, '_>) -> String {
    String::from(match value {
        Value::Bool(_) => "a bool",
        Value::I32(_) => "an i32",
        Value::I64(_) => "an i64",
        Value::U32(_) => "a u32",
        Value::U64(_) => "a u64",
        Value::F32(_) => "an f32",
        Value::F64(_) => "an f64",
        Value::Enum(_) => "a `Value::Enum`",
        Value::String(_) => "a string",
        Value::Bytes(_) => "bytes",
        Value::Message(message) => return format!("a {}", message.ty.full_name()),
        Value::List(_) => "a list",
        Value::Map(_) => "a map",
    })
}
