//! Claiming jobs, running them, and pacing the bulk lane.

use std::{sync::Arc, time::Duration};

use futures_util::{StreamExt, stream};
use staffroom_aws::{Files, MessageQueue, Schedules};
use staffroom_store::{
    Destination, Job, JobId, Lane, State, Task, Transaction,
    retry::{unless_overtaken, until_uncontended},
};
use tokio::{sync::Mutex, time};

use crate::{Result, Services, common::step::Step, mail::Mailer};

const LONG_JOBS_AT_ONCE: usize = 10;
/// The share of SES's rate that bulk mail may use. The rest is kept for mail that someone awaits.
const BULK_SHARE: f64 = 0.8;

#[derive(Clone)]
pub struct Runner {
    pub(super) services: Services,
    pub(super) mailer: Mailer,
    pub(super) schedules: Schedules,
    pub(super) files: Files,
    queue: MessageQueue,
    bulk_mail_gap: Option<Duration>,
    next_bulk_mail: Arc<Mutex<time::Instant>>,
}

impl Runner {
    /// `ses_rate` is in mails a second. With none, bulk mail goes at full speed.
    pub fn new(
        services: Services,
        mailer: Mailer,
        schedules: Schedules,
        files: Files,
        queue: MessageQueue,
        ses_rate: Option<f64>,
    ) -> Self {
        let bulk_mail_gap = ses_rate.map(|rate| Duration::from_secs_f64(1.0 / (rate * BULK_SHARE)));
        Self {
            queue,
            services,
            mailer,
            schedules,
            files,
            bulk_mail_gap,
            next_bulk_mail: Arc::new(Mutex::new(time::Instant::now())),
        }
    }

    /// Has `deliver` look at what the outbox holds for `to`.
    pub async fn hand_over(&self, to: Destination) -> Result<()> {
        Ok(self.queue.send(to.to_string(), Duration::ZERO).await?)
    }

    /// Runs the jobs that the stream delivered, with an outcome for each in order. A job that fails
    /// is put by for later; an error here means that not even that could be recorded.
    pub async fn run(&self, lane: Lane, ids: &[JobId]) -> Vec<Result<()>> {
        // One at a time keeps a person's mails in order. Bulk needs several to reach SES's rate.
        let at_once = if lane == Lane::Bulk { 4 } else { 1 };
        let short = Vec::from_iter(ids.iter().map(|id| self.run_one(id, |task| !task.is_long())));
        let short: Vec<_> = stream::iter(short).buffered(at_once).collect().await;
        // Long jobs go last and side by side, so the next records wait for one step in all.
        let rest = ids.iter().zip(short).enumerate();
        let long = Vec::from_iter(rest.map(|(place, (id, is_left))| async move {
            match is_left {
                Ok(true) => (place, self.run_one(id, |_| true).await.map(drop)),
                outcome => (place, outcome.map(drop)),
            }
        }));
        let mut outcomes: Vec<_> =
            stream::iter(long).buffer_unordered(LONG_JOBS_AT_ONCE).collect().await;
        outcomes.sort_by_key(|(place, _)| *place);
        outcomes.into_iter().map(|(_, outcome)| outcome).collect()
    }

    /// Says whether it has left the job queued, as one that it does not `take`.
    async fn run_one(&self, id: &JobId, takes: fn(&Task) -> bool) -> Result<bool> {
        let Some(job) = until_uncontended(|_| self.claim(id, takes)).await? else {
            return Ok(false);
        };
        if job.state == State::Queued {
            return Ok(true);
        }
        let step = async { self.save(&job, self.perform(&job).await?).await };
        if let Err(error) = Box::pin(step).await {
            tracing::warn!(job = id.0, failures = job.failures + 1, %error, "a job failed and will be tried again");
            let failed = job.failed(error.to_string(), self.services.clock.now());
            unless_overtaken(self.services.store.save_job(&failed).await)?;
        }
        Ok(false)
    }

    /// `None` for a record that came twice or late.
    async fn claim(&self, id: &JobId, takes: fn(&Task) -> bool) -> Result<Option<Job>> {
        let Services { store, clock, .. } = &self.services;
        let job = match store.job(id).await?.filter(|job| job.state == State::Queued) {
            Some(job) if takes(&job.task) => job,
            other => return Ok(other),
        };
        if job.lane == Lane::Bulk && matches!(job.task, Task::Mail { .. } | Task::Digest { .. }) {
            self.wait_for_turn().await;
        }
        let job = job.leased(clock.now());
        store.save_job(&job).await?;
        Ok(Some(job))
    }

    async fn save(&self, job: &Job, Step { rest, mut writes, amendment }: Step) -> Result<()> {
        let services = &self.services;
        match rest {
            Some(task) => writes.save_job(&job.continued(task, services.clock.now()))?,
            None => writes.finish_job(job),
        }
        if let Some((id, amend)) = amendment {
            let with_writes = |change: &mut _, transaction: &mut Transaction| {
                amend(change);
                *transaction = writes.clone();
                Ok(())
            };
            if services.amend_in(Lane::Bulk, id, with_writes).await?.is_some() {
                return Ok(());
            }
        }
        until_uncontended(|_| services.store.commit(writes.clone())).await
    }

    async fn wait_for_turn(&self) {
        let Some(gap) = self.bulk_mail_gap else { return };
        let mut next = self.next_bulk_mail.lock().await;
        time::sleep_until(*next).await;
        *next = time::Instant::now() + gap;
    }
}
