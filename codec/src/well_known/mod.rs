//! The well-known types to and from the types that programs use for the same things.

#[cfg(feature = "json-core")]
mod document;
mod spelt;
mod time;
mod values;
