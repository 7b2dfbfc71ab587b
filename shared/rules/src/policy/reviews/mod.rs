//! Starting and closing an access review, and who may see one.

mod deciding;
mod roster;

use chrono::{Days, NaiveDate};
pub use roster::{Decider, Progress, Roster, Row, RowView};
use serde::Serialize;
use serde_json::{Value, json};
use utoipa::ToSchema;
use uuid::Uuid;

use super::{Caller, allow_if};
use crate::{
    Conflict, Instant, Parsed, Refusal, Result,
    event::{Event, EventAction, Subject, diff_objects},
    filter::StaffFilter,
    index::Index,
    profile::ApiStatus,
    request::Sent,
    review::{Member, NewReview, Review, ReviewClosing, Reviewer, Status, Unanswered},
    value::{StaffId, text},
    wording,
};

const LONGEST: Days = Days::new(366);

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Review)]
#[non_exhaustive]
pub struct ReviewView {
    pub id: Uuid,
    pub name: String,
    pub status: Status,
    pub started_by: StaffId,
    #[schema(value_type = String, format = DateTime)]
    pub started_at: Instant,
    /// A profile's id, or `sponsor`.
    #[schema(value_type = String)]
    pub reviewer: Reviewer,
    pub due: NaiveDate,
    pub unanswered: Unanswered,
    pub every_months: Option<u16>,
    /// When it will be repeated.
    pub next_on: Option<NaiveDate>,
    /// Of the rows that the caller may see. The list leaves it out for a closed review.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub progress: Option<Progress>,
    /// False for someone who is only one of its reviewers.
    #[serde(skip)]
    pub is_overseen: bool,
    #[serde(skip)]
    pub may_close: bool,
}

impl Review {
    pub fn event(&self, caller: &Caller, action: EventAction, members: &Value) -> Event {
        let subject = Subject::Review(self.name.clone());
        let event = Event::new(caller.moment.now, action, caller.actor(), subject);
        Event { changes: diff_objects(&Value::Null, members), ..event }
    }
}

impl Caller {
    /// Anyone else sees only what they are asked to answer.
    pub fn oversees_reviews(&self) -> bool {
        self.may_manage_staff().or(self.may_read_log()).is_ok()
    }

    pub fn may_start_reviews(&self) -> Result<()> {
        self.may_manage_staff()?;
        allow_if(
            self.is_person().is_ok(),
            "Only a person can start a review, as rows return to them.",
        )
    }

    /// The caller must know the profile that is named as reviewer.
    pub fn new_review(
        &self,
        id: Uuid,
        index: &Index,
        sent: &Sent<NewReview>,
    ) -> Result<(Review, Vec<Member>)> {
        self.may_start_reviews()?;
        let (asked, mut faults) = sent.open();
        let today = self.moment.today();
        let reviewer =
            faults.check("reviewer", asked.reviewer, |typed| self.reviewer_called(&typed));
        let due =
            faults.check("due", asked.due, |due| match (today..=today + LONGEST).contains(&due) {
                true => Ok(due),
                false => Err("Choose a day from today to a year ahead.".to_owned()),
            });
        let is_passing = |it: &StaffFilter| {
            it.q.is_some()
                || it.access_on.is_some()
                || it.starting_before.is_some()
                || it.ending_before.is_some()
        };
        if asked.every_months.is_some() && asked.filter.as_ref().is_some_and(is_passing) {
            faults.reject("every_months", "A review that repeats cannot go by a search or a date.");
        }
        let (((name, filter), reviewer), due) =
            faults.finish_with(asked.name.zip(asked.filter).zip(reviewer).zip(due))?;
        let members = self.to_review(index, &filter)?;
        if members.is_empty() {
            return Err(Refusal::invalid(
                "filter",
                "Nobody matches, so there is nothing to review.",
            ));
        }
        let review = Review {
            id,
            version: 0,
            name,
            starter: self.id(),
            started_at: self.moment.now,
            filter: StaffFilter { q: None, ..filter },
            reviewer,
            due,
            unanswered: asked.unanswered.unwrap_or_default(),
            every_months: asked.every_months,
            next_on: None,
            stored_status: Status::Open,
            mailed_on: None,
        };
        Ok((review.begun(self.moment), members))
    }

