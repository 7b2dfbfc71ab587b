//! The pages and routes that emailed links lead to. Only a POST uses a link up.

mod pages;

use axum::{http::StatusCode, response::IntoResponse};
use staffroom_rules::{lifecycle::LinkKind, request::Sent};
use staffroom_services::{sign_in::requests::LinkPassword, token::Token};
use staffroom_web::{Body, Reply, Routes, Segment, Visitor, no_content};

api_routes!(confirm, renew, verify, reset);

pub fn routes() -> Routes {
    api_routes().merge(pages::routes())
}

/// Accept an invitation
///
/// Sets the password, verifies the address and activates. A refused password does not use the link up.
#[utoipa::path(post, path = "/api/v1/confirm/{token}", request_body = LinkPassword, security(()),
    responses((status = 204, description = "The password is set")))]
async fn confirm(ctx: Visitor, token: Segment, body: Body<LinkPassword>) -> Reply {
    use_link(LinkKind::Invitation, ctx, &token, &body).await
}

/// Verify an email address
///
/// Takes the person's password, or sets one if they have none.
#[utoipa::path(post, path = "/api/v1/verify/{token}", request_body = LinkPassword, security(()),
    responses((status = 204, description = "The address is verified")))]
async fn verify(ctx: Visitor, token: Segment, body: Body<LinkPassword>) -> Reply {
    use_link(LinkKind::Verification, ctx, &token, &body).await
}

/// Reset a forgotten password
///
/// Ends every session and clears the wait after failed sign-ins. A second factor is still needed.
#[utoipa::path(post, path = "/api/v1/reset/{token}", request_body = LinkPassword, security(()),
    responses((status = 204, description = "The password is set")))]
async fn reset(ctx: Visitor, token: Segment, body: Body<LinkPassword>) -> Reply {
    use_link(LinkKind::Reset, ctx, &token, &body).await
}

async fn use_link(kind: LinkKind, ctx: Visitor, token: &str, body: &Sent<LinkPassword>) -> Reply {
    ctx.services.use_link(kind, &Token::presented(token), body, &ctx.device).await?;
    no_content()
}

/// Ask for a new invitation
///
/// Takes the token of an invitation that merely ran out, within 30 days of the office's. Any other is
/// 410. The new link goes to the same address, at most three times an hour.
#[utoipa::path(post, path = "/api/v1/confirm/{token}/renew", operation_id = "renew_invitation", security(()),
    responses((status = 202, description = "A new invitation is on its way")))]
async fn renew(ctx: Visitor, token: Segment, body: Body<()>) -> Reply {
    body.accept(Some)?;
    ctx.services.renew_invitation(&Token::presented(&token)).await?;
    Ok(StatusCode::ACCEPTED.into_response())
}
