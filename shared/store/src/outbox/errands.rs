//! A connector works from a person's present state, so its tickets need no message.

use staffroom_rules::{Instant, lifecycle::Errand, value::StaffId};
use uuid::Uuid;

use super::{Destination, Priority, Ticket};
use crate::{Lane, Result, Transaction};

const ENDING: &str = "-ending";
const AGAIN: &str = "again";
/// In place of a person.
const SURVEY: StaffId = StaffId(Uuid::nil());

impl Ticket {
    /// For a look at someone whose profile has at least this version.
    pub fn for_account(
        connector: Uuid,
        staff_id: StaffId,
        version: u64,
        priority: Priority,
        now: Instant,
    ) -> Self {
        Self::at(Destination::Connector(connector), staff_id, version.to_string(), priority, now)
    }

    /// Two for the same time are the same ticket.
    pub fn for_later(connector: Uuid, staff_id: StaffId, priority: Priority, at: Instant) -> Self {
        Self::at(Destination::Connector(connector), staff_id, AGAIN.to_owned(), priority, at)
            .put_off(at)
    }

    pub fn for_survey(connector: Uuid, at: Instant) -> Self {
        Self::for_later(connector, SURVEY, Priority::Bulk, at)
    }

    pub fn is_for_survey(&self) -> bool {
        self.staff_id == SURVEY
    }

    /// A read can fall between the writes of a transaction, and see a ticket before its profile.
    pub fn profile_version(&self) -> u64 {
        self.place.trim_end_matches(ENDING).parse().unwrap_or_default()
    }

    /// When their access ended, if it was issued for that.
    pub fn ending_at(&self) -> Option<Instant> {
        self.place.ends_with(ENDING).then_some(self.owed_since)
    }
}

impl Transaction {
    pub(crate) fn owe_errand(
        &mut self,
        Errand { connector, closes, is_ending }: Errand,
        (staff_id, version): (StaffId, u64),
        lane: Lane,
        now: Instant,
    ) -> Result<()> {
        let priority = Priority::of(lane, closes);
        let mut ticket = Ticket::for_account(connector, staff_id, version, priority, now);
        ticket.place.extend(is_ending.then_some(ENDING));
        self.issue(&ticket)
    }
}
