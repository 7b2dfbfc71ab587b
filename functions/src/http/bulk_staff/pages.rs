//! A bulk action's page: the count to confirm, then its progress, then each refusal.

use askama::Template;
use axum::Extension;
use staffroom_aws::Files;
use staffroom_rules::{
    Parsed, Refusal,
    batch::{BulkAction, BulkCommand},
    filter::StaffFilter,
    request::Request,
    value::StaffId,
    wording,
};
use staffroom_services::{
    Result,
    batches::{
        ApplyBulkAction, Applying, BatchKind::Bulk, BatchStatus, BatchView, Picks, Selection,
    },
};
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Query, Reply, once, see_other};

use super::{
    form::{self, ENDS},
    words::{self, heading, order},
};
use crate::views::{
    batches::{Asked, ROWS, Report, bulk_command, path_of},
    roles,
};

#[derive(Template)]
#[template(path = "batches/bulk.html")]
struct BulkPage<'a> {
    frame: Frame,
    form: &'a Form,
    report: Report,
    command: BulkCommand,
    meaning: &'static str,
    roles: Vec<Choice>,
    removals: [Choice; 2],
}

/// Takes the staff list's form: an action, and either ticked ids or `all` with the list's filters.
pub async fn select(ctx: PageCaller, files: Extension<Files>, Posted(mut form): Posted) -> Reply {
    ctx.caller.may_manage_staff()?;
    let previewed = async {
        let (command, selection) =
            (bulk_command(&ctx, form.object(&["action"]))?, selection_in(&form)?);
        ctx.services.preview_bulk(&files, &ctx.caller, command, selection, &Picks::new()).await
    };
    match previewed.await {
        Ok(batch) => return on_to(&batch),
        Err(error) => form.refused(error)?,
    }
    let why =
        form.errors().iter().map(|error| error.message.as_str()).collect::<Vec<_>>().join(" ");
    let back = form.only(StaffFilter::MEMBERS).link("/settings/staff");
    form.reply(page!("batches/no_selection.html", ctx.frame, why: String, back: String))
}

pub async fn show((ctx, files, id): Asked<PageCaller>, Query(query): Query) -> Reply {
    page(&ctx, &files, &id, &query, None).await
}

/// Previews the same people again, with the answers and the ticks that the form now has. The query
/// says which of its rows to go on to.
pub async fn preview_again(
    (ctx, files, id): Asked<PageCaller>,
    Query(query): Query,
    Posted(mut form): Posted,
) -> Reply {
    let PageCaller { services, caller, .. } = &ctx;
    let (batch, rows) = (services.batch(caller, Bulk, &id).await?, query.only(&ROWS));
    let previewed = async {
        let mut command = form::command(&ctx, command_of(&batch)?, &form)?;
        ApplyBulkAction::amend(&form.sent(), &mut command)?;
        let ticks = form::picks(&form);
        if !query.pairs().is_empty() && ticks.is_empty() && command == *command_of(&batch)? {
            return Ok(batch);
        }
        let (selection, mut picks) = services.selection_of(&files, caller, &id).await?;
        picks.extend(ticks);
        services.preview_bulk(&files, caller, command, selection, &picks).await
    };
    match previewed.await {
        Ok(batch) => return once::step(Ok(see_other(&rows.link(&path_of(&batch))))),
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &files, &id, &rows, Some(form)).await
}

/// What was typed or ticked since the preview is previewed in its turn, never applied unseen or dropped.
pub async fn apply((ctx, files, id): Asked<PageCaller>, Posted(mut form): Posted) -> Reply {
    let batch = ctx.services.batch(&ctx.caller, Bulk, &id).await?;
    let previewed = command_of(&batch)?;
    let is_as_previewed = form::picks(&form).is_empty()
        && form::command(&ctx, previewed, &form).is_ok_and(|asked| asked == *previewed);
    if batch.status == BatchStatus::Previewed && !is_as_previewed {
        return Box::pin(preview_again((ctx, files, id), Query(Form::default()), Posted(form)))
            .await;
    }
    match ctx.services.apply_batch(&ctx.caller, &id, &Applying::Bulk(form.sent())).await {
        Ok(batch) => return Ok(see_other(&path_of(&batch))),
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &files, &id, &Form::default(), Some(form)).await
}

pub async fn undo((ctx, files, id): Asked<PageCaller>) -> Reply {
    on_to(&ctx.services.preview_undo(&files, &ctx.caller, Bulk, &id).await?)
}

fn on_to(preview: &BatchView) -> Reply {
    once::step(Ok(see_other(&path_of(preview))))
}

async fn page(
    ctx: &PageCaller,
    files: &Files,
    id: &str,
    query: &Form,
    posted: Option<Form>,
) -> Reply {
    let report = Report::load(ctx, files, Bulk, id, query, words::label).await?;
    let command = command_of(&report.batch)?.clone();
    let form = &posted.unwrap_or_else(|| form::of(&command));
    form.reply(BulkPage {
        frame: ctx.frame.with(form),
        form,
        report,
        meaning: words::meaning(command.action, ctx.caller.is_owner()),
        command,
        roles: roles::to_give(&ctx.caller)?,
        removals: [Choice::new(ENDS[0], "No first day"), Choice::new(ENDS[1], "No last day")],
    })
}

fn command_of(batch: &BatchView) -> Result<&BulkCommand> {
    Ok(batch.command.as_ref().ok_or(Refusal::NotFound("bulk action"))?)
}

fn selection_in(form: &Form) -> std::result::Result<Selection, Refusal> {
    if form.is_ticked("all") == Some(true) {
        return form
            .only(StaffFilter::MEMBERS)
            .reader()
            .into_sent()
            .accept(|it| Some(Selection::Matching(Box::new(it))));
    }
    let ids = form.ticked("id").into_iter().flatten().map(StaffId::typed).collect::<Parsed<_>>();
    ids.map(Selection::Ticked).map_err(|why| Refusal::invalid("id", why))
}
