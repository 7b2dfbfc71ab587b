//! What a request carries: a JSON body, a form, a query string, a part of its path.

use std::ops::Deref;

use axum::{
    body::{self, Bytes},
    extract::{FromRequest, FromRequestParts, Path, Request},
    http::{HeaderMap, header, request::Parts},
};
use serde_json::Value;
use staffroom_rules::{
    Refusal,
    request::{Object, Sent},
};
use utoipa::IntoParams;

use crate::{Failure, Form, PasswordAgain, once};

const LARGEST: (usize, &str) = (64 * 1024, "64 KB");
/// Edit sends a whole profile, in which one character can take 12 bytes.
const LARGEST_FORM: (usize, &str) = (512 * 1024, "512 KB");
/// A page that asks a further question repeats each one.
const MOST_ENTRIES: (usize, &str) = (5000, "5,000 entries");

/// The whole body, if it is within `limit`: so many bytes, and how to say that.
pub async fn read_body(request: Request, limit: (usize, &'static str)) -> Result<Bytes, Refusal> {
    body::to_bytes(request.into_body(), limit.0).await.map_err(|_| Refusal::TooLarge(limit.1))
}

/// A JSON object. A body that is left out is an empty one.
pub struct JsonBody(pub Object);

impl<S: Sync> FromRequest<S> for JsonBody {
    type Rejection = Failure;

    async fn from_request(request: Request, _: &S) -> Result<Self, Failure> {
        Ok(Self(parse_json(&read_body(request, LARGEST).await?)?))
    }
}

/// A JSON object read as a `T`. Its faults wait for the use case, which first checks the caller.
pub struct Body<T>(pub Sent<T>);

impl<S: Sync, T: staffroom_rules::request::Request> FromRequest<S> for Body<T> {
    type Rejection = Failure;

    async fn from_request(request: Request, state: &S) -> Result<Self, Failure> {
        let tags = IfMatch::tags_in(request.headers());
        Ok(Self(Sent::from(JsonBody::from_request(request, state).await?.0).if_match(tags)))
    }
}

impl<T> Deref for Body<T> {
    type Target = Sent<T>;

    fn deref(&self) -> &Sent<T> {
        &self.0
    }
}

/// The header by which a program makes a change depend on what it read.
#[derive(IntoParams)]
#[into_params(parameter_in = Header, names("If-Match"))]
pub struct IfMatch(
    /// The `ETag` that reading or changing it gave. If it has changed since, the status is 412.
    #[param(nullable = false)]
    pub Option<String>,
);

impl IfMatch {
    pub fn tags_in(headers: &HeaderMap) -> Option<Vec<String>> {
        let lines = headers.get_all(header::IF_MATCH).iter();
        let tags = lines.flat_map(|line| line.to_str().unwrap_or_default().split(','));
        let tags = Vec::from_iter(tags.map(|tag| tag.trim().trim_matches('"').to_owned()));
        (!tags.is_empty()).then_some(tags)
    }
}

pub fn parse_json(bytes: &[u8]) -> Result<Object, Refusal> {
    // Windows tools save JSON with a byte-order mark.
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes).trim_ascii();
    if bytes.is_empty() {
        return Ok(Object::new());
    }
    match serde_json::from_slice(bytes) {
        Ok(Value::Object(object)) => Ok(object),
        Ok(_) => Err(Refusal::Malformed("The body must be a JSON object.".to_owned())),
        Err(error) => Err(Refusal::Malformed(format!("The body is not JSON: {error}."))),
    }
}

pub struct Posted(pub Form);

impl<S: Sync> FromRequest<S> for Posted {
    type Rejection = Failure;

    async fn from_request(request: Request, _: &S) -> Result<Self, Failure> {
        // A form that was held up for proof arrives with it, and a page may show a form again.
        let is_for_proof = PasswordAgain::is_taken_at(request.uri().path());
        let is_kept =
            |name: &str| name != once::FIELD && (is_for_proof || !PasswordAgain::is_proof(name));
        let form = decode(&read_body(request, LARGEST_FORM).await?)?;
        Ok(Self(form.pairs().iter().filter(|(name, _)| is_kept(name)).cloned().collect()))
    }
}

pub struct Query(pub Form);

impl<S: Sync> FromRequestParts<S> for Query {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Failure> {
        Ok(Self(decode(parts.uri.query().unwrap_or_default().as_bytes())?))
    }
}

pub(crate) fn decode(encoded: &[u8]) -> Result<Form, Refusal> {
    // The parser below would put U+FFFD in place of what it cannot read, and garble a name unseen.
    if percent_encoding::percent_decode(encoded).decode_utf8().is_err() {
        return Err(Refusal::Malformed(t!(form_not_utf8).to_owned()));
    }
    let mut entries = form_urlencoded::parse(encoded);
    let form = entries.by_ref().take(MOST_ENTRIES.0).collect();
    entries.next().map_or(Ok(form), |_| Err(Refusal::TooLarge(MOST_ENTRIES.1)))
}

/// The one variable part of a route's path.
pub struct Segment(pub String);

impl Deref for Segment {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl<S: Send + Sync> FromRequestParts<S> for Segment {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Failure> {
        let Path(segment) =
            Path::from_request_parts(parts, state).await.map_err(|_| Refusal::NotFound("page"))?;
        Ok(Self(segment))
    }
}

/// The two variable parts of a route's path.
pub struct Segments(pub String, pub String);

impl<S: Send + Sync> FromRequestParts<S> for Segments {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Failure> {
        let Path((first, second)) =
            Path::from_request_parts(parts, state).await.map_err(|_| Refusal::NotFound("page"))?;
        Ok(Self(first, second))
    }
}
