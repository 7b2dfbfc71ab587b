use axum::{
    Extension,
    extract::Request,
    http::{StatusCode, header},
};
use serde::Serialize;
use staffroom_aws::Files;
use staffroom_rules::{
    Refusal,
    batch::RowView,
    policy::StaffView,
    request::{as_typed, filled, unless_blank},
};
use staffroom_services::{
    batches::{
        Answers, ApplyImport, Applying, BatchKind, BatchView, ImportAnswers, MAX_BYTES, RowFilter,
        Upload,
    },
    paging::{Page, Paging},
};
use staffroom_web::{
    ApiCaller, Body, Problem, Query, Reply, Segment, json, no_content, ok, read_body,
};
use utoipa::ToSchema;

use crate::views::{
    batches::{Asked, api},
    pager::paging_alone,
};

const DAMAGED: &str = "The file was sent as text but is not UTF-8, so some of its letters were lost on the way. Send it with Content-Type: application/octet-stream, or save it as CSV UTF-8.";

#[derive(Serialize, ToSchema)]
struct SavedLayout {
    name: String,
}

/// Preview a CSV, xlsx, xls or ods file
///
/// Changes no profile and sends no mail. Up to 4 MB and 20,000 rows.
#[utoipa::path(
    post, path = "/api/v1/imports", operation_id = "preview_import",
    params(
        ("dates" = Option<String>, Query, description = "`dmy` or `mdy`: how to read 03/04/2031", pattern = "^(dmy|mdy)$"),
        ("encoding" = Option<String>, Query, description = "A label such as `windows-1250`"),
        ("sheet" = Option<String>, Query, description = "The name of a workbook's sheet"),
        ("layout" = Option<String>, Query, description = "The name of a layout that the caller has saved"),
        ("default_roles" = Option<String>, Query, description = "Comma-separated. For new people whose row names no role of ours"),
        ("default_scopes" = Option<String>, Query, description = "Comma-separated. For new people whose row has none"),
        ("default_access_from" = Option<String>, Query, description = "For new people whose row has no first day"),
        ("default_access_until" = Option<String>, Query, description = "For new people whose row has no last day"),
        ("one_name" = Option<bool>, Query, description = "True if a blank last name means that someone new has one name"),
        ("midnights" = Option<String>, Query, description = "How to read 2031-09-15T00:00:00Z", pattern = "^(instants|days)$"),
        ("hidden_rows" = Option<String>, Query, description = "`read` unless given", pattern = "^(read|skip|leavers)$"),
        ("struck_rows" = Option<String>, Query, description = "`leavers` unless given", pattern = "^(read|skip|leavers)$"),
        ("file_name" = Option<String>, Query, description = "Named as the reason when a leaver is suspended"),
    ),
    request_body(description = "The file's bytes. Send any but a UTF-8 file as `application/octet-stream`: API Gateway damages other text", content(("application/octet-stream"))),
    responses(
        (status = 201, description = "The preview", body = BatchView),
        (status = 413, description = "`too_large`", body = Problem, content_type = "application/problem+json"),
        (status = 422, description = "`ambiguous_dates`, `mixed_dates`, `wrong_encoding`, `unknown_encoding`, `unknown_sheet`, `no_header`, `second_header`, `duplicate_column`, `no_rows`, `too_many_rows` or `unreadable_file`", body = Problem, content_type = "application/problem+json"),
    ),
)]
pub async fn upload(
    ctx: ApiCaller,
    files: Extension<Files>,
    Query(query): Query,
    request: Request,
) -> Reply {
    let file = file_in(request).await;
    ctx.caller.may_manage_staff()?;
    let mut reader = query.reader();
    let answers = Answers::of_query(&mut reader, &ctx.caller);
    let name = reader.optional("file_name", unless_blank(as_typed)).flatten().unwrap_or_default();
    reader.finish_with(())?;
    let upload = Upload::new(&name, file?);
    let preview = ctx.services.preview_import(&files, &ctx.caller, &upload, answers).await?;
    json(StatusCode::CREATED, preview)
}

/// Preview an import's file again, with more answers
#[utoipa::path(
    post, path = "/api/v1/imports/{id}/layout", operation_id = "lay_out_import",
    request_body = Option<ImportAnswers>,
    responses((status = 201, description = "A new preview, with an id of its own", body = BatchView)),
)]
pub async fn layout((ctx, files, id): Asked, body: Body<ImportAnswers>) -> Reply {
    json(StatusCode::CREATED, ctx.services.preview_again(&files, &ctx.caller, &id, &body).await?)
}

/// List the people who are not in an import's file
///
/// It leaves out the caller, and anyone who is suspended.
#[utoipa::path(
    get, path = "/api/v1/imports/{id}/missing", operation_id = "list_missing_from_import",
    params(Paging),
    responses((status = 200, description = "The people, by name", body = Page<StaffView>)),
)]
pub async fn missing((ctx, files, id): Asked, Query(query): Query) -> Reply {
    ctx.caller.may_manage_staff()?;
    ok(ctx.services.missing_from(&files, &ctx.caller, &id, paging_alone(&query)?).await?)
}

