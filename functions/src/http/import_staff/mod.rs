//! Importing a spreadsheet: upload, match the columns, preview, apply.

mod api;
mod matching;
mod missing;
mod preview;
mod upload;

use staffroom_services::batches::BatchKind;
use staffroom_web::{Routes, Segment};

use crate::views::batches;

api_routes! {
    api::{upload, show, rows, apply, stop, layout, missing, layouts, forget_layout, forget_layout_in_path},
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
        .get("/settings/imports/{id}/errors.csv", preview::errors)
}
