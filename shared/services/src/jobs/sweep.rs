//! Catching whatever a schedule or the stream missed.

use std::collections::BTreeSet;

use chrono::TimeDelta;
use futures_util::{StreamExt, stream};
use staffroom_rules::{
    Instant,
    catalog::InvitationRule,
    lifecycle::{Change, UnusedStage},
    value::StaffId,
};
use staffroom_store::{Chunk, Job, Lane, Queue, State, Transaction, retry::unless_overtaken};

use crate::{Error, Result, Services};

const CHUNK: usize = 200;
/// Keeps a midnight's worth of boundaries below the 1,000 writes a second of an index partition.
const AT_ONCE: usize = 4;
/// Turning the setting on can make every account due at once, which one sweep could not finish.
const MOST_UNUSED: usize = 2000;
/// Several tries have failed by then, so someone should look.
const OVERDUE_AFTER: TimeDelta = TimeDelta::minutes(30);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Swept {
    pub done: usize,
    pub failed: usize,
    /// Jobs and calls that have been owed for half an hour or more.
    pub overdue: usize,
    /// Whether more may be due than it took on.
    pub has_more: bool,
}

impl Swept {
    async fn work_through<T, R, W>(
        &mut self,
        read: impl Fn(Option<String>) -> R,
        work: impl Fn(T) -> W,
    ) -> Result<()>
    where
        R: Future<Output = Result<Chunk<T>>>,
        W: Future<Output = Result<()>>,
    {
        let mut after = None;
        loop {
            let chunk = read(after).await?;
            self.count(chunk.rows.into_iter().map(|(_, row)| work(row)).collect()).await;
            after = chunk.more_after;
            if after.is_none() {
                return Ok(());
            }
        }
    }

    /// One failure does not stop the rest.
    async fn count(&mut self, work: Vec<impl Future<Output = Result<()>>>) {
        for outcome in stream::iter(work).buffer_unordered(AT_ONCE).collect::<Vec<_>>().await {
            match outcome {
                Ok(()) => self.done += 1,
                // Someone else has dealt with it since the index was read.
                Err(Error::Contended) => {}
                Err(error) => {
                    left_for_next_time(&error);
                    self.failed += 1;
                }
            }
        }
    }
}

fn left_for_next_time(error: &Error) {
    tracing::error!(%error, "the sweep left something for next time");
}

impl Services {
    /// Records boundaries that passed unnoticed, then queues reminders and digests, then deals with
    /// reviews, retention, API keys and unused accounts. It reads only what is due.
    pub async fn sweep_profiles(&self) -> Result<Swept> {
        let (now, mut swept) = (self.clock.now(), Swept::default());
        for queue in Queue::DUE {
            let read = |after| self.store.queue(queue, now, after, CHUNK);
            swept.work_through(read, |profile| self.attend_to(profile.id)).await?;
        }
        swept.failed += usize::from(
            Box::pin(self.chase_requests()).await.inspect_err(left_for_next_time).is_err(),
        );
        let readers = self.owed_a_digest().await?;
        swept.count(readers.into_iter().map(|id| self.queue_digest(id)).collect()).await;
        let catalog = self.store.catalog().await?;
        let expiring = now + InvitationRule::notice(self.settings.invitation_lifetime);
        let read = |after| self.store.queue(Queue::Unreminded, expiring, after, CHUNK);
        swept
            .work_through(read, |profile| self.remind_invitee(profile.id, catalog.invitations))
            .await?;
        for outcome in [
            Box::pin(self.sweep_reviews()).await,
            Box::pin(self.give_notice(&catalog)).await,
            Box::pin(self.warn_of_keys(&catalog)).await,
        ] {
            swept.failed +=
                usize::from(unless_overtaken(outcome).inspect_err(left_for_next_time).is_err());
        }
        let abandoned = catalog.abandoned_checks(now).into_iter();
        swept.count(abandoned.map(|key| self.end_check_with_key(key)).collect()).await;
        if let Some(rule) = catalog.unused_rule {
            let last_use = rule.warns_if_unused_since(self.moment()) - TimeDelta::milliseconds(1);
            for limit in [UnusedStage::WarnedUntil(now), UnusedStage::Since(last_use)] {
                let due = self.store.unused_accounts(limit, MOST_UNUSED).await?;
                swept.has_more |= due.more_after.is_some();
                swept
                    .count(due.rows.into_iter().map(|(_, id)| self.attend_to_unused(id)).collect())
                    .await;
            }
        }
        Ok(swept)
    }

    /// Queues again every job whose wait or lease is over, and wakes each destination that is owed
    /// a call. The stream then wakes the runners.
    pub async fn sweep_jobs(&self) -> Result<Swept> {
        let now = self.clock.now();
        let (swept, due) = (self.requeue(now, |_| true).await, self.store.tickets_due(now).await);
        let (mut swept, due) = (swept?, due?);
        swept.overdue += due.iter().filter(|it| now - it.owed_since >= OVERDUE_AFTER).count();
        let owed = BTreeSet::from_iter(due.iter().map(|ticket| ticket.to));
        swept.count(owed.into_iter().map(|to| self.store.wake(to, now)).collect()).await;
        Ok(swept)
    }

    /// Queues again whatever was queued or running. Safe only while no function is at work.
    pub async fn recover_jobs(&self) -> Result<Swept> {
        let Services { store, clock, .. } = self;
        let (now, ever) = (clock.now(), clock.now() + TimeDelta::days(100 * 365));
        for to in BTreeSet::from_iter(store.tickets_due(ever).await?.iter().map(|it| it.to)) {
            let lease = store.lease(to).await?;
            store.save_lease(to, lease.released(lease.rests_until), now).await?;
            store.wake(to, now).await?;
        }
        self.requeue(ever, |job| job.state != State::Waiting).await
    }

    async fn attend_to(&self, id: StaffId) -> Result<()> {
        let remind = |change: &mut Change, transaction: &mut Transaction| {
            change.remind().iter().try_for_each(|entry| transaction.add_to_digest(entry))
        };
        self.amend_in(Lane::Bulk, id, remind).await.map(drop)
    }

    async fn remind_invitee(&self, id: StaffId, rule: InvitationRule) -> Result<()> {
        let lifetime = self.settings.invitation_lifetime;
        self.amend(id, |change| change.remind_invitee(rule, lifetime)).await.map(drop)
    }

    /// Reads the setting again, so that turning it off stops a sweep that is under way.
    async fn attend_to_unused(&self, id: StaffId) -> Result<()> {
        let (catalog, last_sign_in) =
            tokio::try_join!(self.store.catalog(), self.store.last_sign_in(id))?;
        let Some(rule) = catalog.unused_rule else { return Ok(()) };
        self.amend(id, |change| change.enforce(rule, last_sign_in)).await.map(drop)
    }

    async fn requeue(&self, due_by: Instant, wanted: impl Fn(&Job) -> bool) -> Result<Swept> {
        let (now, mut swept) = (self.clock.now(), Swept::default());
        // All are read first, as queueing a job moves it along the index that is being read.
        let due = Chunk::gather(|after| self.store.jobs_due(due_by, after, CHUNK)).await?;
        let jobs: Vec<_> = due.into_iter().filter(wanted).map(|job| job.queued(now)).collect();
        swept.overdue = jobs.iter().filter(|job| now - job.owed_since >= OVERDUE_AFTER).count();
        swept.count(jobs.iter().map(|job| self.store.save_job(job)).collect()).await;
        Ok(swept)
    }
}
