//! Claiming jobs, running them, and pacing the bulk lane.

use std::{sync::Arc, time::Duration};

use futures_util::{StreamExt, future::join_all, stream};
use staffroom_aws::{Files, Schedules, Transport};
use staffroom_store::{
    Job, JobId, Lane, State, Task,
    retry::{unless_overtaken, until_uncontended},
};
use tokio::{sync::Mutex, time};

use crate::{Result, Services, common::calls::Calls, mail::Mailer, oidc::SigningKeys};

/// The share of SES's rate that bulk mail may use. The rest is kept for mail that someone awaits.
const BULK_SHARE: f64 = 0.8;

#[derive(Clone)]
pub struct Runner {
    pub(super) services: Services,
    pub(super) mailer: Mailer,
    pub(super) schedules: Schedules,
    pub(super) files: Files,
    pub(super) keys: SigningKeys,
    pub(super) calls: Calls,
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
        keys: SigningKeys,
        ses_rate: Option<f64>,
    ) -> Self {
        let bulk_mail_gap = ses_rate.map(|rate| Duration::from_secs_f64(1.0 / (rate * BULK_SHARE)));
        Self {
            keys,
            calls: Calls::default(),
            services,
            mailer,
            schedules,
            files,
            bulk_mail_gap,
            next_bulk_mail: Arc::new(Mutex::new(time::Instant::now())),
        }
    }

    /// This runner, with another way to reach applications and webhooks.
    pub fn calling_by(self, transport: Arc<dyn Transport>) -> Self {
        Self { calls: Calls::by(transport), ..self }
    }

    /// Runs the jobs that the stream delivered, with an outcome for each in order. A job that fails
    /// is put by for later; an error here means that not even that could be recorded.
    pub async fn run(&self, lane: Lane, ids: &[JobId]) -> Vec<Result<()>> {
        // One at a time keeps a person's mails in order. Bulk needs several to reach SES's rate.
        let at_once = if lane == Lane::Bulk { 4 } else { 1 };
        // Logouts and webhooks wait on other people's servers, so they all run beside the rest.
        let (mut calling, mut others) = (Vec::new(), Vec::new());
        for (place, id) in ids.iter().enumerate() {
            let runs = if id.calls_out() { &mut calling } else { &mut others };
            runs.push(async move { (place, self.run_one(id).await) });
        }
        let others = stream::iter(others).buffered(at_once).collect::<Vec<_>>();
        let (mut outcomes, called) = tokio::join!(biased; others, join_all(calling));
        outcomes.extend(called);
        outcomes.sort_by_key(|(place, _)| *place);
        outcomes.into_iter().map(|(_, outcome)| outcome).collect()
    }

    async fn run_one(&self, id: &JobId) -> Result<()> {
        let Some(job) = until_uncontended(|_| self.claim(id)).await? else { return Ok(()) };
        let Err(error) = self.perform(&job).await else { return Ok(()) };
        tracing::warn!(job = id.0, failures = job.failures + 1, %error, "a job failed and will be tried again");
        let failed = job.failed(error.to_string(), self.services.clock.now());
        unless_overtaken(self.services.store.save_job(&failed).await)
    }

    /// `None` for a record that came twice or late.
    async fn claim(&self, id: &JobId) -> Result<Option<Job>> {
        let Services { store, clock, .. } = &self.services;
        let Some(job) = store.job(id).await?.filter(|job| job.state == State::Queued) else {
            return Ok(None);
        };
        if job.lane == Lane::Bulk && matches!(job.task, Task::Mail { .. } | Task::Digest { .. }) {
            self.wait_for_turn().await;
        }
        let job = job.leased(clock.now());
        store.save_job(&job).await?;
        Ok(Some(job))
    }

    async fn wait_for_turn(&self) {
        let Some(gap) = self.bulk_mail_gap else { return };
        let mut next = self.next_bulk_mail.lock().await;
        time::sleep_until(*next).await;
        *next = time::Instant::now() + gap;
    }
}
