//! Floor 2: how one value is spelt in JSON, for generated types and the schema-driven paths alike.
//!
//! The state of a read or a write has a parameter `T`, which finds the types of `Any` and extensions.
//! That is a matter for higher floors, so here it is only carried along.

mod base64;
pub mod calendar;
pub mod encoding;
pub mod forms;
pub mod hex;
pub mod keys;
pub mod read;
pub mod write;

/// The members of an `Any` that are no fields: its URL, and a payload that is kept encoded.
pub const TYPE_KEY: &str = "@type";
pub const KEPT_VALUE_KEY: &str = "@value";

/// Whether a message is written as its bytes alone.
pub const fn is_bytes_wrapper(full_name: &str) -> bool {
    matches!(full_name.as_bytes(), b"google.protobuf.BytesValue")
}

/// The full name in the URL of an `Any`.
pub fn type_name(type_url: &str) -> Option<&str> {
    Some(type_url.rsplit_once('/')?.1)
}
