//! From what is stored, or from a field's default, to a `Value`.

use super::stored::{Blob, Stored};
use super::{List, Map, Value};
use crate::reflection::data::Type;
use crate::reflection::escapes::unescape;
use crate::reflection::numbers::with_number;
use crate::reflection::stray_bytes::default_value;
use crate::reflection::{Cardinality, Field};
use crate::wire::Number;
use alloc::{borrow::Cow, string::String};

/// All that a field holds, or one element of it.
pub(super) fn view<'m, 's>(field: Field<'s>, value: Cow<'m, Stored<'s>>) -> Value<'m, 's> {
    let is_text = field.data().ty == Type::String;
    match value {
        Cow::Borrowed(&Stored::Bits(bits)) | Cow::Owned(Stored::Bits(bits)) => number(field, bits),
        Cow::Borrowed(Stored::Blob(blob)) if is_text => blob.as_text(),
        Cow::Borrowed(Stored::Blob(blob)) => blob.as_bytes().into(),
        Cow::Owned(Stored::Blob(Blob::Text(text))) => text.into_string().into(),
        Cow::Owned(Stored::Blob(Blob::Bytes(bytes))) => bytes.into_vec().into(),
        Cow::Owned(Stored::Blob(short)) if is_text => String::from_utf8(short.as_bytes().to_vec())
            .map_or_else(|error| error.into_bytes().into(), Value::from),
        Cow::Owned(Stored::Blob(short)) => short.as_bytes().to_vec().into(),
        Cow::Borrowed(Stored::Message(message)) => message.into(),
        Cow::Owned(Stored::Message(message)) => message.into(),
        Cow::Borrowed(Stored::Map(pairs)) => Value::Map(Map { field, pairs: Some(pairs) }),
        // An owned value is a decoded extension or a default. No extension is a map, so this is the
        // empty default.
        Cow::Owned(Stored::Map(_)) => Value::Map(Map { field, pairs: None }),
        items => Value::List(List { field, items }),
    }
}

pub(super) fn number<'m, 's>(field: Field<'_>, bits: u64) -> Value<'m, 's> {
    with_number!(field.data().ty, N => N::from_bits(bits).into(), _ => Value::Enum(bits as i32))
}

/// The value of a field that is not set.
pub(super) fn default_of<'m, 's: 'm>(field: Field<'s>) -> Value<'m, 's> {
    let is_single = !matches!(field.cardinality(), Cardinality::Repeated | Cardinality::Map);
    let first = || Some(Value::Enum(field.enum_type()?.values().next()?.number()));
    let given = is_single.then(|| declared_default(field).or_else(first)).flatten();
    given.unwrap_or_else(|| view(field, Cow::Owned(Stored::empty(field))))
}

fn declared_default<'m, 's: 'm>(field: Field<'s>) -> Option<Value<'m, 's>> {
    if field.data().ty == Type::Bytes {
        let literal = default_value(field)?;
        let is_escaped = literal.contains(&b'\\');
        return Some(Value::Bytes(if is_escaped { unescape(&literal)?.into() } else { literal }));
    }
    let text = field.descriptor().default_value.as_deref()?;
    with_number!(field.data().ty, N => text.parse::<<N as Number>::Value>().ok().map(Value::from),
        Type::String => Some(text.into()),
        _ => Some(Value::Enum(field.enum_type()?.value(text)?.number())),
    )
}
