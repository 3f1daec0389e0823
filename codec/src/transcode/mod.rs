//! Floor 5: from one format straight to another, driven by a schema at run time. No message tree is built.
//!
//! Generated types use this too, for what their tables cannot know: `Any` and extensions.

mod canonical;
mod from_json;
mod from_json_any;
mod from_json_field;
mod given;
mod maps;
mod scan;
mod streaming;
pub(crate) mod text;
mod to_json;
mod walker;

pub(crate) use canonical::{canonicalize, check_extensions};
pub(crate) use from_json::{JsonExtensions, json_to_binary};
pub(crate) use from_json_any::parse_any;
pub(crate) use to_json::{binary_to_json, print_any, print_extensions};

use crate::reflect::Field;
use crate::reflect::data::Type;
use crate::wire::kind;
use crate::wire::message_set::{ITEM, ITEM_MESSAGE, ITEM_NUMBER};
use crate::wire::output::{Builder, Framing};

/// Writes one value of a message field, whose fields `build` writes.
#[inline]
fn write_nested<'b, 'm, E>(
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
