//! What a decoder remembers about the messages that it has received on its stream.

use ::tonic::codec::DecodeBuf;
use bytes::{Buf, Bytes};

use crate::Error;

/// A message below this size is copied out of tonic's buffer, which starts at 8 KiB and takes whole
/// HTTP/2 frames of 16 KiB.
const LEAST_SHARED: usize = 16 << 10;

#[derive(Default)]
pub(super) struct Inbound {
    /// The length of the longest message so far. tonic's buffer has grown to hold it, and does not shrink.
    longest: usize,
    has_failed: bool,
}

impl Inbound {
    /// Takes the next message out of `buffer`, and decodes it with `read`.
    ///
    /// After an error tonic does not look for the next message's header. It calls the decoder again, with
    /// as many bytes as the bad message had, from wherever the decoder stopped. Those are no message, so
    /// this drops them and asks for more, until the stream ends.
    pub fn receive<T>(
        &mut self,
        buffer: &mut DecodeBuf<'_>,
        read: impl FnOnce(Bytes) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let len = buffer.remaining();
        if self.has_failed {
            buffer.advance(len);
            return Ok(None);
        }
        self.longest = self.longest.max(len);
        let input = if len >= LEAST_SHARED.max(self.longest / 2) {
            buffer.copy_to_bytes(len)
        } else {
            // A `DecodeBuf` is contiguous, so its chunk is the whole message.
            let copy = Bytes::copy_from_slice(buffer.chunk());
            buffer.advance(len);
            copy
        };
        read(input).map(Some).inspect_err(|_| self.has_failed = true)
    }
}
