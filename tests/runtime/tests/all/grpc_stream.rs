//! A tonic stream over a body that the test controls, with no network and no executor.

use bytes::Bytes;
use http_body::{Body, Frame};
use rs_hpp::owning::google::protobuf::Empty;
use rs_hpp::tonic::Codec;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};
use tonic::codec::Decoder;
use tonic::{Status, Streaming};

/// A message after its gRPC header.
pub fn framed(message: &[u8]) -> Vec<u8> {
    [&[0][..], &(message.len() as u32).to_be_bytes(), message].concat()
}

struct Chunks(std::vec::IntoIter<Result<Vec<u8>, Status>>);

impl Body for Chunks {
    type Data = Bytes;
    type Error = Status;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        _: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Status>>> {
        Poll::Ready(self.0.next().map(|chunk| chunk.map(|bytes| Frame::data(bytes.into()))))
    }
}

/// All that a receiver gets if it goes on calling after errors, until the stream ends.
pub fn receive<R: 'static>(
    chunks: Vec<Result<Vec<u8>, Status>>,
) -> impl Iterator<Item = Result<R, Status>>
where
    Codec<Empty, R>: Decoder<Item = R, Error = Status>,
{
    let body = Chunks(chunks.into_iter());
    let mut stream = Streaming::new_request(Codec::<Empty, R>::default(), body, None, None);
    std::iter::from_fn(move || {
        match pin!(stream.message()).poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(next) => next.transpose(),
            Poll::Pending => unreachable!("the body is always ready"),
        }
    })
}
