//! Recording the start or end of an access window, or the end of a role, when its schedule fires.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use staffroom_rules::{Moment, value::StaffId};

use crate::{Result, Services};

/// Scheduler's precision. Whether it honours seconds is not documented, so it may wake this early.
const EARLIEST_WAKE: TimeDelta = TimeDelta::seconds(60);

/// What a schedule hands to the `boundary` function. It is a hint: only the stored profile is trusted.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BoundaryHint {
    pub staff_id: StaffId,
}

impl Services {
    /// Records the boundary that a schedule fired for. Woken a little early, it waits for the instant.
    pub async fn reach_boundary(&self, hint: &BoundaryHint) -> Result<()> {
        let Some(stored) = self.store.profile(hint.staff_id).await? else { return Ok(()) };
        if stored.is_canary {
            self.store.note_wake(stored.id).await?;
        }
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
