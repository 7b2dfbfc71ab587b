//! The start page, and signing out.

use axum::{extract::State, http::HeaderMap};
use staffroom_services::Services;
use staffroom_web::{PageCaller, Reply, Routes, cookies, see_other};

pub fn routes() -> Routes {
    Routes::default().get("/", start).post("/sign-out", sign_out)
}

async fn start(ctx: PageCaller) -> Reply {
    Ok(see_other(if ctx.caller.may_find_staff().is_ok() {
        "/settings/staff"
    } else if ctx.services.own_applications(&ctx.caller).await?.is_empty() {
        "/account"
    } else {
        super::applications::PATH
    }))
}

async fn sign_out(State(services): State<Services>, headers: HeaderMap) -> Reply {
    let settings = &services.settings;
    if let Some(token) = cookies::session(settings, &headers) {
        services.sign_out(&token).await?;
    }
    let mut response = see_other("/sign-in");
    cookies::sign_out(settings, &mut response);
    cookies::NOTICE.set(settings, &mut response, t!(signed_out));
    Ok(response)
}
