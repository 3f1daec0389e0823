//! Schemas and messages at run time.
//!
//! A [`Schema`] comes from a descriptor set or from the `schema()` function of generated code.
//! Everything in it is reached through `Copy` handles, with edition features already resolved. A
//! [`DynamicMessage`] holds the data of any of its types.
//!
//! ```
//! use rs_hpp::reflect::Kind;
//!
//! let timestamp = rs_hpp::schema().message("google.protobuf.Timestamp").unwrap();
//! let nanos = timestamp.field("nanos").unwrap();
//! assert_eq!((nanos.number(), nanos.kind()), (2, Kind::Int32));
//! ```

pub use crate::dynamic::{DynamicMessage, List, ListMut, Map, MapMut, Value, ValueMut, type_of};
pub use crate::reflection::*;
