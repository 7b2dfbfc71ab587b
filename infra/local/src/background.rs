//! Invoking the functions that no request calls: the job runners, `deliver`, `boundary` and `sweep`.

use std::time::Duration;

use anyhow::Result;
use chrono::TimeDelta;
use futures_util::{
    StreamExt,
    stream::{self, FuturesUnordered},
};
use serde_json::{Value, json};
use staffroom_functions::background::{boundary, deliver, mail_events, run_jobs, sweep};
use staffroom_rules::value::Email;
use staffroom_services::jobs::Lane;
use strum::IntoEnumIterator;
use tokio::{sync::Mutex, task::JoinSet, time::sleep};

use crate::{
    Deployment,
    aws::{Received, Timer, as_function, blocking},
};

const BATCH_SIZE: usize = 100;
/// After that the jobs wait for the sweep, as they do on AWS.
const TRIES_OF_A_BATCH: usize = 3;
const VISIBILITY_TIMEOUT: TimeDelta = TimeDelta::seconds(90);
const BETWEEN_LOOKS: Duration = Duration::from_secs(1);
const BOUNDARIES_AT_ONCE: usize = 4;
const RETRY_BOUNDARY_AFTER: TimeDelta = TimeDelta::minutes(1);
/// Work leads to more work only a few times over, unless other requests keep adding some.
const MOST_ROUNDS: usize = 20;

/// What records a boundary when no request does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Trigger {
    Schedules,
    Sweep,
}

/// Each is held while its work is done, so that settling can wait for work already under way.
#[derive(Default)]
pub(crate) struct Turns {
    urgent: Mutex<()>,
    bulk: Mutex<()>,
    schedules: Mutex<()>,
    sweep: Mutex<()>,
    pub clock: Mutex<()>,
}

impl Deployment {
    /// Runs until the set is dropped.
    pub fn run_in_background(&self) -> JoinSet<()> {
        let mut tasks = JoinSet::new();
        for lane in Lane::iter() {
            let this = self.clone();
            tasks.spawn(async move {
                loop {
                    this.aws.table.stream.arrival(lane).await;
                    this.run_lane(lane).await;
                }
            });
        }
        let this = self.clone();
        tasks.spawn(async move { this.run_queue_until(|| false).await });
        tasks.spawn(self.every(BETWEEN_LOOKS, |this| async move {
            this.fire_schedules().await;
        }));
        tasks.spawn(self.every(Duration::from_mins(5), |this| async move {
            this.sweep().await;
        }));
        // Expiry goes by the system's clock, which a standing one may be far behind.
        if !self.services.clock.stands_still() {
            tasks.spawn(self.every(Duration::from_hours(24), Self::remove_expired));
        }
        tasks
    }

    /// Returns once nothing more can run at the current time.
    pub async fn settle(&self) {
        let stream = &self.aws.table.stream;
        for _ in 0..MOST_ROUNDS {
            let published = stream.published();
            self.run_jobs().await;
            self.fire_schedules().await;
            let has_more = self.sweep().await;
            if !has_more && stream.published() == published {
                return;
            }
        }
        self.run_jobs().await;
    }

    /// Runs the jobs that are queued, in both lanes side by side, and makes the calls that are due.
    pub async fn run_jobs(&self) {
        for _ in 0..MOST_ROUNDS {
            tokio::join!(self.run_lane(Lane::Urgent), self.run_lane(Lane::Bulk));
            self.run_queue_until(|| self.aws.queue.is_idle()).await;
            if self.aws.table.stream.is_empty() {
                return;
            }
        }
    }

    /// Like Lambda, gives each message an invocation of its own, beside those under way.
    async fn run_queue_until(&self, is_over: impl Fn() -> bool) {
        let (queue, mut running) = (&self.aws.queue, FuturesUnordered::new());
        let mut changes = queue.changes();
        loop {
            running.extend(queue.receive().into_iter().map(|message| self.call_out(message)));
            if is_over() {
                return;
            }
            tokio::select! {
                Some(()) = running.next() => {}
                _ = changes.changed() => {}
                () = sleep(BETWEEN_LOOKS) => {}
            }
        }
    }

