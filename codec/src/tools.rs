//! What the generator and the command share with the runtime. No part of the API: they depend on
//! one exact version of this crate.

use crate::reflection::{Field, MessageType};

pub use crate::ground::hint::{closest, distance};
pub use crate::json_form::hex::{OTLP_IDS, encode as encode_hex};
pub use crate::reflection::escapes::unescape;
pub use crate::reflection::features::derived_json_name;
pub use crate::reflection::guards::check_enum_default;
pub use crate::reflection::options::for_run_time;
pub use crate::reflection::records::{DescriptorRecord, rewrite};
pub use crate::reflection::stray_bytes::{default_value, read_descriptors, utf8_or_latin1};
pub use crate::reflection::well_known::WellKnown;
pub use crate::wire::fault::WireFault;
pub use crate::wire::token::{MAX_DEPTH, OpenGroups, Token, is_message, read_token, read_varint};
pub use rs_hpp_json_core::Encoding;
pub use rs_hpp_json_core::raw::detect_encoding;

/// Whether the field's value must not be shown.
pub fn is_redacted(field: Field<'_>) -> bool {
    field.is_redacted()
}

/// The JSON form that the message has in place of an object of its fields.
pub fn well_known(message: MessageType<'_>) -> Option<WellKnown> {
    message.data().well_known
}

/// The JSON keys that name the field, starting with the one that a writer uses. In proto2, either of
/// its names may be the JSON name of another field, which then wins.
pub fn json_keys(field: Field<'_>) -> impl Iterator<Item = &str> {
    let (data, name, json_name) = (field.data(), field.name(), field.json_name());
    let has_second = !data.extension && !data.name_is_taken && name != json_name;
    (!data.json_name_is_shadowed).then_some(json_name).into_iter().chain(has_second.then_some(name))
}
