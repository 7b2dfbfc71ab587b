//! My account: one's own details, password and sessions.

pub mod api;
mod password;
mod qr_code;
mod second_factor;
mod unlink;

use askama::Template;
use axum::response::{IntoResponse, Redirect};

use staffroom_services::sign_in::{OwnProvider, SessionView};
use staffroom_web::{
    Frame, PasswordAgain, Posted, Query, Reply, Routes, Segment, SessionCaller, html, see_other,
};

use crate::views::{details::Details, roles::features_in_words, sign_in::next_in};

const ACCOUNT: &str = "/account";

pub fn routes() -> Routes {
    Routes::default()
        .get(ACCOUNT, show)
        .form(PasswordAgain::PATH, async || see_other("/"), give_password_again)
        .post("/account/sessions/{id}/end", end_session)
        .post("/account/sessions/end-others", end_other_sessions)
        .merge(password::routes())
        .merge(second_factor::routes())
        .merge(unlink::routes())
}

#[derive(Template)]
#[template(path = "account/account.html")]
struct AccountPage {
    frame: Frame,
    name: String,
    details: Details,
    has_applications: bool,
    features: Vec<String>,
    providers: Vec<OwnProvider>,
    may_use_password: bool,
    has_password: bool,
    recovery_codes_left: Option<usize>,
    needs_second_factor: bool,
    has_disabled_app: bool,
    sessions: Vec<SessionView>,
}

async fn show(SessionCaller { services, account, frame, .. }: SessionCaller) -> Reply {
    let (caller, own) = (&account.caller, account.caller.own_view()?);
    let (applications, sessions, details) = tokio::try_join!(
        services.own_applications(caller),
        services.own_sessions(&account),
        Details::load(&services, caller, &own),
    )?;
    html(AccountPage {
        frame,
        name: caller.name(),
        details,
        has_applications: !applications.is_empty(),
        features: features_in_words(caller.features()),
        providers: account.providers(),
        may_use_password: account.methods_to_sign_in().password,
        has_password: account.has_password(),
        recovery_codes_left: caller.recovery_codes_left(),
        needs_second_factor: caller.needs_second_factor(),
        has_disabled_app: caller.has_disabled_app(),
        sessions,
    })
}

async fn give_password_again(
    ctx: SessionCaller,
    Query(query): Query,
    Posted(mut form): Posted,
) -> Reply {
    let (field, password) = (PasswordAgain::FIELD, form.value(PasswordAgain::FIELD));
    // Only to the pages that can ask for it, since the browser will send the password there too.
    let next = next_in(&query).filter(|next| next.starts_with("/settings/"));
    match ctx.services.give_password_again(&ctx.account, field, password, &ctx.device).await {
        Ok(()) => {
            Ok(next
                .map_or_else(|| see_other("/"), |next| Redirect::temporary(next).into_response()))
        }
        Err(error) => {
            form.refused(error)?;
            PasswordAgain::ask(&ctx.frame, &form, next.unwrap_or_default())
        }
    }
}

async fn end_session(ctx: SessionCaller, id: Segment) -> Reply {
    ctx.services.end_session(&ctx.account, &id).await?;
    ctx.done(ACCOUNT, "That session has ended.")
}

async fn end_other_sessions(ctx: SessionCaller) -> Reply {
    ctx.services.end_other_sessions(&ctx.account).await?;
    ctx.done(ACCOUNT, "You are signed out everywhere else.")
}
