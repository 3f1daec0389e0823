//! The same server three times. It walks the attributes of every span, and adds up their sizes.

use rs_hpp::Shared;
use tonic::service::Routes;
use tonic::{Request, Response, Status};

#[allow(dead_code, reason = "only the spans are named")]
mod ours {
    rs_hpp::include_protos!("service");
}

#[allow(warnings, clippy::all)]
mod prost {
    include!(concat!(env!("OUT_DIR"), "/service/traffic.rs"));
}

use ours::{borrowing::traffic as borrowing, owning::traffic as owning};
use owning::borrowing_collector_server::{BorrowingCollector, BorrowingCollectorServer};

#[derive(Clone, Copy)]
pub enum Kind {
    Prost,
    Owning,
    Borrowing,
}

impl Kind {
    /// The peer is first.
    pub const ALL: [Self; 3] = [Self::Prost, Self::Owning, Self::Borrowing];

    pub fn name(self) -> &'static str {
        match self {
            Self::Prost => "prost",
            Self::Owning => "rs-hpp, owning",
            Self::Borrowing => "rs-hpp, `grpc_borrowing`",
        }
    }

    pub fn path(self) -> &'static str {
        match self {
            Self::Prost | Self::Owning => "/traffic.Collector/Export",
            Self::Borrowing => "/traffic.BorrowingCollector/Export",
        }
    }

    pub fn routes(self) -> Routes {
        match self {
            Self::Prost => Routes::new(prost::collector_server::CollectorServer::new(Walker)),
            Self::Owning => Routes::new(owning::collector_server::CollectorServer::new(Walker)),
            Self::Borrowing => Routes::new(BorrowingCollectorServer::new(Walker)),
        }
    }
}

macro_rules! attribute_bytes {
    ($batch:expr, $package:ident) => {{
        let scopes = $batch.resources.iter().flat_map(|resource| resource.scopes.iter());
        let spans = scopes.flat_map(|scope| scope.spans.iter());
        let sizes = spans.flat_map(|span| span.attributes.iter()).map(|attribute| {
            attribute.key.len()
                + match attribute.value.as_ref().and_then(|value| value.kind.as_ref()) {
                    Some($package::attribute_value::Kind::Text(text)) => text.len(),
                    _ => 8,
                }
        });
        sizes.sum::<usize>() as u64
    }};
}

struct Walker;

type Answer<T> = Result<Response<T>, Status>;

#[tonic::async_trait]
impl prost::collector_server::Collector for Walker {
    async fn export(&self, request: Request<prost::SpanBatch>) -> Answer<prost::Receipt> {
        Ok(Response::new(prost::Receipt {
            attribute_bytes: attribute_bytes!(request.get_ref(), prost),
        }))
    }
}

#[tonic::async_trait]
impl owning::collector_server::Collector for Walker {
    async fn export(&self, request: Request<owning::SpanBatch>) -> Answer<owning::Receipt> {
        let attribute_bytes = attribute_bytes!(request.get_ref(), owning);
        Ok(Response::new(owning::Receipt { attribute_bytes, ..Default::default() }))
    }
}

#[tonic::async_trait]
impl BorrowingCollector for Walker {
    async fn export(
        &self,
        request: Request<Shared<borrowing::SpanBatch<'static>>>,
    ) -> Answer<owning::Receipt> {
        let attribute_bytes = attribute_bytes!(request.get_ref().get(), borrowing);
        Ok(Response::new(owning::Receipt { attribute_bytes, ..Default::default() }))
    }
}
