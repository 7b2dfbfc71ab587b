//! Importing a spreadsheet: upload, preview, apply.

mod api;
mod preview;
mod upload;

pub(super) use api::Api;
use staffroom_services::batches::BatchKind;
use staffroom_web::Routes;

use crate::views::batches;

pub fn routes() -> Routes {
    Routes::default()
        .post("/api/v1/imports", api::upload)
        .merge(batches::api::routes(
            BatchKind::Import,
            ["/api/v1/imports/{id}", "/api/v1/imports/{id}/rows", "/api/v1/imports/{id}/apply"],
        ))
        .form("/settings/imports/new", upload::show, upload::submit)
        .get("/settings/imports/template.csv", upload::template)
        .post("/settings/imports/uploads/{id}", upload::read_again)
        .form("/settings/imports/{id}", preview::show, preview::apply)
        .get("/settings/imports/{id}/errors.csv", preview::errors)
}
