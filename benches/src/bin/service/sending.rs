//! Servers that send spans: one reply for each request, or each update to all subscribers.

use crate::generated::{ours::owning::traffic as owning, prost};
use crate::traces::{self, Trace};
use crate::{Answer, Calls, Contest, Server};
use owning::encoded_archive_server::{EncodedArchive, EncodedArchiveServer};
use rs_hpp::owning::Encoded;
use std::sync::{LazyLock, Mutex};
use tokio::sync::mpsc;
use tokio_stream::wrappers::ReceiverStream;
use tonic::service::Routes;
use tonic::{Request, Response, Status};

const SUBSCRIBERS: usize = 16;
const UPDATES: u32 = 500;

static TRACES: LazyLock<Vec<Trace>> = LazyLock::new(traces::seeded);

pub fn contests() -> [Contest; 2] {
    let query = |number| {
        rs_hpp::binary::to_vec(&owning::Query { number, ..Default::default() }).unwrap().into()
    };
    [
        Contest {
            title: "A tonic server that builds replies",
            unit: "reply",
            calls: Calls::Unary {
                requests: (0..TRACES.len() as u32).map(query).collect(),
                count: 4000,
            },
            servers: servers(["/traffic.Archive/Fetch", "/traffic.EncodedArchive/Fetch"]),
        },
        Contest {
            title: "A tonic server with sixteen subscribers",
            unit: "update",
            calls: Calls::Streams {
                request: query(UPDATES),
                streams: SUBSCRIBERS,
                count: UPDATES as usize,
            },
            servers: servers(["/traffic.Archive/Watch", "/traffic.EncodedArchive/Watch"]),
        },
    ]
}

fn servers([path, encoded_path]: [&'static str; 2]) -> Vec<Server> {
    let server = |name, path, routes: fn() -> Routes| Server { name, path, routes };
    vec![
        server("prost", path, || {
            Routes::new(prost::archive_server::ArchiveServer::new(Archive::new(Trace::to_prost)))
        }),
        server("rs-hpp, owning", path, || {
            Routes::new(owning::archive_server::ArchiveServer::new(Archive::new(Trace::to_owning)))
        }),
        server("rs-hpp, `grpc_encoded`", encoded_path, || {
            Routes::new(EncodedArchiveServer::new(Archive::new(Trace::to_encoded)))
        }),
    ]
}

/// A server whose replies have the type `R`.
struct Archive<R> {
    build: fn(&Trace) -> R,
    waiting: Mutex<Vec<mpsc::Sender<Result<R, Status>>>>,
}

impl<R: Clone + Send + 'static> Archive<R> {
    fn new(build: fn(&Trace) -> R) -> Self {
        Self { build, waiting: Mutex::default() }
    }

    /// Once all have subscribed, each update is built once, and cloned for each of them.
    fn subscribe(&self, updates: u32) -> ReceiverStream<Result<R, Status>> {
        let ((sender, receiver), build) = (mpsc::channel(4), self.build);
        let mut waiting = self.waiting.lock().unwrap();
        waiting.push(sender);
        if waiting.len() == SUBSCRIBERS {
            let subscribers = std::mem::take(&mut *waiting);
            tokio::spawn(async move {
                for update in TRACES.iter().cycle().take(updates as usize).map(build) {
                    for subscriber in &subscribers {
                        subscriber.send(Ok(update.clone())).await.expect("the client is listening");
                    }
                }
            });
        }
        receiver.into()
    }
}

macro_rules! archive {
    ($service:path, $query:ty, $reply:ty) => {
        #[tonic::async_trait]
        impl $service for Archive<$reply> {
            async fn fetch(&self, query: Request<$query>) -> Answer<$reply> {
                Ok(Response::new((self.build)(&TRACES[query.get_ref().number as usize])))
            }

            type WatchStream = ReceiverStream<Result<$reply, Status>>;

            async fn watch(&self, query: Request<$query>) -> Answer<Self::WatchStream> {
                Ok(Response::new(self.subscribe(query.get_ref().number)))
            }
        }
    };
}

archive!(prost::archive_server::Archive, prost::Query, prost::SpanBatch);
archive!(owning::archive_server::Archive, owning::Query, owning::SpanBatch);
archive!(EncodedArchive, owning::Query, Encoded<owning::SpanBatch>);
