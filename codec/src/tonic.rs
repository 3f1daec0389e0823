//! The codec that carries owning messages over gRPC with tonic.
//!
//! Generated clients and servers use it already. Name it only in code written by hand, or as the
//! `codec_path` of `tonic_build::manual`.

use alloc::format;
use core::fmt;
use core::marker::PhantomData;

use ::tonic::Status;
use ::tonic::codec::{self, DecodeBuf, EncodeBuf};

use crate::{Message, OwningMessage, binary};

/// Writes `W` and reads `R` in the binary format. `Bytes` fields share tonic's buffer.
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

impl<W: Message + 'static, R: OwningMessage> codec::Codec for Codec<W, R> {
    type Encode = W;
    type Decode = R;
    type Encoder = Self;
    type Decoder = Self;

    fn encoder(&mut self) -> Self {
        Self::default()
    }

    fn decoder(&mut self) -> Self {
        Self::default()
    }
}

impl<W: Message, R> codec::Encoder for Codec<W, R> {
    type Item = W;
    type Error = Status;

    fn encode(&mut self, message: W, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
        binary::to_buf(&message, buffer)
            .map_err(|error| Status::internal(format!("cannot write {}: {error}", W::FULL_NAME)))
    }
}

impl<W, R: OwningMessage> codec::Decoder for Codec<W, R> {
    type Item = R;
    type Error = Status;

    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<R>, Status> {
        binary::from_buf(buffer)
            .map(Some)
            .map_err(|error| Status::internal(format!("cannot read {}: {error}", R::FULL_NAME)))
    }
}
