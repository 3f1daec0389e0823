//! A router that reads only the topic of each group, and passes the group on as the bytes that it came in.

pub mod pb {
    rs_hpp::include_protos!();
}

use std::pin::Pin;
use std::sync::Arc;

use pb::borrowing;
use pb::owning::routing::{Batch, Group, Receipt, Subscription, router_server};
use rs_hpp::owning::Encoded;
use rs_hpp::{Arena, binary};
use tokio::sync::broadcast;
use tokio_stream::wrappers::BroadcastStream;
use tokio_stream::{Stream, StreamExt};
use tonic::transport::{Server, server::TcpIncoming};
use tonic::{Request, Response, Status};

/// How many groups a subscriber may fall behind before its stream ends with an error.
const BACKLOG: usize = 1024;

/// A group and its topic. A clone copies neither.
type Routed = (Arc<str>, Encoded<Group>);

struct Router(broadcast::Sender<Routed>);

/// Starts a router on a free loopback port, and returns its URL.
pub fn start() -> std::io::Result<String> {
    let incoming = TcpIncoming::bind(([127, 0, 0, 1], 0).into())?;
    let url = format!("http://{}", incoming.local_addr()?);
    let service = router_server::RouterServer::new(Router(broadcast::Sender::new(BACKLOG)));
    tokio::spawn(Server::builder().serve_with_incoming(service, incoming));
    Ok(url)
}

/// Reads the topic of each group. The readings stay encoded, so nothing checks them here.
fn topics(groups: Vec<Encoded<Group>>) -> Result<Vec<Routed>, Status> {
    let mut arena = Arena::new();
    let with_topic = |(index, group): (usize, Encoded<Group>)| {
        arena.reset();
        let head: borrowing::routing::Group<'_> =
            binary::from_slice_in(group.as_bytes(), &arena)
                .map_err(|error| Status::invalid_argument(format!("groups[{index}]: {error}")))?;
        Ok((head.topic.into(), group))
    };
    groups.into_iter().enumerate().map(with_topic).collect()
}

#[tonic::async_trait]
impl router_server::Router for Router {
    async fn publish(&self, request: Request<Batch>) -> Result<Response<Receipt>, Status> {
        // All topics are read first, so that a batch is either refused or sent whole.
        let routed = topics(request.into_inner().groups)?;
        let groups = routed.len() as u64;
        for group in routed {
            // This fails only when there is no subscriber.
            let _ = self.0.send(group);
        }
        Ok(Response::new(Receipt { groups, ..Receipt::DEFAULT }))
    }

    type SubscribeStream = Pin<Box<dyn Stream<Item = Result<Encoded<Group>, Status>> + Send>>;

    async fn subscribe(
        &self,
        request: Request<Subscription>,
    ) -> Result<Response<Self::SubscribeStream>, Status> {
        let wanted = request.into_inner().topic;
        let groups = BroadcastStream::new(self.0.subscribe()).filter_map(move |next| match next {
            Ok((topic, group)) => (*topic == wanted).then_some(Ok(group)),
            Err(lag) => Some(Err(Status::data_loss(lag.to_string()))),
        });
        Ok(Response::new(Box::pin(groups)))
    }
}
