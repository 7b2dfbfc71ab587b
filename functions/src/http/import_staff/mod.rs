//! Importing a spreadsheet: upload, match the columns, preview, apply.

mod api;
mod matching;
mod missing;
mod preview;
mod upload;

pub(super) use api::Api;
use staffroom_services::batches::BatchKind;
use staffroom_web::{Routes, Segment};

use crate::views::batches;

pub fn routes() -> Routes {
    Routes::default()
        .post("/api/v1/imports", api::upload)
        .get("/api/v1/imports/{id}", api::show)
        .get("/api/v1/imports/{id}/rows", api::rows)
        .post("/api/v1/imports/{id}/apply", api::apply)
        .post("/api/v1/imports/{id}/stop", api::stop)
        .post("/api/v1/imports/{id}/layout", api::layout)
        .get("/api/v1/imports/{id}/missing", api::missing)
        .get("/api/v1/imports/layouts", api::layouts)
        .delete("/api/v1/imports/layouts/{name}", api::forget_layout)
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
