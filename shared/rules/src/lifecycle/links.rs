//! Emailed links: when one is owed, when it is alive, and what using it does.

use serde::{Deserialize, Serialize};

use super::{Change, Mail, Settled};
use crate::{
    Instant, Moment,
    event::EventAction,
    profile::{Links, StoredStatus},
    value::{PasswordHash, StaffId},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LinkKind {
    Invitation,
    Verification,
    Reset,
}

impl LinkKind {
    pub fn path(self) -> &'static str {
        match self {
            Self::Invitation => "/confirm",
            Self::Verification => "/verify",
            Self::Reset => "/reset",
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
    /// Sets the first password through a live link.
    pub fn confirm(&mut self, password: PasswordHash) {
        self.profile.credentials.password = Some(password);
        self.accept();
    }

    pub(super) fn accept(&mut self) {
        self.prove_address(EventAction::Confirmed);
        if self.profile.standing == StoredStatus::Invited {
            self.activate_at(self.moment.now, self.actor);
        }
    }

    /// Verifies the address of someone who has proved who they are through a live link.
    pub fn verify_email(&mut self) {
        self.prove_address(EventAction::EmailVerified);
    }

    fn prove_address(&mut self, action: EventAction) {
        self.profile.mailbox.email_verified = true;
        self.profile.mailbox.former_email = None;
        self.profile.mailbox.mail_problem = None;
        self.kill_links();
        self.record_use();
        self.record(action);
    }

    pub(super) fn kill_links(&mut self) {
        let generation = self.profile.links.generation + 1;
        self.profile.links = Links { generation, ..Links::default() };
        self.mails.retain(|mail| !matches!(mail, Mail::Link { .. }));
    }

    /// Invites someone with no credentials, or verifies an unverified address. Says whether it did.
    pub(super) fn send_needed_link(&mut self) -> bool {
        let kind = match (self.profile.has_credentials(), self.profile.mailbox.email_verified) {
            _ if !self.profile.may_hold_links() => return false,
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
