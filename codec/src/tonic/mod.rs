//! The codec that carries messages over gRPC with tonic.
//!
//! Generated clients and servers use it already. Name it only in code written by hand, or as the
//! `codec_path` of `tonic_build::manual`.

mod carried;

use alloc::format;
use core::fmt;
use core::marker::PhantomData;

use ::tonic::Status;
use ::tonic::codec::{self, DecodeBuf, EncodeBuf};

use crate::ground::limits::Limits;
use crate::typed::binary::write;
use crate::{Error, Message, OwningMessage, Shared, SharedMessage, binary};
use bytes::Buf;
use carried::{Carried, StaticFormOf};

/// Writes `W` and reads `R` in the binary format. Each is an owning message or a [`Shared`] one. What
/// is shared, and `Bytes` fields, stay in tonic's buffer.
///
/// A message that cannot be read or written ends its call with the status `INTERNAL`.
pub struct Codec<W, R>(PhantomData<fn(W) -> R>);

impl<W, R> Default for Codec<W, R> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<W, R> Clone for Codec<W, R> {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<W, R> fmt::Debug for Codec<W, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Codec")
    }
}

// `W` and `R` are `Sent` and `Received`, but for the lifetime. The module `carried` says why.
impl<W, R, Sent, Received> codec::Codec for Codec<W, R>
where
    W: Carried<Static = Sent>,
    R: Carried<Static = Received>,
    Sent: StaticFormOf<W> + Send + 'static,
    Received: StaticFormOf<R> + Send + 'static,
    Codec<Sent, Received>: codec::Encoder<Item = Sent, Error = Status>
        + codec::Decoder<Item = Received, Error = Status>,
{
    type Encode = Sent;
    type Decode = Received;
    type Encoder = Codec<Sent, Received>;
    type Decoder = Codec<Sent, Received>;

    fn encoder(&mut self) -> Self::Encoder {
        Codec::default()
    }

    fn decoder(&mut self) -> Self::Decoder {
        Codec::default()
    }
}

impl<W: Message, R> codec::Encoder for Codec<W, R> {
    type Item = W;
    type Error = Status;

    fn encode(&mut self, message: W, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
        send(&message, buffer)
    }
}

impl<W: SharedMessage, R> codec::Encoder for Codec<Shared<W>, R> {
    type Item = Shared<W>;
    type Error = Status;

    fn encode(&mut self, message: Shared<W>, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
        send(message.get(), buffer)
    }
}

impl<W, R: OwningMessage> codec::Decoder for Codec<W, R> {
    type Item = R;
    type Error = Status;

    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<R>, Status> {
        binary::from_buf(buffer).map(Some).map_err(unreadable::<R>)
    }
}

impl<W, R: SharedMessage> codec::Decoder for Codec<W, Shared<R>> {
    type Item = Shared<R>;
    type Error = Status;

    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<Shared<R>>, Status> {
        let input = buffer.copy_to_bytes(buffer.remaining());
        binary::from_shared(input).map(Some).map_err(unreadable::<R>)
    }
}

fn send<M: Message>(message: &M, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
    write::to_buf(message, buffer, EncodeBuf::reserve, &Limits::DEFAULT)
        .map_err(|error| Status::internal(format!("cannot write {}: {error}", M::FULL_NAME)))
}

fn unreadable<M: Message>(error: Error) -> Status {
    Status::internal(format!("cannot read {}: {error}", M::FULL_NAME))
}
