//! What is coming: the overview, the timeline, and the settings for unused accounts and retention.

mod chart;
mod retention;
mod timeline;
mod unused_accounts;

use staffroom_services::staff::Overview;
use staffroom_web::{ApiCaller, Reply, Routes, ok};

use crate::views::read_early::WithChanges;

api_routes! {
    self::{get_overview},
    unused_accounts::{get, put},
    retention::{get, put},
}

pub fn routes() -> Routes {
    api_routes()
        .get(timeline::PATH, timeline::show)
        .form(retention::PATH, retention::show, retention::submit)
        .form(unused_accounts::PATH, unused_accounts::show, unused_accounts::submit)
}

/// Count who is starting, ending or stuck
///
/// Only people within the caller's scopes are counted.
#[utoipa::path(get, path = "/api/v1/overview",
    responses((status = 200, description = "The figures", body = Overview)))]
async fn get_overview(WithChanges(ctx, changes): WithChanges<ApiCaller>) -> Reply {
    ctx.caller.may_view_staff()?;
    ok(Overview::of(&ctx.caller, &*ctx.services.index_with(&changes).await?)?)
}
