use axum::{Extension, http::StatusCode};
use staffroom_aws::Files;
use staffroom_rules::batch::{BulkAction, NewBulkAction, RowView};
use staffroom_services::{
    batches::{ApplyBulkAction, Applying, BatchKind, BatchView, Picks, RowFilter, Selection},
    paging::{Page, Paging},
};
use staffroom_web::{ApiCaller, Body, Query, Reply, json};

use crate::views::batches::{Asked, api};

/// Preview a bulk action
///
/// Fixes who is selected, and says who would be changed and who refused. Changes nothing.
#[utoipa::path(
    post, path = "/api/v1/bulk-actions", operation_id = "preview_bulk_action",
    request_body = NewBulkAction,
    responses((status = 201, description = "The preview", body = BatchView)),
)]
pub async fn preview(ctx: ApiCaller, files: Extension<Files>, body: Body<NewBulkAction>) -> Reply {
    ctx.caller.may_manage_staff()?;
    let (asked, mut faults) = body.open();
    let (ids, filter) = (
        asked.ids.clone().map(Selection::Ticked),
        asked.filter.clone().map(|it| Selection::Matching(it.into())),
    );
    let command = asked.command(ctx.caller.moment(), &mut faults);
    if ids.is_some() == filter.is_some() && !faults.has_rejected("filter") {
        faults.require::<()>(
            "ids",
            None,
            "Give either ids or filter. An empty filter matches everyone.",
        );
    }
    match command.as_ref().filter(|command| command.lacks_answer()).map(|command| command.action) {
        Some(BulkAction::Sponsor) => {
            faults.require("sponsor_id", None, "Give the new sponsor's id, or null for none.")
        }
        Some(action) if action.takes_roles() => {
            faults.require("roles", None, "Choose at least one role.")
        }
        _ => Some(()),
    };
    let (command, selection) = faults.finish_with(command.zip(ids.or(filter)))?;
    json(
        StatusCode::CREATED,
        ctx.services.preview_bulk(&files, &ctx.caller, command, selection, &Picks::new()).await?,
    )
}

/// Read a bulk action's status and counts
///
/// It is its requester's alone, for a day.
#[utoipa::path(
    get, path = "/api/v1/bulk-actions/{id}", operation_id = "get_bulk_action",
    responses((status = 200, description = "The bulk action", body = BatchView)),
)]
pub async fn show(asked: Asked) -> Reply {
    api::show(BatchKind::Bulk, asked).await
}

/// List a bulk action's people
///
/// With `action=error`, each refusal.
#[utoipa::path(
    get, path = "/api/v1/bulk-actions/{id}/rows", operation_id = "list_bulk_action_rows",
    params(RowFilter, Paging),
    responses((status = 200, description = "A row for each person", body = Page<RowView>)),
)]
pub async fn rows(asked: Asked, query: Query) -> Reply {
    api::rows(BatchKind::Bulk, asked, query).await
}

/// Apply a bulk action
///
/// It runs in the background, and leaves out those whom the preview refused. Asking again does nothing more.
#[utoipa::path(
    post, path = "/api/v1/bulk-actions/{id}/apply", operation_id = "apply_bulk_action",
    request_body = Option<ApplyBulkAction>,
    responses((status = 202, description = "Started, now or before", body = BatchView)),
)]
pub async fn apply(asked: Asked, Body(body): Body<ApplyBulkAction>) -> Reply {
    api::apply(asked, Applying::Bulk(body)).await
}

/// Stop a bulk action
///
/// No row is applied once this returns, and what was done stays done. One that has finished is left as it is.
#[utoipa::path(
    post, path = "/api/v1/bulk-actions/{id}/stop", operation_id = "stop_bulk_action",
    responses((status = 200, description = "As it now stands", body = BatchView)),
)]
pub async fn stop(asked: Asked) -> Reply {
    api::stop(BatchKind::Bulk, asked).await
}

/// Preview undoing a bulk action
///
/// Applying that preview puts back what the action changed. Anyone who has been changed since is an
/// error with the code `changed_since`.
#[utoipa::path(
    post, path = "/api/v1/bulk-actions/{id}/undo", operation_id = "undo_bulk_action",
    responses((status = 201, description = "A new bulk action, whose `action` is `undo`", body = BatchView)),
)]
pub async fn undo(asked: Asked) -> Reply {
    api::undo(BatchKind::Bulk, asked).await
}
