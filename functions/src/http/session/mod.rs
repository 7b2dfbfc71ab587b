//! Signing in and out, and one's own account. It also serves what belongs to no other function.

mod account;
mod applications;
mod pages;
mod sign_in;

use std::collections::BTreeSet;

use account::api;
use axum::{Extension, http::StatusCode};
use serde::Serialize;
use staffroom_rules::{Instant, policy::StaffView, value::Feature};
use staffroom_services::sign_in::requests::Credentials;
use staffroom_web::{
    ApiCaller, Bearer, Body, Reply, Routes, SetupCaller, Visitor, assets, json, no_content, ok,
    unsent,
};
use utoipa::ToSchema;

api_routes! {
    self::{sign_in, sign_out, read_me},
    applications::{list},
    sign_in::{request_reset},
    api::{
        change_me, change_password, start_second_factor, confirm_second_factor, remove_second_factor,
        replace_recovery_codes, unlink_provider, list_sessions, end_session, end_other_sessions,
    },
}

pub fn routes() -> Routes {
    api_routes()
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
/// Someone with a second factor gets 401 `code_required` until `code` is given too, or
/// `passkey_needed` if only a passkey will do. After five
/// failures in a row the reply is 429, with `Retry-After`.
#[utoipa::path(post, path = "/api/v1/sessions", request_body = Credentials, security(()),
    responses((status = 201, description = "A session of 12 hours", body = NewSession)))]
async fn sign_in(ctx: Visitor, body: Body<Credentials>) -> Reply {
    let session = ctx.services.sign_in(&body, &ctx.device).await?;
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
struct Me<'a> {
    #[serde(flatten)]
    profile: StaffView,
    features: &'a BTreeSet<Feature>,
}

/// Read one's own profile and features
///
/// Checked against the stored profile on every request, so it also tells whether a session still holds.
#[utoipa::path(get, path = "/api/v1/me", responses((status = 200, description = "The caller", body = Me)))]
async fn read_me(ApiCaller { caller, .. }: ApiCaller) -> Reply {
    ok(Me { profile: caller.own_view()?, features: caller.features() })
}

/// Makes the OpenAPI document. It is handed in, since it describes the other functions too.
#[derive(Clone, Copy)]
pub struct ApiDocument(pub(super) fn() -> utoipa::openapi::OpenApi);

async fn read_api_document(Extension(ApiDocument(document)): Extension<ApiDocument>) -> Reply {
    ok(document())
}
