//! `Value` and `ValueMut`, through which callers set, get and edit the fields of a dynamic message.

use super::{DynamicMessage, List, ListMut, Map, MapMut};
use alloc::{borrow::Cow, string::String, vec::Vec};

/// The value of a field, an element or a map's key. It may borrow from a message for `'m`, and from a
/// schema for `'s`.
///
/// A type has one variant, whatever its encoding: `int32`, `sint32` and `sfixed32` are all `I32`.
/// [`From`] makes every variant except `Enum`, `List` and `Map`.
///
/// ```
/// use rs_hpp::reflect::Value;
///
/// let ty = rs_hpp::schema().message("google.protobuf.Duration").unwrap();
/// let span = rs_hpp::json::from_slice_as(ty, br#""90s""#)?;
/// assert_eq!(span.get(ty.field("seconds").unwrap())?, Value::I64(90));
/// assert_eq!(span.get(ty.field("nanos").unwrap())?, Value::I32(0));
/// # Ok::<(), rs_hpp::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'m, 's> {
    /// `bool`
    Bool(bool),
    /// `int32`, `sint32` or `sfixed32`
    I32(i32),
    /// `int64`, `sint64` or `sfixed64`
    I64(i64),
    /// `uint32` or `fixed32`
    U32(u32),
    /// `uint64` or `fixed64`
    U64(u64),
    /// `float`
    F32(f32),
    /// `double`
    F64(f64),
    /// The number of an enum's value.
    Enum(i32),
    /// `string`
    String(Cow<'m, str>),
    /// `bytes`, or a `string` that is not UTF-8 and was read with `allow_invalid_utf8`
    Bytes(Cow<'m, [u8]>),
    /// A message or a group. A field that is not set gives an empty message.
    Message(Cow<'m, DynamicMessage<'s>>),
    /// A repeated field.
    List(List<'m, 's>),
    /// A map field.
    Map(Map<'m, 's>),
}

macro_rules! from {
    ($($variant:ident: $borrowed:ty, $owned:ty;)*) => {$(
        impl<'m, 's> From<&'m $borrowed> for Value<'m, 's> {
            fn from(value: &'m $borrowed) -> Self {
                Self::$variant(Cow::Borrowed(value))
            }
        }

        impl<'m, 's> From<$owned> for Value<'m, 's> {
            fn from(value: $owned) -> Self {
                Self::$variant(Cow::Owned(value))
            }
        }
    )*};
}

from! {
    String: str, String;
    Bytes: [u8], Vec<u8>;
    Message: DynamicMessage<'s>, DynamicMessage<'s>;
}

/// A field that [`DynamicMessage::get_mut`] lends for editing.
///
/// ```
/// use rs_hpp::reflect::{DynamicMessage, ValueMut};
///
/// let ty = rs_hpp::schema().message("google.protobuf.Api").unwrap();
/// let mut api = DynamicMessage::new(ty);
/// if let ValueMut::Message(context) = api.get_mut(ty.field("source_context").unwrap())? {
///     context.set(context.ty().field("file_name").unwrap(), "a.proto")?;
/// }
/// assert_eq!(rs_hpp::json::to_string(&api)?, r#"{"sourceContext":{"fileName":"a.proto"}}"#);
/// # Ok::<(), rs_hpp::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum ValueMut<'m, 's> {
    /// A message or a group. If one of another type is assigned to it, writing its parent is an error.
    Message(&'m mut DynamicMessage<'s>),
    /// A repeated field.
    List(ListMut<'m, 's>),
    /// A map field.
    Map(MapMut<'m, 's>),
}
