//! Emailed links: when one is owed, when it is alive, and what using it does.

use serde::{Deserialize, Serialize};

use super::{Change, Mail, Settled};
use crate::{
    Instant, Moment,
    event::EventAction,
    profile::{Links, PERSONAL_EMAIL, Profile, StoredStatus},
    value::{Email, PasswordHash, StaffId},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LinkKind {
    Invitation,
    Verification,
    Reset,
    /// Stands in for signing in afresh at a provider.
    Proof,
}

impl LinkKind {
    pub fn path(self) -> &'static str {
        match self {
            Self::Invitation => "/confirm",
            Self::Verification => "/verify",
            Self::Reset => "/reset",
            Self::Proof => "/account/proof",
        }
    }
}

/// What is stored under a token's hash.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Link {
    pub staff_id: StaffId,
    pub kind: LinkKind,
    pub generation: u64,
    pub expires_at: Instant,
}

impl Link {
    pub fn opens(&self, kind: LinkKind, profile: &Settled, moment: Moment) -> bool {
        self.kind == kind
            && moment.now < self.expires_at
            && profile.honours_links_of(self.generation)
    }
}

impl Settled {
    pub fn honours_links_of(&self, generation: u64) -> bool {
        self.may_hold_links() && self.links.generation == generation
    }
}

impl Change {
    /// Sets the first password through a live link of that `kind`.
    pub fn confirm(&mut self, password: PasswordHash, kind: LinkKind) {
        self.profile.credentials.password = Some(password);
        self.accept(Some(kind));
    }

    /// With no link, a provider has vouched for their address. One that went to their personal
    /// address proves nothing of the other.
    pub(super) fn accept(&mut self, link: Option<LinkKind>) {
        let personal = self.forget_personal_email();
        self.use_links(EventAction::Confirmed);
        if personal.is_none() || link != Some(LinkKind::Invitation) {
            self.prove_address();
        }
        if self.profile.standing == StoredStatus::Invited {
            self.activate_at(self.moment.now, self.actor);
        }
        if !self.profile.mailbox.email_verified {
            self.send_link(LinkKind::Verification);
        }
    }

    /// Verifies the address of someone who has proved who they are, through a live link or a provider
    /// that vouches for it.
    pub fn verify_email(&mut self) {
        self.use_links(EventAction::EmailVerified);
        self.prove_address();
    }

    fn use_links(&mut self, action: EventAction) {
        self.profile.mailbox.mail_problem = None;
        self.profile.mailbox.is_uninvited = false;
        self.kill_links();
        self.record_use();
        self.record(action);
    }

    pub(super) fn prove_address(&mut self) {
        self.profile.mailbox.email_verified = true;
        self.profile.mailbox.former_email = None;
    }

    /// Wherever the profile has it.
    fn forget_personal_email(&mut self) -> Option<Email> {
        let Profile { details, feed, undo, .. } = &mut *self.profile;
        let earlier = undo.as_mut().and_then(|undo| undo.overwritten.as_mut()).and_then(|it| {
            it.personal_email = None;
            it.feed.as_mut()
        });
        for record in feed.iter_mut().chain(earlier) {
            record.said.remove(PERSONAL_EMAIL);
            record.refused.remove(PERSONAL_EMAIL);
        }
        details.personal_email.take()
    }

    pub(super) fn kill_links(&mut self) {
        let generation = self.profile.links.generation + 1;
        self.profile.links = Links { generation, ..Links::default() };
        self.mails.retain(|mail| !matches!(mail, Mail::Link { .. }));
    }

    /// Invites someone with no credentials, or verifies an unverified address. Says whether it did.
    pub(super) fn send_needed_link(&mut self) -> bool {
        let kind = match (self.profile.has_credentials(), self.profile.mailbox.email_verified) {
            _ if !self.profile.may_hold_links() || self.profile.mailbox.is_uninvited => {
                return false;
            }
            (false, _) => LinkKind::Invitation,
            (true, false) => LinkKind::Verification,
            (true, true) => return false,
        };
        self.profile.mailbox.mail_problem = None;
        self.send_link(kind);
        true
    }

    pub(super) fn send_link(&mut self, kind: LinkKind) {
        let mail = Mail::Link { kind, generation: self.profile.links.generation };
        if !self.mails.contains(&mail) {
            self.mails.push(mail);
        }
        if kind == LinkKind::Invitation {
            self.mention_last_day();
        }
    }
}
