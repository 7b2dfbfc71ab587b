//! What an office can do to a profile. Who may do it is the business of [`crate::policy`].

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use strum::EnumIter;

use super::{Change, LinkKind, Mail, Settled, Trigger};
use crate::{
    Conflict,
    event::EventAction,
    profile::{Credentials, Details, StoredStatus, SuspensionCause},
    value::{Email, RoleName},
    window::{Phase, Window},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Edit,
    Resend,
    Activate,
    Suspend,
    Reactivate,
    SignOut,
    ResetSignIn,
    Erase,
}

impl Action {
    /// Whether the help desk may do it.
    pub fn is_support(self) -> bool {
        matches!(self, Self::Resend | Self::SignOut | Self::ResetSignIn)
    }
}

impl Settled {
    /// Whether `action` fits this profile. The first refusal listed wins.
    pub fn admits(&self, action: Action) -> Result<(), Conflict> {
        use Action::{Activate, Edit, Erase, Reactivate, Resend, ResetSignIn, SignOut, Suspend};
        let confirmed = self.has_credentials() && self.mailbox.email_verified;
        match (action, &self.standing) {
            _ if self.erased => Err(Conflict::Erased),
            (Activate, StoredStatus::Active) => Err(Conflict::AlreadyActive),
            (Resend | Activate, StoredStatus::Suspended(_)) => Err(Conflict::Suspended),
            (Resend | Activate, StoredStatus::Waiting) => Err(Conflict::AccessNotStarted),
            (Resend, _) if confirmed => Err(Conflict::AlreadyConfirmed),
            (Suspend, _) if self.is_suspended_for(SuspensionCause::ByHand) => {
                Err(Conflict::AlreadySuspended)
            }
            (Erase, _) if self.legal_hold => Err(Conflict::LegalHold),
            (Reactivate | Erase, StoredStatus::Suspended(_))
            | (Edit | Resend | Activate | Suspend | SignOut | ResetSignIn, _) => Ok(()),
            (Reactivate | Erase, _) => Err(Conflict::NotSuspended),
        }
    }
}

impl Change {
    pub fn edit(&mut self, details: Details) {
        let is_redirected = self.replace_with_addresses(details);
        self.settle(Trigger::ThisSave);
        if is_redirected {
            self.send_needed_link();
        }
    }

    /// Says whether their links now go elsewhere.
    pub(super) fn replace_with_addresses(&mut self, details: Details) -> bool {
        let Details { email, personal_email, .. } = self.profile.details.clone();
        let is_moved = details.email != email;
        let is_redirected = is_moved || details.personal_email != personal_email;
        self.replace_details(details);
        if is_redirected {
            self.profile.mailbox.mail_problem = None;
            self.kill_links();
        }
        if is_moved {
            self.leave_address(email);
        }
        is_redirected
    }

    /// For someone who has just been added, and whom an identity provider will match.
    pub(crate) fn withhold_invitation(&mut self) {
        self.profile.mailbox.is_uninvited = true;
        self.mails.clear();
    }

    pub fn resend(&mut self) -> Result<(), Conflict> {
        self.profile.admits(Action::Resend)?;
        self.record(EventAction::InvitationResent);
        self.profile.mailbox.is_uninvited = false;
        self.kill_links();
        self.send_needed_link();
        Ok(())
    }

    pub fn activate(&mut self) -> Result<(), Conflict> {
        self.profile.admits(Action::Activate)?;
        self.activate_at(self.moment.now, self.actor);
        if !self.profile.mailbox.email_verified {
            self.send_link(LinkKind::Verification);
        }
        Ok(())
    }

    /// With `hold`, someone who is already suspended gains this cause, so that lifting the others
    /// will not let them in.
    pub fn suspend(&mut self, reason: Option<String>, hold: bool) -> Result<(), Conflict> {
        self.profile.admits(Action::Edit)?;
        let (cause, suspension) = (SuspensionCause::ByHand, self.profile.suspension());
        if suspension.is_some() && !hold {
            return Err(Conflict::AlreadySuspended);
        }
        let held_for = suspension.and_then(|held| held.reason_for(cause)).map(str::to_owned);
        let kept = reason.clone().or(held_for.clone());
        if !self.profile.is_held_for_good(self.moment.now) || kept != held_for {
            // History must not put an earlier reason in this actor's mouth.
            self.suspend_at(self.moment.now, self.actor, cause, reason);
            self.add_cause(cause, kept);
        }
        Ok(())
    }

