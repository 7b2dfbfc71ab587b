//! The API for registering applications.

use axum::http::StatusCode;
use serde::Serialize;
use staffroom_rules::{
    input::{ApplicationChanges, SecretReplacement},
    oidc::{Application, Registration},
    request::Tagged,
};
use staffroom_services::{
    oidc::ApplicationView,
    paging::{Page, Paging},
};
use staffroom_web::{
    ApiCaller, Body, IfMatch, JsonBody, Query, Reply, Segment, json, no_content, ok, tagged,
};
use utoipa::ToSchema;

use crate::views::pager::paged;

#[derive(Serialize, ToSchema)]
struct NewApplication {
    #[serde(flatten)]
    application: Application,
    /// Given only this once. A public application has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    client_secret: Option<String>,
}

/// List the applications
///
/// For owners only.
#[utoipa::path(get, path = "/api/v1/apps", operation_id = "list_apps", params(Paging),
    responses((status = 200, description = "A page of applications, by name", body = Page<ApplicationView>)))]
pub async fn list(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    paged(&query, services.applications(&caller).await?).await
}

/// Register an application
///
/// For owners only. It can then sign people in by OpenID Connect.
#[utoipa::path(post, path = "/api/v1/apps", operation_id = "add_app", request_body = Registration,
    responses((status = 201, description = "The application, with its secret", body = NewApplication)))]
pub async fn add(ApiCaller { services, caller }: ApiCaller, JsonBody(body): JsonBody) -> Reply {
    let new = services.add_application(&caller, &body.into()).await?;
    let client_secret = new.secret.map(|it| it.expose().to_owned());
    json(StatusCode::CREATED, NewApplication { application: new.application, client_secret })
}

/// Read an application
#[utoipa::path(get, path = "/api/v1/apps/{client_id}", operation_id = "get_app",
    responses((status = 200, description = "The application", body = ApplicationView)))]
pub async fn read(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    let view = services.application(&caller, &id).await?;
    tagged(view.application.etag(), view)
}

/// Change an application
///
/// Give any of its members. Those who lose the right to use it lose their tokens, and are logged out.
#[utoipa::path(patch, path = "/api/v1/apps/{client_id}", params(IfMatch), operation_id = "edit_app", request_body = ApplicationChanges,
    responses((status = 200, description = "The application", body = ApplicationView)))]
pub async fn edit(ctx: ApiCaller, id: Segment, body: Body<ApplicationChanges>) -> Reply {
    let view = ctx.services.edit_application(&ctx.caller, &id, &body).await?;
    tagged(view.application.etag(), view)
}

/// Replace an application's secret
#[utoipa::path(post, path = "/api/v1/apps/{client_id}/secret", operation_id = "replace_app_secret",
    request_body = Option<SecretReplacement>,
    responses((status = 200, description = "The application, with its new secret", body = NewApplication)))]
pub async fn replace_secret(ctx: ApiCaller, id: Segment, body: Body<SecretReplacement>) -> Reply {
    let new = ctx.services.replace_secret(&ctx.caller, &id, &body).await?;
    let client_secret = new.secret.map(|it| it.expose().to_owned());
    ok(NewApplication { application: new.application, client_secret })
}

/// Delete an application
///
/// For owners only. Its secret and its tokens stop working at once.
#[utoipa::path(delete, path = "/api/v1/apps/{client_id}", operation_id = "delete_app",
    responses((status = 204, description = "The application is gone")))]
pub async fn delete(ctx: ApiCaller, id: Segment) -> Reply {
    ctx.services.delete_application(&ctx.caller, &id).await?;
    no_content()
}
