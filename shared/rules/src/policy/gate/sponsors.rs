//! What a sponsor's change amounts to, and what each kind needs.

use std::collections::BTreeSet;

use crate::{
    Result,
    lifecycle::{Approval, Channel, Effect},
    policy::{Caller, allow_if},
    profile::Details,
    value::{RoleName, Scope},
};

crate::named! {
    /// A way of letting someone in, each of which needs the approval that a new guest would.
    pub enum Admission {
        New,
        Return,
        LaterTerm,
        Address,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Act {
    /// It leaves their details as they are.
    Tending,
    Renewal,
    HandOver,
    Admitting(Admission),
}

/// `None` if it is nothing that a sponsor does.
fn act_of(effect: &Effect) -> Option<Act> {
    let Some(before) = effect.before else { return Some(Act::Admitting(Admission::New)) };
    let (new, zone) = (&effect.after.details, effect.moment.zone);
    let old = &Details { language: new.language, ..before.details.clone() };
    let Details { email, sponsor, later_windows, roles, scopes, window, .. } = new.clone();
    let mut last_days = new.terms().filter_map(|term| term.until.as_ref());
    Some(if new == old {
        Act::Tending
    } else if *new == (Details { sponsor, ..old.clone() }) {
        Act::HandOver
    } else if *new == (Details { email, ..old.clone() }) {
        Act::Admitting(Admission::Address)
    } else if last_days.any(|day| *new == before.renewed_until(day, zone)) {
        Act::Renewal
    } else if *new == (Details { later_windows, ..old.clone() }) {
        Act::Admitting(Admission::LaterTerm)
    } else {
        let (personal_email, roles_until) = Default::default();
        let kept = Details { personal_email, roles_until, ..old.clone() };
        let is_return = *new == Details { roles, scopes, sponsor, window, ..kept };
        is_return.then_some(Act::Admitting(Admission::Return))?
    })
}

impl Admission {
    pub fn of(effect: &Effect) -> Option<Self> {
        match (effect.channel == Channel::Sponsor).then(|| act_of(effect))?? {
            Act::Admitting(admission) => Some(admission),
            _ => None,
        }
    }
}

impl Approval {
    /// Those of the `needed` roles that none of `given` answers for, for a guest in `scopes`.
    pub(crate) fn awaited(
        mut needed: BTreeSet<RoleName>,
        given: &[Self],
        scopes: &[Scope],
    ) -> BTreeSet<RoleName> {
        for approval in given.iter().filter(|it| Scope::cover(&it.scopes, scopes)) {
            needed.retain(|role| !approval.roles.contains(role));
        }
        needed
    }
}

impl Caller {
    /// The roles whose holders have yet to approve a change.
    pub(crate) fn awaited_for(&self, effect: &Effect) -> BTreeSet<RoleName> {
        let Details { roles, scopes, .. } = &effect.after.details;
        let needed = Admission::of(effect).map(|_| self.catalog.approving(roles));
        Approval::awaited(needed.unwrap_or_default(), effect.approvals, scopes)
    }

    pub(super) fn judge_as_sponsor(&self, effect: &Effect) -> Result<()> {
        let (act, after) = (act_of(effect), effect.after);
        let guest = effect.before.unwrap_or(after);
        let returns = act == Some(Act::Admitting(Admission::Return));
        self.sponsors(if returns { after } else { guest })?;
        allow_if(
            act.is_some() && after.credentials == guest.credentials && !effect.activates(),
            t!(not_for_sponsors),
        )?;
        if effect.suspends() || !effect.removes().is_empty() {
            self.may_end(guest)?;
        }
        if effect.lifts() && !returns {
            self.renewal_limit(guest)?;
        }
        match act {
            Some(Act::Admitting(Admission::New | Admission::Address)) => {
                self.may_readdress(guest)?
            }
            Some(Act::Admitting(Admission::Return)) => {
                self.may_bring_back(guest)?;
                allow_if(self.covers(&after.details.scopes), t!(not_for_sponsors))?;
            }
            Some(Act::Admitting(Admission::LaterTerm)) => self.may_book(guest)?,
            Some(Act::Renewal) => drop(self.renewal_limit(guest)?),
            Some(Act::HandOver) => self.may_hand_over(guest, after.details.sponsor)?,
            _ if after.links != guest.links && after.standing == guest.standing => {
                self.may_resend(guest)?;
            }
            _ => {}
        }
        self.may_give_to_guest(&effect.adds())
    }
}
