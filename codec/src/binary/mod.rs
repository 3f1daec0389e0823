//! The binary wire format.
//!
//! Fields are written in number order and maps in key order, then extensions and unknown fields in
//! the order read. The functions here use the default limits; [`ReadOptions`] and [`WriteOptions`]
//! have the same verbs as methods.
//!
//! # Errors
//!
//! | Of | [`ErrorKind`](crate::ErrorKind) |
//! |---|---|
//! | reading | `Truncated`, `Malformed`, `InvalidUtf8`, `MissingRequired`, `DepthLimit`, `SizeLimit`, `MemoryLimit` |
//! | writing | `MissingRequired`, `DepthLimit`, `SizeLimit` |

mod framing;
mod read_options;
#[cfg(feature = "std")]
mod stream;
mod write_options;

#[doc(inline)]
pub use crate::__const_bytes as const_bytes;
pub use framing::{Frame, Framing};
pub use read_options::ReadOptions;
#[cfg(feature = "std")]
pub use stream::{DelimitedReader, DelimitedWriter};
pub use write_options::WriteOptions;

use crate::dynamic::DynamicMessage;
use crate::reflect::MessageType;
use crate::{Arena, BorrowingMessage, Error, OwningMessage, Writable};
use alloc::vec::Vec;
#[cfg(feature = "bytes")]
use {
    crate::{Shared, SharedMessage},
    bytes::Bytes,
};

/// Reads an owning message.
///
/// # Errors
///
/// If the input is truncated or malformed, has a string that is not UTF-8, lacks a required field, or
/// exceeds a limit on depth, size or memory. The module lists the [kinds](self#errors).
#[inline]
#[doc(alias("decode", "decode_from_slice", "parse", "parse_from_bytes", "deserialize"))]
pub fn from_slice<M: OwningMessage>(input: &[u8]) -> Result<M, Error> {
    ReadOptions::new().from_slice(input)
}

/// Reads a message whose type is known only at run time.
///
/// # Errors
///
/// If the input is truncated or malformed, has a string that is not UTF-8, lacks a required field, or
/// exceeds a limit on depth, size or memory. The module lists the [kinds](self#errors).
pub fn from_slice_as<'t>(ty: MessageType<'t>, input: &[u8]) -> Result<DynamicMessage<'t>, Error> {
    ReadOptions::new().from_slice_as(ty, input)
}

/// Reads a message that borrows its strings and bytes from `input`, and the rest from `arena`.
///
/// # Errors
///
/// If the input is truncated or malformed, has a string that is not UTF-8, lacks a required field, or
/// exceeds a limit on depth, size or memory. The module lists the [kinds](self#errors).
#[inline]
#[doc(alias("decode", "decode_view"))]
pub fn from_slice_in<'a, M: BorrowingMessage<'a>>(
    input: &'a [u8],
    arena: &'a Arena,
) -> Result<M, Error> {
    ReadOptions::new().from_slice_in(input, arena)
}

/// Reads a borrowing message that keeps `input` alive, and so can go wherever an owning one can.
///
/// # Errors
///
/// If the input is truncated or malformed, has a string that is not UTF-8, lacks a required field, or
/// exceeds a limit on depth, size or memory. The module lists the [kinds](self#errors).
#[cfg(feature = "bytes")]
#[inline]
pub fn from_shared<M: SharedMessage>(input: Bytes) -> Result<Shared<M>, Error> {
    ReadOptions::new().from_shared(input)
}

/// Decodes over `message`, with the same result as [`from_slice`], and reuses its strings, lists and boxes.
/// For many messages of one type in turn, this avoids most allocations.
///
/// After an error the message is empty. Its spare capacity is freed whenever that would take it over
/// the memory limit.
///
/// ```
/// use rs_hpp::owning::google::protobuf::StringValue;
///
/// let mut name = StringValue::default();
/// for (input, expected) in [(&b"\x0a\x05Grace"[..], "Grace"), (b"\x0a\x03Ada", "Ada"), (b"", "")] {
///     rs_hpp::binary::read_into(&mut name, input)?;
///     assert_eq!(name.value, expected);
/// }
/// # Ok::<(), rs_hpp::Error>(())
/// ```
///
/// # Errors
///
/// If the input is truncated or malformed, has a string that is not UTF-8, lacks a required field, or
/// exceeds a limit on depth, size or memory. The module lists the [kinds](self#errors).
#[inline]
#[doc(alias("clear_and_parse"))]
pub fn read_into<M: OwningMessage>(message: &mut M, input: &[u8]) -> Result<(), Error> {
    ReadOptions::new().read_into(message, input)
}

/// Reads an owning message from all that `reader` has. For many in a row, see [`DelimitedReader`].
///
/// # Errors
///
/// If the input is truncated or malformed, has a string that is not UTF-8, lacks a required field, or
/// exceeds a limit on depth, size or memory. `Io` if `reader` fails. The module lists the
/// [kinds](self#errors).
#[cfg(feature = "std")]
#[doc(alias("parse_from_reader"))]
pub fn from_reader<M: OwningMessage>(reader: impl std::io::Read) -> Result<M, Error> {
    ReadOptions::new().from_reader(reader)
}

