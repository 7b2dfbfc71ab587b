//! What `import_staff` and `bulk_staff` share: both preview rows, apply them, and show the result.

pub(crate) mod api;
mod consequences;
mod lines;
mod report;

use axum::Extension;
pub(crate) use report::{ROWS, Report, path_of};
use staffroom_aws::Files;
use staffroom_rules::{
    Refusal,
    batch::{BulkAction, BulkCommand, NewBulkAction},
    request::{Object, Sent},
    wording,
};
use staffroom_services::batches::{BatchKind, BatchStatus, BatchView};
use staffroom_web::{ApiCaller, PageCaller, Reply, Segment, see_other};

use super::standing::Tag;

/// Who asks, where the batches are kept, and the id of the one that they ask about.
pub(crate) type Asked<C = ApiCaller> = (C, Extension<Files>, Segment);

/// The bulk action that a page asks for. There a suspension always holds, and a reactivation is wary.
pub(crate) fn bulk_command(ctx: &PageCaller, mut body: Object) -> Result<BulkCommand, Refusal> {
    if body.get("action").is_some_and(|action| *action == BulkAction::Suspend.to_string()) {
        body.insert("hold".to_owned(), true.into());
    }
    let (asked, mut faults) = Sent::<NewBulkAction>::from(body).open();
    let command = asked.command(ctx.caller.moment(), &mut faults);
    Ok(BulkCommand { is_wary: true, ..faults.finish_with(command)? })
}

/// For a list of those that have been applied.
pub(crate) fn outcome_tag(batch: &BatchView) -> Tag {
    match (batch.undone, batch.counts.error) {
        _ if batch.status == BatchStatus::Running => Tag::new("wait", "Running"),
        (1.., _) if !batch.can_be_undone() => Tag::new("", "Undone"),
        (people @ 1.., _) => Tag::new("warn", &format!("Undone for {}", wording::people(people))),
        _ if batch.status.is_cut_short() => Tag::new("warn", "Stopped"),
        (_, 0) => Tag::new("good", "Finished"),
        (_, rows) => {
            Tag::new("bad", &format!("{} not applied", wording::count(rows, "row", "rows")))
        }
    }
}

/// The button beside a batch's progress.
pub(crate) async fn stop(kind: BatchKind, ctx: PageCaller, id: String) -> Reply {
    Ok(see_other(&path_of(&ctx.services.stop_batch(&ctx.caller, kind, &id).await?)))
}
