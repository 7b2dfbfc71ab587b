//! The OpenID Connect provider, and the applications that are registered with it.

mod application_pages;
mod applications;
mod authorize;
mod cors;
mod discovery;
mod sign_out;
mod tokens;

use axum::http::{HeaderMap, Uri};
use staffroom_services::{Services, token::Token};
use staffroom_web::{Posted, Reply, Routes, cookies, see_other};

api_routes! {
    applications::{list, add, read, edit, replace_secret, delete},
}

pub fn routes() -> Routes {
    api_routes()
        .get(discovery::PATH, discovery::document)
        .get(discovery::KEYS, discovery::keys)
        .form(authorize::PATH, authorize::authorize, again_by_get)
        .post(tokens::TOKEN, tokens::exchange)
        .form(tokens::USERINFO, tokens::userinfo, tokens::userinfo_by_post)
        .post(tokens::INTROSPECT, tokens::introspect)
        .post(tokens::REVOKE, tokens::revoke)
        .options(tokens::TOKEN, cors::preflight)
        .options(tokens::USERINFO, cors::preflight)
        .options(tokens::REVOKE, cors::preflight)
        .form(sign_out::PATH, sign_out::asked, again_by_get)
        .post(sign_out::CONFIRMED, sign_out::confirmed)
        .merge(application_pages::routes())
}

/// A browser leaves the session's cookie off another site's POST, but sends it with a GET.
async fn again_by_get(uri: Uri, Posted(form): Posted) -> Reply {
    Ok(see_other(&form.link(uri.path())))
}

/// With no cookie, a token that belongs to nobody.
fn session_in(services: &Services, headers: &HeaderMap) -> Token {
    cookies::session(&services.settings, headers).unwrap_or_else(|| Token::presented(""))
}
