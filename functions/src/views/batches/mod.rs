//! What `import_staff` and `bulk_staff` share: both preview rows, apply them, and show the result.

pub(crate) mod api;
mod consequences;
mod lines;
mod report;

use axum::Extension;
pub(crate) use report::{Report, path_of};
use staffroom_aws::Files;
use staffroom_rules::{
    Refusal,
    batch::{BulkAction, BulkCommand, NewBulkAction},
    request::{Object, Sent},
};
use staffroom_services::batches::BatchKind;
use staffroom_web::{ApiCaller, PageCaller, Reply, Segment, see_other};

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

/// The button beside a batch's progress.
pub(crate) async fn stop(kind: BatchKind, ctx: PageCaller, id: String) -> Reply {
    Ok(see_other(&path_of(&ctx.services.stop_batch(&ctx.caller, kind, &id).await?)))
}
