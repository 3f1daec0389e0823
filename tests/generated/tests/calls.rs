//! Limits and errors of generated clients and servers, over loopback.

use rs_hpp::{Shared, binary, owning::Encoded};
use tonic::transport::{Channel, Server, server::TcpIncoming};
use tonic::{Code, Request, Response, Status, Streaming};

mod pb {
    rs_hpp::include_protos!("guarded");
}

use pb::owning::guarded::{Node, chains_client::ChainsClient, chains_server};

struct Roomy;

impl rs_hpp::tonic::Options for Roomy {
    const READ: binary::ReadOptions<'static> = binary::ReadOptions::new().max_depth(120);
    const WRITE: binary::WriteOptions = binary::WriteOptions::new().max_depth(130);
}

struct Service;

#[tonic::async_trait]
impl chains_server::Chains for Service {
    async fn plain(&self, request: Request<Node>) -> Result<Response<Node>, Status> {
        Ok(Response::new(request.into_inner()))
    }

    async fn gather(
        &self,
        mut request: Request<Streaming<Node>>,
    ) -> Result<Response<Node>, Status> {
        while request.get_mut().message().await?.is_some() {}
        Ok(Response::new(chain(0)))
    }

    async fn lend(
        &self,
        mut request: Request<Streaming<Shared<pb::borrowing::guarded::Node<'static>>>>,
    ) -> Result<Response<Encoded<Node>>, Status> {
        let first = request.get_mut().message().await?.ok_or(Status::not_found("no node"))?;
        Ok(Response::new(Encoded::new(first.get().next_in_a_long_chain()).unwrap()))
    }

    async fn deep(
        &self,
        request: Request<Shared<pb::borrowing::guarded::Node<'static>>>,
    ) -> Result<Response<Node>, Status> {
        Ok(Response::new(request.get_ref().get().into()))
    }
}

fn chain(depth: usize) -> Node {
    let next = depth.checked_sub(1).map(|depth| Box::new(chain(depth)));
    Node { id: Some(1), next_in_a_long_chain: next, ..Node::DEFAULT }
}

async fn client() -> ChainsClient<Channel> {
    let incoming = TcpIncoming::bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let address = format!("http://{}", incoming.local_addr().unwrap());
    let service = chains_server::ChainsServer::new(Service);
    tokio::spawn(Server::builder().serve_with_incoming(service, incoming));
    ChainsClient::connect(address).await.unwrap()
}

#[tokio::test]
async fn a_client_names_what_it_cannot_write() {
    let mut client = client().await;
    let unary = client.plain(Node::DEFAULT).await.unwrap_err();
    let stream = client.gather(tokio_stream::iter([chain(0), Node::DEFAULT])).await.unwrap_err();
    for status in [unary, stream] {
        assert_eq!(status.code(), Code::Internal);
        let expected = "cannot write guarded.Node: id: this required field is not set";
        assert!(status.message().starts_with(expected), "{status}");
    }
    assert_eq!(client.plain(chain(1)).await.unwrap().into_inner(), chain(1));
}

#[tokio::test]
async fn a_method_has_the_limits_of_its_options() {
    let mut client = client().await;
    assert!(client.plain(chain(110)).await.unwrap_err().message().contains("limit of 100"));
    assert_eq!(Node::from(client.deep(chain(110)).await.unwrap().get_ref().get()), chain(110));

    let status = client.deep(chain(125)).await.unwrap_err();
    let text = status.message();
    assert!(text.starts_with("cannot read guarded.Node: next_in_a_long_chain."), "{text}");
    assert!(text.contains("...") && text.contains("limit of 120") && text.len() < 300, "{text}");
}

#[tokio::test]
async fn both_sides_can_borrow_and_send_encoded_messages() {
    let requests = tokio_stream::iter([Encoded::new(&chain(2)).unwrap()]);
    assert_eq!(Node::from(client().await.lend(requests).await.unwrap().get_ref().get()), chain(1));
}

#[test]
fn a_schema_reads_back_from_its_descriptor_set() -> Result<(), rs_hpp::Error> {
    let schema = rs_hpp::reflect::Schema::from_descriptor_set(&pb::schema().to_descriptor_set()?)?;
    assert_eq!(schema.service("guarded.Chains").unwrap().methods().len(), 4);
    Ok(())
}
