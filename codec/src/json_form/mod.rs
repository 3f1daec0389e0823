//! Floor 2: the JSON form of one value, for generated types and the schema-driven paths alike.
//!
//! The state of a read or a write has a type parameter `T`, the resolver, which finds the types of `Any`
//! and extensions in a schema. Schemas belong to higher floors, so this floor uses `T` only through
//! `ErrorPath`.

mod base64;
pub mod calendar;
pub mod encoding;
pub mod forms;
pub mod hex;
pub mod keys;
pub mod read;
pub mod write;

use alloc::string::String;

/// What a read or a write asks of its schema after an error.
pub trait ErrorPath {
    /// The path of fields, keys and indexes that leads to `offset` in the JSON `text`.
    fn path_at(&self, text: &str, offset: usize) -> String;
}

/// For a value that has no schema, and so no redacted keys to hide from the path.
impl ErrorPath for () {
    fn path_at(&self, text: &str, offset: usize) -> String {
        rs_hpp_json_core::raw::path_at(text, offset)
    }
}

/// The members of an `Any` that are not fields of its payload: its URL, and a payload that is kept
/// encoded.
pub const TYPE_KEY: &str = "@type";
pub const KEPT_VALUE_KEY: &str = "@value";

/// Whether the message is `BytesValue`, whose JSON form is that of a bytes field.
pub const fn is_bytes_wrapper(full_name: &str) -> bool {
    matches!(full_name.as_bytes(), b"google.protobuf.BytesValue")
}

/// The full name in the URL of an `Any`.
pub fn type_name(type_url: &str) -> Option<&str> {
    Some(type_url.rsplit_once('/')?.1)
}
