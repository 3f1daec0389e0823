//! The methods of `prost::Message`, as functions that `prost_table!` calls.

use super::field;
use crate::ground::policy::Policy;
use crate::storage::filled;
use crate::typed::binary::read::BinaryReader;
use crate::typed::binary::write;
use crate::{Arena, Error, ErrorKind, OwningMessage};
use alloc::string::ToString;

pub use ::prost::encoding::{DecodeContext, WireType};
pub use ::prost::{DecodeError, EncodeError, Message, Name};
pub use alloc::{string::String, vec::Vec};
pub use bytes::{Buf, BufMut};

/// prost does not check required fields.
const READ: Policy = Policy { allow_partial: true, ..Policy::DEFAULT };

/// prost's writes cannot fail, so these have no limits.
const WRITE: Policy = Policy { depth: u32::MAX, ..Policy::HELD };

const FITS: &str = "a message whose fields are in memory is shorter than the address space";

/// `Name::type_url`.
pub fn type_url(full_name: &str) -> String {
    crate::any::type_url(full_name)
}

/// `Message::encoded_len`.
#[inline]
pub fn encoded_len(message: &impl OwningMessage) -> usize {
    write::encoded_len(message, &WRITE).expect(FITS)
}

/// `Message::encode_to_vec`.
#[inline]
pub fn encode_to_vec(message: &impl OwningMessage) -> Vec<u8> {
    write::to_vec(message, &WRITE).expect(FITS)
}

/// `Message::encode`.
#[inline]
pub fn encode(message: &impl OwningMessage, buf: &mut impl BufMut) -> Result<(), EncodeError> {
    match write::to_buf(message, buf, |_, _| {}, &WRITE) {
        Ok(()) => Ok(()),
        Err(_) => TooLong(encoded_len(message)).encode(buf),
    }
}

/// `Message::encode_raw`. As in prost, the caller has made sure that `buf` has the capacity.
#[inline]
pub fn encode_raw(message: &impl OwningMessage, buf: &mut impl BufMut) {
    encode(message, buf).expect("the buffer has the capacity for the message");
}

/// `Message::decode`. `SHARES` says whether the message may have `Bytes` fields.
#[inline]
pub fn decode<M: OwningMessage, const SHARES: bool>(buf: impl Buf) -> Result<M, DecodeError> {
    filled(|message| with_reader::<M, SHARES>(buf, |reader| reader.read(message)))
}

/// `Message::merge`.
#[inline]
pub fn merge<M: OwningMessage, const SHARES: bool>(
    message: &mut M,
    buf: impl Buf,
) -> Result<(), DecodeError> {
    with_reader::<M, SHARES>(buf, |reader| reader.merge(message))
}

/// `Message::merge_length_delimited`.
pub fn merge_length_delimited<M: OwningMessage, const SHARES: bool>(
    message: &mut M,
    mut buf: impl Buf,
) -> Result<(), DecodeError> {
    let len = ::prost::decode_length_delimiter(&mut buf)?;
    if len > buf.remaining() {
        let cause =
            alloc::format!("the input ends after {} of the message's {len} bytes", buf.remaining());
        return Err(decode_error(M::FULL_NAME, &Error::new(ErrorKind::Truncated, cause)));
    }
    merge::<M, SHARES>(message, buf.take(len))
}

/// `Message::merge_field`, whose tag prost has read.
pub fn merge_field<M: OwningMessage>(
    message: &mut M,
    number: u32,
    wire_type: WireType,
    buf: &mut impl Buf,
) -> Result<(), DecodeError> {
    let tag = crate::wire::tag(number, wire_type as u32);
    // An offset would be in the copy of this field, and not in the caller's input.
    field::with_copy(tag, buf, &READ, &mut |field| {
        BinaryReader::new(field, &Arena::new(), &READ).merge(message)
    })
    .map_err(|error| decode_error(M::FULL_NAME, &error.without_position()))
}

/// Runs `read` on all that `buf` has. Taking that as `Bytes` copies any other kind of buffer, so it is done
/// only if fields can share it, or if it is in several chunks.
#[inline]
fn with_reader<M: OwningMessage, const SHARES: bool>(
    mut buf: impl Buf,
    read: impl FnOnce(&mut BinaryReader<'_>) -> Result<(), Error>,
) -> Result<(), DecodeError> {
    let (len, arena) = (buf.remaining(), Arena::new());
    let result = READ.check_size(len).and_then(|()| {
        let shared = (SHARES || buf.chunk().len() < len).then(|| buf.copy_to_bytes(len));
        let mut reader = BinaryReader::new(shared.as_deref().unwrap_or(buf.chunk()), &arena, &READ);
        reader.store.shared = shared.as_ref();
        read(&mut reader)
    });
    buf.advance(buf.remaining());
    result.map_err(|error| decode_error(M::FULL_NAME, &error))
}

#[cold]
#[allow(deprecated, reason = "prost has no other way to make an error with a cause")]
fn decode_error(full_name: &str, error: &Error) -> DecodeError {
    DecodeError::new([full_name, ": ", &error.to_string()].concat())
}

/// Only prost can construct an `EncodeError`. This dummy message claims a length, so that prost's own
/// `encode` returns that error for it.
struct TooLong(usize);

impl Message for TooLong {
    fn encoded_len(&self) -> usize {
        self.0
    }

    fn encode_raw(&self, _: &mut impl BufMut) {
        unreachable!("a write without limits fails only for a short buffer");
    }

    fn merge_field(
        &mut self,
        _: u32,
        _: WireType,
        _: &mut impl Buf,
        _: DecodeContext,
    ) -> Result<(), DecodeError> {
        unreachable!("it is never read");
    }

    fn clear(&mut self) {}
}
