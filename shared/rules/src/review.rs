//! Access reviews, as they are stored and asked for. [`crate::policy::Roster`] says who decides each row.

use chrono::{Days, Months, NaiveDate};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{
    Instant, Moment, Refusal,
    filter::StaffFilter,
    request::{count, filled, list, name, nullable, one_of, text, unless_blank},
    value::{RoleName, StaffId, text::note},
    window::parse_date,
};

/// As many as a profile can hold.
const MOST_ROLES: usize = 20;
const REMINDED_EVERY: Days = Days::new(7);
const LAST_REMINDER: Days = Days::new(2);

crate::named! {
    #[schema(as = ReviewVerdict)]
    pub enum Verdict {
        Keep,
        RemoveRoles,
        End,
    }

    #[derive(Default)]
    pub enum Unanswered {
        #[default]
        Keep,
        End,
    }

    #[schema(as = ReviewStatus)]
    pub enum Status {
        Open,
        /// It is past its due date, and ending its unanswered rows waits for its starter's word.
        Waiting,
        Ending,
        Closed,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reviewer {
    Sponsor,
    #[serde(untagged)]
    Is(StaffId),
}

/// People are named only by id, and reasons are only in their history, so erasure leaves nothing here.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Review {
    pub id: Uuid,
    pub version: u64,
    pub name: String,
    pub starter: StaffId,
    pub started_at: Instant,
    /// Less any search, which could be a name.
    pub filter: StaffFilter,
    pub reviewer: Reviewer,
    pub due: NaiveDate,
    pub unanswered: Unanswered,
    pub every_months: Option<u16>,
    /// When it is repeated, until it has been.
    pub next_on: Option<NaiveDate>,
    /// As last saved. [`Self::status`] also reads the clock.
    pub stored_status: Status,
    /// When its reviewers were last mailed.
    pub mailed_on: Option<NaiveDate>,
}

/// Someone under review, with the roles that they had when it started.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Member {
    pub id: StaffId,
    pub roles: Vec<RoleName>,
}

/// It is saved together with its effect.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Answer {
    pub staff_id: StaffId,
    pub verdict: Verdict,
    pub removed: Vec<RoleName>,
    pub by: StaffId,
    pub at: Instant,
    /// Nobody answered in time, and they were ended at the starter's word.
    pub was_unanswered: bool,
}

/// What Staffroom owes a review by the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duty {
    MailReviewers,
    PassDueDate,
    Repeat,
}

impl Review {
    pub const NOT_FOUND: Refusal = Refusal::NotFound("review or row that is open to you");
    /// The same words, so that trying a row does not show that the review exists.
    pub const NOT_YOURS: Refusal = Self::NOT_FOUND;
    pub const MOST_PEOPLE: usize = 20_000;

    pub fn status(&self, moment: Moment) -> Status {
        match (self.stored_status, self.unanswered) {
            (Status::Open, Unanswered::Keep) if moment.today() > self.due => Status::Closed,
            (Status::Open, Unanswered::End) if moment.today() > self.due => Status::Waiting,
            (status, _) => status,
        }
    }

    /// An answer can still save someone while their ending waits.
    pub fn takes_answers(&self, moment: Moment) -> bool {
        matches!(self.status(moment), Status::Open | Status::Waiting)
    }

    pub fn duty(&self, moment: Moment) -> Option<Duty> {
        let today = moment.today();
        let is_mail_due = self.mailed_on.is_none_or(|day| {
            let last = self.due - LAST_REMINDER;
            day + REMINDED_EVERY <= today || (day < last && last <= today)
        });
        match self.stored_status {
            Status::Open if today > self.due => Some(Duty::PassDueDate),
            Status::Open if is_mail_due => Some(Duty::MailReviewers),
            _ => self.next_on.filter(|day| *day <= today).map(|_| Duty::Repeat),
        }
    }

    /// A copy to change, and save over this one.
    pub fn next(&self) -> Self {
        Self { version: self.version + 1, ..self.clone() }
    }

    /// The same review, begun at `moment` with as many days to answer it.
    pub fn repeated(&self, id: Uuid, moment: Moment) -> Self {
        let length = self.due - Moment { now: self.started_at, ..moment }.today();
        Self { id, due: moment.today() + length, ..self.clone() }.begun(moment)
    }

    pub(crate) fn begun(self, moment: Moment) -> Self {
        Self {
            version: 1,
            started_at: moment.now,
            next_on: self.every_months.map(|months| moment.today() + Months::new(months.into())),
            stored_status: Status::Open,
            mailed_on: None,
            ..self
        }
    }

    /// Who is asked about someone with this sponsor, if they are able to answer.
    pub fn reviewer_for(&self, sponsor: Option<StaffId>) -> Option<StaffId> {
        match self.reviewer {
            Reviewer::Sponsor => sponsor,
            Reviewer::Is(id) => Some(id),
        }
    }
}

crate::request! {
    pub struct NewReview {
        name: String = name(t!(enter_name_for_it)) => required,
        /// The staff list's filters. Suspended people are left out unless `status` or `stage` asks for them.
        filter: StaffFilter = StaffFilter::nested => required,
        /// A profile's id or email address, or `sponsor` for each guest's own.
        reviewer: String = filled("Give the reviewer's email address.") => required,
        /// The last day to answer, within a year.
        due: NaiveDate = text(parse_date) => required,
        /// `keep` unless given.
        unanswered: Unanswered = unless_blank(one_of::<Unanswered>),
        #[schema(minimum = 1, maximum = 24)]
        every_months: u16 = nullable(count("months", 1, 24)),
    }

    pub struct RowDecision {
        decision: Verdict = text(one_of::<Verdict>) => required,
        /// With `remove_roles`: those to take away.
        roles: Vec<RoleName> = list(MOST_ROLES, RoleName::parse),
        /// Kept in the person's history.
        reason: String = text(note),
    }

    pub struct ReviewClosing {
        /// `end` is only for a review that is `waiting`.
        unanswered: Unanswered = text(one_of::<Unanswered>) => required,
    }
}
