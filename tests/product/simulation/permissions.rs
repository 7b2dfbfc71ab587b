//! The rules of `docs/permissions.md`, written afresh. Nothing here comes from the product's code.

use super::{
    details::{Details, Edit, Role},
    model::{Account, DIRECTORY, Deed, Verdict},
    terms::{closing, opening},
};

impl Account {
    /// What comes of their asking for `deed`. The first refusal listed wins.
    pub fn does(&self, deed: &Deed, target: Self) -> Result<Self, Verdict> {
        let may_send = |edit: &Edit| {
            self.may_create(&target.details) || edit.has_only_dates() && self.may_restrain(&target)
        };
        match (target.clone().after(deed, Some(self.who)), deed) {
            _ if !self.details.role.manages() => Err("403"),
            _ if !self.sees(&target) => Err("404"),
            (Err("422"), Deed::Edit(edit)) if !may_send(edit) => Err("403"),
            (Err(code), Deed::Edit(_) | Deed::Undo(_) | Deed::LegalHold(_)) => Err(code),
            _ if !self.may_do(deed, &target) => Err("403"),
            (after, _) => after,
        }
    }

    pub fn may_create(&self, details: &Details) -> bool {
        self.covers(details)
            && match self.details.role {
                Role::Owner => true,
                role => role.manages() && !details.role.manages(),
            }
    }

    pub fn sees(&self, other: &Self) -> bool {
        self.who == other.who || self.covers(&other.details)
    }

    pub fn covers(&self, details: &Details) -> bool {
        self.details.scope.is_none_or(|own| details.scope == Some(own))
    }

    pub fn may_edit(&self, target: &Self, new: &Details) -> bool {
        let old = &target.details;
        let is_harmless =
            *new == Details { name: new.name, email: new.email.clone(), ..old.clone() };
        (self.who != target.who || is_harmless) && self.may_create(old) && self.may_create(new)
            || self.may_restrain(target) && target.is_only_shortened_by(new)
    }

    pub fn may_do(&self, deed: &Deed, target: &Self) -> bool {
        let (old, is_another) = (&target.details, self.who != target.who);
        match deed {
            // What a directory may do depends on the rest of its request.
            _ if self.who == DIRECTORY => true,
            Deed::Edit(edit) => target.edited(edit).is_ok_and(|new| {
                self.may_edit(target, &new)
                    || new == *old && edit.has_only_dates() && self.may_restrain(target)
            }),
            Deed::TakeRole(role) => self.may_edit(target, &old.without(*role)),
            Deed::Undo(batch) => {
                target.clone().after_undo(*batch, Some(self.who)).is_ok_and(|new| {
                    (new.details == *old || self.may_edit(target, &new.details))
                        && (new.causes.is_subset(&target.causes)
                            || self.may_do(&Deed::Hold, target))
                        && (target.causes.is_subset(&new.causes)
                            || self.may_do(&Deed::Reactivate(Edit::default()), target))
                })
            }
            Deed::Resend if !is_another => true,
            Deed::Resend | Deed::Suspend | Deed::Hold => self.may_restrain(target),
            Deed::LegalHold(_) => self.details.role == Role::Owner,
            Deed::Erase => is_another && self.details.role == Role::Owner,
            _ => is_another && self.may_create(old),
        }
    }

    /// Whether `new` does nothing but make a last day of theirs sooner.
    pub fn is_only_shortened_by(&self, new: &Details) -> bool {
        let (old, mut new) = (&self.details, new.clone());
        while !new.later.is_empty() && closing(&new.until) <= self.now {
            new.take_next_term();
        }
        let Details { from, until, later, .. } = old.clone();
        let ends = old.terms().filter_map(|(_, until)| Some(until.as_ref()?.1));
        let turns = ends.chain(new.terms().map(|(from, _)| opening(from)));
        let adds = |at| new.is_open(at) && !old.is_open(at);
        let mut starts = old.terms().map(|(from, _)| opening(from).max(self.now));
        let delays = |at| at < new.closes() && old.is_open(at) && !new.is_open(at);
        *old == Details { from, until, later, ..new.clone() }
            && !turns.map(|at| at.max(self.now)).any(adds)
            && !starts.any(delays)
            && (new.closes() < old.closes() || new.closes_for_good() < old.closes_for_good())
    }

    /// Whether they may suspend `target`.
    fn may_restrain(&self, target: &Self) -> bool {
        self.who != target.who
            && self.covers(&target.details)
            && (self.details.role == Role::Owner || target.details.role != Role::Owner)
    }
}
