//! The mail that a change owes, and what becomes of it.

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{Change, Link, LinkKind, NoLink, OwnerAlert, SecurityNotice, Settled};
use crate::{
    Instant, Moment,
    event::EventAction,
    profile::{MailProblem, MailProblemKind, StoredStatus},
    value::{Actor, Email, StaffId},
    window::Bound,
};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "is", rename_all = "snake_case")]
pub enum Mail {
    Link {
        kind: LinkKind,
        generation: u64,
    },
    /// A new invitation that the invitee asked for. Earlier links are left as they are.
    Renewal {
        generation: u64,
    },
    InvitationReminder {
        generation: u64,
        expires_at: Instant,
    },
    NoLink {
        why: NoLink,
        generation: u64,
    },
    ProviderLink {
        id: Uuid,
        name: String,
        is_linked: bool,
        at: Instant,
    },
    AccessStarted,
    AccessEnding {
        until: Bound,
    },
    /// About every role whose last day this is.
    RolesEnding {
        until: Bound,
    },
    /// By their sponsor.
    Extended {
        until: Bound,
    },
    /// To an approver, about those of these requests that they can still decide.
    ApprovalAsked {
        requests: Vec<StaffId>,
    },
    AddressChanged {
        old_email: Email,
    },
    UnusedWarning {
        revision: u64,
    },
    Security {
        notice: SecurityNotice,
        at: Instant,
    },
    /// Carries the new invitation while links of `generation` work. A verified address in `notify`
    /// is told whatever has happened since.
    SignInReset {
        by: Actor,
        at: Instant,
        notify: Option<Email>,
        generation: Option<u64>,
    },
    ToOwner {
        alert: OwnerAlert,
    },
    /// With how many rows it is about.
    Review {
        review: Uuid,
        rows: usize,
        why: ReviewMail,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ReviewMail {
    Request,
    Reminder,
    /// To its starter, whose word the ending of its unanswered rows waits for.
    Waiting,
}

impl Mail {
    /// Whether a queued mail is still true of `profile`.
    pub fn is_wanted(&self, profile: &Settled, Moment { now, zone }: Moment) -> bool {
        match self {
            Self::Link { .. } | Self::Renewal { .. } => self.link_for(profile).is_some(),
            Self::InvitationReminder { expires_at, .. } => {
                now < *expires_at && self.link_for(profile).is_some()
            }
            Self::NoLink { generation, .. } => profile.honours_links_of(*generation),
            Self::AccessStarted | Self::ApprovalAsked { .. } | Self::Review { .. } => {
                profile.standing == StoredStatus::Active
            }
            Self::AccessEnding { until } | Self::Extended { until } => {
                profile.is_heading_for(until, zone)
            }
            Self::RolesEnding { until } => !profile.roles_ending_on(until, zone).is_empty(),
            Self::SignInReset { notify: None, .. } => self.link_for(profile).is_some(),
            Self::AddressChanged { .. }
            | Self::Security { .. }
            | Self::ProviderLink { .. }
            | Self::SignInReset { .. }
            | Self::ToOwner { .. } => !profile.erased,
            Self::UnusedWarning { revision } => profile.awaits_warning(*revision),
        }
    }

    /// The kind of link that this mail carries, if it is sent now.
    pub fn link_for(&self, profile: &Settled) -> Option<LinkKind> {
        let (kind, generation) = match self {
            Self::Link { kind, generation } => (*kind, *generation),
            Self::Renewal { generation } | Self::InvitationReminder { generation, .. } => {
                (LinkKind::Invitation, *generation)
            }
            Self::SignInReset { generation, .. } => (LinkKind::Invitation, (*generation)?),
            _ => return None,
        };
        profile.honours_links_of(generation).then_some(kind)
    }

    pub fn recipient<'a>(&'a self, profile: &'a Settled) -> &'a Email {
        match self {
            Self::AddressChanged { old_email: email }
            | Self::SignInReset { notify: Some(email), .. } => email,
            _ if self.link_for(profile) == Some(LinkKind::Invitation) => {
                profile.details.address_for_invitation()
            }
            _ => &profile.details.email,
        }
    }
}

impl Change {
    pub fn link_sent(&mut self, mail: &Mail, link: &Link) {
        match link.kind {
            LinkKind::Invitation => self.invitation_sent(mail, link),
            LinkKind::Verification => {
                self.record(EventAction::VerificationSent);
            }
            LinkKind::Proof => {
                self.record(EventAction::ProofLinkSent);
            }
            LinkKind::Reset => {
                self.record(EventAction::ResetLinkSent);
            }
        }
    }

    /// Trouble with an address that the profile no longer has, or reported twice, is ignored.
    pub fn mail_went_wrong(&mut self, to: &Email, kind: MailProblemKind, detail: &str) {
        let known =
            self.profile.mailbox.mail_problem.as_ref().is_some_and(|problem| problem.kind == kind);
        let details = &self.profile.details;
        if known || ![&details.email, details.address_for_invitation()].contains(&to) {
            return;
        }
        let detail = detail.to_owned();
        self.profile.mailbox.mail_problem =
            Some(MailProblem { kind, at: self.moment.now, detail: detail.clone() });
        let action = match kind {
            MailProblemKind::Refused => EventAction::MailFailed,
            MailProblemKind::Bounced => EventAction::MailBounced,
            MailProblemKind::Complaint => EventAction::MailComplaint,
        };
        self.record(action).reason = Some(detail);
    }
}
