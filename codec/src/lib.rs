//! Protocol Buffers for plain Rust structs that own their data or borrow it.
//!
//! The crate `protoc-gen-rs-hpp` generates the structs, and [`include_protos!`] mounts them. Each
//! format is a module with the same verbs, which need no trait in scope.
//!
//! ```
//! use rs_hpp::{Arena, binary, borrowing, json, owning};
//!
//! let mask: owning::google::protobuf::FieldMask = json::from_str(r#""name,userId""#)?;
//! let bytes = binary::to_vec(&mask)?;
//!
//! let arena = Arena::new();
//! let view: borrowing::google::protobuf::FieldMask = binary::from_slice_in(&bytes, &arena)?;
//! assert_eq!(view.paths, ["name", "user_id"]);
//! # Ok::<(), rs_hpp::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | read and write a message | [`binary`], [`json`], [`text`] |
//! | read without copying | the verbs that end in `_in`, with an [`Arena`] |
//! | use Google's well-known types | [`owning`], [`borrowing`], [`any`] |
//! | work without generated code | [`reflect`] |
//! | write generic code | [`Message`], [`OwningMessage`], [`BorrowingMessage`], [`Enum`] |
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | `std::io`, `SystemTime`, and wider vectors chosen at run time |
//! | `bytes` | `Buf`, `BufMut` and `Bytes` fields |
//! | `json-core` | The module `json_core`, and conversions to and from its documents |
//! | `tonic` | The module `tonic`, with a codec for gRPC |
//!
//! Without `std` the crate is `no_std`, and needs `alloc` and pointer-sized atomics.

#![no_std]

extern crate alloc;
extern crate self as rs_hpp;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod any;
mod arena;
pub mod binary;
mod encoding;
mod error;
#[allow(missing_docs, reason = "public only for the table macros")]
mod extension;
#[allow(unsafe_code, reason = "the tables implement an unsafe marker trait")]
mod generated;
mod hint;
pub mod json;
mod limits;
mod message;
pub mod reflect;
#[allow(missing_docs, reason = "public only for the table macros")]
mod storage;
#[allow(missing_docs, reason = "public only for the table macros")]
mod table;
pub mod text;
#[cfg(feature = "tonic")]
pub mod tonic;
mod transcode;
mod unknown;
mod well_known;

pub use arena::Arena;
pub use error::{Error, ErrorKind};
pub use generated::schema;
pub use message::{BorrowingMessage, Enum, Message, OwningMessage};
#[cfg(feature = "json-core")]
pub use rs_hpp_json_core as json_core;

/// The containers of owning types, under paths that resolve in `std` and `no_std` crates alike.
pub mod containers {
    #[doc(no_inline)]
    pub use alloc::{boxed::Box, collections::BTreeMap, string::String, vec::Vec};
    #[cfg(feature = "bytes")]
    #[doc(no_inline)]
    pub use bytes::Bytes;
}

/// Types that own their data.
pub mod owning {
    pub use crate::generated::owning::google;
    pub use crate::unknown::owning::UnknownFields;
}

/// Types that borrow their data from the input and an [`Arena`].
pub mod borrowing {
    pub use crate::generated::borrowing::google;
    pub use crate::unknown::borrowing::UnknownFields;
}

/// What the table macros expand to. No part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::binary::constant;
    pub use crate::extension::ExtensionKey;
    pub use crate::json::keys::{Field, KeyTable, Keys, slots_for};
    pub use crate::storage::{Empty, Member};
    pub use crate::table::*;
}
