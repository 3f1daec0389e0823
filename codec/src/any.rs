//! Typed access to `google.protobuf.Any`.
//!
//! ```
//! use rs_hpp::owning::google::protobuf::{Duration, Timestamp};
//!
//! let span = Duration { seconds: 90, ..Duration::DEFAULT };
//! let any = rs_hpp::any::pack(&span)?;
//! assert_eq!(any.type_url, "type.googleapis.com/google.protobuf.Duration");
//! assert!(!rs_hpp::any::is::<Timestamp>(&any.type_url));
//! assert_eq!(rs_hpp::any::unpack::<Duration>(&any)?, span);
//! # Ok::<(), rs_hpp::Error>(())
//! ```
//!
//! These use the default limits. For others, read or write the `value` field with the options of
//! [`binary`].

use crate::ground::hint;
use crate::json_form::type_name;
use crate::{Arena, BorrowingMessage, Error, ErrorKind, Message, OwningMessage, Writable};
use crate::{binary, borrowing, owning};
use alloc::{format, string::String};

const PACK_ADVICE: &str =
    "`any::pack` takes no options: write the `value` of an `Any` with `binary::WriteOptions`";
const UNPACK_ADVICE: &str =
    "`any::unpack` takes no options: read the `value` of the `Any` with `binary::ReadOptions`";

/// An `Any` that holds `message`.
///
/// # Errors
///
/// If a required field is not set, or the message exceeds the default limit on depth or size.
#[doc(alias("from_msg"))]
pub fn pack<M: Writable>(message: &M) -> Result<owning::google::protobuf::Any, Error> {
    Ok(owning::google::protobuf::Any {
        type_url: type_url(message.__full_name()),
        value: binary::to_vec(message).map_err(|error| error.with_advice(PACK_ADVICE))?,
        ..Default::default()
    })
}

/// A borrowing `Any` that holds `message`.
///
/// # Errors
///
/// If a required field is not set, or the message exceeds the default limit on depth or size.
pub fn pack_in<'a, M: Writable>(
    message: &M,
    arena: &'a Arena,
) -> Result<borrowing::google::protobuf::Any<'a>, Error> {
    let any = pack(message)?;
    let (type_url, value) = (arena.alloc_str(&any.type_url), arena.alloc_slice(&any.value));
    Ok(borrowing::google::protobuf::Any { type_url, value, ..Default::default() })
}

/// Decodes the message that `any` holds.
///
/// # Errors
///
/// [`UnknownType`](ErrorKind::UnknownType) if the type URL does not name `M`. Otherwise it fails as
/// [`binary::from_slice`] does: if the payload is malformed, lacks a required field or exceeds a default
/// limit.
#[doc(alias("to_msg"))]
pub fn unpack<M: OwningMessage>(any: &owning::google::protobuf::Any) -> Result<M, Error> {
    expect(&any.type_url, M::FULL_NAME)?;
    binary::from_slice(&any.value).map_err(|error| error.with_advice(UNPACK_ADVICE))
}

/// [`unpack`] for borrowing messages.
///
/// # Errors
///
/// [`UnknownType`](ErrorKind::UnknownType) if the type URL does not name `M`. Otherwise it fails as
/// [`binary::from_slice_in`] does: if the payload is malformed, lacks a required field or exceeds a default
/// limit.
pub fn unpack_in<'a, M: BorrowingMessage<'a>>(
    any: &borrowing::google::protobuf::Any<'a>,
    arena: &'a Arena,
) -> Result<M, Error> {
    expect(any.type_url, M::FULL_NAME)?;
    binary::from_slice_in(any.value, arena).map_err(|error| error.with_advice(UNPACK_ADVICE))
}

/// Whether a type URL names `M`: whether all that follows its last slash is `M`'s full name.
pub fn is<M: Message>(type_url: &str) -> bool {
    type_name(type_url) == Some(M::FULL_NAME)
}

pub(crate) fn type_url(full_name: &str) -> String {
    ["type.googleapis.com/", full_name].concat()
}

fn expect(type_url: &str, full_name: &str) -> Result<(), Error> {
    if type_name(type_url) == Some(full_name) {
        return Ok(());
    }
    let cause = format!("the Any holds {}, not a {full_name}", hint::quoted(type_url));
    Err(Error::new(ErrorKind::UnknownType, cause))
}
