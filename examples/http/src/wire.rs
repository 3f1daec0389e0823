//! A message in a request or a response, in the format that the request's content type names.

use axum::body::Bytes;
use axum::extract::{FromRequest, Request};
use axum::http::{StatusCode, header::CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use rs_hpp::{Message, OwningMessage, binary, json};

const JSON: &str = "application/json";
const BINARY: &str = "application/x-protobuf";

#[derive(Clone, Copy)]
pub enum Format {
    Json,
    Binary,
}

pub struct Wire<M>(pub Format, pub M);

impl<M: OwningMessage, S: Send + Sync> FromRequest<S> for Wire<M> {
    type Rejection = (StatusCode, String);

    async fn from_request(request: Request, state: &S) -> Result<Self, Self::Rejection> {
        let header = request.headers().get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
        let media_type = header.and_then(|header| header.split(';').next()).unwrap_or_default();
        let format = match media_type.trim().to_ascii_lowercase().as_str() {
            JSON => Format::Json,
            BINARY => Format::Binary,
            _ => {
                return Err((
                    StatusCode::UNSUPPORTED_MEDIA_TYPE,
                    format!("send {JSON} or {BINARY}"),
                ));
            }
        };
        let body = Bytes::from_request(request, state).await;
        let body = body.map_err(|refusal| (refusal.status(), refusal.body_text()))?;
        let message = match format {
            Format::Json => json::from_slice(&body),
            Format::Binary => binary::from_slice(&body),
        };
        Ok(Self(format, message.map_err(|error| (StatusCode::BAD_REQUEST, error.to_string()))?))
    }
}

impl<M: Message> IntoResponse for Wire<M> {
    fn into_response(self) -> Response {
        let (media_type, body) = match self.0 {
            Format::Json => (JSON, json::to_vec(&self.1)),
            Format::Binary => (BINARY, binary::to_vec(&self.1)),
        };
        match body {
            Ok(body) => ([(CONTENT_TYPE, media_type)], body).into_response(),
            Err(error) => (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()).into_response(),
        }
    }
}
