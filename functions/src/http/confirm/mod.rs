//! The pages and routes that emailed links lead to. Only a POST uses a link up.

mod pages;

use axum::{extract::State, http::StatusCode, response::IntoResponse};
use staffroom_rules::{lifecycle::LinkKind, request::Sent};
use staffroom_services::{Services, sign_in::requests::LinkPassword, token::Token};
use staffroom_web::{JsonBody, Reply, RequestDevice, Routes, Segment, no_content};
use utoipa::OpenApi;

#[derive(OpenApi)]
#[openapi(paths(confirm, renew, verify, reset))]
pub(super) struct Api;

pub fn routes() -> Routes {
    Routes::default()
        .post("/api/v1/confirm/{token}", confirm)
        .post("/api/v1/verify/{token}", verify)
        .post("/api/v1/reset/{token}", reset)
        .post("/api/v1/confirm/{token}/renew", renew)
        .merge(pages::routes())
}

/// Accept an invitation
///
/// Sets the password, verifies the address and activates. A refused password does not use the link up.
#[utoipa::path(post, path = "/api/v1/confirm/{token}", request_body = LinkPassword, security(()),
    responses((status = 204, description = "The password is set")))]
async fn confirm(
    State(services): State<Services>,
    Segment(token): Segment,
    RequestDevice(device): RequestDevice,
    JsonBody(body): JsonBody,
) -> Reply {
    services
        .use_link(LinkKind::Invitation, &Token::presented(&token), &body.into(), &device)
        .await?;
    no_content()
}

/// Verify an email address
///
/// Takes the person's password, or sets one if they have none.
#[utoipa::path(post, path = "/api/v1/verify/{token}", request_body = LinkPassword, security(()),
    responses((status = 204, description = "The address is verified")))]
async fn verify(
    State(services): State<Services>,
    Segment(token): Segment,
    RequestDevice(device): RequestDevice,
    JsonBody(body): JsonBody,
) -> Reply {
    services
        .use_link(LinkKind::Verification, &Token::presented(&token), &body.into(), &device)
        .await?;
    no_content()
}

/// Reset a forgotten password
///
/// Ends every session and clears the wait after failed sign-ins. A second factor is still needed.
#[utoipa::path(post, path = "/api/v1/reset/{token}", request_body = LinkPassword, security(()),
    responses((status = 204, description = "The password is set")))]
async fn reset(
    State(services): State<Services>,
    Segment(token): Segment,
    RequestDevice(device): RequestDevice,
    JsonBody(body): JsonBody,
) -> Reply {
    services.use_link(LinkKind::Reset, &Token::presented(&token), &body.into(), &device).await?;
    no_content()
}

/// Ask for a new invitation
///
/// Takes the token of an invitation that merely ran out, within 30 days of the office's. Any other is
/// 410. The new link goes to the same address, at most three times an hour.
#[utoipa::path(post, path = "/api/v1/confirm/{token}/renew", operation_id = "renew_invitation", security(()),
    responses((status = 202, description = "A new invitation is on its way")))]
async fn renew(
    State(services): State<Services>,
    Segment(token): Segment,
    JsonBody(body): JsonBody,
) -> Reply {
    Sent::<()>::from(body).accept(Some)?;
    services.renew_invitation(&Token::presented(&token)).await?;
    Ok(StatusCode::ACCEPTED.into_response())
}
