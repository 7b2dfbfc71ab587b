//! One action on many people: resend, suspend, reactivate or set dates.

mod api;
mod pages;
mod words;

pub(super) use api::Api;
use staffroom_web::Routes;

pub fn routes() -> Routes {
    Routes::default()
        .post("/api/v1/bulk-actions", api::preview)
        .get("/api/v1/bulk-actions/{id}", api::show)
        .get("/api/v1/bulk-actions/{id}/rows", api::rows)
        .post("/api/v1/bulk-actions/{id}/apply", api::apply)
        .post("/settings/bulk", pages::select)
        .form("/settings/bulk/{id}", pages::show, pages::apply)
        .post("/settings/bulk/{id}/dates", pages::give_dates)
}
