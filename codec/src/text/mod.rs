//! The text format, as `protoc --encode` reads it and `protoc --decode` prints it.
//!
//! Reading accepts the whole language, and from bytes also a byte-order mark, UTF-16 and UTF-32. Text
//! is data, so writing redacts only on request. Both go through the message's schema and the binary format,
//! and add nothing to generated code. [`ReadOptions`] and [`WriteOptions`] have the same verbs as
//! methods.
//!
//! ```
//! use rs_hpp::owning::google::protobuf::Duration;
//!
//! let span: Duration = rs_hpp::text::from_str("nanos: 0x10, seconds: 90  # any order")?;
//! assert_eq!(rs_hpp::text::to_string(&span)?, "seconds: 90\nnanos: 16\n");
//! # Ok::<(), rs_hpp::Error>(())
//! ```
//!
//! # Errors
//!
//! | Of | [`ErrorKind`](crate::ErrorKind) |
//! |---|---|
//! | reading | `Truncated`, `Malformed`, `InvalidUtf8`, `InvalidValue`, `UnknownField`, `DuplicateField`, `UnknownType`, `MissingRequired`, `DepthLimit`, `SizeLimit`, `MemoryLimit` |
//! | writing | `MissingRequired`, `DepthLimit`, `SizeLimit`, and those of reading an encoded extension |

mod read_options;
mod write_options;

pub use read_options::ReadOptions;
pub use write_options::WriteOptions;

use crate::dynamic::DynamicMessage;
use crate::reflect::MessageType;
use crate::{Arena, BorrowingMessage, Error, OwningMessage, Writable};
use alloc::{string::String, vec::Vec};

/// Reads an owning message.
///
/// # Errors
///
/// If the input is not valid text format, does not match the schema (an unknown or repeated field, a value
/// of the wrong type, a missing required field), or exceeds a limit on depth, size or memory. The module
/// lists the [kinds](self#errors).
pub fn from_slice<M: OwningMessage>(input: &[u8]) -> Result<M, Error> {
    ReadOptions::new().from_slice(input)
}

/// Reads an owning message.
///
/// # Errors
///
/// If the input is not valid text format, does not match the schema (an unknown or repeated field, a value
/// of the wrong type, a missing required field), or exceeds a limit on depth, size or memory. The module
/// lists the [kinds](self#errors).
#[doc(alias("parse_from_str"))]
pub fn from_str<M: OwningMessage>(input: &str) -> Result<M, Error> {
    ReadOptions::new().from_str(input)
}

/// Reads a message whose type is known only at run time.
///
/// # Errors
///
/// If the input is not valid text format, does not match the schema (an unknown or repeated field, a value
/// of the wrong type, a missing required field), or exceeds a limit on depth, size or memory. The module
/// lists the [kinds](self#errors).
pub fn from_slice_as<'t>(ty: MessageType<'t>, input: &[u8]) -> Result<DynamicMessage<'t>, Error> {
    ReadOptions::new().from_slice_as(ty, input)
}

/// Reads a message that borrows from `arena`.
///
/// # Errors
///
/// If the input is not valid text format, does not match the schema (an unknown or repeated field, a value
/// of the wrong type, a missing required field), or exceeds a limit on depth, size or memory. The module
/// lists the [kinds](self#errors).
pub fn from_slice_in<'a, M: BorrowingMessage<'a>>(
    input: &'a [u8],
    arena: &'a Arena,
) -> Result<M, Error> {
    ReadOptions::new().from_slice_in(input, arena)
}

/// Reads a message that borrows from `arena`.
///
/// # Errors
///
/// If the input is not valid text format, does not match the schema (an unknown or repeated field, a value
/// of the wrong type, a missing required field), or exceeds a limit on depth, size or memory. The module
/// lists the [kinds](self#errors).
pub fn from_str_in<'a, M: BorrowingMessage<'a>>(
    input: &'a str,
    arena: &'a Arena,
) -> Result<M, Error> {
    ReadOptions::new().from_str_in(input, arena)
}

/// Reads an owning message from all that `reader` has.
///
/// # Errors
///
/// If the input is not valid text format, does not match the schema (an unknown or repeated field, a value
/// of the wrong type, a missing required field), or exceeds a limit on depth, size or memory. `Io` if
/// `reader` fails. The module lists the [kinds](self#errors).
#[cfg(feature = "std")]
pub fn from_reader<M: OwningMessage>(reader: impl std::io::Read) -> Result<M, Error> {
    ReadOptions::new().from_reader(reader)
}

/// Appends the binary of the `ty` that `input` holds as text. An error leaves `output` as it was.
///
/// # Errors
///
/// If the input is not valid text format, does not match the schema (an unknown or repeated field, a value
/// of the wrong type, a missing required field), or exceeds a limit on depth, size or memory. The module
/// lists the [kinds](self#errors).
pub fn to_binary(ty: MessageType<'_>, input: &[u8], output: &mut Vec<u8>) -> Result<(), Error> {
    ReadOptions::new().to_binary(ty, input, output)
}

/// Writes a message to a new buffer.
///
/// # Errors
///
/// If a required field is not set, an encoded extension is not valid, or the message exceeds the limit on
/// depth or size. The module lists the [kinds](self#errors).
pub fn to_vec<M: Writable>(message: &M) -> Result<Vec<u8>, Error> {
    WriteOptions::new().to_vec(message)
}

/// Writes a message to a new string.
///
/// # Errors
///
/// If a required field is not set, an encoded extension is not valid, or the message exceeds the limit on
/// depth or size. The module lists the [kinds](self#errors).
#[doc(alias("print_to_string"))]
pub fn to_string<M: Writable>(message: &M) -> Result<String, Error> {
    WriteOptions::new().to_string(message)
}

/// Writes a message at the end of `buffer`, which an error leaves as it was.
///
/// # Errors
///
/// If a required field is not set, an encoded extension is not valid, or the message exceeds the limit on
/// depth or size. The module lists the [kinds](self#errors).
pub fn append<M: Writable>(message: &M, buffer: &mut Vec<u8>) -> Result<(), Error> {
    WriteOptions::new().append(message, buffer)
}

/// Writes a message to `writer` in one piece.
///
/// # Errors
///
/// If a required field is not set, an encoded extension is not valid, or the message exceeds the limit on
/// depth or size. `Io` if `writer` fails. The module lists the [kinds](self#errors).
#[cfg(feature = "std")]
pub fn to_writer<M: Writable>(writer: impl std::io::Write, message: &M) -> Result<(), Error> {
    WriteOptions::new().to_writer(writer, message)
}

/// Appends the text of the `ty` that `input` holds as binary. An error leaves `output` as it was.
///
/// # Errors
///
/// If the input is not [valid binary](crate::binary#errors) for `ty`, lacks a required field or exceeds a
/// limit.
pub fn from_binary(ty: MessageType<'_>, input: &[u8], output: &mut Vec<u8>) -> Result<(), Error> {
    WriteOptions::new().from_binary(ty, input, output)
}
