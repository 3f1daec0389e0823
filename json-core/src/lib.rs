//! A SIMD JSON reader, writer and document type.
//!
//! ```
//! use rs_hpp_json_core::{Layout, WriteOptions, from_str, json};
//!
//! let mut order = from_str(r#"{"id": 105308320612483198, "price": 1.34000000}"#)?;
//! order["tags"] = json!(["new"]);
//! assert_eq!(
//!     WriteOptions::new().layout(Layout::SingleLine).to_string(&order)?,
//!     r#"{"id": 105308320612483198, "price": 1.34000000, "tags": ["new"]}"#,
//! );
//! # Ok::<(), rs_hpp_json_core::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | read, edit and write a document | [`from_str`], [`Value`], [`json!`], [`to_string`] |
//! | convert numbers exactly | [`Number`] |
//! | read piece by piece | [`Reader`] for text, `StreamReader` for an `io::Read` |
//! | write piece by piece | [`Writer`] |
//! | change the syntax, limits or layout | [`ReadOptions`], [`WriteOptions`] |
//! | read and write your own types | the module `serde`, with the feature of that name |
//!
// `guide.md` is a symbolic link to `docs/json-core.md`, which `cargo package` follows. Its examples
// need every feature.
#![cfg_attr(
    any(all(doc, not(doctest)), all(doctest, feature = "std", feature = "serde")),
    doc = include_str!("guide.md")
)]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

mod encoding;
mod error;
mod precision;
#[doc(hidden)]
pub mod raw;
mod read;
#[cfg(feature = "serde")]
pub mod serde;
mod trail;
mod value;
mod write;

pub use encoding::Encoding;
pub use error::{Error, ErrorKind, NumberError};
pub use precision::Precision;
#[cfg(feature = "std")]
#[doc(hidden)]
pub use read::stream::pieces as __pieces;
pub use read::{Documents, Event, ReadOptions, Reader, from_slice, from_str};
#[cfg(feature = "std")]
pub use read::{StreamReader, from_reader};
pub use value::{Array, DuplicateKeys, Index, Number, NumberStr, Object, Str, Value, object};
pub use write::{
    Indent, Layout, Output, WriteOptions, Writer, append, to_string, to_vec, to_writer,
};
