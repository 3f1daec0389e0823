//! A call that is passed on as it came, with no owning message on the way.

use rs_hpp::{Shared, tonic::Codec};
use tonic::client::Grpc;
use tonic::codegen::http::uri::PathAndQuery;
use tonic::transport::Channel;
use tonic::{Request, Response, Status};

use crate::pb::borrowing::words::{Tally, Text};

pub async fn count(
    upstream: Channel,
    request: Request<Shared<Text<'static>>>,
) -> Result<Response<Shared<Tally<'static>>>, Status> {
    let mut upstream = Grpc::new(upstream);
    upstream.ready().await.map_err(|error| Status::unavailable(error.to_string()))?;
    upstream.unary(request, PathAndQuery::from_static("/words.Words/Count"), Codec::default()).await
}
