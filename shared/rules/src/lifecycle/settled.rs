//! A profile as it stands now. Only this can say what someone's status is.

use std::ops::{Deref, DerefMut};

use chrono_tz::Tz;

use super::Change;
use crate::{
    Instant, Moment, Refusal,
    profile::{
        ApiStatus, InvitationState, MailProblemKind, PageStatus, Profile, StoredStatus,
        SuspensionCause,
    },
    value::Actor,
    window::{Bound, Phase},
    wording,
};

/// A profile to which the clock has done all that it has to, whether or not that has been saved.
#[derive(Clone, Debug, PartialEq)]
pub struct Settled(pub(super) Profile);

impl Deref for Settled {
    type Target = Profile;

    fn deref(&self) -> &Profile {
        &self.0
    }
}

impl DerefMut for Settled {
    fn deref_mut(&mut self) -> &mut Profile {
        &mut self.0
    }
}

impl Profile {
    pub fn settled(self, moment: Moment) -> Settled {
        match self.is_settled(moment) {
            true => Settled(self),
            false => Change::begin(self, Actor::System, moment).profile,
        }
    }

    /// As [`Self::settled`], for a stored profile that is still needed.
    pub fn at(&self, moment: Moment) -> Settled {
        self.clone().settled(moment)
    }
}

impl Settled {
    pub fn into_profile(self) -> Profile {
        self.0
    }

    /// Whether they have accepted and have no access now, so that their address may be another's.
    pub(crate) fn is_away(&self) -> bool {
        self.has_accepted() && !self.may_hold_links()
    }

    pub fn status(&self) -> ApiStatus {
        self.standing.status()
    }

    pub fn stage(&self, zone: Tz) -> PageStatus {
        let has_ended = match self.is_suspended_for(SuspensionCause::ByHand) {
            true => self.suspension().is_some_and(|it| it.by_sponsor || it.by_review),
            false => [SuspensionCause::AccessEnded, SuspensionCause::Feed]
                .into_iter()
                .any(|cause| self.is_suspended_for(cause)),
        };
        match self.standing {
            StoredStatus::Waiting if self.finished_terms(zone).next().is_some() => {
                PageStatus::BetweenTerms
            }
            StoredStatus::Waiting => PageStatus::Starting,
            StoredStatus::Active if self.has_credentials() => PageStatus::Active,
            StoredStatus::Invited | StoredStatus::Active => PageStatus::Invited,
            StoredStatus::Suspended(_) if has_ended => PageStatus::Ended,
            StoredStatus::Suspended(_) => PageStatus::Suspended,
        }
    }

    /// What this profile's holder is told on signing in. It never says why they are suspended.
    pub fn not_active(&self, sponsor: Option<&str>, moment: Moment) -> Refusal {
        let (window, day) = (&self.details.window, |bound| wording::bound(bound, moment.zone));
        let state = match (&self.standing, window.phase(moment), &window.from, &window.until) {
            (StoredStatus::Waiting, _, Some(from), _) => {
                t!(access_starts, date = day(from))
            }
            (_, Phase::Over, _, Some(last @ Bound::Date(_))) => {
                t!(last_day_was, date = day(last))
            }
            (_, Phase::Over, _, Some(end)) => t!(access_ended, date = day(end)),
            _ => t!(not_active).to_owned(),
        };
        let whom = match sponsor {
            Some(sponsor) => t!(expected_access_ask_sponsor, sponsor),
            None => t!(expected_access_ask_office).to_owned(),
        };
        Refusal::AccountNotActive(format!("{state} {whom}"))
    }

    pub fn may_hold_links(&self) -> bool {
        matches!(self.standing, StoredStatus::Invited | StoredStatus::Active)
    }

    pub fn invitation_state(&self, now: Instant) -> InvitationState {
        let problem = self.mailbox.mail_problem.as_ref().map(|problem| problem.kind);
        match (&self.standing, problem, self.links.invitation_expires_at) {
            _ if self.has_credentials() => InvitationState::Accepted,
            (StoredStatus::Suspended(_), ..) => InvitationState::None,
            (_, None, None) if self.mailbox.is_uninvited => InvitationState::None,
            (StoredStatus::Waiting, ..) => InvitationState::Scheduled,
            (_, Some(MailProblemKind::Refused), _) => InvitationState::Failed,
            (_, Some(_), _) => InvitationState::Bounced,
            (_, None, None) => InvitationState::Sending,
            (_, None, Some(expires_at)) if now < expires_at => InvitationState::Sent,
            (_, None, Some(_)) => InvitationState::Expired,
        }
    }
}
