//! What API Gateway and Lambda do to a request and its reply, so that `serve` is no kinder.

use std::time::{Duration, Instant};

use axum::{
    Json, Router,
    body::{self, HttpBody},
    extract::{Request, State},
    http::{HeaderMap, StatusCode, header},
    middleware::{self, Next},
    response::{IntoResponse, Response},
};
use lambda_http::RequestExt;
use percent_encoding::percent_decode_str;
use serde_json::json;
use staffroom_functions::lambda::behind_gateway;

/// That of the HTTP functions in `infra/template.yaml`.
pub const TIMEOUT: Duration = Duration::from_secs(29);
/// Of the JSON document in which a function hands its reply to Lambda.
const LARGEST_REPLY: usize = 6 << 20;
/// That document's own members.
const ENVELOPE: usize = 120;
/// JSON writes a control character as `\u0001`.
const MOST_PER_BYTE: usize = 6;

/// With no `timeout`, the outcome of a request does not depend on the speed of the machine.
pub fn in_front_of(functions: Router, timeout: Option<Duration>) -> Router {
    behind_gateway(functions).layer(middleware::from_fn_with_state(timeout, invoke))
}

async fn invoke(State(timeout): State<Option<Duration>>, request: Request, next: Next) -> Response {
    // An HTTP API decodes the path, and then drops whatever follows a question mark in it.
    let decoded = percent_decode_str(request.uri().path()).decode_utf8_lossy();
    let path = decoded.split('?').next().unwrap_or_default().to_owned();
    let (started, function) = (Instant::now(), next.run(request.with_raw_http_path(path)));
    let Some(timeout) = timeout else { return deliver(function.await).await };
    match tokio::time::timeout(timeout, function).await {
        // Work that never waits cannot be interrupted.
        Ok(response) if started.elapsed() < timeout => deliver(response).await,
        _ => failure(&format!("a request took more than {} seconds", timeout.as_secs())),
    }
}

async fn deliver(response: Response) -> Response {
    let room = LARGEST_REPLY.saturating_sub(ENVELOPE + bytes_of_headers(response.headers()));
    let most = response.body().size_hint().upper();
    if most.is_some_and(|most| most <= (room / MOST_PER_BYTE) as u64) {
        return response;
    }
    let (head, body) = response.into_parts();
    match body::to_bytes(body, room).await {
        Ok(body) if bytes_in_envelope(&head.headers, &body) <= room => {
            Response::from_parts(head, body.into())
        }
        _ => failure("a reply was larger than the 6 MB that Lambda can return"),
    }
}

fn bytes_of_headers(headers: &HeaderMap) -> usize {
    headers.iter().map(|(name, value)| name.as_str().len() + value.len() + r#""":"","#.len()).sum()
}

/// Text goes as a JSON string, and anything else in base64.
fn bytes_in_envelope(headers: &HeaderMap, body: &[u8]) -> usize {
    let kind = headers.get(header::CONTENT_TYPE).and_then(|kind| kind.to_str().ok());
    if !kind.is_none_or(|kind| ["text", "json", "xml"].iter().any(|word| kind.contains(word))) {
        return body.len().div_ceil(3) * 4;
    }
    let escaped = |byte: &u8| match byte {
        b'"' | b'\\' | b'\n' | b'\r' | b'\t' => 2,
        ..b' ' => MOST_PER_BYTE,
        _ => 1,
    };
    body.iter().map(escaped).sum()
}

/// The gateway tells the client nothing of the cause.
fn failure(cause: &str) -> Response {
    tracing::error!("{cause}, so it failed as it would on AWS");
    let body = Json(json!({"message": "Internal Server Error"}));
    (StatusCode::INTERNAL_SERVER_ERROR, body).into_response()
}
