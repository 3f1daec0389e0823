//! Tells a generated client why its request could not be written.
//!
//! tonic encodes a request as its body is sent. An error there resets the stream, and all that reaches
//! the caller is the reset. So the encoder also leaves its status where the call can find it.

use alloc::sync::Arc;
use std::sync::OnceLock;

use ::tonic::Status;
use ::tonic::codec::{BufferSettings, Codec, EncodeBuf, Encoder};

/// Wraps the codec of one call.
pub fn watch<C>(codec: C) -> (Watched<C>, Cause) {
    let cause = Cause::default();
    (Watched { inner: codec, cause: cause.clone() }, cause)
}

/// The first error of a call's encoder.
#[derive(Clone, Default)]
pub struct Cause(Arc<OnceLock<Status>>);

impl Cause {
    /// The encoder's status if it has failed, and otherwise the call's.
    pub fn instead_of(&self, status: Status) -> Status {
        self.0.get().cloned().unwrap_or(status)
    }
}

/// A codec, or its encoder.
pub struct Watched<T> {
    inner: T,
    cause: Cause,
}

impl<C: Codec> Codec for Watched<C> {
    type Encode = C::Encode;
    type Decode = C::Decode;
    type Encoder = Watched<C::Encoder>;
    type Decoder = C::Decoder;

    fn encoder(&mut self) -> Self::Encoder {
        Watched { inner: self.inner.encoder(), cause: self.cause.clone() }
    }

    fn decoder(&mut self) -> Self::Decoder {
        self.inner.decoder()
    }
}

impl<E: Encoder<Error = Status>> Encoder for Watched<E> {
    type Item = E::Item;
    type Error = Status;

    fn encode(&mut self, item: E::Item, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
        self.inner.encode(item, buffer).inspect_err(|status| _ = self.cause.0.set(status.clone()))
    }

    fn buffer_settings(&self) -> BufferSettings {
        self.inner.buffer_settings()
    }
}