    /// Whom a review of `filter` would cover now.
    pub fn to_review(&self, index: &Index, filter: &StaffFilter) -> Result<Vec<Member>> {
        self.may_start_reviews()?;
        let asks_status = filter.status.is_some() || filter.stage.is_some();
        let found = self.find(index, filter)?.erased(false);
        let found = found.only(|one| asks_status || one.status() != ApiStatus::Suspended);
        let mut others = found.entries().filter(|one| one.id() != self.id());
        allow_if(
            self.is_owner() || !others.any(|one| self.catalog.is_protected(one.roles())),
            "Only an owner can review someone who has rights in Staffroom or a restricted role. Leave them out with the filter protected.",
        )?;
        if found.count() > Review::MOST_PEOPLE {
            let message =
                format!("A review covers at most {}.", wording::people(Review::MOST_PEOPLE));
            return Err(Refusal::invalid("filter", message));
        }
        Ok(found
            .entries()
            .map(|one| Member { id: one.id(), roles: one.roles().to_vec() })
            .collect())
    }

    fn reviewer_called(&self, typed: &str) -> Parsed<Reviewer> {
        if text::trim(typed) == "sponsor" {
            return Ok(Reviewer::Sponsor);
        }
        match self.profile_called(typed).filter(|it| self.may_see(it).is_ok()) {
            Some(it) if it.at(self.moment).status() == ApiStatus::Active => Ok(Reviewer::Is(it.id)),
            Some(it) => {
                Err(format!("{} cannot sign in now, so cannot review.", it.details.full_name()))
            }
            None => Err(format!(
                "No member of staff has the id or email address {}.",
                text::quoted(typed)
            )),
        }
    }

    /// Whether the caller sees every row within their scopes.
    pub fn oversees_review(&self, review: &Review) -> bool {
        self.may_read_log().is_ok() || self.runs(review)
    }

    fn runs(&self, review: &Review) -> bool {
        self.is_owner() || (review.starter == self.id() && self.may_manage_staff().is_ok())
    }

    pub fn may_run_review(&self, review: &Review) -> Result<()> {
        self.may_manage_staff()?;
        if !self.oversees_review(review) {
            return Err(Review::NOT_FOUND);
        }
        allow_if(self.runs(review), "Only whoever started this review, or an owner, can do that.")
    }

    pub fn close_review(
        &self,
        review: &Review,
        sent: &Sent<ReviewClosing>,
    ) -> Result<(Review, Event)> {
        self.may_run_review(review)?;
        let unanswered = sent.accept(|it| it.unanswered)?;
        let stored_status = match (review.status(self.moment), unanswered) {
            (Status::Ending | Status::Closed, _) => return Err(Conflict::ReviewClosed.into()),
            (Status::Open, Unanswered::End) => return Err(Conflict::ReviewNotWaiting.into()),
            (Status::Waiting, Unanswered::End) => Status::Ending,
            (_, Unanswered::Keep) => Status::Closed,
        };
        let event =
            review.event(self, EventAction::ReviewClosed, &json!({"unanswered": unanswered}));
        Ok((Review { stored_status, ..review.next() }, event))
    }

    pub fn stop_repeating(&self, review: &Review, sent: &Sent<()>) -> Result<(Review, Event)> {
        self.may_run_review(review)?;
        sent.accept(Some)?;
        review.next_on.ok_or(Conflict::ReviewNotRepeating)?;
        let event = review.event(self, EventAction::ReviewRepeatStopped, &Value::Null);
        Ok((Review { next_on: None, ..review.next() }, event))
    }

    /// With no progress. `None` unless the caller oversees it.
    pub fn review_in_short(&self, review: &Review) -> Option<ReviewView> {
        self.oversees_review(review).then(|| self.view_of(review, None))
    }

    fn view_of(&self, review: &Review, progress: Option<Progress>) -> ReviewView {
        ReviewView {
            id: review.id,
            name: review.name.clone(),
            status: review.status(self.moment),
            started_by: review.starter,
            started_at: review.started_at,
            reviewer: review.reviewer,
            due: review.due,
            unanswered: review.unanswered,
            every_months: review.every_months,
            next_on: review.next_on,
            progress,
            is_overseen: self.oversees_review(review),
            may_close: self.runs(review),
        }
    }
}
