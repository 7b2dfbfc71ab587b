use askama::Template;
use axum::{
    Json,
    http::{HeaderValue, StatusCode, header},
    response::{Html, IntoResponse, Redirect, Response},
};
use serde::Serialize;
use staffroom_rules::request::Tagged;
use staffroom_services::Error;

use crate::{Failure, once};

pub type Reply = Result<Response, Failure>;

pub fn html(page: impl Template) -> Reply {
    let page = page.render().map_err(|error| Error::while_trying("render a page", &error))?;
    Ok(Html(once::name_forms(page)).into_response())
}

pub fn json(status: StatusCode, body: impl Serialize) -> Reply {
    Ok((status, Json(body)).into_response())
}

pub fn ok(body: impl Serialize) -> Reply {
    json(StatusCode::OK, body)
}

/// With the tag that a later change can give as `If-Match`.
pub fn tagged(etag: String, body: impl Serialize) -> Reply {
    Ok(([(header::ETAG, format!("\"{etag}\""))], Json(body)).into_response())
}

pub fn with_tag(body: impl Serialize + Tagged) -> Reply {
    tagged(body.etag(), body)
}

pub fn no_content() -> Reply {
    Ok(StatusCode::NO_CONTENT.into_response())
}

/// Gives a failure another body, and keeps its status and its other headers.
pub(crate) fn replace_body(response: &mut Response, content_type: &'static str, body: String) {
    response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(content_type));
    response.headers_mut().remove(header::CONTENT_LENGTH);
    *response.body_mut() = body.into();
}

pub fn see_other(location: &str) -> Response {
    Redirect::to(location).into_response()
}
