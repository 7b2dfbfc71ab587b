//! One action on many people: resend, suspend, reactivate or set dates.

mod api;
mod pages;
mod words;

pub(super) use api::Api;
use staffroom_services::batches::BatchKind;
use staffroom_web::Routes;

use crate::views::batches;

pub fn routes() -> Routes {
    Routes::default()
        .post("/api/v1/bulk-actions", api::preview)
        .merge(batches::api::routes(
            BatchKind::Bulk,
            [
                "/api/v1/bulk-actions/{id}",
                "/api/v1/bulk-actions/{id}/rows",
                "/api/v1/bulk-actions/{id}/apply",
            ],
        ))
        .post("/settings/bulk", pages::select)
        .form("/settings/bulk/{id}", pages::show, pages::apply)
        .post("/settings/bulk/{id}/dates", pages::give_dates)
}
