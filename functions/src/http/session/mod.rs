//! Signing in and out, and one's own account. It also serves what belongs to no other function.

mod account;
mod applications;
mod pages;
mod sign_in;

use std::collections::BTreeSet;

use axum::{Extension, extract::State, http::StatusCode};
use serde::Serialize;
use staffroom_rules::{Instant, policy::StaffView, value::Feature};
use staffroom_services::{Services, sign_in::requests::Credentials};
use staffroom_web::{
    ApiCaller, Bearer, JsonBody, Reply, RequestDevice, Routes, SetupCaller, assets, json,
    no_content, unsent,
};
use utoipa::{OpenApi, ToSchema};

#[derive(OpenApi)]
#[openapi(paths(
    sign_in,
    sign_out,
    read_me,
    applications::list,
    sign_in::request_reset,
    account::api::change_password,
    account::api::start_second_factor,
    account::api::confirm_second_factor,
    account::api::remove_second_factor,
    account::api::replace_recovery_codes,
    account::api::unlink_provider,
    account::api::list_sessions,
    account::api::end_session,
    account::api::end_other_sessions
))]
pub(super) struct Api;

pub fn routes() -> Routes {
    Routes::default()
        .post("/api/v1/sessions", sign_in)
        .delete("/api/v1/sessions/current", sign_out)
        .get("/api/v1/me", read_me)
        .get("/api/v1/openapi.json", read_api_document)
        .get(unsent::PATH, unsent::offer)
        .get("/assets/{name}", assets::serve)
        .merge(applications::routes())
        .merge(pages::routes())
        .merge(sign_in::routes())
        .merge(account::routes())
}

#[derive(Serialize, ToSchema)]
struct NewSession<'a> {
    /// Send it as `Authorization: Bearer TOKEN`.
    token: &'a str,
    #[schema(value_type = String, format = DateTime)]
    expires_at: Instant,
}

/// Sign in
///
/// Someone with a second factor gets 401 `code_required` until `code` is given too. After five
/// failures in a row the reply is 429, with `Retry-After`.
#[utoipa::path(post, path = "/api/v1/sessions", request_body = Credentials, security(()),
    responses((status = 201, description = "A session of 12 hours", body = NewSession)))]
async fn sign_in(
    State(services): State<Services>,
    RequestDevice(device): RequestDevice,
    JsonBody(body): JsonBody,
) -> Reply {
    let session = services.sign_in(&body.into(), &device).await?;
    json(
        StatusCode::CREATED,
        NewSession { token: session.token.expose(), expires_at: session.expires_at },
    )
}

/// Sign out
#[utoipa::path(delete, path = "/api/v1/sessions/current", responses((status = 204, description = "The session has ended")))]
async fn sign_out(ctx: SetupCaller, Bearer(token): Bearer) -> Reply {
    ctx.services.sign_out(&token).await?;
    no_content()
}

#[derive(Serialize, ToSchema)]
struct Me {
    #[serde(flatten)]
    profile: StaffView,
    features: BTreeSet<Feature>,
}

/// Read one's own profile and features
///
/// Checked against the stored profile on every request, so it also tells whether a session still holds.
#[utoipa::path(get, path = "/api/v1/me", responses((status = 200, description = "The caller", body = Me)))]
async fn read_me(ApiCaller { caller, .. }: ApiCaller) -> Reply {
    json(StatusCode::OK, Me { profile: caller.own_view()?, features: caller.features().clone() })
}

/// Makes the OpenAPI document. It is handed in, since it describes the other functions too.
#[derive(Clone, Copy)]
pub struct ApiDocument(pub(super) fn() -> utoipa::openapi::OpenApi);

async fn read_api_document(Extension(ApiDocument(document)): Extension<ApiDocument>) -> Reply {
    json(StatusCode::OK, document())
}
