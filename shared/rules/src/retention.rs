//! Erasing leavers some months after they left, once the owners have had notice.

use chrono::{Days, Months, NaiveDate, TimeDelta};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{
    Instant, Moment,
    account::AccountState,
    catalog::{Catalog, RetentionRule},
    lifecycle::Change,
    value::StaffId,
};

pub const NOTICE_DAYS: u16 = 14;

/// Those who are due for erasure, as one mail names them. It loses whoever stops being due.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Notice {
    pub id: Uuid,
    pub version: u64,
    /// That of the setting.
    pub revision: u64,
    pub people: Vec<StaffId>,
    /// When the mail service first took it for an owner.
    pub mailed_at: Option<Instant>,
}

impl Notice {
    pub const MOST_PEOPLE: usize = 500;

    pub fn stands(&self, catalog: &Catalog) -> bool {
        catalog.retention.is_some_and(|rule| rule.revision == self.revision)
    }

    /// The day on which the notice runs out, for a mail sent at `moment`.
    pub fn last_day(moment: Moment) -> NaiveDate {
        moment.today() + Days::new(NOTICE_DAYS.into())
    }

    /// By the hours and by the calendar, which differ when the clocks change.
    pub fn has_run_out(&self, moment: Moment) -> bool {
        self.mailed_at.is_some_and(|now| {
            moment.now - now >= TimeDelta::days(NOTICE_DAYS.into())
                && moment.today() >= Self::last_day(Moment { now, ..moment })
        })
    }
}

impl RetentionRule {
    /// Whether the time of someone who `left` is up by the start of `day`.
    pub(crate) fn is_up(
        self,
        left: Option<Instant>,
        is_guest: bool,
        day: NaiveDate,
        moment: Moment,
    ) -> bool {
        let months = if is_guest { self.guest_months } else { self.staff_months };
        left.filter(|left| *left <= moment.now).zip(months).is_some_and(|(left, months)| {
            // The day after their last, whatever time of it they left.
            let first =
                Moment { now: left - TimeDelta::microseconds(1), ..moment }.today() + Days::new(1);
            first + Months::new(months.into()) <= day
        })
    }
}

/// Whether a connector may yet need to know whose an account is.
pub(crate) fn is_unclosed(account: Option<AccountState>) -> bool {
    account.is_some_and(|state| state != AccountState::Closed)
}

impl Change {
    /// Says whether it has erased them. It does not if anything has come in the way since the notice.
    pub fn erase_by(&mut self, notice: &Notice, catalog: &Catalog) -> bool {
        let (profile, moment) = (self.profile(), self.moment());
        let (left, is_guest) = (profile.left_at(moment.zone), profile.details.sponsor.is_some());
        let mut accounts = profile.accounts.iter().filter(|account| {
            catalog.connector(account.connector).is_some_and(|it| it.place == account.place)
        });
        let is_in_feed = profile.feed.as_ref().is_some_and(|it| {
            catalog.feed(it.feed).is_some()
                && it.left_at(moment.zone).is_none_or(|at| moment.now < at)
        });
        notice.stands(catalog)
            && !(is_in_feed || profile.is_in_directory())
            && notice.has_run_out(moment)
            && notice.people.contains(&profile.id)
            && catalog
                .retention
                .is_some_and(|rule| rule.is_up(left, is_guest, moment.today(), moment))
            && !accounts.any(|account| is_unclosed(account.state()))
            && self.erase().is_ok()
    }
}
