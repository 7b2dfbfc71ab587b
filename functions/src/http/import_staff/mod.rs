//! Importing a spreadsheet: upload, match the columns, preview, apply. Feeds do the same every night.

mod api;
mod feed_api;
mod feed_pages;
mod matching;
mod missing;
mod preview;
mod run_page;
mod upload;

use staffroom_services::batches::BatchKind;
use staffroom_web::{Routes, Segment};

use crate::views::batches;

api_routes! {
    api::{upload, show, rows, apply, stop, undo, layout, missing, layouts, forget_layout, forget_layout_in_path},
    feed_api::{list, add, show, change, delete, replace_secret, answer, send, runs, run, rows, release, reject, undo},
}

pub fn routes() -> Routes {
    api_routes()
        .form("/settings/imports/new", upload::show, upload::submit)
        .get("/settings/imports/template.csv", upload::template)
        .post("/settings/imports/uploads/{id}", upload::read_again)
        .post("/settings/imports/layouts/forget", upload::forget_layout)
        .form("/settings/imports/{id}/columns", matching::show, matching::submit)
        .form("/settings/imports/{id}/missing", missing::show, missing::select_all)
        .form("/settings/imports/{id}", preview::show, preview::apply)
        .post("/settings/imports/{id}/stop", |ctx, Segment(id)| {
            batches::stop(BatchKind::Import, ctx, id)
        })
        .post("/settings/imports/{id}/undo", preview::undo)
        .get("/settings/imports/{id}/errors.csv", preview::errors)
        .merge(feed_pages::routes())
        .merge(run_page::routes())
}
