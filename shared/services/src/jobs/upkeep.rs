//! Keeping the staff index's snapshot recent, and upgrading the data of format 1.

use staffroom_store::{
    Job, Lane, ScanPlace, Task, Transaction,
    retry::{unless_overtaken, until_uncontended},
};

use super::Runner;
use crate::{Result, Services, common::snapshots::SETTLING_TIME};

impl Services {
    /// Queues whichever of the two is needed, unless it is under way.
    pub async fn sweep_index(&self) -> Result<()> {
        let changes = self.index_changes().await?;
        // A marker shows someone whom the table's index of names may not have yet.
        if changes.snapshot.is_none()
            && changes.markers.is_empty()
            && !self.store.has_staff().await?
        {
            return self.start_index().await;
        }
        if self.needs_snapshot(&changes) {
            self.ask_for_snapshot().await;
        }
        if changes.is_upgraded {
            return Ok(());
        }
        let upgrade =
            Job::later(Task::Upgrade { after: None }, Lane::Bulk, self.clock.now(), SETTLING_TIME);
        unless_overtaken(self.store.save_job(&upgrade).await)
    }
}

impl Runner {
    /// Goes to the back of the lane while there are markers left.
    pub(super) async fn snapshot(&self, job: &Job, reads_all: bool) -> Result<()> {
        let Services { store, clock, .. } = &self.services;
        if !self.services.write_snapshot(reads_all).await? {
            return store.finish_job(job).await;
        }
        store.save_job(&job.continued(Task::Snapshot { reads_all: false }, clock.now())).await
    }

    /// Does one part, and goes to the back of the lane with the rest.
    pub(super) async fn upgrade(&self, job: &Job, after: Option<&ScanPlace>) -> Result<()> {
        let Services { store, clock, .. } = &self.services;
        let mut transaction = Transaction::default();
        match until_uncontended(|_| store.upgrade_items(after.cloned())).await? {
            None => {
                transaction.note_upgraded()?;
                transaction.finish_job(job);
            }
            after => transaction.save_job(&job.continued(Task::Upgrade { after }, clock.now()))?,
        }
        store.commit(transaction).await
    }
}
