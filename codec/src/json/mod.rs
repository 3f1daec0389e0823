//! Canonical JSON, as the protobuf specification maps it.
//!
//! Reading accepts every form that the mapping allows, and from bytes also a byte-order mark, UTF-16 and
//! UTF-32. The functions here are canonical and strict; [`ReadOptions`] and [`WriteOptions`] have the same
//! verbs as methods.
//!
//! ```
//! use rs_hpp::owning::google::protobuf::SourceContext;
//!
//! let context: SourceContext = rs_hpp::json::from_str(r#"{"file_name": "a.proto"}"#)?;
//! assert_eq!(rs_hpp::json::to_string(&context)?, r#"{"fileName":"a.proto"}"#);
//! # Ok::<(), rs_hpp::Error>(())
//! ```
//!
//! # Errors
//!
//! | Of | [`ErrorKind`](crate::ErrorKind) |
//! |---|---|
//! | reading | `Truncated`, `Malformed`, `InvalidUtf8`, `InvalidValue`, `UnknownField`, `DuplicateField`, `UnknownType`, `MissingRequired`, `DepthLimit`, `SizeLimit`, `MemoryLimit` |
//! | writing | `InvalidValue` for what JSON cannot represent, `UnknownType` for an `Any`, `InvalidUtf8`, `MissingRequired`, `DepthLimit`, `SizeLimit`, and those of reading an encoded extension |

mod read_options;
mod write_options;

pub use read_options::ReadOptions;
pub use write_options::WriteOptions;

use crate::dynamic::DynamicMessage;
use crate::reflect::MessageType;
use crate::wire::output::tighten;
use crate::{Arena, BorrowingMessage, Error, OwningMessage, Writable};
use alloc::{string::String, vec::Vec};
#[cfg(feature = "bytes")]
use {
    crate::{Shared, SharedMessage},
    bytes::Bytes,
};

/// Reads an owning message.
///
/// # Errors
///
/// If the input is not valid JSON, does not match the schema (an unknown or repeated key, a value of the
/// wrong type, a missing required field), or exceeds a limit on depth, size or memory. The module lists the
/// [kinds](self#errors).
#[inline]
pub fn from_slice<M: OwningMessage>(input: &[u8]) -> Result<M, Error> {
    ReadOptions::new().from_slice(input)
}

/// Reads an owning message.
///
/// # Errors
///
/// If the input is not valid JSON, does not match the schema (an unknown or repeated key, a value of the
/// wrong type, a missing required field), or exceeds a limit on depth, size or memory. The module lists the
/// [kinds](self#errors).
#[inline]
#[doc(alias("parse_from_str"))]
pub fn from_str<M: OwningMessage>(input: &str) -> Result<M, Error> {
    ReadOptions::new().from_str(input)
}

/// Reads a message whose type is known only at run time.
///
/// # Errors
///
/// If the input is not valid JSON, does not match the schema (an unknown or repeated key, a value of the
/// wrong type, a missing required field), or exceeds a limit on depth, size or memory. The module lists the
/// [kinds](self#errors).
pub fn from_slice_as<'t>(ty: MessageType<'t>, input: &[u8]) -> Result<DynamicMessage<'t>, Error> {
    ReadOptions::new().from_slice_as(ty, input)
}

/// Reads a message that borrows strings without escapes from `input`, and the rest from `arena`.
///
/// # Errors
///
/// If the input is not valid JSON, does not match the schema (an unknown or repeated key, a value of the
/// wrong type, a missing required field), or exceeds a limit on depth, size or memory. The module lists the
/// [kinds](self#errors).
#[inline]
pub fn from_slice_in<'a, M: BorrowingMessage<'a>>(
    input: &'a [u8],
    arena: &'a Arena,
) -> Result<M, Error> {
    ReadOptions::new().from_slice_in(input, arena)
}

/// Reads a message that borrows strings without escapes from `input`, and the rest from `arena`.
///
/// # Errors
///
/// If the input is not valid JSON, does not match the schema (an unknown or repeated key, a value of the
/// wrong type, a missing required field), or exceeds a limit on depth, size or memory. The module lists the
/// [kinds](self#errors).
#[inline]
pub fn from_str_in<'a, M: BorrowingMessage<'a>>(
    input: &'a str,
    arena: &'a Arena,
) -> Result<M, Error> {
    ReadOptions::new().from_str_in(input, arena)
}

