//! Floor 3: generated types. What their tables expand to, and the formats as visitors of those.
#![allow(missing_docs, reason = "most of it is public only for the table macros")]

pub mod binary;
pub mod by_number;
pub mod encoded;
pub mod extension;
#[allow(unsafe_code, reason = "the tables implement an unsafe marker trait")]
pub mod generated;
pub mod json;
pub mod message;
pub mod overwrite;
#[cfg(feature = "bytes")]
pub mod shared;
pub mod table;
mod upward;

/// Whether reads first try the fields in order. That is about half of a message's code, and changes no
/// result, so it is left out where build time or size matters more than speed.
const TRIES_IN_ORDER: bool =
    cfg!(any(feature = "__in-order", not(any(debug_assertions, feature = "small"))));
