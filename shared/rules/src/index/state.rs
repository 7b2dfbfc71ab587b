//! What the clock will make of a profile, worked out once so that a filter only compares numbers.

use serde::{Deserialize, Serialize};

use crate::{
    Instant, Moment,
    profile::{ApiStatus, InvitationState, PageStatus, Profile},
    value::RoleName,
};

/// Microseconds since 1970. No limit is the least or the greatest there is.
pub(super) type Time = i64;

pub(super) fn time(at: Instant) -> Time {
    at.timestamp_micros()
}

pub(super) fn start(at: Option<Instant>) -> Time {
    at.map_or(Time::MIN, time)
}

pub(super) fn end(at: Option<Instant>) -> Time {
    at.map_or(Time::MAX, time)
}

/// How someone stands from one instant until their next state.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct State {
    pub from: Time,
    pub status: ApiStatus,
    pub stage: PageStatus,
    pub invitation: InvitationState,
    /// The number of a set of roles.
    pub roles: u32,
    /// Of the present window.
    pub opens: Time,
    pub closes: Time,
    /// Unlike `closes`, this looks past terms that touch.
    pub leaves: Time,
}

impl State {
    /// The present state, and each that follows if nobody changes anything. They come from settling
    /// the profile, so they cannot disagree with it.
    pub fn all_of(
        profile: &Profile,
        Moment { mut now, zone }: Moment,
        mut number: impl FnMut(&[RoleName]) -> u32,
    ) -> Vec<Self> {
        let (mut states, mut from) = (Vec::new(), Time::MIN);
        let mut profile = profile.at(Moment { now, zone });
        loop {
            let (details, invitation) = (&profile.details, profile.invitation_state(now));
            states.push(Self {
                from,
                status: profile.status(),
                stage: profile.stage(zone),
                invitation,
                roles: number(&details.roles),
                opens: start(details.window.opens(zone)),
                closes: end(details.window.closes(zone)),
                leaves: end(details.closes(zone)),
            });
            let expiry =
                profile.links.invitation_expires_at.filter(|_| invitation == InvitationState::Sent);
            let changes = profile.next_boundary(zone).into_iter().chain(expiry);
            let Some(next) = changes.filter(|at| *at > now).min() else { return states };
            (now, from) = (next, time(next));
            profile = profile.into_profile().settled(Moment { now, zone });
        }
    }

    pub fn is_waiting(&self) -> bool {
        matches!(self.stage, PageStatus::Starting | PageStatus::BetweenTerms)
    }

    /// An invitee counts, as accepting is up to them.
    pub fn has_access(&self) -> bool {
        self.status != ApiStatus::Suspended && !self.is_waiting()
    }
}
