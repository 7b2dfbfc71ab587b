//! What is coming: the overview, the timeline, and the setting for unused accounts.

mod chart;
mod overview;
mod timeline;
mod unused_accounts;

pub use overview::Overview;
use staffroom_web::Routes;
use utoipa::OpenApi;

#[derive(OpenApi)]
#[openapi(paths(overview::get, unused_accounts::get, unused_accounts::put))]
pub(crate) struct Api;

pub fn routes() -> Routes {
    Routes::default()
        .get("/api/v1/overview", overview::get)
        .get("/api/v1/unused-accounts", unused_accounts::get)
        .put("/api/v1/unused-accounts", unused_accounts::put)
        .get(timeline::PATH, timeline::show)
        .form(unused_accounts::PATH, unused_accounts::show, unused_accounts::submit)
}
