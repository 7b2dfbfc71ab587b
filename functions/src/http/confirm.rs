//! The pages and routes that emailed links lead to. Only a POST uses a link up.

use askama::Template;
use axum::extract::State;
use staffroom_rules::lifecycle::LinkKind;
use staffroom_services::{
    Services,
    sign_in::{Device, LinkHolder},
    token::Token,
};
use staffroom_web::{
    Form, Frame, JsonBody, Posted, Reply, RequestDevice, Routes, Segment, cookies, no_content,
    see_other,
};
use utoipa::{OpenApi, ToSchema};

#[derive(OpenApi)]
#[openapi(paths(confirm, verify, reset))]
pub(super) struct Api;

pub fn routes() -> Routes {
    Routes::default()
        .post("/api/v1/confirm/{token}", confirm)
        .post("/api/v1/verify/{token}", verify)
        .post("/api/v1/reset/{token}", reset)
        .merge(pages("/reset/{token}", LinkKind::Reset))
        .merge(pages("/confirm/{token}", LinkKind::Invitation))
        .merge(pages("/verify/{token}", LinkKind::Verification))
}

#[derive(ToSchema)]
#[expect(dead_code, reason = "describes the body for OpenAPI")]
struct Password {
    password: String,
}

/// Accept an invitation
///
/// Sets the password, verifies the address and activates. A refused password does not use the link up.
#[utoipa::path(post, path = "/api/v1/confirm/{token}", request_body = Password, security(()),
    responses((status = 204, description = "The password is set")))]
async fn confirm(
    State(services): State<Services>,
    Segment(token): Segment,
    JsonBody(body): JsonBody,
) -> Reply {
    services.use_link(LinkKind::Invitation, &Token::presented(&token), body).await?;
    no_content()
}

/// Verify an email address
///
/// Takes the person's password, or sets one if they have none.
#[utoipa::path(post, path = "/api/v1/verify/{token}", request_body = Password, security(()),
    responses((status = 204, description = "The address is verified")))]
async fn verify(
    State(services): State<Services>,
    Segment(token): Segment,
    JsonBody(body): JsonBody,
) -> Reply {
    services.use_link(LinkKind::Verification, &Token::presented(&token), body).await?;
    no_content()
}

/// Reset a forgotten password
///
/// Ends every session and clears the wait after failed sign-ins. A second factor is still needed.
#[utoipa::path(post, path = "/api/v1/reset/{token}", request_body = Password, security(()),
    responses((status = 204, description = "The password is set")))]
async fn reset(
    State(services): State<Services>,
    Segment(token): Segment,
    JsonBody(body): JsonBody,
) -> Reply {
    services.use_link(LinkKind::Reset, &Token::presented(&token), body).await?;
    no_content()
}

#[derive(Template)]
#[template(path = "session/link.html")]
struct Page<'a> {
    frame: Frame,
    form: &'a Form,
    holder: LinkHolder,
    is_reset: bool,
}

fn pages(path: &'static str, kind: LinkKind) -> Routes {
    Routes::default().form(
        path,
        move |State(services), frame, Segment(token)| {
            page(services, frame, kind, Token::presented(&token), Form::default())
        },
        move |State(services), frame, Segment(token), RequestDevice(device), Posted(form)| {
            submit(services, frame, kind, Token::presented(&token), device, form)
        },
    )
}

async fn page(services: Services, frame: Frame, kind: LinkKind, token: Token, form: Form) -> Reply {
    let holder = services.link_holder(kind, &token).await?;
    form.reply(Page {
        frame: frame.with(&form),
        form: &form,
        holder,
        is_reset: kind == LinkKind::Reset,
    })
}

async fn submit(
    services: Services,
    frame: Frame,
    kind: LinkKind,
    token: Token,
    device: Device,
    mut form: Form,
) -> Reply {
    let used = match services.use_link(kind, &token, form.object(&["password"])).await {
        Ok(used) => used,
        Err(error) => {
            form.refused(error)?;
            return page(services, frame, kind, token, form).await;
        }
    };
    let (mut response, settings) =
        (see_other(if kind == LinkKind::Reset { "/sign-in" } else { "/" }), &services.settings);
    let notice = match kind {
        LinkKind::Invitation => {
            // The password is set whatever happens here, and without a session they are asked for it.
            match services.sign_in_browser_by_link(used, &device).await {
                Ok(session) => cookies::sign_in(settings, &mut response, &session),
                Err(error) => {
                    tracing::warn!(%error, "someone who set a password was not signed in")
                }
            }
            "Your password is set, and your account is ready."
        }
        LinkKind::Reset => {
            match services.remember_browser_of(&used, &device).await {
                Ok(browser) => cookies::BROWSER.set(settings, &mut response, browser.expose()),
                Err(error) => {
                    tracing::warn!(%error, "a browser that reset a password was not remembered")
                }
            }
            "Your password is changed. Sign in with the new one."
        }
        LinkKind::Verification => "Your email address is verified.",
    };
    cookies::NOTICE.set(settings, &mut response, notice);
    Ok(response)
}
