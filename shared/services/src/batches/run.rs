//! Applying a batch.
//!
//! It runs on the urgent lane, a step at a time, and the mail that it causes goes on the bulk
//! lane. So a mass suspension does not wait behind 5,000 invitations, and a mail that someone
//! awaits is held up by one step at most. Rows go one at a time: that keeps far below an index's
//! write limit, and transactions that check the same catalog at once would cancel each other.

use chrono::DateTime;
use futures_util::future::try_join;
use staffroom_aws::Files;
use staffroom_rules::{
    Refusal,
    batch::{BatchRow, BulkCommand, RowError},
    event::{EventAction, Via, ViaKind},
    lifecycle::Change,
    policy::Caller,
    profile::MARKED_AS_GONE,
    value::StaffId,
};
use staffroom_store::{
    Batch, BatchStatus, Lane, Progress, Task, Transaction, Work, retry::until_uncontended,
};
use uuid::Uuid;

use super::rows;
use crate::{
    Error, Result, Services,
    common::step::{Deadline, Step},
};

pub(crate) async fn run_batch(services: &Services, files: &Files, id: Uuid) -> Result<Step> {
    let Services { store, clock, .. } = services;
    let is_live = |(batch, progress): &(Batch, Progress)| {
        progress.status == BatchStatus::Running && clock.now() < batch.kept_until()
    };
    let Some((batch, mut progress)) = store.batch(id).await?.filter(is_live) else {
        return Ok(Step::done());
    };
    let started_at = progress.next;
    match apply_rows(services, files, &batch, &mut progress).await {
        Ok(()) if progress.status != BatchStatus::Running => {
            return Ok(Step::done());
        }
        Ok(()) => {}
        // Only a step that got nowhere has to wait before its next try.
        Err(error) if progress.next == started_at => return Err(error),
        Err(error) => tracing::warn!(%id, %error, "a batch was interrupted and goes on"),
    }
    Ok(Step::leaving(Task::Batch { id }))
}

/// Leaves in `progress` what has been saved.
async fn apply_rows(
    services: &Services,
    files: &Files,
    batch: &Batch,
    progress: &mut Progress,
) -> Result<()> {
    let deadline = Deadline::start();
    let mut next = progress.next;
    let tally = batch.tally_at(progress);
    while progress.tried.rows() < tally.counts.work() + tally.notes {
        let places = rows::places(batch, next, 1);
        if places.is_empty() {
            return Err(Error::Unavailable("a batch has fewer rows than it counted".to_owned()));
        }
        next = places.end;
        let rows = rows::load(batch, files, places.clone()).await?;
        let rows = rows::decided(rows, progress);
        for (place, row) in
            places.zip(&rows).filter(|(_, row)| row.is_work() || row.only_leaves_note())
        {
            let before = &*progress;
            *progress = until_uncontended(|tried| async move {
                if tried > 0 && services.store.was_asked_to_stop(batch).await? {
                    return Box::pin(services.record_stop(batch, before.work.kind())).await;
                }
                services.try_row(batch, before, place, row).await
            })
            .await?;
            if progress.status != BatchStatus::Running || deadline.has_passed() {
                return Ok(());
            }
        }
    }
    let done = progress.then(BatchStatus::Done);
    *progress = services.commit_with(Transaction::default(), batch, done).await?;
    Ok(())
}

/// Why an import suspends a leaver.
fn reason_in(batch: &Batch) -> String {
    match &batch.reading.file_name {
        Some(name) => format!("{MARKED_AS_GONE} the imported file {name}"),
        None => format!("{MARKED_AS_GONE} an imported file"),
    }
}

