//! Servers that receive spans. Each walks the attributes of every span, and adds up their sizes.

use crate::generated::ours::{borrowing::traffic as borrowing, owning::traffic as owning};
use crate::generated::prost;
use crate::{Answer, Calls, Contest, Server};
use owning::borrowing_collector_server::{BorrowingCollector, BorrowingCollectorServer};
use rs_hpp::Shared;
use rs_hpp_benches::seeded;
use tonic::service::Routes;
use tonic::{Request, Response};

pub fn contest() -> Contest {
    let server = |name, path, routes: fn() -> Routes| Server { name, path, routes };
    Contest {
        title: "A tonic server that receives spans",
        unit: "request",
        calls: Calls::Unary {
            requests: seeded::spans().into_iter().map(Into::into).collect(),
            count: 4000,
        },
        servers: vec![
            server("prost", "/traffic.Collector/Export", || {
                Routes::new(prost::collector_server::CollectorServer::new(Walker))
            }),
            server("rs-hpp, owning", "/traffic.Collector/Export", || {
                Routes::new(owning::collector_server::CollectorServer::new(Walker))
            }),
            server("rs-hpp, `grpc_borrowing`", "/traffic.BorrowingCollector/Export", || {
                Routes::new(BorrowingCollectorServer::new(Walker))
            }),
        ],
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
