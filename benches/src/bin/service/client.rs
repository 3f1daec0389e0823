//! A client that sends messages which are encoded already.

use bytes::{BufMut, Bytes};
use rs_hpp_benches::seeded::pb::owning::traffic::Receipt;
use std::error::Error;
use std::net::SocketAddr;
use tonic::codec::{Codec, EncodeBuf, Encoder};
use tonic::codegen::http::uri::PathAndQuery;
use tonic::transport::Channel;
use tonic::{Request, Status};

const IN_FLIGHT: usize = 8;

/// Makes `count` calls that go through `requests` in turn, and returns the sum of the answers.
pub async fn call(
    address: SocketAddr,
    path: &'static str,
    requests: &[Bytes],
    count: usize,
) -> Result<u64, Box<dyn Error>> {
    let channel = Channel::from_shared(format!("http://{address}"))?.connect().await?;
    let mut callers = tokio::task::JoinSet::new();
    for first in 0..IN_FLIGHT {
        let share = requests.iter().cycle().take(count).skip(first).step_by(IN_FLIGHT);
        callers.spawn(call_in_turn(channel.clone(), path, share.cloned().collect()));
    }
    Ok(callers.join_all().await.into_iter().sum::<Result<u64, Status>>()?)
}

async fn call_in_turn(
    channel: Channel,
    path: &'static str,
    requests: Vec<Bytes>,
) -> Result<u64, Status> {
    let (mut client, mut sum) = (tonic::client::Grpc::new(channel), 0);
    for request in requests {
        client.ready().await.map_err(|error| Status::unavailable(error.to_string()))?;
        let answer = client.unary(Request::new(request), PathAndQuery::from_static(path), Encoded);
        sum += answer.await?.into_inner().attribute_bytes;
    }
    Ok(sum)
}

struct Encoded;

impl Codec for Encoded {
    type Encode = Bytes;
    type Decode = Receipt;
    type Encoder = Self;
    type Decoder = rs_hpp::tonic::Codec<Receipt, Receipt>;

    fn encoder(&mut self) -> Self {
        Self
    }

    fn decoder(&mut self) -> Self::Decoder {
        Default::default()
    }
}

impl Encoder for Encoded {
    type Item = Bytes;
    type Error = Status;

    fn encode(&mut self, message: Bytes, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
        buffer.put_slice(&message);
        Ok(())
    }
}
