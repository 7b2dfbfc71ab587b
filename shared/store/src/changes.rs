//! A change to a profile, with the jobs and messages that must follow it.

use staffroom_rules::{
    announcement::Announcement,
    catalog::Catalog,
    lifecycle::{Change, OwnerAlert},
    oidc::Ended,
    policy::{Caller, admit},
    schedule::Schedule,
};
use uuid::Uuid;

use crate::{Job, Lane, Result, Task, Transaction};

impl Transaction {
    /// Adds a change by the system, or by someone to their own account. `catalog` says which
    /// webhooks and connectors there are.
    pub fn apply(&mut self, change: &Change, catalog: &Catalog, lane: Lane) -> Result<()> {
        self.add_change(change, None, catalog, lane)
    }

    pub fn apply_as(&mut self, caller: &Caller, change: &Change, lane: Lane) -> Result<()> {
        self.add_change(change, Some(caller), caller.catalog(), lane)
    }

    /// The one way to save a profile: through the gate, and with the jobs that it owes.
    fn add_change(
        &mut self,
        change: &Change,
        caller: Option<&Caller>,
        catalog: &Catalog,
        lane: Lane,
    ) -> Result<()> {
        if change.is_empty() {
            return Ok(());
        }
        admit(change, caller)?;
        self.save_profile(change)?;
        caller.inspect(|caller| self.check_authority(caller, change));
        let (staff_id, moment) = (change.profile().id, change.moment());
        for ended in Ended::by(&change.effect()) {
            self.owe_logouts(staff_id, ended, lane, moment.now)?;
        }
        if let Some(announcement) = Announcement::of(change, catalog, Uuid::now_v7()) {
            self.announce(&announcement, lane)?;
        }
        for errand in catalog.connectors.iter().filter_map(|connector| change.errand_for(connector))
        {
            self.owe_errand(errand, (staff_id, change.profile().version), lane, moment.now)?;
        }
        change.alert().map_or(Ok(()), |alert| self.alert_owners(alert))?;
        change.news().map_or(Ok(()), |entry| self.add_to_digest(&entry))?;
        let mails = change.mails().iter().map(|mail| Task::Mail { staff_id, mail: mail.clone() });
        let wanted = Schedule::ahead_of(change.profile(), moment);
        let earlier =
            change.stored().map(|before| Schedule::ahead_of(before, moment)).unwrap_or_default();
        let schedules = (wanted != earlier).then(|| Task::Schedules {
            staff_id,
            earlier: earlier.iter().map(Schedule::name).collect(),
        });
        let erasure = change.erases().then_some(Task::Erase { staff_id });
        mails
            .chain(schedules)
            .chain(erasure)
            .try_for_each(|task| self.save_job(&Job::new(task, lane, moment.now)))
    }

    /// Saves a profile that has not changed, for its places in the indexes. Any other is saved anyway.
    pub fn index_again(&mut self, change: &Change) -> Result<()> {
        if change.is_empty() { self.save_profile(change) } else { Ok(()) }
    }

    pub fn alert_owners(&mut self, alert: OwnerAlert) -> Result<()> {
        let at = alert.at;
        self.save_job(&Job::new(Task::AlertOwners { alert }, Lane::Urgent, at))
    }
}
