//! From one format straight to another, driven by a schema at run time. No message tree is built.
//!
//! Generated types use this too, for what their tables cannot know: `Any` and extensions.

/// Runs `$body` with `$kind` as the field codec of a scalar type, or `$other` for any other type.
macro_rules! with_number {
    ($ty:expr, $kind:ident => $body:expr, $($other:tt)*) => {
        with_number!(@ $ty, $kind, $body, [Double Float Int32 Int64 Uint32 Uint64 Sint32 Sint64 Fixed32 Fixed64 Sfixed32 Sfixed64 Bool] $($other)*)
    };
    (@ $ty:expr, $kind:ident, $body:expr, [$($name:ident)*] $($other:tt)*) => {
        match $ty {
            $($crate::reflect::data::Type::$name => {
                type $kind = $crate::table::kind::$name;
                $body
            })*
            $($other)*
        }
    };
}

mod canonical;
mod from_json;
mod from_json_any;
mod from_json_field;
mod given;
mod maps;
mod scan;
mod streaming;
mod to_json;
mod walker;

pub(crate) use canonical::{Reach, canonicalize, check_extensions, is_default, rewrite};
pub(crate) use from_json::{JsonExtensions, json_to_binary};
pub(crate) use from_json_any::parse_any;
pub(crate) use to_json::{binary_to_json, print_any, print_extensions};
pub(crate) use walker::{Frame, Run, Value, Walker};
pub(crate) use with_number;

use crate::binary::write::{Builder, Framing};
use crate::reflect::Field;
use crate::reflect::data::Type;
use crate::table::kind;

/// A message set holds each extension in a group, with its number and its message as fields.
const ITEM: u32 = 1;
const ITEM_NUMBER: u32 = 2;
const ITEM_MESSAGE: u32 = 3;

/// Writes one value of a message field, whose fields `build` writes.
#[inline]
pub(crate) fn write_nested<'b, 'm, E>(
    field: Field<'_>,
    out: &mut Builder<'b, 'm>,
    build: impl FnOnce(&mut Builder<'b, 'm>) -> Result<(), E>,
) -> Result<(), E> {
    let data = field.data();
    if data.extension && field.message().is_message_set() {
        return out.nested(ITEM, Framing::Group, |out| {
            out.number::<kind::Uint32>(Some(ITEM_NUMBER), data.number);
            out.nested(ITEM_MESSAGE, Framing::Length, build)
        });
    }
    let framing = if matches!(data.ty, Type::Group(_)) { Framing::Group } else { Framing::Length };
    out.nested(data.number, framing, build)
}
