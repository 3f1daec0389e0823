//! What the second release generated from `proto/`, with every table and attribute that it added.
//!
//! **Never regenerate or edit `frozen`, and never change a test here to make it pass.** They stand for
//! users' code: if a change breaks them, the change is wrong.

#![forbid(unsafe_code)]

/// The generated code.
pub mod frozen;

/// The options that it was generated with.
pub const OPTIONS: &str = "mode=both,serde,compact_strings=shop.Order,omit_unknown_fields=shop.Point,\
    known_enums=shop,redact=shop.Order.pin,grpc_client,grpc_server,grpc_transport=false,\
    grpc_borrowing=shop.Orders.Place,grpc_options=shop.Orders=crate::Tight";

/// The limits of the service.
pub struct Tight;

impl rs_hpp::tonic::Options for Tight {
    const READ: rs_hpp::binary::ReadOptions<'static> =
        rs_hpp::binary::ReadOptions::new().max_depth(4);
    const WRITE: rs_hpp::binary::WriteOptions = rs_hpp::binary::WriteOptions::new().max_size(99);
}
