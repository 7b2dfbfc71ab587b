//! My account: one's own details, password and sessions.

pub mod api;
mod password;
mod proof_link;
mod qr_code;
mod second_factor;
mod unlink;

use askama::Template;
use staffroom_services::sign_in::{OwnProvider, PasskeyView, SessionView};
use staffroom_web::{
    Form, Frame, PasswordAgain, Posted, Query, Reply, Routes, Segment, SessionCaller, html,
    see_other,
};

use crate::views::{details::Details, proof::go_on_with, roles::features_in_words};

const ACCOUNT: &str = "/account";

pub fn routes() -> Routes {
    Routes::default()
        .get(ACCOUNT, show)
        .form(PasswordAgain::PATH, async || see_other("/"), give_password_again)
        .post("/account/language", choose_language)
        .post("/account/sessions/{id}/end", end_session)
        .post("/account/sessions/end-others", end_other_sessions)
        .merge(password::routes())
        .merge(second_factor::routes())
        .merge(proof_link::routes())
        .merge(unlink::routes())
}

#[derive(Template)]
#[template(path = "account/account.html")]
struct AccountPage {
    frame: Frame,
    form: Form,
    name: String,
    details: Details,
    has_applications: bool,
    features: Vec<String>,
    providers: Vec<OwnProvider>,
    may_use_password: bool,
    passkeys: Vec<PasskeyView>,
    may_remove_passkey: bool,
    recovery_codes_left: Option<usize>,
    needs_app: bool,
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
        form: own.language.iter().map(|it| ("language", it.code())).collect(),
        name: caller.name(),
        details,
        has_applications: !applications.is_empty(),
        features: features_in_words(caller.features()),
        providers: account.providers(),
        may_use_password: account.methods_to_sign_in().password,
        passkeys: account.passkeys(),
        may_remove_passkey: account.may_remove_passkey().is_ok(),
        recovery_codes_left: caller.recovery_codes_left(),
        needs_app: caller.needs_second_factor() && !caller.has_passkey(),
        has_disabled_app: caller.has_disabled_app(),
        sessions,
    })
}

async fn give_password_again(
    ctx: SessionCaller,
    Query(query): Query,
    Posted(form): Posted,
) -> Reply {
    let (field, password) = (PasswordAgain::FIELD, form.value(PasswordAgain::FIELD));
    let proved = ctx.services.give_password_again(&ctx.account, field, password, &ctx.device).await;
    go_on_with(&ctx.frame, form, &query, proved)
}

async fn choose_language(ctx: SessionCaller, Posted(form): Posted) -> Reply {
    ctx.services.change_own_details(&ctx.account, &form.sent()).await?;
    ctx.done(ACCOUNT, t!(language_saved))
}

async fn end_session(ctx: SessionCaller, id: Segment) -> Reply {
    ctx.services.end_session(&ctx.account, &id).await?;
    ctx.done(ACCOUNT, t!(session_ended))
}

async fn end_other_sessions(ctx: SessionCaller) -> Reply {
    ctx.services.end_other_sessions(&ctx.account).await?;
    ctx.done(ACCOUNT, t!(other_sessions_ended))
}
