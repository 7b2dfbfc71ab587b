//! Imports, bulk actions and feeds' runs. All are batches: previewed, then applied by a job.
//!
//! A batch is a record that never changes, its rows in S3, and a small record of progress that is
//! written in one transaction with each row's change. So no crash can repeat a row or lose one.

mod answers;
mod bulk;
mod feeds;
mod import;
mod layouts;
mod missing;
mod reading;
mod rows;
mod run;
mod sheets;
mod stop;
mod uploads;
mod view;

pub use answers::{Answers, ImportAnswers};
pub use bulk::{Picks, Selection};
pub(crate) use feeds::carry_on_run;
pub use feeds::{FeedAnswers, FeedOverview, RunView};
use futures_util::future::try_join_all;
pub use rows::RowFilter;
pub(crate) use run::run_batch;
pub use sheets::import_template;
use staffroom_rules::{
    Conflict,
    batch::BulkCommand,
    policy::Caller,
    request::{Sent, flag, text, yes_or_no},
    value::{StaffId, text::note},
};
pub use staffroom_sheets::{
    ACTIVE, DateOrder, ENCODINGS, FULL_NAME, MAX_BYTES, MAX_ROWS, Matched, Met, STATUS,
};
use staffroom_store::{
    Batch, Chunk, Job, Lane, Progress, Task, Transaction, Work, retry::until_uncontended,
};
pub use staffroom_store::{BatchKind, BatchStatus, Reading, RunStatus};
pub use uploads::{Question, Upload, Uploaded};
use uuid::Uuid;
pub use view::BatchView;

use crate::{
    Result, Services,
    paging::{Page, Paging},
};

staffroom_rules::request! {
    pub struct ApplyImport {
        /// Applies the good rows although some are bad.
        skip_errors: bool = flag,
        /// Reactivates those who get new dates and were suspended only because their access ended.
        reactivate_ended: bool = flag,
        /// Suspends those whom the file marks as gone.
        suspend_leavers: bool = flag,
        /// Applies it although it has doubts.
        accept_doubts: bool = flag,
        /// False adds people with no invitation, for an identity provider to match.
        invite: bool = yes_or_no,
    }

    pub struct ApplyBulkAction {
        /// Replaces the reason given at the preview.
        reason: String = text(note),
    }
}

/// What is said on applying a preview.
pub enum Applying {
    Import(Sent<ApplyImport>),
    Bulk(Sent<ApplyBulkAction>),
}

impl ApplyBulkAction {
    pub fn amend(sent: &Sent<Self>, command: &mut BulkCommand) -> Result<()> {
        let Self { reason } = sent.accept(Some)?;
        command.body.reason = reason.or(command.body.reason.take());
        Ok(())
    }
}

impl Services {
    pub async fn batch(&self, caller: &Caller, kind: BatchKind, id: &str) -> Result<BatchView> {
        let (batch, progress) = self.own_batch(caller, kind, id).await?;
        Ok(BatchView::new(batch, &progress))
    }

    /// Those that the caller has applied, newest first.
    pub async fn recent_batches(
        &self,
        caller: &Caller,
        kind: BatchKind,
        paging: Paging,
    ) -> Result<Page<BatchView>> {
        caller.may_manage_staff()?;
        let read = |before, size| self.listed_batches(caller.id(), kind, before, size);
        paging.fill(|key| Uuid::try_parse(key).is_ok(), read).await
    }

    async fn listed_batches(
        &self,
        requester: StaffId,
        kind: BatchKind,
        before: Option<String>,
        size: usize,
    ) -> Result<Chunk<BatchView>> {
        let Chunk { rows, more_after } =
            self.store.listed_batches(requester, kind, before, size).await?;
        let found = try_join_all(rows.iter().map(|(_, id)| self.store.batch(*id))).await?;
        let live = found
            .into_iter()
            .flatten()
            .filter(|(it, progress)| self.clock.now() < it.expires_at(progress));
        let rows = live.map(|(it, progress)| (it.id.to_string(), BatchView::new(it, &progress)));
        Ok(Chunk { rows: rows.collect(), more_after })
    }

    /// Starts a previewed batch. One that has been started is left as it is.
    pub async fn apply_batch(
        &self,
        caller: &Caller,
        id: &str,
        applying: &Applying,
    ) -> Result<BatchView> {
        let kind = if matches!(applying, Applying::Import(_)) {
            BatchKind::Import
        } else {
            BatchKind::Bulk
        };
        until_uncontended(|_| async {
            let (batch, mut progress) = self.own_batch(caller, kind, id).await?;
            let (mut work, mut skips_errors, mut accepts_doubts) =
                (progress.work.clone(), true, true);
            if let (Work::Bulk(command), Applying::Bulk(sent)) = (&mut work, applying) {
                ApplyBulkAction::amend(sent, command)?;
            } else if let (Work::Import(decisions), Applying::Import(sent)) = (&mut work, applying)
            {
                let chosen = sent.accept(Some)?;
                decisions.reactivate_ended = chosen.reactivate_ended == Some(true);
                decisions.suspend_leavers = chosen.suspend_leavers == Some(true);
                decisions.withholds_invitations = chosen.invite == Some(false);
                skips_errors = chosen.skip_errors == Some(true);
                accepts_doubts = chosen.accept_doubts == Some(true);
            }
            if progress.status == BatchStatus::Previewed {
                progress = progress.started(caller, work);
                let Reading { doubts, doubts_bind, .. } = &batch.reading;
                if *doubts_bind && !doubts.is_empty() && !accepts_doubts {
                    return Err(Conflict::HasDoubts.into());
                }
                if batch.tally_at(&progress).counts.error > 0 && !skips_errors {
                    return Err(Conflict::HasErrors.into());
                }
                // This only asks in good time. The gate judges each row when it is saved.
                if batch.tally.grants_ownership {
                    caller.may_grant_lasting_access()?;
                }
                let mut transaction = Transaction::default();
                transaction.save_progress(&batch, &progress)?;
                transaction.list_batch(&batch, kind)?;
                if let Work::Bulk(command) = &progress.work
                    && let Some((feed, run)) = command.undone_run()
                    && batch.tally.counts.work() > 0
                {
                    self.note_undoing(&mut transaction, feed, run).await?;
                }
                let task = Task::Batch { id: batch.id };
                transaction.save_job(&Job::new(task, Lane::Urgent, caller.moment().now))?;
                self.store.commit(transaction).await?;
            }
            Ok(BatchView::new(batch, &progress))
        })
        .await
    }

    async fn own_batch(
        &self,
        caller: &Caller,
        kind: BatchKind,
        id: &str,
    ) -> Result<(Batch, Progress)> {
        caller.may_manage_staff()?;
        let id = Uuid::try_parse(id).map_err(|_| kind.not_found())?;
        let theirs = |(batch, progress): &(Batch, Progress)| {
            (batch.requester == caller.id()
                || (batch.is_run && caller.feed(&batch.requester.to_string()).is_ok()))
                && progress.work.kind() == kind
                && caller.moment().now < batch.expires_at(progress)
        };
        Ok(self.store.batch(id).await?.filter(theirs).ok_or(kind.not_found())?)
    }

    /// Keeps a preview whose rows are already stored.
    async fn keep_preview(&self, batch: Batch, work: Work) -> Result<BatchView> {
        let progress = Progress::previewed(work);
        self.store.keep_trying(|transaction| transaction.save_batch(&batch, &progress)).await?;
        Ok(BatchView::new(batch, &progress))
    }
}
