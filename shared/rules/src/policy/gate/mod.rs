//! The gate that every change to a profile passes. It judges what the change does, never how it was
//! asked for. Nobody can climb, and nobody can lock the institution out.
//!
//! | Who | May |
//! |---|---|
//! | The system, and people on their own account | Nothing that adds access, `staffroom owner add` aside |
//! | A manager | Anything that leaves an unprotected person so, and within their scopes |
//! | A manager, for a protected person who is no owner | Suspend, sign out, resend, and bring a last day forward |
//! | An owner | Anything but change their own access. Nobody else links an account or sets a legal hold. A page adds ownership only with a fresh password |
//! | The help desk | Resend, sign out, and reset a sign-in to a verified address, where a manager could |
//! | A review | As its starter, but add nothing |
//! | A feed | As a manager, but lift only what it did. It may take that back for a protected person too |
//! | A sponsor | End or hand over an unprotected guest, or resend to them. Add only what they could give a new guest today, with the same approval |

mod feeds;
mod sponsors;
#[cfg(test)]
mod tests;

pub use sponsors::Admission;

use super::{Caller, allow_if};
use crate::{
    Conflict, Refusal, Result,
    lifecycle::{Action, Change, Channel, Effect, Settled},
    profile::Details,
    value::Actor,
};

const NOT_YOURSELF: &str =
    "You cannot change your own status, roles, scopes, access dates or sponsor.";
const NOT_YOUR_OWN_SIGN_IN: &str =
    "You cannot reset your own sign-in. Change your password or second factor under My account.";
const OWNERS_ONLY: &str =
    "Only an owner can create or change someone who has rights in Staffroom or a restricted role.";

/// The verdict at the moment of saving. With no `caller`, the change rests on nobody's rights.
pub fn admit(change: &Change, caller: Option<&Caller>) -> Result<()> {
    let effect = change.effect();
    let (after, is_erased) = (effect.after, effect.was(|before| before.erased));
    if is_erased
        && effect.was(|it| {
            (&it.details, &it.standing, &it.directory)
                != (&after.details, &after.standing, &after.directory)
        })
    {
        return Err(Conflict::Erased.into());
    }
    let Some(caller) = caller else {
        // Accepting deletes a personal address, and anyone may choose their language.
        let is_as_it_was = |before: &Settled| {
            let personal_email = before.details.personal_email.clone();
            let personal_email = personal_email.filter(|_| !after.has_accepted());
            let language = after.details.language;
            after.details == Details { personal_email, language, ..before.details.clone() }
        };
        let is_harmless = !effect.lifts() && effect.was(is_as_it_was);
        return allow_if(change.actor() == Actor::System || is_harmless, NOT_YOURSELF);
    };
    caller.judge(change)?;
    allow_if(caller.awaited_for(&effect).is_empty(), "This guest must be approved first.")?;
    if effect.grants_ownership() { caller.may_grant_lasting_access() } else { Ok(()) }
}

impl Caller {
    /// Whether this caller has the right to make `change`. A preview asks too, and binds nothing.
    pub fn judge(&self, change: &Change) -> Result<()> {
        let effect = &change.effect();
        if effect.channel == Channel::Sponsor {
            return self.judge_as_sponsor(effect);
        }
        if effect.channel == Channel::Review {
            allow_if(effect.adds().is_empty() && !effect.lifts(), t!(review_only_takes))?;
        }
        if effect.was(|it| it.legal_hold) != effect.after.legal_hold {
            self.may_set_legal_hold()?;
        }
        if let Err(why) = self.may_manage_staff() {
            return self.judge_as_help_desk(effect, why);
        }
        let Some(before) = effect.before else { return self.may_make(effect) };
        self.may_see(before)?;
        if before.accounts != effect.after.accounts {
            self.may_manage_connectors()?;
        }
        if let Ok(feed) = self.as_feed() {
            feeds::may_lift(feed.id, effect, before)?;
            if feeds::takes_back(feed.id, effect, before) {
                return Ok(());
            }
        }
        for action in amounts_to(effect, before) {
            self.may(action, before)?;
            if action == Action::Edit {
                self.may_make(effect)?;
            }
        }
        Ok(())
    }

    fn judge_as_help_desk(&self, effect: &Effect, otherwise: Refusal) -> Result<()> {
        let is_asked = self.may_support().is_ok() && effect.channel == Channel::Office;
        let before = effect.before.filter(|_| is_asked).ok_or(otherwise)?;
        self.may_see(before)?;
        amounts_to(effect, before).try_for_each(|action| self.may(action, before))
    }

