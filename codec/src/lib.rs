//! Protocol Buffers for plain Rust structs that own their data or borrow it, in binary, canonical JSON and
//! text. This page is a tour, and the [`manual`] has the rest.
//!
//! # Getting types
//!
//! The crate `protoc-gen-rs-hpp` generates the structs from `build.rs`, with no protoc, and
//! [`include_protos!`] mounts them. [The generator](manual::generator) has the options, and [Coming from
//! prost](manual::from_prost) the steps of a migration.
//!
//! ```text
//! // build.rs
//! protoc_gen_rs_hpp::Config::new().compile(&["proto/shop.proto"], &["proto"])?;
//!
//! // src/main.rs
//! mod pb { rs_hpp::include_protos!(); }
//! use pb::owning::shop::Order;
//! ```
//!
//! The examples here use Google's well-known types, which this crate has built in.
//!
//! # Reading and writing
//!
//! A message is a struct with public fields. Each format is a module with the same verbs, which need no
//! trait in scope.
//!
//! ```
//! use rs_hpp::owning::google::protobuf::Method;
//! use rs_hpp::{binary, json, text};
//!
//! let method = Method { name: "Watch".into(), response_streaming: true, ..Method::DEFAULT };
//!
//! let bytes = binary::to_vec(&method)?;
//! assert_eq!(binary::from_slice::<Method>(&bytes)?, method);
//! assert_eq!(json::to_string(&method)?, r#"{"name":"Watch","responseStreaming":true}"#);
//! assert_eq!(text::from_str::<Method>("name: 'Watch' response_streaming: true")?, method);
//! # Ok::<(), rs_hpp::Error>(())
//! ```
//!
//! # Borrowing
//!
//! With the generator's option `mode`, each message has a borrowing counterpart that points into its input
//! and an [`Arena`]. It is `Copy`, and a loop that resets one arena stops allocating.
//!
//! ```
//! use rs_hpp::borrowing::google::protobuf::FieldMask;
//!
//! let arena = rs_hpp::Arena::new();
//! let mask: FieldMask<'_> = rs_hpp::binary::from_slice_in(b"\x0a\x04name\x0a\x02id", &arena)?;
//! assert_eq!(mask.paths, ["name", "id"]);
//! # Ok::<(), rs_hpp::Error>(())
//! ```
//!
//! # Options, limits and errors
//!
//! Each module has `ReadOptions` and `WriteOptions`, with its verbs as methods. Depth, size and memory have
//! [limits](manual::limits) by default, so input need not be trusted. An [`Error`] names the field, the
//! cause and the position in the input.
//!
//! ```
//! use rs_hpp::owning::google::protobuf::Api;
//!
//! let options = rs_hpp::json::ReadOptions::new().ignore_unknown_fields(true).max_size(1 << 20);
//! let error = options.from_str::<Api>(r#"{"new": 1, "methods": [{"name": 7}]}"#).unwrap_err();
//! assert_eq!(
//!     error.to_string(),
//!     "methods[0].name: expected a string, found a number (line 1, column 33)",
//! );
//! ```
//!
//! # Without generated code
//!
//! A [`reflect::Schema`] comes from a descriptor set, and converts between the formats directly.
//!
//! ```
//! let duration = rs_hpp::schema().message("google.protobuf.Duration").unwrap();
//! let mut json = Vec::new();
//! rs_hpp::json::from_binary(duration, b"\x08\x5a", &mut json)?;
//! assert_eq!(json, br#""90s""#);
//! # Ok::<(), rs_hpp::Error>(())
//! ```
//!
//! # Where things are
//!
//! | To | Use |
//! |---|---|
//! | read and write a message | [`binary`], [`json`], [`text`] |
//! | read without copying | the verbs that end in `_in`, with an [`Arena`] |
//! | pass a sub-message on without decoding it | [`borrowing::Encoded`], `owning::Encoded` |
//! | use Google's well-known types | [`owning`], [`borrowing`], [`any`] |
//! | work without generated code | [`reflect`] |
//! | update or trim a message by a mask | [`field_mask`] |
//! | write generic code | [`Message`], [`Writable`], [`OwningMessage`], [`BorrowingMessage`], [`Enum`] |
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | `std::io`, `SystemTime`, and wider vectors chosen at run time |
//! | `bytes` | `Shared`, `owning::Encoded`, `Buf`, `BufMut` and `Bytes` fields |
//! | `chrono`, `jiff`, `time` | Conversions of `Timestamp` and `Duration` |
//! | `compact_str` | `CompactString` fields |
//! | `json-core` | The module `json_core`, and conversions to and from its documents |
//! | `prost` | prost's traits for the well-known types and for the generator's option `prost`, and conversions with prost-types |
//! | `serde` | The module `serde`, for [serde's formats](manual::serde) |
//! | `small` | No API. Makes programs smaller and reads slower, by dropping the in-order pass and forced inlining |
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
mod json_form;
#[allow(missing_docs, reason = "public only for the table macros")]
mod storage;

mod typed;

mod reflection;

mod dynamic;
mod text_format;
mod transcode;

pub mod any;
pub mod binary;
pub mod field_mask;
pub mod json;
// Its examples need generated code, so other crates of the workspace run them.
#[cfg(all(doc, not(doctest)))]
pub mod manual;
#[cfg(feature = "prost")]
mod prost;
pub mod reflect;
#[cfg(feature = "serde")]
pub mod serde;
pub mod text;
#[cfg(feature = "tonic")]
pub mod tonic;
mod well_known;
mod writable;

#[doc(hidden)]
#[path = "tools.rs"]
pub mod __tools;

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
pub use well_known::TimeExt;
pub use writable::Writable;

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
    #[cfg(feature = "bytes")]
    pub use crate::typed::encoded::owning::Encoded;
    pub use crate::typed::generated::owning::google;
}

/// Types that borrow their data from the input and an [`Arena`].
pub mod borrowing {
    pub use crate::storage::unknown::borrowing::UnknownFields;
    pub use crate::typed::encoded::borrowing::Encoded;
    pub use crate::typed::generated::borrowing::google;
}

/// What the table macros expand to. No part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::json_form::keys::{Field, KeyTable, Keys, buckets_for};
    #[cfg(feature = "prost")]
    pub use crate::prost::methods as prost;
    pub use crate::storage::unknown::UnknownSink;
    pub use crate::storage::{Empty, Member};
    pub use crate::typed::binary::constant;
    pub use crate::typed::encoded::FormOf;
    pub use crate::typed::extension::ExtensionKey;
    pub use crate::typed::message::{SharedMessage, ViewOf};
    pub use crate::typed::table::*;

    /// Abbreviations for `__message!`. The underscores keep them from hiding a user's own names.
    pub mod short_names {
        pub use crate::__private as __rt;
        pub use core::option::Option::{None as __None, Some as __Some};
        pub use core::result::Result::{Err as __Err, Ok as __Ok};
        pub use core::{marker as __marker, primitive as __prim};
    }
}