/// Reads a borrowing message that keeps `input` alive, and so can go wherever an owning one can.
///
/// # Errors
///
/// If the input is not valid JSON, does not match the schema (an unknown or repeated key, a value of the
/// wrong type, a missing required field), or exceeds a limit on depth, size or memory. The module lists the
/// [kinds](self#errors).
#[cfg(feature = "bytes")]
#[inline]
pub fn from_shared<M: SharedMessage>(input: Bytes) -> Result<Shared<M>, Error> {
    ReadOptions::new().from_shared(input)
}

/// Decodes over `message`, with the same result as [`from_slice`], and reuses its strings, lists and boxes.
/// See [`binary::read_into`](crate::binary::read_into).
///
/// # Errors
///
/// If the input is not valid JSON, does not match the schema (an unknown or repeated key, a value of the
/// wrong type, a missing required field), or exceeds a limit on depth, size or memory. The module lists the
/// [kinds](self#errors).
#[inline]
pub fn read_into<M: OwningMessage>(message: &mut M, input: &[u8]) -> Result<(), Error> {
    ReadOptions::new().read_into(message, input)
}

/// Reads an owning message from all that `reader` has.
///
/// # Errors
///
/// If the input is not valid JSON, does not match the schema (an unknown or repeated key, a value of the
/// wrong type, a missing required field), or exceeds a limit on depth, size or memory. `Io` if `reader`
/// fails. The module lists the [kinds](self#errors).
#[cfg(feature = "std")]
pub fn from_reader<M: OwningMessage>(reader: impl std::io::Read) -> Result<M, Error> {
    ReadOptions::new().from_reader(reader)
}

/// Appends the binary of the `ty` that `input` holds as JSON. An error leaves `output` as it was.
///
/// # Errors
///
/// If the input is not valid JSON, does not match the schema (an unknown or repeated key, a value of the
/// wrong type, a missing required field), or exceeds a limit on depth, size or memory. The module lists the
/// [kinds](self#errors).
pub fn to_binary(ty: MessageType<'_>, input: &[u8], output: &mut Vec<u8>) -> Result<(), Error> {
    ReadOptions::new().to_binary(ty, input, output)
}

/// Writes a message to a new buffer.
///
/// # Errors
///
/// If a value has no JSON form (such as a `Timestamp` out of range, or an `Any` of unknown type), a
/// required field is not set, or the message exceeds the limit on depth or size. The module lists the
/// [kinds](self#errors).
#[inline]
pub fn to_vec<M: Writable>(message: &M) -> Result<Vec<u8>, Error> {
    let mut buffer = Vec::with_capacity(write_options::FIRST_CAPACITY);
    append(message, &mut buffer)?;
    Ok(tighten(buffer))
}

/// Writes a message to a new string.
///
/// # Errors
///
/// If a value has no JSON form (such as a `Timestamp` out of range, or an `Any` of unknown type), a
/// required field is not set, or the message exceeds the limit on depth or size. The module lists the
/// [kinds](self#errors).
#[inline]
#[doc(alias("print_to_string"))]
pub fn to_string<M: Writable>(message: &M) -> Result<String, Error> {
    crate::json_form::encoding::into_string(to_vec(message)?)
}

/// Writes a message at the end of `buffer`, which an error leaves as it was.
///
/// # Errors
///
/// If a value has no JSON form (such as a `Timestamp` out of range, or an `Any` of unknown type), a
/// required field is not set, or the message exceeds the limit on depth or size. The module lists the
/// [kinds](self#errors).
#[inline]
pub fn append<M: Writable>(message: &M, buffer: &mut Vec<u8>) -> Result<(), Error> {
    // Not through `WriteOptions::append`, so that the code that tests options is not even compiled.
    WriteOptions::new().append_as::<true, M>(message, buffer)
}

/// Writes a message to `writer` in one piece.
///
/// # Errors
///
/// If a value has no JSON form (such as a `Timestamp` out of range, or an `Any` of unknown type), a
/// required field is not set, or the message exceeds the limit on depth or size. `Io` if `writer` fails.
/// The module lists the [kinds](self#errors).
#[cfg(feature = "std")]
pub fn to_writer<M: Writable>(mut writer: impl std::io::Write, message: &M) -> Result<(), Error> {
    Ok(writer.write_all(&to_vec(message)?)?)
}

/// Appends the JSON of the `ty` that `input` holds as binary. An error leaves `output` as it was.
///
/// # Errors
///
/// If the input is not [valid binary](crate::binary#errors) for `ty`, lacks a required field or exceeds a
/// limit, or if a value has no JSON form.
pub fn from_binary(ty: MessageType<'_>, input: &[u8], output: &mut Vec<u8>) -> Result<(), Error> {
    WriteOptions::new().from_binary(ty, input, output)
}