    async fn call_out(&self, message: Received) {
        let invocation = async {
            let event = serde_json::from_value(message.event())?;
            anyhow::Ok(as_function("deliver", deliver::handle(&self.deliverer, event)).await?)
        };
        if report("deliver", invocation.await).is_none() {
            self.aws.queue.send(message.body.clone(), VISIBILITY_TIMEOUT);
        }
    }

    pub async fn run_lane(&self, lane: Lane) {
        let (runner, _turn) = match lane {
            Lane::Urgent => ("run-jobs", self.turns.urgent.lock().await),
            Lane::Bulk => ("run-bulk-jobs", self.turns.bulk.lock().await),
        };
        loop {
            let records = self.aws.table.stream.take(lane, BATCH_SIZE);
            if records.is_empty() {
                return;
            }
            report("run jobs", as_function(runner, self.run_batch(lane, &records)).await);
        }
    }

    /// Tells `mail-events` that the last mail to `address` bounced. Says whether there was one.
    pub async fn bounce(&self, address: &Email) -> Result<bool> {
        let Some(mail) = self.aws.inbox.latest(Some(address), None, 1).await?.pop() else {
            return Ok(false);
        };
        let event = serde_json::from_value(mail.bounce_event(self.services.clock.now()))?;
        as_function("mail-events", mail_events::handle(&self.services, event)).await?;
        Ok(true)
    }

    /// Like Lambda, gives the runner everything again from the first record that it failed on.
    async fn run_batch(&self, lane: Lane, mut records: &[Value]) -> Result<()> {
        for _ in 0..TRIES_OF_A_BATCH {
            let event = serde_json::from_value(json!({"Records": records}))?;
            let failures = run_jobs::handle(&self.runner, lane, event).await.batch_item_failures;
            let has_failed = |record: &Value| {
                let sequence = record["dynamodb"]["SequenceNumber"].as_str();
                failures.iter().any(|failure| failure.item_identifier.as_deref() == sequence)
            };
            let Some(first) = records.iter().position(has_failed) else { break };
            records = &records[first..];
        }
        Ok(())
    }

    async fn fire_schedules(&self) {
        if self.without.contains(&Trigger::Schedules) {
            return;
        }
        let _turn = self.turns.schedules.lock().await;
        let due = self.aws.timers.due(self.services.clock.now()).await;
        stream::iter(report("read the schedules", due).unwrap_or_default())
            .for_each_concurrent(BOUNDARIES_AT_ONCE, |timer| async move {
                report("fire a schedule", as_function("boundary", self.fire(&timer)).await);
            })
            .await;
    }

    async fn fire(&self, timer: &Timer) -> Result<()> {
        let timers = &self.aws.timers;
        match boundary::handle(&self.services, serde_json::from_str(&timer.input)?).await {
            Ok(()) => timers.remove(timer).await,
            Err(error) => {
                timers.postpone(timer, self.services.clock.now() + RETRY_BOUNDARY_AFTER).await?;
                Err(error.into())
            }
        }
    }

    /// Says whether it has left more for the next.
    async fn sweep(&self) -> bool {
        let _turn = self.turns.sweep.lock().await;
        if self.without.contains(&Trigger::Sweep) {
            // The switch is about boundaries. Mail that is owed must still follow an outage.
            report("look after the index", self.services.sweep_index().await);
            report("look after the webhooks", self.services.sweep_webhooks().await);
            report("look after the connectors", self.services.sweep_connectors().await);
            report("queue jobs again", self.services.sweep_jobs().await);
            false
        } else {
            report("sweep", as_function("sweep", sweep::handle(&self.services)).await)
                .unwrap_or_default()
        }
    }

    async fn remove_expired(self) {
        let work = move || self.aws.table.remove_expired().and(self.aws.bucket.remove_expired());
        report("remove what has expired", blocking(work).await);
    }

    fn every<F: Future<Output = ()> + Send, W: Fn(Self) -> F + Send>(
        &self,
        pause: Duration,
        work: W,
    ) -> impl Future<Output = ()> + Send + use<F, W> {
        let this = self.clone();
        async move {
            loop {
                work(this.clone()).await;
                sleep(pause).await;
            }
        }
    }
}

/// Nobody is waiting for this work, and it will be tried again, so a failure is only logged.
fn report<T>(doing: &str, outcome: Result<T, impl Into<anyhow::Error>>) -> Option<T> {
    outcome.map_err(|error| tracing::warn!("could not {doing}: {:#}", error.into())).ok()
}