    /// Pages ask this for which buttons to show.
    pub(super) fn may(&self, action: Action, target: &Settled) -> Result<()> {
        self.may_ever(action)?;
        if action == Action::ResetSignIn && self.may_manage_staff().is_err() {
            allow_if(
                target.mailbox.email_verified && target.details.personal_email.is_none(),
                "The help desk can reset a sign-in only to an address that the person has verified. Ask someone who manages staff.",
            )?;
        }
        if action == Action::Erase {
            self.may_erase()?;
        }
        if target.id == self.id() {
            allow_if(action != Action::ResetSignIn, NOT_YOUR_OWN_SIGN_IN)?;
            allow_if(action != Action::SignOut, "End your own sessions under My account.")?;
            allow_if(matches!(action, Action::Edit | Action::Resend), NOT_YOURSELF)?;
        }
        match action {
            _ if self.is_owner() || !self.catalog.is_protected(&target.details.roles) => Ok(()),
            Action::Suspend if target.details.is_owner() => Err(Refusal::OWNER_NOT_ENDED),
            _ if target.details.is_owner() => {
                Err(Refusal::Forbidden("Only an owner can change an owner."))
            }
            _ => allow_if(
                matches!(action, Action::Suspend | Action::SignOut | Action::Resend),
                OWNERS_ONLY,
            ),
        }
    }

    /// Whether the profile that results is one that this manager could have added.
    fn may_make(&self, effect: &Effect) -> Result<()> {
        let (old, new) = (effect.before.map(|before| &before.details), &effect.after.details);
        if let Some(old) = old.filter(|_| effect.after.id == self.id()) {
            let Details { first_name, last_name, email, language, fields, .. } = new.clone();
            allow_if(
                *new == Details { first_name, last_name, email, language, fields, ..old.clone() },
                NOT_YOURSELF,
            )?;
        }
        // A role that has ended at once stays in the history, as if it had been given.
        let ended = effect
            .after
            .past
            .roles
            .iter()
            .filter(|(role, day)| !effect.was(|it| it.past.roles.get(role) == Some(day)));
        let (added, given) = (effect.adds(), ended.map(|(role, _)| role).chain(&new.roles));
        allow_if(given.chain(added.roles()).all(|role| self.may_give(role)), OWNERS_ONLY)?;
        allow_if(
            self.covers(&new.scopes),
            "Give this person at least one scope, and only scopes within your own.",
        )?;
        let untouched = |id| old.and_then(|old| old.fields.get(id)) == new.fields.get(id);
        allow_if(
            self.visible_fields()
                .all(|field| field.is_editable_by(self.held_roles()) || untouched(&field.id)),
            "One of these fields is yours to see but not to change.",
        )
    }
}

/// The actions that would do by hand what the change does.
fn amounts_to(effect: &Effect, before: &Settled) -> impl Iterator<Item = Action> {
    let after = effect.after;
    // One more cause for an owner who is already suspended locks nobody out.
    let is_echo = matches!(effect.channel, Channel::Directory | Channel::Feed)
        && before.suspension().is_some();
    // An edit that the clock ends at once shows only in their past.
    let (mut unedited, mut past) = (before.details.clone(), before.past.clone());
    if effect.only_ends_sooner() {
        past.terms.clone_from(&after.past.terms);
        unedited.window.clone_from(&after.details.window);
        unedited.later_windows.clone_from(&after.details.later_windows);
    }
    let (had, has) = (&before.directory.provisioning, &after.directory.provisioning);
    let is_edited = (&after.details, &after.past) != (&unedited, &past)
        || (&had.user_name, &had.external_id) != (&has.user_name, &has.external_id)
        || (has.active_removed && !had.active_removed)
        || (had.deleted && !has.deleted);
    [
        (Action::Suspend, effect.ends_sooner() || (effect.suspends() && !is_echo)),
        (Action::Erase, after.erased && !before.erased),
        (Action::Edit, is_edited),
        (Action::ResetSignIn, after.credentials != before.credentials),
        (
            Action::SignOut,
            after.sessions.generation != before.sessions.generation && after.suspension().is_none(),
        ),
        (Action::Reactivate, effect.lifts()),
        (Action::Activate, effect.activates()),
        (Action::Resend, after.may_hold_links() && after.links != before.links),
    ]
    .into_iter()
    .filter_map(|(action, is_done)| is_done.then_some(action))
}