/// Reads an owning message from all that `buf` has. If that is a `Bytes`, `Bytes` fields share it.
///
/// # Errors
///
/// If the input is truncated or malformed, has a string that is not UTF-8, lacks a required field, or
/// exceeds a limit on depth, size or memory. The module lists the [kinds](self#errors).
#[cfg(feature = "bytes")]
#[doc(alias("decode", "parse_from_tokio_bytes"))]
pub fn from_buf<M: OwningMessage>(buf: impl bytes::Buf) -> Result<M, Error> {
    ReadOptions::new().from_buf(buf)
}

/// Reads more fields into an owning message: lists grow, sub-messages merge, and other values are
/// replaced. After an error, the message has what was read before it.
///
/// Required fields are checked in the message and the sub-messages that the input reaches, so that many
/// small merges stay linear. Writing checks them all. The memory limit counts what this input adds.
///
/// # Errors
///
/// If the input is truncated or malformed, has a string that is not UTF-8, lacks a required field, or
/// exceeds a limit on depth, size or memory. The module lists the [kinds](self#errors).
#[inline]
#[doc(alias("merge_from_bytes", "merge_from_slice"))]
pub fn merge<M: OwningMessage>(message: &mut M, input: &[u8]) -> Result<(), Error> {
    ReadOptions::new().merge(message, input)
}

/// Reads more fields into a borrowing message, by the rules of [`merge`]. Copies of it do not change,
/// and after an error neither does it.
///
/// That has a cost: each call copies every list, map and sub-message that its input adds to, and the
/// old ones stay in the arena. So many calls that add to one list take quadratic time and memory. To
/// merge many inputs, concatenate them and read once, or [`merge`] them into an owning message.
///
/// # Errors
///
/// If the input is truncated or malformed, has a string that is not UTF-8, lacks a required field, or
/// exceeds a limit on depth, size or memory. The module lists the [kinds](self#errors).
#[inline]
pub fn merge_in<'a, M: BorrowingMessage<'a>>(
    message: &mut M,
    input: &'a [u8],
    arena: &'a Arena,
) -> Result<(), Error> {
    ReadOptions::new().merge_in(message, input, arena)
}

/// Appends the bytes that a generated `ty` would write after reading `input`, unknown fields included.
/// An error leaves `output` as it was.
///
/// # Errors
///
/// If the input is truncated or malformed, has a string that is not UTF-8, lacks a required field, or
/// exceeds a limit on depth, size or memory. The module lists the [kinds](self#errors).
pub fn canonicalize(ty: MessageType<'_>, input: &[u8], output: &mut Vec<u8>) -> Result<(), Error> {
    ReadOptions::new().canonicalize(ty, input, output)
}

/// Writes a message to a new buffer, whose capacity is at most twice its length plus 64 bytes.
///
/// # Errors
///
/// If a required field is not set, or the message exceeds the limit on depth or size. The module lists the
/// [kinds](self#errors).
#[inline]
#[doc(alias("encode", "encode_to_vec", "write_to_bytes", "serialize"))]
pub fn to_vec<M: Writable>(message: &M) -> Result<Vec<u8>, Error> {
    WriteOptions::new().to_vec(message)
}

/// Writes a message at the end of `buffer`, which an error leaves as it was.
///
/// # Errors
///
/// If a required field is not set, or the message exceeds the limit on depth or size. The module lists the
/// [kinds](self#errors).
#[inline]
#[doc(alias("encode", "write_to_vec"))]
pub fn append<M: Writable>(message: &M, buffer: &mut Vec<u8>) -> Result<(), Error> {
    WriteOptions::new().append(message, buffer)
}

/// Writes a message at the start of `buffer` without allocating, and returns its length. The rest of
/// the buffer is untouched, and after an error all of it is.
///
/// # Errors
///
/// If a required field is not set, or the message exceeds the limit on depth or size. `BufferTooSmall` if
/// the message does not fit. The module lists the [kinds](self#errors).
#[inline]
pub fn to_slice<M: Writable>(message: &M, buffer: &mut [u8]) -> Result<usize, Error> {
    WriteOptions::new().to_slice(message, buffer)
}

/// Writes a message to `writer` in one piece.
///
/// # Errors
///
/// If a required field is not set, or the message exceeds the limit on depth or size. `Io` if `writer`
/// fails. The module lists the [kinds](self#errors).
#[cfg(feature = "std")]
#[doc(alias("write_to_writer"))]
pub fn to_writer<M: Writable>(writer: impl std::io::Write, message: &M) -> Result<(), Error> {
    WriteOptions::new().to_writer(writer, message)
}

/// Writes a message to `buf`, which an error leaves as it was.
///
/// A buffer that grows, such as a `BytesMut`, is written to directly if it has enough spare capacity. So
/// its unfilled bytes may change, even on an error, including those of a slice chained before it. Otherwise
/// the message is appended in several parts. Either way a large string or bytes field is copied once.
///
/// # Errors
///
/// If a required field is not set, or the message exceeds the limit on depth or size. `BufferTooSmall` if
/// the message does not fit. The module lists the [kinds](self#errors).
#[cfg(feature = "bytes")]
#[doc(alias("encode"))]
pub fn to_buf<M: Writable>(message: &M, buf: &mut impl bytes::BufMut) -> Result<(), Error> {
    WriteOptions::new().to_buf(message, buf)
}

/// The length that a message has when written. It fails where writing would.
///
/// # Errors
///
/// If a required field is not set, or the message exceeds the limit on depth or size. The module lists the
/// [kinds](self#errors).
#[inline]
#[doc(alias("compute_size"))]
pub fn encoded_len<M: Writable>(message: &M) -> Result<usize, Error> {
    WriteOptions::new().encoded_len(message)
}
