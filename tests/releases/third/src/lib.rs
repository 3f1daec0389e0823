//! What the third release generated from `proto/`, with every table and attribute that it added.
//!
//! **Never regenerate or edit the generated code, and never change a test here to make it pass.** They
//! stand for users' code: if a change breaks them, the change is wrong.

#![forbid(unsafe_code)]

use rs_hpp::json::{ReadOptions, WriteOptions};

/// The generated code.
pub mod frozen;

/// The same schema with the option `prost` alone.
pub mod frozen_plain;

/// The options that `frozen` was generated with.
pub const OPTIONS: &str = "mode=both,prost,serde,serde_options=post.Letter=crate::Lenient,\
    encoded=post.Sack,grpc_client,grpc_server,grpc_transport=false,grpc_default_stubs,\
    grpc_encoded=post.Office.Open,grpc_encoded=post.Office.Sort,grpc_borrowing=post.Office.Sort,\
    grpc_client_attribute=post=#[cfg(not(doc))],grpc_server_attribute=post=#[cfg(not(doc))],\
    grpc_trait_attribute=post=#[allow(unused)]";

/// The JSON options of a letter's serde traits.
pub struct Lenient;

impl rs_hpp::serde::Options for Lenient {
    const READ: ReadOptions<'static> = ReadOptions::new().ignore_unknown_fields(true);
    const WRITE: WriteOptions<'static> = WriteOptions::new().schema_field_names(true);
}
