//! The service. It receives borrowing messages, and sends owning ones.

use rs_hpp::Shared;
use tokio_stream::StreamExt;
use tonic::codegen::BoxStream;
use tonic::{Request, Response, Status, Streaming};

use crate::pb::owning::words::words_server::Words;
use crate::pb::owning::words::{Tally, Text};
use crate::{pb::borrowing, text};

type Heard = Shared<borrowing::words::Text<'static>>;

pub struct Service;

#[tonic::async_trait]
impl Words for Service {
    async fn count(&self, request: Request<Heard>) -> Result<Response<Tally>, Status> {
        let mut tally = Tally::default();
        for word in request.get_ref().get().content.split_whitespace() {
            *tally.counts.entry(word.into()).or_default() += 1;
        }
        if tally.counts.is_empty() {
            return Err(Status::invalid_argument("the text has no words"));
        }
        Ok(Response::new(tally))
    }

    type SplitStream = BoxStream<Text>;

    async fn split(&self, request: Request<Heard>) -> Result<Response<BoxStream<Text>>, Status> {
        let words: Vec<Text> =
            request.get_ref().get().content.split_whitespace().map(text).collect();
        Ok(Response::new(Box::pin(tokio_stream::iter(words).map(Ok))))
    }

    async fn join(&self, request: Request<Streaming<Heard>>) -> Result<Response<Text>, Status> {
        let (mut texts, mut parts) = (request.into_inner(), Vec::new());
        while let Some(text) = texts.message().await? {
            parts.push(text);
        }
        let parts: Vec<&str> = parts.iter().map(|part| part.get().content).collect();
        Ok(Response::new(text(&parts.join(" "))))
    }

    type ShoutStream = BoxStream<Text>;

    async fn shout(
        &self,
        request: Request<Streaming<Heard>>,
    ) -> Result<Response<BoxStream<Text>>, Status> {
        let answers =
            request.into_inner().map(|heard| Ok(text(&heard?.get().content.to_uppercase())));
        Ok(Response::new(Box::pin(answers)))
    }
}
