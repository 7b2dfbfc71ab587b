//! Asking for a file, such as the staff list or the log, and fetching it.

use askama::Template;
use axum::{Extension, http::StatusCode};
use staffroom_aws::Files;
use staffroom_rules::{
    filter::{LogFilters, SignInFilter, StaffFilter},
    report::{ExportRequest, Format, Kind},
    request::{Object, Request},
    wording,
};
use staffroom_services::exports::{ExportStatus, ExportView};
use staffroom_web::{
    ApiCaller, Frame, JsonBody, PageCaller, Posted, Query, Reply, Routes, Segment, html, json, ok,
    once, see_other,
};

api_routes!(start_export, read_export);

pub fn routes() -> Routes {
    api_routes()
        .post("/settings/exports", submit)
        .get("/settings/exports/{id}", show)
        .get("/settings/exports/{id}/download", download)
}

/// Export the list, the log, sign-ins, a day's access, leavers, a review or a person's data as CSV or xlsx
///
/// The file is written in the background, with only the people and fields that the caller may see.
#[utoipa::path(post, path = "/api/v1/exports", request_body = Option<ExportRequest>,
    responses((status = 202, description = "The export, to be polled", body = ExportView)))]
async fn start_export(ctx: ApiCaller, Query(query): Query, JsonBody(body): JsonBody) -> Reply {
    // Filters given as the list takes them must not be ignored, which would export everyone.
    let in_query = query.pairs().iter().map(|(name, value)| (name.clone(), value.as_str().into()));
    let asked = Object::from_iter(in_query.chain(body)).into();
    json(StatusCode::ACCEPTED, ctx.services.start_export(&ctx.caller, &asked).await?)
}

/// Read an export
///
/// For the person who asked, for an hour, while their roles, scopes and visible fields stay the same.
#[utoipa::path(get, path = "/api/v1/exports/{id}",
    responses((status = 200, description = "The export, with a link once it is ready", body = ExportView)))]
async fn read_export(ctx: ApiCaller, files: Extension<Files>, id: Segment) -> Reply {
    ok(ctx.services.export(&files, &ctx.caller, &id).await?)
}

#[derive(Template)]
#[template(path = "staff/export.html")]
struct Page {
    frame: Frame,
    export: ExportView,
    rows: Option<String>,
    /// The name and path of the page that it came from.
    from: (&'static str, &'static str),
}

async fn submit(ctx: PageCaller, Posted(form): Posted) -> Reply {
    let body = form.object(
        &[
            StaffFilter::MEMBERS,
            LogFilters::MEMBERS,
            SignInFilter::MEMBERS,
            &["kind", "format", "on", "sort", "review_id"],
        ]
        .concat(),
    );
    let export = ctx.services.start_export(&ctx.caller, &body.into()).await?;
    once::step(Ok(see_other(&format!("/settings/exports/{}", export.id))))
}

async fn show(ctx: PageCaller, files: Extension<Files>, id: Segment) -> Reply {
    let export = ctx.services.export(&files, &ctx.caller, &id).await?;
    let from = match export.kind {
        Kind::Staff | Kind::Person => ("Staff", "/settings/staff"),
        Kind::Review => ("Reviews", "/reviews"),
        Kind::Log | Kind::Access => ("Log", "/settings/log"),
        Kind::SignIns => ("Sign-in log", "/settings/sign-ins"),
        Kind::Leavers => ("Leavers", "/settings/leavers"),
    };
    let rows = export.rows.map(|rows| match export.kind {
        Kind::Log => wording::count(rows, "event", "events"),
        Kind::SignIns => wording::count(rows, "sign-in", "sign-ins"),
        Kind::Leavers => wording::count(rows, "departure", "departures"),
        Kind::Person => wording::count(rows, "value", "values"),
        Kind::Staff | Kind::Access | Kind::Review => wording::people(rows),
    });
    html(Page { frame: ctx.frame.signed_in(&ctx.caller, from.1), rows, from, export })
}

/// Signs a link at the click, so that it is fresh however long the page has been open.
async fn download(ctx: PageCaller, files: Extension<Files>, id: Segment) -> Reply {
    let export = ctx.services.export(&files, &ctx.caller, &id).await?;
    Ok(see_other(&export.url.unwrap_or_else(|| format!("/settings/exports/{}", export.id))))
}
