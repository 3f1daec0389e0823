//! Floor 2: how one value is spelt in JSON, for generated types and the schema-driven paths alike.
//!
//! The state of a read or a write has a parameter `T`, which finds the types of `Any` and extensions.
//! That is a matter for higher floors, so here it is only carried along.

mod base64;
pub mod calendar;
pub mod encoding;
pub mod forms;
pub mod keys;
pub mod read;
pub mod write;

/// The full name in the URL of an `Any`.
pub fn type_name(type_url: &str) -> Option<&str> {
    Some(type_url.rsplit_once('/')?.1)
}
