//! The well-known types to and from the types that programs use for the same things.

#[cfg(feature = "json-core")]
mod document;
mod time;
mod time_ext;
mod time_text;
mod values;

pub use time_ext::TimeExt;
