//! What follows an invitation that is not taken up, and a request for help with signing in.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Change, Link, LinkKind, Mail, Settled};
use crate::{
    Instant,
    catalog::{Catalog, InvitationRule},
    event::EventAction,
    profile::{InvitationState, StoredStatus},
};

const RENEWABLE_FOR: TimeDelta = TimeDelta::days(30);
const MOST_ANSWERS_AN_HOUR: usize = 3;

/// Why someone who asked for a link gets none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum NoLink {
    InvitationOver,
    Unverified,
    UsesProvider,
}

impl Link {
    /// An invitation is kept after it has expired, for as long as it may be renewed.
    pub fn kept_until(&self) -> Instant {
        self.expires_at
            + if self.kind == LinkKind::Invitation { RENEWABLE_FOR } else { TimeDelta::zero() }
    }

    /// Whether time is all that stops this invitation from opening `profile`.
    pub fn has_merely_run_out(&self, profile: &Settled, now: Instant) -> bool {
        self.kind == LinkKind::Invitation
            && self.expires_at <= now
            && profile.honours_links_of(self.generation)
    }
}

impl Settled {
    /// `lifetime` is that of an invitation's link.
    pub fn may_renew_invitation(
        &self,
        catalog: &Catalog,
        lifetime: TimeDelta,
        now: Instant,
    ) -> bool {
        catalog.invitations.renewable
            && !self.has_credentials()
            && self.invited_since(lifetime).is_none_or(|since| now - since < RENEWABLE_FOR)
    }

    /// Format 1 has only the expiry.
    fn invited_since(&self, lifetime: TimeDelta) -> Option<Instant> {
        self.links.invited_at.or(self.links.invitation_expires_at.map(|end| end - lifetime))
    }

    /// Someone whose provider has been deleted would otherwise have no way in.
    pub fn may_reset_password(&self, catalog: &Catalog) -> bool {
        self.standing == StoredStatus::Active
            && self.mailbox.email_verified
            && self.has_credentials()
            && catalog.methods_to_sign_in(self).password
            && (self.credentials.password.is_some()
                || self.details.is_owner()
                || catalog.linked_to(self).next().is_none())
    }
}

impl Change {
    /// The mail that answers `request` for a new link, made while links were of `generation`. A
    /// request that is tried again keeps its place among the hour's three.
    pub fn answer(
        &mut self,
        request: &str,
        generation: u64,
        catalog: &Catalog,
        lifetime: TimeDelta,
    ) -> Option<Mail> {
        let (now, profile) = (self.moment.now, &mut self.profile);
        let mail = if !profile.honours_links_of(generation) {
            return None;
        } else if profile.may_reset_password(catalog) {
            Mail::Link { kind: LinkKind::Reset, generation }
        } else if profile.may_renew_invitation(catalog, lifetime, now) {
            Mail::Renewal { generation }
        } else if !profile.has_credentials() {
            Mail::NoLink { why: NoLink::InvitationOver, generation }
        } else if !profile.mailbox.email_verified {
            Mail::NoLink { why: NoLink::Unverified, generation }
        } else {
            Mail::NoLink { why: NoLink::UsesProvider, generation }
        };
        profile
            .mailbox
            .reset_mails
            .retain(|earlier, at| earlier != request && now - *at < TimeDelta::hours(1));
        if profile.mailbox.reset_mails.len() >= MOST_ANSWERS_AN_HOUR {
            return None;
        }
        profile.mailbox.reset_mails.insert(request.to_owned(), now);
        profile.links.invited_at = profile.invited_since(lifetime);
        Some(mail)
    }

    pub fn remind_invitee(&mut self, rule: InvitationRule, lifetime: TimeDelta) {
        let (now, profile) = (self.moment.now, &mut self.profile);
        let due = profile
            .links
            .invitation_expires_at
            .filter(|end| *end - InvitationRule::notice(lifetime) <= now);
        if let Some(expires_at) = due
            && std::mem::take(&mut profile.links.owes_invitation_reminder)
            && rule.reminder
            && profile.invitation_state(now) == InvitationState::Sent
        {
            self.mails.push(Mail::InvitationReminder {
                generation: profile.links.generation,
                expires_at,
            });
        }
    }

    /// Only the office's invitation starts the 30 days, and is followed by a reminder.
    pub(super) fn invitation_sent(&mut self, mail: &Mail, link: &Link) {
        let action = match mail {
            Mail::Renewal { .. } => EventAction::InvitationRenewed,
            Mail::InvitationReminder { .. } => EventAction::InvitationReminderSent,
            _ => EventAction::InvitationSent,
        };
        let profile = &mut self.profile;
        if profile.honours_links_of(link.generation) {
            profile.links.invitation_expires_at =
                profile.links.invitation_expires_at.max(Some(link.expires_at));
            profile.links.invited_at.get_or_insert(self.moment.now);
            profile.links.owes_invitation_reminder = action == EventAction::InvitationSent;
        }
        self.record(action);
    }
}
