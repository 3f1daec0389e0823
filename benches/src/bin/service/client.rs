//! A client that neither encodes nor decodes, so that it is the same for every server.

use bytes::{Buf, BufMut, Bytes};
use std::error::Error;
use std::net::SocketAddr;
use tonic::client::Grpc;
use tonic::codec::{Codec, DecodeBuf, Decoder, EncodeBuf, Encoder};
use tonic::codegen::http::uri::PathAndQuery;
use tonic::transport::Channel;
use tonic::{Request, Status};

const IN_FLIGHT: usize = 8;

/// What the client does on its one connection.
pub enum Calls {
    /// Makes `count` calls that go through the `requests` in turn.
    Unary { requests: Vec<Bytes>, count: usize },
    /// Opens so many streams, each of which gives `count` replies.
    #[cfg_attr(before = "encoded", expect(dead_code))]
    Streams { request: Bytes, streams: usize, count: usize },
}

impl Calls {
    pub fn count(&self) -> usize {
        let (Self::Unary { count, .. } | Self::Streams { count, .. }) = self;
        *count
    }

    /// Returns a checksum of all replies.
    pub async fn make(
        &self,
        address: SocketAddr,
        path: &'static str,
    ) -> Result<u64, Box<dyn Error>> {
        let channel = Channel::from_shared(format!("http://{address}"))?.connect().await?;
        let (client, path) = (Grpc::new(channel), PathAndQuery::from_static(path));
        let mut callers = tokio::task::JoinSet::new();
        match self {
            Self::Unary { requests, count } => (0..IN_FLIGHT).for_each(|first| {
                let share = requests.iter().cycle().take(*count).skip(first).step_by(IN_FLIGHT);
                callers.spawn(call_in_turn(client.clone(), path.clone(), share.cloned().collect()));
            }),
            Self::Streams { request, streams, .. } => (0..*streams).for_each(|_| {
                callers.spawn(read_stream(client.clone(), path.clone(), request.clone()));
            }),
        }
        Ok(callers.join_all().await.into_iter().sum::<Result<u64, Status>>()?)
    }
}

async fn ready(client: &mut Grpc<Channel>) -> Result<(), Status> {
    client.ready().await.map_err(|error| Status::unavailable(error.to_string()))
}

async fn call_in_turn(
    mut client: Grpc<Channel>,
    path: PathAndQuery,
    requests: Vec<Bytes>,
) -> Result<u64, Status> {
    let mut sum = 0;
    for request in requests {
        ready(&mut client).await?;
        sum += client.unary(Request::new(request), path.clone(), Raw).await?.into_inner();
    }
    Ok(sum)
}

async fn read_stream(
    mut client: Grpc<Channel>,
    path: PathAndQuery,
    request: Bytes,
) -> Result<u64, Status> {
    ready(&mut client).await?;
    let mut replies = client.server_streaming(Request::new(request), path, Raw).await?.into_inner();
    let mut sum = 0;
    while let Some(checksum) = replies.message().await? {
        sum += checksum;
    }
    Ok(sum)
}

/// Sends bytes as they are, and receives the length of a reply plus its first bytes.
struct Raw;

impl Codec for Raw {
    type Encode = Bytes;
    type Decode = u64;
    type Encoder = Self;
    type Decoder = Self;

    fn encoder(&mut self) -> Self {
        Self
    }

    fn decoder(&mut self) -> Self {
        Self
    }
}

impl Encoder for Raw {
    type Item = Bytes;
    type Error = Status;

    fn encode(&mut self, message: Bytes, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
        buffer.put_slice(&message);
        Ok(())
    }
}

impl Decoder for Raw {
    type Item = u64;
    type Error = Status;

    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<u64>, Status> {
        let start: u64 = buffer.chunk().iter().take(64).copied().map(u64::from).sum();
        let len = buffer.remaining();
        buffer.advance(len);
        Ok(Some(start + len as u64))
    }
}
