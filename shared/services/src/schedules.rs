//! A one-shot schedule at each end of a window.

use chrono::{Datelike, SubsecRound, TimeDelta};
use serde::{Deserialize, Serialize};
use staffroom_rules::{Instant, Moment, profile::Profile, value::StaffId};

use crate::{Result, Services};

/// Scheduler's precision. Whether it honours seconds is not documented, so it may wake this early.
const EARLIEST_WAKE: TimeDelta = TimeDelta::seconds(60);

/// What a schedule hands to the `boundary` function. It is a hint: only the stored profile is trusted.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BoundaryHint {
    pub staff_id: StaffId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Schedule {
    staff_id: StaffId,
    end: &'static str,
    pub at: Instant,
}

impl Schedule {
    /// One for each end of the window that is still to come, rounded up to the second.
    pub fn ahead_of(profile: &Profile, Moment { now, zone }: Moment) -> Vec<Self> {
        let window = &profile.details.window;
        [("opens", window.opens(zone)), ("closes", window.closes(zone))]
            .into_iter()
            // HR systems write 9999-12-31 for "no end", which closes in a year that `at()` cannot hold.
            .filter_map(|(end, at)| Some((end, at.filter(|at| *at > now && at.year() < 9999)?)))
            .map(|(end, at)| Self {
                staff_id: profile.id,
                end,
                at: (at + TimeDelta::nanoseconds(999_999_999)).trunc_subsecs(0),
            })
            .collect()
    }

    /// The name fixes the content, so creating a schedule twice is harmless.
    pub fn name(&self) -> String {
        format!("{}-{}-{}", self.staff_id, self.end, self.at.timestamp())
    }
}

impl Services {
    /// Records the boundary that a schedule fired for. Woken a little early, it waits for the instant.
    pub async fn reach_boundary(&self, hint: &BoundaryHint) -> Result<()> {
        let Some(stored) = self.store.profile(hint.staff_id).await? else { return Ok(()) };
        let Moment { now, zone } = self.moment();
        let Some(boundary) = stored.next_boundary(zone).filter(|at| *at - now <= EARLIEST_WAKE)
        else {
            return Ok(());
        };
        if let Ok(early_by) = (boundary - now).to_std()
            && !self.clock.stands_still()
        {
            tokio::time::sleep(early_by + std::time::Duration::from_millis(2)).await;
        }
        self.settle(hint.staff_id).await.map(drop)
    }
}