/// List the caller's saved layouts
#[utoipa::path(
    get, path = "/api/v1/imports/layouts", operation_id = "list_layouts",
    responses((status = 200, description = "All of them, the latest first", body = Page<SavedLayout>)),
)]
pub async fn layouts(ApiCaller { services, caller }: ApiCaller) -> Reply {
    let items = services.layout_names(&caller).await?.into_iter().map(|name| SavedLayout { name });
    ok(Page { items: items.collect(), next_cursor: None })
}

/// Forget a saved layout
#[utoipa::path(
    delete, path = "/api/v1/imports/layouts", operation_id = "forget_layout_named",
    params(("name" = String, Query, description = "The layout's name")),
    responses((status = 204, description = "Forgotten")),
)]
pub async fn forget_layout(ctx: ApiCaller, Query(query): Query) -> Reply {
    ctx.caller.may_manage_staff()?;
    let mut reader = query.reader();
    reader.required("name");
    let name = reader.optional("name", filled("Give the layout's name.")).unwrap_or_default();
    reader.finish_with(())?;
    ctx.services.forget_layout(&ctx.caller, &name).await?;
    no_content()
}

/// Forget a saved layout that is named in the path
///
/// A path cannot carry a name that has `/`, `?` or `%` in it.
#[utoipa::path(
    delete, path = "/api/v1/imports/layouts/{name}", operation_id = "forget_layout",
    responses((status = 204, description = "Forgotten")),
)]
pub async fn forget_layout_in_path(ctx: ApiCaller, name: Segment) -> Reply {
    ctx.services.forget_layout_in_path(&ctx.caller, &name).await?;
    no_content()
}

pub(super) async fn file_in(request: Request) -> Result<Vec<u8>, Refusal> {
    let is_sent_as_text = is_text(request.headers().get(header::CONTENT_TYPE));
    let bytes = read_body(request, (MAX_BYTES, "4 MB")).await?;
    // A file that has come through whole is read in any encoding, whatever its type.
    if is_sent_as_text
        && str::from_utf8(&bytes).is_ok_and(|text| text.contains(char::REPLACEMENT_CHARACTER))
    {
        return Err(Refusal::UnusableFile { code: "wrong_encoding", message: DAMAGED.to_owned() });
    }
    Ok(bytes.into())
}

/// API Gateway decodes such a body as UTF-8, and replaces each byte that is not.
fn is_text(content_type: Option<&header::HeaderValue>) -> bool {
    let name =
        content_type.and_then(|value| value.to_str().ok()).unwrap_or_default().to_ascii_lowercase();
    ["text/", "application/json", "application/xml"].iter().any(|start| name.starts_with(start))
}

/// Read an import's status and counts
///
/// It is its uploader's alone, for a day.
#[utoipa::path(
    get, path = "/api/v1/imports/{id}", operation_id = "get_import",
    responses((status = 200, description = "The import", body = BatchView)),
)]
pub async fn show(asked: Asked) -> Reply {
    api::show(BatchKind::Import, asked).await
}

/// List an import's rows
#[utoipa::path(
    get, path = "/api/v1/imports/{id}/rows", operation_id = "list_import_rows",
    params(RowFilter, Paging),
    responses((status = 200, description = "The rows, in the file's order", body = Page<RowView>)),
)]
pub async fn rows(asked: Asked, query: Query) -> Reply {
    api::rows(BatchKind::Import, asked, query).await
}

/// Apply an import
///
/// It runs in the background. Asking again does nothing more.
#[utoipa::path(
    post, path = "/api/v1/imports/{id}/apply", operation_id = "apply_import",
    request_body = Option<ApplyImport>,
    responses(
        (status = 202, description = "Started, now or before", body = BatchView),
        (status = 409, description = "`has_doubts` or `has_errors`", body = Problem, content_type = "application/problem+json"),
    ),
)]
pub async fn apply(asked: Asked, Body(body): Body<ApplyImport>) -> Reply {
    api::apply(asked, Applying::Import(body)).await
}

/// Stop an import
///
/// No row is applied once this returns, and what was done stays done. One that has finished is left as it is.
#[utoipa::path(
    post, path = "/api/v1/imports/{id}/stop", operation_id = "stop_import",
    responses((status = 200, description = "As it now stands", body = BatchView)),
)]
pub async fn stop(asked: Asked) -> Reply {
    api::stop(BatchKind::Import, asked).await
}

/// Preview undoing an import
///
/// Applying that preview puts back what the import changed, and ends those whom it added.
#[utoipa::path(
    post, path = "/api/v1/imports/{id}/undo", operation_id = "undo_import",
    responses((status = 201, description = "A new bulk action, whose `action` is `undo`", body = BatchView)),
)]
pub async fn undo(asked: Asked) -> Reply {
    api::undo(BatchKind::Import, asked).await
}
