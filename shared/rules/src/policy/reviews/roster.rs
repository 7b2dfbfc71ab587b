//! A review's rows as they stand now, and as one caller may see them.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use super::ReviewView;
use crate::{
    Instant, Moment, Result,
    index::{Entry, Index},
    policy::{Caller, digest},
    profile::{ApiStatus, PageStatus, Profile},
    review::{Answer, Member, Review, Verdict},
    value::{Email, RoleName, StaffId},
    window::Bound,
    wording,
};

/// All that says who decides each row. That is worked out at each use, so that it follows the people.
pub struct Roster {
    pub review: Review,
    pub members: HashMap<StaffId, Member>,
    pub answers: HashMap<StaffId, Answer>,
    /// `None` if they have no access now.
    pub starter: Option<Caller>,
    pub index: Arc<Index>,
    pub moment: Moment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Decider {
    Person(StaffId),
    /// Any owner but the one whom the row is about.
    AnotherOwner,
}

#[derive(Clone, Copy, Serialize)]
pub struct Row {
    pub id: StaffId,
    #[serde(skip)]
    decider: Decider,
    /// Nobody has answered it, and its person has not been erased.
    pub is_open: bool,
    pub is_callers: bool,
}

#[derive(Clone, Copy, Debug, Serialize, ToSchema)]
#[schema(as = ReviewProgress)]
pub struct Progress {
    pub rows: usize,
    pub answered: usize,
    /// Those that wait for the caller.
    pub yours: usize,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = ReviewRow)]
#[non_exhaustive]
pub struct RowView {
    pub staff_id: StaffId,
    pub first_name: String,
    pub last_name: String,
    pub email: Email,
    pub stage: PageStatus,
    /// Those under review: what they held when it started.
    pub roles: Vec<RoleName>,
    /// Those of them that they no longer hold.
    pub roles_lost: Vec<RoleName>,
    /// How many they hold that were given since it started. A decision approves none of those.
    pub roles_not_reviewed: usize,
    #[schema(value_type = Option<String>)]
    pub access_from: Option<Bound>,
    /// Of their final term.
    #[schema(value_type = Option<String>)]
    pub access_until: Option<Bound>,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub last_signed_in_at: Option<Instant>,
    /// Null while nobody has answered.
    #[schema(required = true)]
    pub decision: Option<Verdict>,
    pub removed_roles: Vec<RoleName>,
    pub decided_by: Option<StaffId>,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub decided_at: Option<Instant>,
    /// They were ended because nobody answered.
    pub was_unanswered: bool,
    /// A decision takes effect as it is made. This is false if what it took has since been given back.
    pub still_in_effect: Option<bool>,
    pub may_decide: bool,
    /// Who decided it, or else whom it waits for, if the caller may know them.
    #[serde(skip)]
    pub decider_name: Option<String>,
    #[serde(skip)]
    pub waits_for_owner: bool,
}

impl RowView {
    pub fn full_name(&self) -> String {
        wording::full_name(&self.first_name, &self.last_name)
    }
}

impl Roster {
    /// In order of name.
    fn rows(&self) -> Vec<(Entry<'_>, Row)> {
        let is_active = |id| self.entry(id).is_some_and(|one| one.status() == ApiStatus::Active);
        let everyone = self.index.everyone_by_name(self.moment);
        let rows =
            everyone.entries().filter(|one| self.members.contains_key(&one.id())).map(|one| {
                let decider = self.review.decider(self.starter.as_ref(), &one.into(), is_active);
                let is_open = !one.is_erased() && !self.answers.contains_key(&one.id());
                (one, Row { id: one.id(), decider, is_open, is_callers: false })
            });
        rows.collect()
    }

    fn entry(&self, id: StaffId) -> Option<Entry<'_>> {
        self.index.entry(id, self.moment)
    }

    /// How many rows wait for each person.
    pub fn awaited(&self) -> BTreeMap<StaffId, usize> {
        let owners = self.index.everyone(self.moment).holding(&RoleName::owner()).ids();
        let mut counts = BTreeMap::new();
        for (_, row) in self.rows().into_iter().filter(|(_, row)| row.is_open) {
            let deciders = match &row.decider {
                Decider::Person(id) => std::slice::from_ref(id),
                Decider::AnotherOwner => &owners,
            };
            for id in deciders.iter().filter(|id| **id != row.id) {
                *counts.entry(*id).or_default() += 1;
            }
        }
        counts
    }
}

