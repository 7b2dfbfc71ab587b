//! The reminders that are owed a week before access ends.

use chrono::{Days, TimeDelta};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::{Change, Mail};
use crate::{
    Instant, Moment,
    profile::Profile,
    value::StaffId,
    window::{Bound, Window, first_instant},
};

const NOTICE_DAYS: u8 = 7;

/// Who has yet to be reminded of the present end of a profile's window.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reminders {
    person: bool,
    /// Whoever set that end.
    setter: Option<StaffId>,
}

impl Reminders {
    /// When the last reminder is due among windows that close by `limit`.
    pub fn latest_for(limit: Instant, zone: Tz) -> Instant {
        let day = Moment { now: limit, zone }.today() - Days::new(NOTICE_DAYS.into());
        first_instant(day, zone).max(limit - TimeDelta::days(NOTICE_DAYS.into()))
    }
}

/// One person's place in the digest of whoever set their last day.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DigestEntry {
    pub setter: StaffId,
    pub staff_id: StaffId,
    pub until: Bound,
    /// The start of a day, so that a day's entries go in one mail.
    pub due_at: Instant,
}

impl Profile {
    /// When a reminder is due, if any is still owed.
    pub fn next_reminder(&self, zone: Tz) -> Option<Instant> {
        let owed = self.may_hold_links() && self.reminders != Reminders::default();
        last_week_starts(&self.details.window, zone).filter(|_| owed)
    }

    /// Whether a reminder of `until` is still true of this settled profile.
    pub fn is_heading_for(&self, until: &Bound) -> bool {
        self.may_hold_links() && self.details.window.until.as_ref() == Some(until)
    }
}

impl Change {
    /// Reminds the person if it is time, and returns the entry that a digest is then owed.
    pub fn remind(&mut self) -> Option<DigestEntry> {
        let Moment { now, zone } = self.moment;
        let at = self.profile.next_reminder(zone).filter(|at| *at <= now)?;
        let until = self.profile.details.window.until.clone()?;
        let owed = std::mem::take(&mut self.profile.reminders);
        if owed.person {
            self.mails.push(Mail::AccessEnding { until: until.clone() });
        }
        let day_before = Moment { now: at - TimeDelta::nanoseconds(1), zone }.today();
        let due_at = Bound::Date(day_before).end(zone);
        Some(DigestEntry { setter: owed.setter?, staff_id: self.profile.id, until, due_at })
    }

    /// For a new end. Someone who sets one that is less than a week away needs no reminding of it.
    pub(super) fn plan_reminders(&mut self) {
        let ends = self.profile.details.window.until.is_some();
        let setter = self.actor.staff_id().filter(|_| ends && !self.is_last_week());
        self.profile.reminders = Reminders { person: ends, setter };
    }

    /// A mail that names the last day, sent within the last week, is reminder enough.
    pub(super) fn mention_last_day(&mut self) {
        if self.is_last_week() {
            self.profile.reminders.person = false;
        }
    }

    fn is_last_week(&self) -> bool {
        last_week_starts(&self.profile.details.window, self.moment.zone)
            .is_some_and(|at| at <= self.moment.now)
    }
}

/// A date counts back in the institution's days, which are not all 24 hours long.
fn last_week_starts(window: &Window, zone: Tz) -> Option<Instant> {
    Some(match window.until.as_ref()? {
        Bound::Date(last) => first_instant(*last - Days::new((NOTICE_DAYS - 1).into()), zone),
        Bound::Instant { at, .. } => *at - TimeDelta::days(NOTICE_DAYS.into()),
    })
}
