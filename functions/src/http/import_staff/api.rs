use axum::{Extension, extract::Request, http::StatusCode};
use staffroom_aws::Files;
use staffroom_rules::batch::RowView;
use staffroom_services::{
    batches::{BatchView, MAX_BYTES, read_options},
    paging::Page,
};
use staffroom_web::{ApiCaller, Problem, Query, Reply, json, read_body};
use utoipa::{OpenApi, ToSchema};

use crate::views::{batches::api::RowQuery, queries::Paged};

#[derive(OpenApi)]
#[openapi(paths(upload, show, rows, apply))]
pub struct Api;

#[derive(ToSchema)]
#[expect(dead_code, reason = "describes the body for OpenAPI")]
struct ApplyImport {
    /// Applies the good rows although some are bad.
    skip_errors: Option<bool>,
    /// Reactivates those who get new dates and were suspended only because their access ended.
    reactivate_ended: Option<bool>,
}

/// Preview a CSV or xlsx file
///
/// Changes no profile and sends no mail. Up to 4 MB and 20,000 rows.
#[utoipa::path(
    post, path = "/api/v1/imports", operation_id = "preview_import",
    params(
        ("dates" = Option<String>, Query, description = "`dmy` or `mdy`: how to read 03/04/2031", pattern = "^(dmy|mdy)$"),
        ("encoding" = Option<String>, Query, description = "A label such as `windows-1250`"),
    ),
    request_body(description = "The file's bytes, with any content type", content(("application/octet-stream"))),
    responses(
        (status = 201, description = "The preview", body = BatchView),
        (status = 413, description = "`too_large`", body = Problem, content_type = "application/problem+json"),
        (status = 422, description = "`ambiguous_dates`, `mixed_dates`, `wrong_encoding`, `unknown_encoding`, `no_header`, `second_header`, `duplicate_column`, `no_rows`, `too_many_rows` or `unreadable_file`", body = Problem, content_type = "application/problem+json"),
    ),
)]
pub async fn upload(
    ApiCaller { services, caller }: ApiCaller,
    Extension(files): Extension<Files>,
    Query(query): Query,
    request: Request,
) -> Reply {
    let bytes = read_body(request, (MAX_BYTES, "4 MB")).await;
    caller.may_manage_staff()?;
    let mut reader = query.reader();
    let options = read_options(&mut reader);
    reader.finish()?;
    json(StatusCode::CREATED, services.preview_import(&files, &caller, &bytes?, options).await?)
}

/// Read an import's status and counts
///
/// It is its uploader's alone, for a day.
#[utoipa::path(
    get, path = "/api/v1/imports/{id}", operation_id = "get_import",
    responses((status = 200, description = "The import", body = BatchView)),
)]
#[expect(dead_code, reason = "describes a route of `views::batches::api` for OpenAPI")]
fn show() {}

/// List an import's rows
#[utoipa::path(
    get, path = "/api/v1/imports/{id}/rows", operation_id = "list_import_rows",
    params(RowQuery, Paged),
    responses((status = 200, description = "The rows, in the file's order", body = Page<RowView>)),
)]
#[expect(dead_code, reason = "describes a route of `views::batches::api` for OpenAPI")]
fn rows() {}

/// Apply an import
///
/// It runs in the background. Asking again does nothing more.
#[utoipa::path(
    post, path = "/api/v1/imports/{id}/apply", operation_id = "apply_import",
    request_body = Option<ApplyImport>,
    responses(
        (status = 202, description = "Started, now or before", body = BatchView),
        (status = 409, description = "`has_errors`", body = Problem, content_type = "application/problem+json"),
    ),
)]
#[expect(dead_code, reason = "describes a route of `views::batches::api` for OpenAPI")]
fn apply() {}
