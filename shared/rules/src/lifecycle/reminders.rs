//! The reminders that are owed before access or a role ends, and the news that sponsors are owed.

use chrono::{Days, TimeDelta};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::{Change, Mail, Settled};
use crate::{
    Instant, Moment,
    profile::{Details, Profile, Reminders},
    value::{RoleName, StaffId},
    window::{Bound, first_instant},
};

const NOTICE_DAYS: u8 = 7;
/// How many days before a guest's last day their sponsor is told.
const SPONSOR_NOTICES: [u8; 4] = [30, 14, 7, 1];

/// One person's place in the digest of their sponsor, or of whoever set their last day.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DigestEntry {
    #[serde(rename = "setter")]
    pub reader: StaffId,
    pub staff_id: StaffId,
    #[serde(flatten)]
    pub about: Topic,
    /// For a reminder, the start of a day, so that a day's entries go in one mail.
    pub due_at: Instant,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Topic {
    #[serde(rename = "until")]
    Ending(Bound),
    RolesEnding(Bound),
    /// The reader has become their sponsor.
    Passed,
    Approved,
    /// The entry's id is that of a request, which was refused or has lapsed.
    Declined,
}

impl DigestEntry {
    pub fn news(reader: StaffId, staff_id: StaffId, about: Topic, now: Instant) -> Self {
        Self { reader, staff_id, about, due_at: now }
    }

    /// News does not wait for the next day's digest.
    pub fn is_news(&self) -> bool {
        !matches!(self.about, Topic::Ending(_) | Topic::RolesEnding(_))
    }
}

impl Settled {
    /// When a reminder is due, if any is still owed.
    pub fn next_reminder(&self, zone: Tz) -> Option<Instant> {
        let owed =
            self.ending_roles(zone).filter(|it| !self.reminders.roles_reminded.contains(it.0));
        owed.map(|(_, day)| last_week_starts(day, zone)).chain(self.last_days_reminder(zone)).min()
    }

    pub fn roles_ending_on(&self, until: &Bound, zone: Tz) -> Vec<&RoleName> {
        self.ending_roles(zone).filter(|(_, day)| *day == until).map(|(role, _)| role).collect()
    }

    /// Those that they will outlast.
    fn ending_roles(&self, zone: Tz) -> impl Iterator<Item = (&RoleName, &Bound)> {
        let closes = self.details.closes(zone).unwrap_or(Instant::MAX_UTC);
        let ends = self.details.roles_until.iter();
        ends.filter(move |(_, day)| self.may_hold_links() && day.end(zone) < closes)
    }

    fn last_days_reminder(&self, zone: Tz) -> Option<Instant> {
        let Reminders { person, setter, sponsor, .. } = self.reminders;
        let last_day = self.details.last_day(zone).filter(|_| self.may_hold_links())?;
        let last_week = (person || setter.is_some()).then(|| last_week_starts(last_day, zone));
        sponsor.map(|days| notice_at(last_day, days, zone)).into_iter().chain(last_week).min()
    }

    /// Whether a reminder of `until` is still true of this profile.
    pub fn is_heading_for(&self, until: &Bound, zone: Tz) -> bool {
        self.may_hold_links() && self.details.last_day(zone) == Some(until)
    }
}

impl Change {
    /// Reminds the person if it is time, and returns the entries that digests are then owed.
    pub fn remind(&mut self) -> Vec<DigestEntry> {
        [self.remind_of_last_day(), self.remind_of_roles()].concat()
    }

    /// For a new sponsor who did not choose this guest.
    pub fn news(&self) -> Option<DigestEntry> {
        let reader = self.profile.details.sponsor?;
        let is_news = self.actor.staff_id() != Some(reader)
            && !self.effect().was(|before| before.details.sponsor == Some(reader));
        is_news.then(|| DigestEntry::news(reader, self.profile.id, Topic::Passed, self.moment.now))
    }

    fn remind_of_roles(&mut self) -> Vec<DigestEntry> {
        let (Moment { now, zone }, staff_id) = (self.moment, self.profile.id);
        let due = self.profile.ending_roles(zone).filter(|it| last_week_starts(it.1, zone) <= now);
        let mut entries = Vec::new();
        for (role, until) in Vec::from_iter(due.map(|(role, day)| (role.clone(), day.clone()))) {
            let reminders = &mut self.profile.reminders;
            let setter = reminders.role_setters.remove(&role);
            let (is_owed, due_at) =
                (reminders.roles_reminded.insert(role), digest_at(&until, zone));
            let mail = Mail::RolesEnding { until: until.clone() };
            if is_owed && !self.profile.mailbox.is_uninvited && !self.mails.contains(&mail) {
                self.mails.push(mail);
            }
            let about = Topic::RolesEnding(until);
            let entry = setter.map(|reader| DigestEntry { reader, staff_id, about, due_at });
            entries.extend(entry.filter(|entry| !entries.contains(entry)));
        }
        entries
    }

