//! Asking for the staff list as a file, and fetching it.

use askama::Template;
use axum::{Extension, http::StatusCode};
use staffroom_aws::Files;
use staffroom_rules::{
    filter::StaffFilter,
    json_reader::{JsonReader, Object},
    policy::Caller,
    wording,
};
use staffroom_services::{
    Result, Services,
    exports::{ExportStatus, ExportView},
};
use staffroom_web::{
    ApiCaller, Frame, JsonBody, PageCaller, Posted, Query, Reply, Routes, Segment, html, json,
    see_other,
};
use utoipa::OpenApi;

use crate::views::queries::StaffFilters;

#[derive(OpenApi)]
#[openapi(paths(start_export, read_export))]
pub(super) struct Api;

pub fn routes() -> Routes {
    Routes::default()
        .post("/api/v1/exports", start_export)
        .get("/api/v1/exports/{id}", read_export)
        .post("/settings/exports", submit)
        .get("/settings/exports/{id}", show)
        .get("/settings/exports/{id}/download", download)
}

/// Export the list as CSV
///
/// The file is written in the background, with only the people and fields that the caller may see.
#[utoipa::path(post, path = "/api/v1/exports", request_body = Option<StaffFilters>,
    responses((status = 202, description = "The export, to be polled", body = ExportView)))]
async fn start_export(
    ApiCaller { services, caller }: ApiCaller,
    Query(query): Query,
    JsonBody(body): JsonBody,
) -> Reply {
    // Filters given as the list takes them must not be ignored, which would export everyone.
    let in_query = query.pairs().iter().map(|(name, value)| (name.clone(), value.as_str().into()));
    json(StatusCode::ACCEPTED, start(&services, &caller, in_query.chain(body).collect()).await?)
}

/// Read an export
///
/// For the person who asked, for an hour, while their roles, scopes and visible fields stay the same.
#[utoipa::path(get, path = "/api/v1/exports/{id}",
    responses((status = 200, description = "The export, with a link once it is ready", body = ExportView)))]
async fn read_export(
    ApiCaller { services, caller }: ApiCaller,
    Extension(files): Extension<Files>,
    Segment(id): Segment,
) -> Reply {
    json(StatusCode::OK, services.export(&files, &caller, &id).await?)
}

async fn start(services: &Services, caller: &Caller, filters: Object) -> Result<ExportView> {
    caller.may_manage_staff()?;
    let mut reader = JsonReader::new(filters);
    let filter = StaffFilter::read(&mut reader);
    services.start_export(caller, reader.finish_with(Some(filter))?).await
}

#[derive(Template)]
#[template(path = "staff/export.html")]
struct Page {
    frame: Frame,
    export: ExportView,
    people: Option<String>,
}

async fn submit(ctx: PageCaller, Posted(form): Posted) -> Reply {
    let export = start(&ctx.services, &ctx.caller, form.object(StaffFilter::MEMBERS)).await?;
    Ok(see_other(&format!("/settings/exports/{}", export.id)))
}

async fn show(ctx: PageCaller, Extension(files): Extension<Files>, Segment(id): Segment) -> Reply {
    let export = ctx.services.export(&files, &ctx.caller, &id).await?;
    html(Page { frame: ctx.frame, people: export.rows.map(wording::people), export })
}

/// Signs a link at the click, so that it is fresh however long the page has been open.
async fn download(
    ctx: PageCaller,
    Extension(files): Extension<Files>,
    Segment(id): Segment,
) -> Reply {
    let export = ctx.services.export(&files, &ctx.caller, &id).await?;
    Ok(see_other(&export.url.unwrap_or_else(|| format!("/settings/exports/{}", export.id))))
}
