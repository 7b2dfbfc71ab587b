//! One action on many people: a preview, its progress, and undoing it.

mod api;
mod form;
mod pages;
mod recent;
mod words;

use staffroom_services::batches::BatchKind;
use staffroom_web::{Routes, Segment};

use crate::views::batches;

api_routes! {
    api::{preview, show, rows, apply, stop, undo},
}

pub fn routes() -> Routes {
    api_routes()
        .form("/settings/bulk", recent::show, pages::select)
        .form("/settings/bulk/{id}", pages::show, pages::apply)
        .form("/settings/bulk/{id}/dates", pages::show, pages::preview_again)
        .post("/settings/bulk/{id}/stop", |ctx, Segment(id)| {
            batches::stop(BatchKind::Bulk, ctx, id)
        })
        .post("/settings/bulk/{id}/undo", pages::undo)
}
