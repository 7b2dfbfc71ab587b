//! What a change does to access, worked out from the profile before and after it.
//!
//! The gate judges this, and cautions, previews, alerts, webhooks and logouts all read it, so none
//! of them depends on how the change was asked for.

use std::cmp::Ordering;

use super::{Access, Approval, Change, Channel, Settled};
use crate::{
    Instant, Moment,
    event::Event,
    profile::{Details, Profile, StoredStatus, Suspension},
    value::{RoleName, Scope},
};

pub struct Effect<'a> {
    /// As the clock left them, so that what it did is nobody's act. `None` for someone new.
    pub before: Option<&'a Settled>,
    pub after: &'a Settled,
    /// The history of what the clock had done, and then of the act.
    pub by_clock: &'a [Event],
    pub by_actor: &'a [Event],
    /// The `sid` of a session whose applications go on, although every session is renewed.
    pub spared_session: Option<&'a str>,
    pub approvals: &'a [Approval],
    pub channel: Channel,
    pub moment: Moment,
    stored: Option<&'a Profile>,
}

impl Change {
    pub fn effect(&self) -> Effect<'_> {
        let (by_clock, by_actor) = self.events.split_at(self.clock_events);
        Effect {
            before: self.before.as_ref(),
            after: &self.profile,
            by_clock,
            by_actor,
            spared_session: self.spared_session.as_deref(),
            approvals: &self.approvals,
            channel: self.channel,
            moment: self.moment,
            stored: self.stored(),
        }
    }
}

impl Effect<'_> {
    /// The time and roles that they did not have. A wider scope or another mailbox gets it all anew.
    pub fn adds(&self) -> Access {
        let (after, moment) = (&self.after.details, self.moment);
        let kept = self.before.filter(|before| {
            Scope::cover(&before.details.scopes, &after.scopes) && !self.hands_over()
        });
        let had = kept.map(|before| Access::of(&before.details, moment)).unwrap_or_default();
        Access::of(after, moment).less(&had)
    }

    /// The time and roles that they lose.
    pub fn removes(&self) -> Access {
        let had = self.before.map(|before| Access::of(&before.details, self.moment));
        had.unwrap_or_default().less(&Access::of(&self.after.details, self.moment))
    }

    /// Whether an invitation will go to an address that the person has not verified.
    pub fn hands_over(&self) -> bool {
        let is_open = !self.after.has_credentials() && !self.after.mailbox.email_verified;
        is_open && !self.after.erased && self.changes_who_signs_in()
    }

    /// A personal address counts, until accepting deletes it.
    pub fn readdresses(&self) -> bool {
        let after = &self.after.details;
        self.was(|before| {
            before.details.email != after.email
                || (before.details.personal_email != after.personal_email
                    && !self.after.has_accepted())
        })
    }

    /// Whether someone who had access, now or to come, has less of it.
    pub(crate) fn takes_access(&self) -> bool {
        self.was(|before| before.suspension().is_none())
            && (self.after.suspension().is_some() || !self.removes().is_empty())
    }

    /// Whether they are suspended in a way that they were not.
    pub fn suspends(&self) -> bool {
        let held = self.before.and_then(|before| before.suspension());
        self.after.suspension().is_some_and(|suspension| Some(suspension) != held)
    }

    /// Whether any cause of their suspension is gone.
    pub fn lifts(&self) -> bool {
        let causes = self.before.and_then(|before| before.suspension()).map(Suspension::causes);
        causes.into_iter().flatten().any(|cause| !self.after.is_suspended_for(cause))
    }

    /// How their next last day compares with the one that they had. Having none is latest.
    pub fn last_day(&self) -> Ordering {
        self.compare(|details| details.closes(self.moment.zone).unwrap_or(Instant::MAX_UTC))
    }

    /// Whether their next last day, or that of their final term, has come forward.
    pub fn ends_sooner(&self) -> bool {
        self.last_day().is_lt()
            || self.compare(|details| details.final_term().end(self.moment.zone)).is_lt()
    }

    /// Whether it also leaves the time before their new last day as it was.
    pub(crate) fn only_ends_sooner(&self) -> bool {
        let closes = self.after.details.closes(self.moment.zone).unwrap_or(Instant::MAX_UTC);
        self.ends_sooner() && self.adds().is_empty() && self.removes().starts_from(closes)
    }

    pub fn removes_roles(&self) -> bool {
        let kept = &self.after.details.roles;
        self.was(|before| before.details.roles.iter().any(|role| !kept.contains(role)))
    }

    pub fn makes_owner(&self) -> bool {
        self.after.details.is_owner() && !self.was(|before| before.details.is_owner())
    }

    /// Whether this makes an owner, gives one more time, or changes who can sign in as one.
    pub fn grants_ownership(&self) -> bool {
        self.after.details.is_owner()
            && (self.makes_owner()
                || self.changes_who_signs_in()
                || self.adds().roles().any(RoleName::is_owner)
                || (self.lifts() && self.after.suspension().is_none()))
    }

    /// Whether an invitee is let in without accepting.
    pub(crate) fn activates(&self) -> bool {
        self.was(|before| before.standing == StoredStatus::Invited)
            && self.after.standing == StoredStatus::Active
    }

    /// Whether any session has ended since the last save, by the clock or by this act.
    pub fn ends_sessions(&self) -> bool {
        self.stored
            .is_some_and(|stored| stored.sessions.generation < self.after.sessions.generation)
    }

    /// The roles that were held throughout, if any was lost since then by someone who uses applications.
    pub fn roles_left(&self) -> Option<&[RoleName]> {
        self.after.sessions.role_losses.since(self.after.version).last()
    }

    /// False for someone new.
    pub(crate) fn was(&self, holds: impl FnOnce(&Settled) -> bool) -> bool {
        self.before.is_some_and(holds)
    }

    fn changes_who_signs_in(&self) -> bool {
        self.readdresses()
            || (self.was(|before| before.has_credentials()) && !self.after.has_credentials())
    }

    fn compare(&self, end: impl Fn(&Details) -> Instant) -> Ordering {
        self.before
            .map_or(Ordering::Equal, |before| end(&self.after.details).cmp(&end(&before.details)))
    }
}