    /// Lifts every cause.
    pub fn reactivate(&mut self, details: Details) -> Result<(), Conflict> {
        self.profile.admits(Action::Reactivate)?;
        if details.final_term().phase(self.moment) == Phase::Over {
            return Err(Conflict::AccessEnded);
        }
        self.replace_details(details);
        self.settle(Trigger::ThisSave);
        self.lift_all();
        Ok(())
    }

    /// Does nothing to someone who can have no session.
    pub fn sign_out(&mut self) {
        if self.profile.has_credentials() && self.profile.suspension().is_none() {
            self.profile.sessions.generation += 1;
            self.record(EventAction::SignedOut);
        }
    }

    /// Discards the credentials, sessions and emailed links, and invites again.
    pub fn reset_sign_in(&mut self) {
        self.profile.credentials = Credentials { never_matched: true, ..Credentials::default() };
        self.shut_out(self.profile.standing.clone());
        self.record(EventAction::SignInReset);
        self.profile.mailbox.is_uninvited = false;

        let (by, at, profile) = (self.actor, self.moment.now, &self.profile);
        let verified = profile.mailbox.email_verified.then(|| profile.details.email.clone());
        let mut notify = verified.or_else(|| profile.mailbox.former_email.clone());
        let invitation = profile.may_hold_links().then(|| Mail::SignInReset {
            by,
            at,
            notify: notify.take_if(|email| *email == profile.details.email),
            generation: Some(profile.links.generation),
        });
        if notify.is_some() {
            self.mails.push(Mail::SignInReset { by, at, notify, generation: None });
        }
        if let Some(invitation) = invitation {
            self.mails.push(invitation);
            self.profile.mailbox.mail_problem = None;
            self.mention_last_day();
        }
    }

    /// The way back in when every owner is locked out.
    pub fn make_owner(&mut self) -> Result<(), Conflict> {
        self.profile.admits(Action::Edit)?;
        let mut details = Details {
            scopes: Vec::new(),
            window: Window::default(),
            later_windows: Vec::new(),
            ..self.profile.details.clone()
        };
        if !details.is_owner() {
            details.roles.push(RoleName::owner());
        }
        details.roles_until.remove(&RoleName::owner());
        self.edit(details.clone());
        if self.profile.admits(Action::Reactivate).is_ok() {
            self.reactivate(details)?;
        }
        self.reset_sign_in();
        Ok(())
    }

    /// Tells the address that was verified last, however many others have come and gone since.
    fn leave_address(&mut self, old_email: Email) {
        let profile = &mut self.profile;
        if std::mem::take(&mut profile.mailbox.email_verified) {
            profile.mailbox.former_email = Some(old_email.clone());
        }
        let signed_in_with = profile.has_credentials().then(|| old_email.clone());
        let mut told = BTreeSet::from_iter(
            signed_in_with.into_iter().chain(profile.mailbox.former_email.clone()),
        );
        told.remove(&profile.details.email);
        self.mails.extend(told.into_iter().map(|old_email| Mail::AddressChanged { old_email }));
        self.free_user_name(&old_email);
    }

    pub(super) fn replace_details(&mut self, details: Details) {
        if details == self.profile.details {
            return;
        }
        let before = std::mem::replace(&mut self.profile.details, details.clone());
        let (now, event) = (self.moment.now, self.record(EventAction::Updated));
        event.describe(Some(&before), &details);
        let fields: Vec<_> = event.field_changes.keys().map(|id| (*id, now)).collect();
        if !event.changes.is_empty() {
            (self.profile.times.modified_at, self.profile.undo) = (Some(now), None);
        }
        if let Some(record) = &mut self.profile.undo {
            record.changed_fields.extend(fields.iter().map(|(id, _)| *id));
        }
        self.profile.fields_modified_at.extend(fields);
        self.plan_reminders(Some(&before));
        if details.window.until != before.window.until {
            self.note_new_last_day();
        }
        self.note_cuts(&before);
        self.note_others_terms(&before);
        self.note_lost_roles(&before.roles);
        self.profile.past.roles.retain(|role, _| !details.roles.contains(role));
        self.note_new_identity(&before);
        // The warning went to another address, or to someone who is now exempt.
        if details.email != before.email || details.is_owner() {
            self.profile.usage.unused_warning = None;
        }
    }
}
