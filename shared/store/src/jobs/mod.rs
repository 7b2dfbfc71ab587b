//! Jobs, which are written with the change that owes them.

mod record;

use chrono::TimeDelta;
pub use record::{Job, JobId, Lane, State, Task};
use staffroom_rules::Instant;

use crate::{
    Chunk, Result, Store, Transaction,
    queues::up_to,
    schema::{DUE, PARTITION_KEY, WAKE},
    table::{Expect, Item, Key, Range, time_key},
};

const JOB: &str = "job";
/// No job waits longer than an hour.
const BEYOND_EVERY_JOB: TimeDelta = TimeDelta::days(1);

impl JobId {
    /// The job that a stream record is about, if any. `key` gives one of its keys by name.
    pub fn in_stream_record<'a>(key: impl FnOnce(&str) -> Option<&'a str>) -> Option<Self> {
        key(PARTITION_KEY)?.strip_prefix(JOB)?.strip_prefix('#').map(|id| Self(id.to_owned()))
    }

    fn key(&self) -> Key {
        Key::of(JOB, &self.0)
    }
}

impl Transaction {
    /// Writes `job` over the version before it.
    pub fn save_job(&mut self, job: &Job) -> Result<()> {
        let place = format!("{}#{}", time_key(job.due_at), job.id.0);
        let mut item = Item::new(job.id.key(), job)?.indexed(DUE, JOB, place);
        if job.state == State::Queued {
            item = item.with_text(WAKE, job.lane.to_string());
        }
        self.put_version(item, job.version);
        Ok(())
    }

    /// Unconditional: work that is done is done, even if its lease ran out meanwhile.
    pub fn finish_job(&mut self, job: &Job) {
        self.delete(job.id.key(), Expect::Anything);
    }
}

impl Store {
    pub async fn job(&self, id: &JobId) -> Result<Option<Job>> {
        self.get(id.key()).await
    }

    pub async fn save_job(&self, job: &Job) -> Result<()> {
        self.write(|transaction| transaction.save_job(job)).await
    }

    pub async fn finish_job(&self, job: &Job) -> Result<()> {
        self.delete(job.id.key()).await
    }

    /// Every job that `is_wanted`, from an index that may lag a moment behind.
    pub async fn jobs_where(
        &self,
        now: Instant,
        is_wanted: impl Fn(&Task) -> bool,
    ) -> Result<Vec<Job>> {
        let is_wanted = &is_wanted;
        let jobs = Chunk::gather(|after| async move {
            let chunk = self.jobs_due(now + BEYOND_EVERY_JOB, after, Chunk::<Job>::LONGEST).await?;
            Ok(chunk.filter_map(|job| is_wanted(&job.task).then_some(job)))
        });
        // The index can show a job twice while it moves, and a transaction takes an item once.
        let mut jobs = jobs.await?;
        jobs.sort_by(|one, other| one.id.0.cmp(&other.id.0));
        jobs.dedup_by(|one, other| one.id == other.id);
        Ok(jobs)
    }

    pub async fn jobs_due(
        &self,
        until: Instant,
        after: Option<String>,
        size: usize,
    ) -> Result<Chunk<Job>> {
        self.query(Range { index: Some(DUE), ..up_to(JOB, until, after) }, size).await
    }
}
