//! The service.

use tokio_stream::StreamExt;
use tonic::codegen::BoxStream;
use tonic::{Request, Response, Status, Streaming};

use crate::pb::owning::words::words_server::Words;
use crate::pb::owning::words::{Tally, Text};
use crate::text;

pub struct Service;

#[tonic::async_trait]
impl Words for Service {
    async fn count(&self, request: Request<Text>) -> Result<Response<Tally>, Status> {
        let mut tally = Tally::default();
        for word in request.get_ref().content.split_whitespace() {
            *tally.counts.entry(word.into()).or_default() += 1;
        }
        if tally.counts.is_empty() {
            return Err(Status::invalid_argument("the text has no words"));
        }
        Ok(Response::new(tally))
    }

    type SplitStream = BoxStream<Text>;

    async fn split(&self, request: Request<Text>) -> Result<Response<BoxStream<Text>>, Status> {
        let words: Vec<Text> = request.get_ref().content.split_whitespace().map(text).collect();
        Ok(Response::new(Box::pin(tokio_stream::iter(words).map(Ok))))
    }

    async fn join(&self, request: Request<Streaming<Text>>) -> Result<Response<Text>, Status> {
        let (mut texts, mut parts) = (request.into_inner(), Vec::new());
        while let Some(text) = texts.message().await? {
            parts.push(text.content);
        }
        Ok(Response::new(text(&parts.join(" "))))
    }

    type ShoutStream = BoxStream<Text>;

    async fn shout(
        &self,
        request: Request<Streaming<Text>>,
    ) -> Result<Response<BoxStream<Text>>, Status> {
        let answers = request.into_inner().map(|heard| Ok(text(&heard?.content.to_uppercase())));
        Ok(Response::new(Box::pin(answers)))
    }
}
