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
use crate::spelling::type_name;
use crate::{Arena, BorrowingMessage, Error, ErrorKind, Message, OwningMessage, Writable};
use crate::{binary, borrowing, owning};
use alloc::format;

/// An `Any` that holds `message`.
///
/// # Errors
///
/// Those of [`binary::to_vec`].
pub fn pack<M: Writable>(message: &M) -> Result<owning::google::protobuf::Any, Error> {
    let type_url = ["type.googleapis.com/", message.__full_name()].concat();
    Ok(owning::google::protobuf::Any {
        type_url,
        value: binary::to_vec(message)?,
        ..Default::default()
    })
}

/// A borrowing `Any` that holds `message`.
///
/// # Errors
///
/// Those of [`binary::to_vec`].
pub fn pack_in<'a, M: Writable>(
    message: &M,
    arena: &'a Arena,
) -> Result<borrowing::google::protobuf::Any<'a>, Error> {
    let any = pack(message)?;
    let (type_url, value) = (arena.alloc_str(&any.type_url), arena.alloc_slice(&any.value));
    Ok(borrowing::google::protobuf::Any { type_url, value, ..Default::default() })
}

/// The message that `any` holds. If that is not an `M`, the error is
/// [`UnknownType`](ErrorKind::UnknownType).
///
/// # Errors
///
/// That one, and those of [`binary::from_slice`].
pub fn unpack<M: OwningMessage>(any: &owning::google::protobuf::Any) -> Result<M, Error> {
    expect(&any.type_url, M::FULL_NAME)?;
    binary::from_slice(&any.value)
}

/// [`unpack`] for borrowing messages.
///
/// # Errors
///
/// That one, and those of [`binary::from_slice`].
pub fn unpack_in<'a, M: BorrowingMessage<'a>>(
    any: &borrowing::google::protobuf::Any<'a>,
    arena: &'a Arena,
) -> Result<M, Error> {
    expect(any.type_url, M::FULL_NAME)?;
    binary::from_slice_in(any.value, arena)
}

/// Whether a type URL names `M`: whether all that follows its last slash is `M`'s full name.
pub fn is<M: Message>(type_url: &str) -> bool {
    type_name(type_url) == Some(M::FULL_NAME)
}

fn expect(type_url: &str, full_name: &str) -> Result<(), Error> {
    if type_name(type_url) == Some(full_name) {
        return Ok(());
    }
    let cause = format!("the Any holds {}, not a {full_name}", hint::quoted(type_url));
    Err(Error::new(ErrorKind::UnknownType, cause))
}
