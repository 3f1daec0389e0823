//! What the generator and the command share with the runtime. No part of the API: they depend on
//! one exact version of this crate.

use super::{Field, MessageType};

pub use super::escapes::unescape;
pub use super::features::derived_json_name;
pub use super::guards::check_enum_default;
pub use super::options::for_run_time;
pub use super::records::{Record, rewrite};
pub use super::stray_bytes::{default_value, read_descriptors, utf8_or_latin1};
pub use super::well_known::WellKnown;
pub use crate::ground::hint::{closest, distance};
pub use crate::spelling::hex::encode as encode_hex;
pub use crate::wire::fault::WireFault;
pub use crate::wire::token::{MAX_DEPTH, Token, is_message, read_token, read_varint};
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