impl Services {
    /// Saves a row's change or its refusal, under the requester's permissions of this moment.
    async fn try_row(
        &self,
        batch: &Batch,
        before: &Progress,
        place: usize,
        row: &BatchRow,
    ) -> Result<Progress> {
        let target = async {
            match row.staff_id() {
                Some(id) => self.store.profile(id).await,
                None => Ok(None),
            }
        };
        let (caller, stored) = try_join(self.requester(batch, before), target).await?;
        let Some(caller) = caller else {
            return self
                .commit_with(Transaction::default(), batch, before.then(BatchStatus::Failed))
                .await;
        };
        let (sponsor, kind) = match &before.work {
            Work::Import(_) => (row.sponsor(), ViaKind::Import),
            Work::Run(_) => (row.sponsor(), ViaKind::Feed),
            Work::Bulk(command) => (command.sponsor(), ViaKind::BulkAction),
        };
        let (caller, via) =
            (&self.with_sponsor(&caller, sponsor).await?, Via { kind, id: batch.id });
        let target = stored.clone();
        let change = match &before.work {
            Work::Import(decisions) => {
                row.import(caller, stored, StaffId(Uuid::now_v7()), *decisions, &reason_in(batch))
            }
            Work::Run(_) => row.follow(caller, stored, None),
            Work::Bulk(command) => command.change(caller, stored, row),
        };
        let mut after = Progress { next: place + 1, ..before.then(BatchStatus::Running) };
        after.tried.add(row.action());
        let is_undoable = match &before.work {
            Work::Bulk(command) => command.action.can_be_undone(),
            _ => row.is_undoable(),
        };
        let writes_of = |change: Change, after: &mut Progress| {
            let mut change = change.in_batch(via);
            if is_undoable {
                change = change.undoable(via, batch.undoable_until(before));
            }
            let is_refused = change.events().iter().any(|it| it.action == EventAction::NotApplied);
            if let (Work::Run(run), true) = (&mut after.work, is_refused) {
                run.refusals.add(change.profile().id);
            }
            let mut transaction = Transaction::default();
            transaction.apply_as(caller, &change, Lane::Bulk).map(|()| transaction)
        };

        let save = async {
            let mut after = after.clone();
            let mut transaction = writes_of(change?, &mut after)?;
            transaction.unless_stopped(batch);
            self.commit_with(transaction, batch, after).await
        };
        let refusal = match save.await {
            Err(Error::Refused(refusal)) => refusal,
            outcome => return outcome,
        };
        // What is left of the row: telling the owners, or whatever in it ends access.
        let rest = match (kind, target) {
            (ViaKind::Import, Some(stored)) => {
                caller.refuse_sync(stored, refusal.clone()).map(|report| report.saved).ok()
            }
            (ViaKind::Feed, stored) => row.follow(caller, stored, Some(&refusal)).ok(),
            _ => None,
        };
        let mut transaction = Transaction::default();
        match rest {
            Some(change) if kind == ViaKind::Feed => transaction = writes_of(change, &mut after)?,
            Some(change) => transaction.apply_as(caller, &change, Lane::Bulk)?,
            None => {}
        }
        transaction.unless_stopped(batch);
        if row.is_work() {
            after.refused.add(row.action());
            transaction.refuse_row(
                batch,
                place,
                &RowError::all_in(&refusal, &batch.reading.columns, ""),
            )?;
        }
        self.commit_with(transaction, batch, after).await
    }

    /// `None` once they may no longer manage staff.
    async fn requester(&self, batch: &Batch, progress: &Progress) -> Result<Option<Caller>> {
        // Format 2 noted no password, and asked for it if the preview made an owner.
        let is_proved = progress.had_fresh_password || batch.tally.grants_ownership;
        let long_ago = (!is_proved).then_some(DateTime::UNIX_EPOCH);
        match self.on_behalf_of(batch.requester, progress.session_generation).await {
            Ok(caller) => {
                Ok(caller.may_manage_staff().ok().map(|()| caller.with_password_given(long_ago)))
            }
            Err(Error::Refused(Refusal::NotSignedIn)) => Ok(None),
            Err(error) => Err(error),
        }
    }

    pub(super) async fn commit_with(
        &self,
        mut transaction: Transaction,
        batch: &Batch,
        progress: Progress,
    ) -> Result<Progress> {
        transaction.save_progress(batch, &progress)?;
        if let Work::Bulk(BulkCommand { undoes: Some(id), .. }) = &progress.work
            && progress.status.is_over()
            && let Some((original, before)) = self.store.batch(*id).await?
        {
            let undone = before.undone + progress.tried.work() - progress.refused.work();
            transaction
                .save_progress(&original, &Progress { undone, ..before.then(before.status) })?;
        }
        self.store.commit(transaction).await?;
        Ok(progress)
    }
}
