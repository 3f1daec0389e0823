//! Floor 5: from one format straight to another, driven by a schema at run time. No message tree is built.
//!
//! Generated types use this too, for what their tables cannot know: `Any` and extensions.

pub(crate) mod canonical;
mod from_json;
mod key_order;
mod to_json;
pub(crate) mod walker;

pub(crate) use canonical::{canonicalize, check_extensions};
pub(crate) use from_json::{JsonExtensions, json_to_binary, parse_any};
pub(crate) use to_json::{binary_to_json, print_any, print_extensions};

use crate::reflection::Field;
use crate::reflection::data::Type;
use crate::wire::kind;
use crate::wire::message_set::{self, MESSAGE_FIELD};
use crate::wire::output::{Builder, Framing};

/// Writes one value of a message field, whose fields `build` writes.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn write_nested<'b, 'm, E>(
    field: Field<'_>,
    out: &mut Builder<'b, 'm>,
    build: impl FnOnce(&mut Builder<'b, 'm>) -> Result<(), E>,
) -> Result<(), E> {
    let data = field.data();
    if data.extension && field.message().is_message_set() {
        return message_set::write_item(
            out,
            data.number,
            Builder::encoded,
            |out, number| out.number::<kind::Uint32>(None, number),
            |out| out.nested(MESSAGE_FIELD, Framing::Length, build),
        );
    }
    let framing = if matches!(data.ty, Type::Group(_)) { Framing::Group } else { Framing::Length };
    out.nested(data.number, framing, build)
}
