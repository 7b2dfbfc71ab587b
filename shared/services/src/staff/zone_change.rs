//! Keeping dates exact when the institution's time zone changes.

use chrono_tz::Tz;
use staffroom_rules::{Moment, profile::Profile, schedule::Schedule};
use staffroom_store::{Chunk, Job, Lane, Task};

use crate::{Result, Services};

impl Services {
    /// Dates now mean other instants than they did in `old_zone`, so this replaces the schedules
    /// and the places in the sweep's index that were worked out there. Says for how many profiles.
    pub async fn follow_zone_change(&self, old_zone: Tz) -> Result<usize> {
        let ends_in = |profile: &Profile, zone| {
            (profile.details.window.opens(zone), profile.details.window.closes(zone))
        };
        let (mut after, mut moved) = (None, 0);
        loop {
            let chunk = self.store.staff_list(after, Chunk::<Profile>::LONGEST).await?;
            for (_, profile) in &chunk.rows {
                if ends_in(profile, old_zone) != ends_in(profile, self.settings.zone) {
                    self.plan_again(profile, old_zone).await?;
                    moved += 1;
                }
            }
            after = chunk.more_after;
            if after.is_none() {
                return Ok(moved);
            }
        }
    }

    async fn plan_again(&self, profile: &Profile, old_zone: Tz) -> Result<()> {
        let now = self.clock.now();
        let earlier = Schedule::ahead_of(profile, Moment { now, zone: old_zone });
        let earlier = earlier.iter().map(Schedule::name).collect();
        let task = Task::Schedules { staff_id: profile.id, earlier };
        self.amend(profile.id, |change, transaction| {
            // A change that is not empty is saved anyway.
            if change.is_empty() {
                transaction.save_profile(change)?;
            }
            transaction.save_job(&Job::new(task.clone(), Lane::Bulk, now))
        })
        .await?;
        Ok(())
    }
}
