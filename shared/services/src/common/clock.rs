use std::sync::{Arc, Mutex};

use chrono::{SubsecRound, Utc};
use staffroom_rules::Instant;

use super::lock;

/// The time to the millisecond: the system's, or one that stands still until it is moved.
#[derive(Clone, Debug, Default)]
pub struct Clock(Option<Arc<Mutex<Instant>>>);

impl Clock {
    pub fn system() -> Self {
        Self(None)
    }

    pub fn standing_at(now: Instant) -> Self {
        Self(Some(Arc::new(Mutex::new(now))))
    }

    pub fn stands_still(&self) -> bool {
        self.0.is_some()
    }

    pub fn now(&self) -> Instant {
        match &self.0 {
            Some(now) => *lock(now),
            None => Utc::now().trunc_subsecs(3),
        }
    }

    /// Has no effect on the system's clock.
    pub fn move_to(&self, later: Instant) {
        if let Some(now) = &self.0 {
            *lock(now) = later;
        }
    }
}
