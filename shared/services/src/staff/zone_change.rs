//! Keeping dates exact when the institution's time zone changes.

use chrono_tz::Tz;
use staffroom_rules::{Moment, profile::Profile, schedule::Schedule};
use staffroom_store::{Chunk, Job, Lane, Task, Transaction, retry::until_uncontended};

use crate::{
    Result, Services,
    common::step::{Deadline, Step},
};

const PROFILES_AT_ONCE: usize = 200;

impl Services {
    /// If dates now mean other instants than they did, queues the work of moving the schedules and
    /// gives the former zone. That is `unrecorded` for data that does not say.
    pub async fn notice_zone(&self, unrecorded: Option<Tz>) -> Result<Option<Tz>> {
        until_uncontended(|_| async {
            let (planned, zone) = (self.store.planned_zone().await?, self.settings.zone);
            let former =
                planned.map(|planned| planned.zone).or(unrecorded).filter(|former| *former != zone);
            let mut transaction = Transaction::default();
            if planned.is_none() || former.is_some() {
                transaction.save_planned_zone(planned, zone)?;
            }
            if let Some(former) = former {
                let task = Task::ZoneChange { former, after: None };
                transaction.save_job(&Job::new(task, Lane::Bulk, self.clock.now()))?;
            }
            self.store.commit(transaction).await.map(|()| former)
        })
        .await
    }

    async fn plan_again(&self, profile: &Profile, old_zone: Tz) -> Result<()> {
        let now = self.clock.now();
        let earlier = Schedule::ahead_of(profile, Moment { now, zone: old_zone });
        let earlier = earlier.iter().map(Schedule::name).collect();
        let task = Task::Schedules { staff_id: profile.id, earlier };
        self.amend_in(Lane::Bulk, profile.id, |change, transaction| {
            transaction.index_again(change)?;
            transaction.save_job(&Job::new(task.clone(), Lane::Bulk, now))
        })
        .await
        .map(drop)
    }

    /// Replaces the schedules, and the places in the sweep's index, that were worked out in `former`.
    pub(crate) async fn follow_zone_change(
        &self,
        former: Tz,
        after: Option<String>,
    ) -> Result<Step> {
        let ends_in = |profile: &Profile, zone| {
            let details = &profile.details;
            let ends =
                [details.window.opens(zone), details.window.closes(zone), details.closes(zone)];
            (ends, details.role_ends(zone).collect::<Vec<_>>())
        };
        let deadline = Deadline::start();
        let Chunk { rows, mut more_after } = self.store.staff_list(after, PROFILES_AT_ONCE).await?;
        for (key, profile) in rows {
            if ends_in(&profile, former) != ends_in(&profile, self.settings.zone) {
                self.plan_again(&profile, former).await?;
            }
            if deadline.has_passed() {
                more_after = Some(key);
                break;
            }
        }
        Ok(Step::leaving(more_after.map(|last| Task::ZoneChange { former, after: Some(last) })))
    }
}
