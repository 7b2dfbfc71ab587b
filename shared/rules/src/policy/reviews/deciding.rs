//! Who decides a row, and the change that a decision makes.

use super::Decider;
use crate::{
    Conflict, Result,
    event::{Via, ViaKind},
    index::Entry,
    lifecycle::{Change, Channel},
    policy::Caller,
    profile::{ApiStatus, Details, Profile},
    request::Sent,
    review::{Answer, Member, Review, RowDecision, Verdict},
    value::{RoleName, Scope, StaffId},
};

/// What routing needs to know of someone, from their profile or from the index.
pub(super) struct Reviewed<'a> {
    id: StaffId,
    roles: &'a [RoleName],
    scopes: &'a [Scope],
    sponsor: Option<StaffId>,
}

impl<'a> From<Entry<'a>> for Reviewed<'a> {
    fn from(one: Entry<'a>) -> Self {
        Self { id: one.id(), roles: one.roles(), scopes: one.scopes(), sponsor: one.sponsor() }
    }
}

impl<'a> From<&'a Profile> for Reviewed<'a> {
    fn from(profile: &'a Profile) -> Self {
        let Details { roles, scopes, sponsor, .. } = &profile.details;
        Self { id: profile.id, roles, scopes, sponsor: *sponsor }
    }
}

impl Review {
    pub(super) fn decider(
        &self,
        starter: Option<&Caller>,
        person: &Reviewed,
        is_active: impl Fn(StaffId) -> bool,
    ) -> Decider {
        if !starter.is_some_and(|starter| starter.could_end(person)) {
            return Decider::AnotherOwner;
        }
        let reviewer = self.reviewer_for(person.sponsor);
        Decider::Person(
            reviewer.filter(|id| *id != person.id && is_active(*id)).unwrap_or(self.starter),
        )
    }
}

impl Caller {
    /// An owner's row is never a reviewer's, and is never ended for want of an answer.
    pub(super) fn could_end(&self, person: &Reviewed) -> bool {
        self.may_manage_staff().is_ok()
            && person.id != self.id()
            && self.covers(person.scopes)
            && !person.roles.iter().any(RoleName::is_owner)
            && (self.is_owner() || !self.catalog.is_protected(person.roles))
    }

    pub(super) fn is(&self, decider: Decider, about: StaffId) -> bool {
        match decider {
            Decider::Person(id) => id == self.id(),
            Decider::AnotherOwner => self.is_owner() && about != self.id(),
        }
    }

    /// Also gives whose rights it rests on. `reviewer` is the profile of [`Review::reviewer_for`].
    pub fn decide_row<'a>(
        &'a self,
        (review, member): (&Review, &Member),
        (starter, reviewer): (Option<&'a Caller>, Option<&Profile>),
        stored: Profile,
        sent: &Sent<RowDecision>,
    ) -> Result<(Change, Answer, &'a Caller)> {
        let change = self.begin_review(stored);
        let is_active =
            |_| reviewer.is_some_and(|it| it.at(self.moment).status() == ApiStatus::Active);
        let decider = review.decider(starter, &(&**change.profile()).into(), is_active);
        if !self.is(decider, member.id) || change.profile().erased {
            return Err(Review::NOT_YOURS);
        }
        if !review.takes_answers(self.moment) {
            return Err(Conflict::ReviewClosed.into());
        }
        let rights = starter.filter(|_| decider != Decider::AnotherOwner).unwrap_or(self);
        let (change, answer) = self.answer(change, (review, member), sent)?;
        Ok((rights.judged(change)?, answer, rights))
    }

    /// With the caller's own rights. `None` if they are to be kept.
    pub fn end_unanswered(
        &self,
        row: (&Review, &Member),
        stored: Profile,
    ) -> Option<(Change, Answer)> {
        let change = self.begin_review(stored);
        if change.profile().erased || !self.could_end(&(&**change.profile()).into()) {
            return None;
        }
        let reason = Some("Nobody answered for them in an access review".to_owned());
        let ending = RowDecision { decision: Some(Verdict::End), roles: None, reason };
        let (change, answer) = self.answer(change, row, &Sent::sound(ending)).ok()?;
        Some((self.judged(change).ok()?, Answer { was_unanswered: true, ..answer }))
    }

    fn begin_review(&self, stored: Profile) -> Change {
        Change::begin(stored, self.actor(), self.moment).through(Channel::Review)
    }

    fn answer(
        &self,
        mut change: Change,
        (review, member): (&Review, &Member),
        sent: &Sent<RowDecision>,
    ) -> Result<(Change, Answer)> {
        let mut details = change.profile().details.clone();
        let (RowDecision { decision, roles: removed, reason }, mut faults) = sent.open();
        let (roles, removed) = (member.roles.clone(), removed.unwrap_or_default());
        details.roles.retain(|role| !removed.contains(role));
        details.roles_until.retain(|role, _| !removed.contains(role));
        let fault = match decision {
            _ if faults.has_rejected("roles") => None,
            Some(Verdict::RemoveRoles) if removed.is_empty() => Some(t!(review_choose_role)),
            Some(Verdict::RemoveRoles) if removed.iter().any(|role| !roles.contains(role)) => {
                Some(t!(review_shown_roles_only))
            }
            Some(Verdict::RemoveRoles) if details.roles.is_empty() => Some(t!(review_last_role)),
            Some(Verdict::End) if !removed.is_empty() => {
                Some("Ending someone removes no role, so choose none.")
            }
            _ => None,
        };
        fault.into_iter().for_each(|fault| faults.reject("roles", fault));
        if decision == Some(Verdict::Keep) && !removed.is_empty() {
            faults.reject("roles", "Keeping someone removes no role, so choose none.");
        }
        let verdict = faults.finish_with(decision)?;
        match verdict {
            Verdict::Keep => {}
            Verdict::RemoveRoles => change.edit(details),
            Verdict::End => change.end_by_review()?,
        }
        change.note_review(verdict, &roles, reason);
        let (staff_id, by, at) = (member.id, self.id(), self.moment.now);
        let answer = Answer { staff_id, verdict, removed, by, at, was_unanswered: false };
        Ok((change.in_batch(Via { kind: ViaKind::Review, id: review.id }), answer))
    }
}
