//! The API for registering applications.

use axum::http::StatusCode;
use serde::Serialize;
use staffroom_rules::{
    input::{ApplicationChanges, SecretReplacement},
    oidc::{Application, Registration},
};
use staffroom_services::{
    oidc::ApplicationView,
    paging::{Page, Paging},
};
use staffroom_web::{ApiCaller, JsonBody, Query, Reply, Segment, json, no_content};
use utoipa::ToSchema;

use crate::views::pager::paging_alone;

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
#[utoipa::path(get, path = "/api/v1/apps", operation_id = "list_apps", params(Paging),
    responses((status = 200, description = "A page of applications, by name", body = Page<ApplicationView>)))]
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
    let new = services.add_application(&caller, &body.into()).await?;
    let client_secret = new.secret.expose().to_owned();
    json(StatusCode::CREATED, NewApplication { application: new.application, client_secret })
}

/// Read an application
#[utoipa::path(get, path = "/api/v1/apps/{client_id}", operation_id = "get_app",
    responses((status = 200, description = "The application", body = ApplicationView)))]
pub async fn read(ApiCaller { services, caller }: ApiCaller, Segment(client_id): Segment) -> Reply {
    json(StatusCode::OK, services.application(&caller, &client_id).await?)
}

/// Change an application
///
/// Give any of its members. Those who lose the right to use it lose their tokens, and are logged out.
#[utoipa::path(patch, path = "/api/v1/apps/{client_id}", operation_id = "edit_app", request_body = ApplicationChanges,
    responses((status = 200, description = "The application", body = ApplicationView)))]
pub async fn edit(
    ApiCaller { services, caller }: ApiCaller,
    Segment(client_id): Segment,
    JsonBody(body): JsonBody,
) -> Reply {
    json(StatusCode::OK, services.edit_application(&caller, &client_id, &body.into()).await?)
}

/// Replace an application's secret
#[utoipa::path(post, path = "/api/v1/apps/{client_id}/secret", operation_id = "replace_app_secret",
    request_body = Option<SecretReplacement>,
    responses((status = 200, description = "The application, with its new secret", body = NewApplication)))]
pub async fn replace_secret(
    ApiCaller { services, caller }: ApiCaller,
    Segment(client_id): Segment,
    JsonBody(body): JsonBody,
) -> Reply {
    let new = services.replace_secret(&caller, &client_id, &body.into()).await?;
    let client_secret = new.secret.expose().to_owned();
    json(StatusCode::OK, NewApplication { application: new.application, client_secret })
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
