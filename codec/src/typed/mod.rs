//! Floor 3: generated types. What their tables expand to, and the formats as visitors of those.
#![allow(missing_docs, reason = "most of it is public only for the table macros")]

pub mod binary;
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
