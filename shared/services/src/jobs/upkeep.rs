//! Keeping the staff index's snapshot recent, and upgrading the data of earlier formats.

use std::collections::BTreeSet;

use staffroom_store::{
    Job, Lane, ScanPlace, Task, Transaction,
    retry::{unless_overtaken, until_uncontended},
};

use crate::{
    Result, Services,
    common::{snapshots::SETTLING_TIME, step::Step},
};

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

    pub(super) async fn upgrade(&self, after: Option<ScanPlace>) -> Result<Step> {
        let mut writes = Transaction::default();
        let (profiles, after) =
            until_uncontended(|_| self.store.upgrade_items(after.clone())).await?;
        for sponsor in BTreeSet::from_iter(profiles.iter().filter_map(|it| it.details.sponsor)) {
            self.store.keep_trying(|writes| writes.note_sponsor(sponsor)).await?;
        }
        // So that the sweep finds them when a role's reminder is due.
        for profile in profiles.iter().filter(|it| !it.details.roles_until.is_empty()) {
            self.amend_in(Lane::Bulk, profile.id, |it, writes| writes.index_again(it)).await?;
        }
        match after {
            None => writes.note_upgraded().map(|()| Step::done().with(writes)),
            after => Ok(Step::leaving(Task::Upgrade { after })),
        }
    }
}
