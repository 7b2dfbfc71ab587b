//! The API for registering applications.

use axum::http::StatusCode;
use serde::Serialize;
use staffroom_rules::oidc::{Application, Registration};
use staffroom_services::paging::Page;
use staffroom_web::{ApiCaller, JsonBody, Query, Reply, Segment, json, no_content};
use utoipa::ToSchema;

use crate::views::{pager::paging_alone, queries::Paged};

#[derive(Serialize, ToSchema)]
struct NewApplication {
    #[serde(flatten)]
    application: Application,
    /// Given only this once.
    client_secret: String,
}

/// List the applications
///
/// For owners only.
#[utoipa::path(get, path = "/api/v1/apps", operation_id = "list_apps", params(Paged),
    responses((status = 200, description = "A page of applications, by name", body = Page<Application>)))]
pub async fn list(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    let applications = services.applications(&caller).await?;
    json(StatusCode::OK, paging_alone(&query)?.slice(applications).await?)
}

/// Register an application
///
/// For owners only. It can then sign people in by OpenID Connect.
#[utoipa::path(post, path = "/api/v1/apps", operation_id = "add_app", request_body = Registration,
    responses((status = 201, description = "The application, with its secret", body = NewApplication)))]
pub async fn add(ApiCaller { services, caller }: ApiCaller, JsonBody(body): JsonBody) -> Reply {
    let new = services.add_application(&caller, &body).await?;
    let client_secret = new.secret.expose().to_owned();
    json(StatusCode::CREATED, NewApplication { application: new.application, client_secret })
}

/// Delete an application
///
/// For owners only. Its secret and its tokens stop working at once.
#[utoipa::path(delete, path = "/api/v1/apps/{client_id}", operation_id = "delete_app",
    responses((status = 204, description = "The application is gone")))]
pub async fn delete(
    ApiCaller { services, caller }: ApiCaller,
    Segment(client_id): Segment,
) -> Reply {
    services.delete_application(&caller, &client_id).await?;
    no_content()
}
