use std::sync::LazyLock;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::Catalog;
use crate::{
    Instant, Refusal,
    value::{RoleName, StaffId},
};

/// A nightly job starts a little later on some nights, and an hour later when the clocks go back.
const GRACE: TimeDelta = TimeDelta::hours(1);

/// These decide which fields a feed sees and edits.
pub(crate) static FEED_ROLES: LazyLock<[RoleName; 1]> =
    LazyLock::new(|| [RoleName::people_administrator()]);

/// An HR system that sends its file again and again. As with an API key, one read of the catalog
/// says whether it still holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Feed {
    /// Of the same kind as a profile's, since either can be an actor.
    pub id: StaffId,
    pub name: String,
    pub secret_hash: String,
    pub created_at: Instant,
    pub lists_everyone: bool,
    pub hold_over: u16,
    pub expect_every_hours: u16,
    pub invite: bool,
}

impl Feed {
    pub const NOT_FOUND: Refusal = Refusal::NotFound("feed");
    pub const USUAL_HOLD_OVER: u16 = 25;
    pub const USUAL_HOURS: u16 = 24;

    pub fn is_silent(&self, last_file_at: Instant, now: Instant) -> bool {
        now - last_file_at >= TimeDelta::hours(self.expect_every_hours.into()) + GRACE
    }
}

impl Catalog {
    pub fn feed(&self, id: StaffId) -> Option<&Feed> {
        self.feeds.iter().find(|feed| feed.id == id)
    }
}
