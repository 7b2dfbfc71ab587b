//! The pages by which a browser signs in, and asks for a new password.

use askama::Template;
use axum::{
    extract::State,
    http::{HeaderMap, StatusCode},
    response::IntoResponse,
};
use staffroom_rules::Refusal;
use staffroom_services::{
    Error, Services,
    sign_in::{SignIn, requests::Address},
    token::Token,
};
use staffroom_web::{
    Body, Form, Frame, Posted, Query, Reply, Routes, Visitor, cookies, see_other, unsent,
};

use crate::views::sign_in::{
    code_page, go_on, next_in, remember_next, request_in, run_out, sign_in_page,
};

pub fn routes() -> Routes {
    Routes::default()
        .form("/sign-in", show_sign_in, sign_in)
        .form("/sign-in/code", show_challenge, answer_challenge)
        .form(
            "/forgotten-password",
            async |frame, Query(query): Query| reset_page(frame, &query.only(&["next"]), false),
            ask_for_reset,
        )
}

async fn show_sign_in(
    State(services): State<Services>,
    frame: Frame,
    Query(query): Query,
) -> Reply {
    let mut form = query.only(&["next", unsent::LOST]);
    form.add("email", request_in(&form).value("login_hint"));
    Ok(remember_next(&services, &form, sign_in_page(&services, frame, &form).await?))
}

async fn sign_in(ctx: Visitor, frame: Frame, Posted(mut form): Posted) -> Reply {
    // A code has a form of its own, whose reply only this browser is given again.
    let sent = form.only(&["email", "password"]).sent();
    match ctx.services.sign_in_browser(&sent, &ctx.device).await {
        Ok(sign_in) => return go_on(&ctx.services, frame, &form, &sign_in),
        Err(error) => form.refused(error)?,
    }
    sign_in_page(&ctx.services, frame, &form).await
}

/// After a reload, or Back.
async fn show_challenge(
    ctx: Visitor,
    (frame, headers): (Frame, HeaderMap),
    Query(query): Query,
) -> Reply {
    let (services, mut form) = (&ctx.services, query.only(&["next"]));
    let challenge = cookies::CHALLENGE.read(&services.settings, &headers).unwrap_or_default();
    if services.second_step(&Token::presented(&challenge)).await.is_err() {
        return Ok(see_other(next_in(&form).unwrap_or("/")));
    }
    form.add("challenge", challenge);
    code_page(services, frame, form).await
}

async fn answer_challenge(ctx: Visitor, frame: Frame, Posted(mut form): Posted) -> Reply {
    let challenge = Token::presented(form.value("challenge"));
    match ctx.services.answer_challenge(&challenge, &form.sent(), &ctx.device).await {
        Ok(session) => go_on(&ctx.services, frame, &form, &SignIn::Done(session)),
        Err(Error::Refused(Refusal::NotSignedIn)) => run_out(&ctx.services, frame, &form).await,
        Err(error) => {
            form.refused(error)?;
            code_page(&ctx.services, frame, form).await
        }
    }
}

#[derive(Template)]
#[template(path = "session/forgotten_password.html")]
struct ResetPage<'a> {
    frame: Frame,
    form: &'a Form,
    is_asked: bool,
}

impl ResetPage<'_> {
    fn sign_in(&self) -> String {
        self.form.only(&["next"]).link("/sign-in")
    }
}

fn reset_page(frame: Frame, form: &Form, is_asked: bool) -> Reply {
    form.reply(ResetPage { frame: frame.with(form), form, is_asked })
}

async fn ask_for_reset(ctx: Visitor, frame: Frame, Posted(mut form): Posted) -> Reply {
    if let Err(error) = ctx.services.request_reset(&form.sent(), &ctx.device).await {
        form.refused(error)?;
    }
    reset_page(frame, &form, form.errors().is_empty())
}

/// Ask for a password-reset link
///
/// It is mailed only to the verified address of someone active who uses a password. An invitee gets a
/// new invitation instead, and someone who can be sent neither is told whom to ask. At most three
/// such mails go in an hour. The reply says nothing of this. After many requests from one network
/// address it is 429, with `Retry-After`.
#[utoipa::path(post, path = "/api/v1/password-resets", request_body = Address, security(()),
    responses((status = 202, description = "Whatever the address")))]
pub async fn request_reset(ctx: Visitor, body: Body<Address>) -> Reply {
    ctx.services.request_reset(&body, &ctx.device).await?;
    Ok(StatusCode::ACCEPTED.into_response())
}
