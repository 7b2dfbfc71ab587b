//! The brake on a run, an owner's decision about one that is held, and what follows each run.

use staffroom_rules::{
    Conflict,
    event::EventAction,
    lifecycle::{FeedAlert, OwnerAlert},
    policy::Caller,
    value::StaffId,
    wording,
};
use staffroom_store::{
    Batch, BatchKind, BatchStatus, Progress, Run, RunStatus, Transaction, Work,
    retry::until_uncontended,
};
use uuid::Uuid;

use super::{RunView, alert_of};
use crate::{Result, Services};

impl Services {
    /// Gives a planned `run` its reasons for being held, and says whether it has any.
    pub(super) async fn hold_if_need_be(
        &self,
        feed: &Caller,
        batch: &Batch,
        run: &mut Run,
    ) -> Result<bool> {
        let (feed, tally) = (feed.as_feed()?, &batch.tally);
        let limit = usize::from(feed.hold_over);
        let adding = if tally.returning > 0 { "add or bring back" } else { "add" };
        for (people, what) in [
            (tally.losing_access, "take access from"),
            (tally.counts.create + tally.returning, adding),
        ] {
            run.reasons.extend((people > limit).then(|| {
                format!(
                    "It would {what} {}, and the feed's limit is {}.",
                    wording::people(people),
                    wording::number(limit)
                )
            }));
        }
        run.follows_undo = self.state_of(feed).await?.holds_next;
        run.reasons.extend(run.follows_undo.then(|| "An earlier run was undone.".to_owned()));
        Ok(!run.reasons.is_empty())
    }

    /// Saves a run that is held or over, takes it from the head of the queue, and starts the next.
    pub(super) async fn close_run(&self, batch: &Batch, progress: &Progress) -> Result<()> {
        until_uncontended(|_| async {
            let (catalog, state) =
                tokio::try_join!(self.store.catalog(), self.store.feed_state(batch.requester))?;
            let state = state.filter(|state| state.queue.first() == Some(&batch.id));
            let Some((feed, mut state)) = catalog.feed(batch.requester).zip(state) else {
                return Ok(());
            };
            state.queue.remove(0);
            let (mut progress, mut alerts) = (progress.clone(), Vec::new());
            let Work::Run(run) = &mut progress.work else { return Ok(()) };
            match run.status(progress.status) {
                RunStatus::Held if !state.queue.is_empty() => {
                    run.verdict = Some(RunStatus::Replaced)
                }
                RunStatus::Held => {
                    state.held = Some(batch.id);
                    alerts.push(FeedAlert::Held(run.reasons.join(" ")));
                }
                RunStatus::Done => {
                    alerts.extend(
                        (!run.questions.is_subset(&state.asked)).then_some(FeedAlert::Asks),
                    );
                    alerts.extend(
                        (run.refusals.count > 0).then(|| FeedAlert::Refused(run.refusals.clone())),
                    );
                    (state.asked, state.last_applied) = (run.questions.clone(), Some(batch.id));
                }
                _ => alerts.push(FeedAlert::Failed),
            }
            let mut transaction = Transaction::default();
            for about in alerts {
                transaction
                    .alert_owners(OwnerAlert::by_system(alert_of(feed, about), self.clock.now()))?;
            }
            self.start_head(&mut transaction, &state)?;
            transaction.save_feed_state(feed.id, state)?;
            transaction.save_batch(batch, &progress)?;
            self.store.commit(transaction).await
        })
        .await
    }

    /// Each row is judged again as it is applied.
    pub async fn release_run(&self, caller: &Caller, feed: &str, id: &str) -> Result<RunView> {
        self.decide_about(caller, feed, id, EventAction::FeedRunReleased).await
    }

    pub async fn reject_run(&self, caller: &Caller, feed: &str, id: &str) -> Result<RunView> {
        self.decide_about(caller, feed, id, EventAction::FeedRunRejected).await
    }

    async fn decide_about(
        &self,
        caller: &Caller,
        feed: &str,
        id: &str,
        action: EventAction,
    ) -> Result<RunView> {
        caller.may_manage_feeds()?;
        self.run(caller, feed, id).await?;
        until_uncontended(|_| async {
            let (feed, mut transaction) = (caller.feed(feed)?, Transaction::default());
            let mut state = self.state_of(feed).await?;
            let (batch, progress) = self.own_batch(caller, BatchKind::Run, id).await?;
            let run = progress.run().filter(|run| run.status(progress.status) == RunStatus::Held);
            state.holds_next &= !run.ok_or(Conflict::NotHeld)?.follows_undo;
            state.held = None;
            let decided = if action == EventAction::FeedRunReleased {
                self.enqueue(&mut transaction, &mut state, batch.id)?;
                progress.then(BatchStatus::Running)
            } else {
                progress.then_with(progress.status, |run| run.verdict = Some(RunStatus::Rejected))
            };
            transaction.save_progress(&batch, &decided)?;
            transaction.save_feed_state(feed.id, state)?;
            transaction.record(&caller.feed_event(action, feed))?;
            self.store.commit(transaction).await
        })
        .await?;
        Ok(self.run(caller, feed, id).await?.1)
    }

    /// Marks a run as undone, and holds its feed's next.
    pub(in crate::batches) async fn note_undoing(
        &self,
        transaction: &mut Transaction,
        feed: StaffId,
        run: Uuid,
    ) -> Result<()> {
        if let Some((batch, progress)) = self.store.batch(run).await? {
            let undone = progress.then_with(progress.status, |run| run.is_undone = true);
            transaction.save_progress(&batch, &undone)?;
        }
        let Some(mut state) = self.store.feed_state(feed).await? else { return Ok(()) };
        state.holds_next = true;
        transaction.save_feed_state(feed, state)
    }
}