impl Caller {
    /// A reviewer sees nobody once it has closed.
    pub fn rows_in(&self, roster: &Roster) -> Result<Vec<Row>> {
        let (oversees, is_live) =
            (self.oversees_review(&roster.review), roster.review.takes_answers(self.moment));
        let (mut rows, mut is_asked) = (Vec::new(), false);
        for (one, row) in roster.rows() {
            let is_theirs = self.is(row.decider, row.id);
            is_asked |= is_theirs;
            let is_covered = self.covers(one.scopes()) || row.id == self.id();
            if (is_theirs && is_live) || (oversees && is_covered) {
                rows.push(Row { is_callers: is_theirs && is_live && row.is_open, ..row });
            }
        }
        if oversees || is_asked { Ok(rows) } else { Err(Review::NOT_FOUND) }
    }

    /// Whom the caller's word would end.
    pub fn unanswered_in(&self, roster: &Roster) -> Vec<Row> {
        let rows = roster.rows().into_iter();
        rows.filter(|(one, row)| row.is_open && self.could_end(&(*one).into()))
            .map(|it| it.1)
            .collect()
    }

    /// Changes whenever those do, so that a word is given only for the list that was seen.
    pub fn tag_of_unanswered(&self, roster: &Roster) -> String {
        digest(&json!(Vec::from_iter(self.unanswered_in(roster).iter().map(|row| row.id))))
    }

    pub fn view_review(&self, roster: &Roster) -> Result<ReviewView> {
        let rows = self.rows_in(roster)?;
        let progress = Progress {
            rows: rows.len(),
            answered: rows.iter().filter(|row| roster.answers.contains_key(&row.id)).count(),
            yours: rows.iter().filter(|row| row.is_callers).count(),
        };
        Ok(self.view_of(&roster.review, Some(progress)))
    }

    /// `row` is one that [`Self::rows_in`] gave.
    pub fn view_row(&self, roster: &Roster, row: Row, stored: Profile) -> Option<RowView> {
        let (profile, member) = (stored.settled(self.moment), roster.members.get(&row.id)?);
        let (answer, held) = (roster.answers.get(&row.id), &profile.details.roles);
        let roles = member.roles.clone();
        let decider = answer.map_or(row.decider, |answer| Decider::Person(answer.by));
        let known = |one: &Entry| one.id() == self.id() || self.covers(one.scopes());
        let decider_name = match decider {
            Decider::Person(id) => roster.entry(id).filter(known).map(Entry::full_name),
            Decider::AnotherOwner => None,
        };
        Some(RowView {
            staff_id: row.id,
            first_name: profile.details.first_name.clone(),
            last_name: profile.details.last_name.clone(),
            email: profile.details.email.clone(),
            stage: profile.stage(self.moment.zone),
            roles_not_reviewed: held
                .iter()
                .filter(|role| !profile.erased && !roles.contains(role))
                .count(),
            roles_lost: roles.iter().filter(|role| !held.contains(role)).cloned().collect(),
            roles,
            access_from: profile.details.window.from.clone(),
            access_until: profile.details.final_term().until.clone(),
            last_signed_in_at: profile.last_signed_in_at(),
            decision: answer.map(|it| it.verdict),
            removed_roles: answer.map(|it| it.removed.clone()).unwrap_or_default(),
            decided_by: answer.map(|it| it.by),
            decided_at: answer.map(|it| it.at),
            was_unanswered: answer.is_some_and(|it| it.was_unanswered),
            still_in_effect: answer.map(|it| match it.verdict {
                Verdict::End => profile.suspension().is_some(),
                _ => profile.erased || !it.removed.iter().any(|role| held.contains(role)),
            }),
            may_decide: row.is_callers,
            decider_name: decider_name.filter(|_| self.oversees_review(&roster.review)),
            waits_for_owner: decider == Decider::AnotherOwner,
        })
    }
}
