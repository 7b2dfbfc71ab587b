//! One action on many people: a preview, its progress, and undoing it.

mod api;
mod form;
mod pages;
mod recent;
mod words;

pub(super) use api::Api;
use staffroom_services::batches::BatchKind;
use staffroom_web::{Routes, Segment};

use crate::views::batches;

pub fn routes() -> Routes {
    Routes::default()
        .post("/api/v1/bulk-actions", api::preview)
        .get("/api/v1/bulk-actions/{id}", api::show)
        .get("/api/v1/bulk-actions/{id}/rows", api::rows)
        .post("/api/v1/bulk-actions/{id}/apply", api::apply)
        .post("/api/v1/bulk-actions/{id}/stop", api::stop)
        .post("/api/v1/bulk-actions/{id}/undo", api::undo)
        .form("/settings/bulk", recent::show, pages::select)
        .form("/settings/bulk/{id}", pages::show, pages::apply)
        .post("/settings/bulk/{id}/dates", pages::preview_again)
        .post("/settings/bulk/{id}/stop", |ctx, Segment(id)| {
            batches::stop(BatchKind::Bulk, ctx, id)
        })
        .post("/settings/bulk/{id}/undo", pages::undo)
}
