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
//! | `bytes` | `Shared`, `Buf`, `BufMut` and `Bytes` fields |
//! | `compact_str` | `CompactString` fields |
//! | `json-core` | The module `json_core`, and conversions to and from its documents |
//! | `tonic` | The module `tonic`, with a codec for gRPC |
//!
//! Without `std` the crate is `no_std`, and needs `alloc` and pointer-sized atomics.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
extern crate self as rs_hpp;
#[cfg(any(feature = "std", test))]
extern crate std;

// The floors, from the lowest. `docs/architecture.md` says what each may import.
mod ground;
#[allow(missing_docs, reason = "public only for the table macros")]
mod wire;

#[allow(missing_docs, reason = "public only for the table macros")]
mod spelling;
#[allow(missing_docs, reason = "public only for the table macros")]
mod storage;

mod typed;

pub mod reflect;

mod transcode;

pub mod any;
pub mod binary;
pub mod json;
#[cfg(feature = "serde")]
pub mod serde;
pub mod text;
#[cfg(feature = "tonic")]
pub mod tonic;
mod well_known;

pub use ground::error::{Error, ErrorKind};
pub use ground::memory::Arena;
#[cfg(feature = "json-core")]
pub use rs_hpp_json_core as json_core;
pub use typed::generated::schema;
#[cfg(feature = "bytes")]
pub use typed::message::SharedMessage;
pub use typed::message::{BorrowingMessage, Enum, Message, OwningMessage};
#[cfg(feature = "bytes")]
pub use typed::shared::Shared;

/// The containers of owning types, under paths that resolve in `std` and `no_std` crates alike.
pub mod containers {
    #[doc(no_inline)]
    pub use alloc::{boxed::Box, collections::BTreeMap, string::String, vec::Vec};
    #[cfg(feature = "bytes")]
    #[doc(no_inline)]
    pub use bytes::Bytes;
    #[cfg(feature = "compact_str")]
    #[doc(no_inline)]
    pub use compact_str::CompactString;
}

/// Types that own their data.
pub mod owning {
    pub use crate::storage::unknown::owning::UnknownFields;
    pub use crate::typed::generated::owning::google;
}

/// Types that borrow their data from the input and an [`Arena`].
pub mod borrowing {
    pub use crate::storage::unknown::borrowing::UnknownFields;
    pub use crate::typed::generated::borrowing::google;
}

/// What the table macros expand to. No part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::spelling::keys::{Field, KeyTable, Keys, slots_for};
    pub use crate::storage::unknown::UnknownSlot;
    pub use crate::storage::{Empty, Member};
    pub use crate::typed::binary::constant;
    pub use crate::typed::extension::ExtensionKey;
    pub use crate::typed::message::{SharedMessage, ViewOf};
    pub use crate::typed::table::*;
}
