//! SCIM 2.0, for directories such as Entra ID and Okta. It describes itself, so OpenAPI does not.

mod discovery;
mod groups;
mod users;

use axum::{
    Json,
    extract::{FromRequest, FromRequestParts, Request},
    http::{HeaderValue, StatusCode, header, request::Parts},
    response::IntoResponse,
};
use serde_json::Value;
use staffroom_rules::request::Object;
use staffroom_scim::{Query, Selection, list};
use staffroom_services::scim::Matches;
use staffroom_web::{
    ApiCaller, Failure, JsonBody, Reply, Routes, SCIM_JSON, parse_json, read_body,
};
use utoipa::OpenApi;

#[derive(OpenApi)]
pub(super) struct Api;

pub fn routes() -> Routes {
    Routes::default()
        .post("/scim/v2/.search", search)
        .merge(discovery::routes())
        .merge(users::routes())
        .merge(groups::routes())
}

async fn search(ApiCaller { services, caller }: ApiCaller, JsonBody(body): JsonBody) -> Reply {
    let query = Query::read(body)?;
    page(&query, services.find_resources(&caller, &query).await?)
}

/// The query string. A repeated parameter is a list.
struct Parameters(Object);

impl Parameters {
    fn selection(&self) -> Selection {
        Selection::read(&self.0)
    }
}

impl<S: Sync> FromRequestParts<S> for Parameters {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Failure> {
        let query = staffroom_web::Query::from_request_parts(parts, state).await?.0;
        let mut parameters = Object::new();
        for (name, value) in query.pairs() {
            match parameters.entry(name).or_insert(Value::Null) {
                first @ Value::Null => *first = value.as_str().into(),
                Value::Array(values) => values.push(value.as_str().into()),
                second => *second = [second.take(), value.as_str().into()].into(),
            }
        }
        Ok(Self(parameters))
    }
}

/// A group may be sent with all its members.
struct LargeBody(Object);

impl<S: Sync> FromRequest<S> for LargeBody {
    type Rejection = Failure;

    async fn from_request(request: Request, _: &S) -> Result<Self, Failure> {
        Ok(Self(parse_json(&read_body(request, (1024 * 1024, "1 MB")).await?)?))
    }
}

fn resource(document: Value) -> Reply {
    Ok(([(header::CONTENT_TYPE, SCIM_JSON)], Json(document)).into_response())
}

fn created(location: String, document: Value) -> Reply {
    let mut response = resource(document)?;
    *response.status_mut() = StatusCode::CREATED;
    response.headers_mut().extend(HeaderValue::try_from(location).map(|to| (header::LOCATION, to)));
    Ok(response)
}

fn page(query: &Query, Matches { total, page }: Matches) -> Reply {
    resource(list(total, query.skip, page))
}