    fn remind_of_last_day(&mut self) -> Vec<DigestEntry> {
        let (Moment { now, zone }, staff_id) = (self.moment, self.profile.id);
        let is_due = self.profile.last_days_reminder(zone).is_some_and(|at| at <= now);
        let Some(until) = self.profile.details.last_day(zone).filter(|_| is_due).cloned() else {
            return Vec::new();
        };
        let mut readers = Vec::new();
        let notice = self.profile.reminders.sponsor.map(|days| notice_at(&until, days, zone));
        if let Some(at) = notice.filter(|at| *at <= now) {
            readers.push((self.profile.details.sponsor, at));
            self.plan_sponsors_notice();
        }
        if self.is_last_week() {
            if std::mem::take(&mut self.profile.reminders.person)
                && !self.profile.mailbox.is_uninvited
            {
                self.mails.push(Mail::AccessEnding { until: until.clone() });
            }
            readers.push((self.profile.reminders.setter.take(), digest_at(&until, zone)));
        }
        let entry = |(reader, due_at): (Option<_>, _)| {
            Some(DigestEntry {
                reader: reader?,
                staff_id,
                about: Topic::Ending(until.clone()),
                due_at,
            })
        };
        readers.into_iter().filter_map(entry).collect()
    }

    /// For whatever differs from `before`.
    pub(super) fn plan_reminders(&mut self, before: Option<&Details>) {
        let (zone, setter) = (self.moment.zone, self.actor.staff_id());
        let (now, Profile { details, reminders, .. }) = (self.moment.now, &mut *self.profile);
        let is_as_before = |role: &RoleName| {
            let day = details.roles_until.get(role);
            day.is_some() && day == before.and_then(|before| before.roles_until.get(role))
        };
        reminders.roles_reminded.retain(is_as_before);
        reminders.role_setters.retain(|role, _| is_as_before(role));
        let far_off =
            details.roles_until.iter().filter(|(_, day)| now < last_week_starts(day, zone));
        let newly_set = far_off.filter(|(role, _)| !is_as_before(role));
        reminders.role_setters.extend(newly_set.filter_map(|it| Some((it.0.clone(), setter?))));
        if before.is_none_or(|before| before.later_windows != details.later_windows) {
            reminders.later_setter = setter.filter(|_| !details.later_windows.is_empty());
        }
        if before.is_none_or(|before| before.last_day(zone) != details.last_day(zone)) {
            // Someone who sets a day that is less than a week away needs no reminding of it.
            self.plan_for_last_day(setter.filter(|_| !self.is_last_week()));
        } else if before.is_some_and(|before| before.sponsor != details.sponsor) {
            self.plan_sponsors_notice();
        }
    }

    pub(super) fn plan_reminders_for_next_term(&mut self) {
        self.plan_for_last_day(self.profile.reminders.later_setter);
    }

    /// A mail that names the last day, sent within the last week, is reminder enough.
    pub(super) fn mention_last_day(&mut self) {
        if self.is_last_week() {
            self.profile.reminders.person = false;
        }
    }

    fn plan_for_last_day(&mut self, setter: Option<StaffId>) {
        let Profile { details, reminders, .. } = &mut *self.profile;
        let ends = details.last_day(self.moment.zone).is_some();
        reminders.person = ends;
        reminders.setter = setter.filter(|_| ends && setter != details.sponsor);
        self.plan_sponsors_notice();
    }

    /// The first that is still to come.
    fn plan_sponsors_notice(&mut self) {
        let (Moment { now, zone }, details) = (self.moment, &self.profile.details);
        self.profile.reminders.sponsor =
            details.sponsor.and(details.last_day(zone)).and_then(|day| {
                SPONSOR_NOTICES.into_iter().find(|days| now < notice_at(day, *days, zone))
            });
    }

    fn is_last_week(&self) -> bool {
        let Moment { now, zone } = self.moment;
        self.profile.details.last_day(zone).is_some_and(|day| last_week_starts(day, zone) <= now)
    }
}

/// The start of the first whole day of the last week.
fn digest_at(last_day: &Bound, zone: Tz) -> Instant {
    let now = last_week_starts(last_day, zone) - TimeDelta::nanoseconds(1);
    Bound::Date(Moment { now, zone }.today()).end(zone)
}

fn notice_at(last_day: &Bound, days: u8, zone: Tz) -> Instant {
    first_instant(last_day.last_date(zone) - Days::new(days.into()), zone)
}

/// A date counts back in the institution's days, which are not all 24 hours long.
fn last_week_starts(last_day: &Bound, zone: Tz) -> Instant {
    match last_day {
        Bound::Date(_) => notice_at(last_day, NOTICE_DAYS - 1, zone),
        Bound::Instant { at, .. } => *at - TimeDelta::days(NOTICE_DAYS.into()),
    }
}
