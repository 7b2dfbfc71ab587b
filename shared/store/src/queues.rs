//! Profiles in order of time, from the sparse indexes: by what the clock will do to them next, and
//! by when their invitation needs a reminder.

use chrono_tz::Tz;
use staffroom_rules::{
    Instant,
    lifecycle::Settled,
    profile::{InvitationState, Profile, StoredStatus},
};
use strum::IntoStaticStr;

use crate::{
    Chunk, Result, Store,
    schema::{DUE, INVITATIONS, Index},
    table::{Item, Range, time_key},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Queue {
    Opening,
    /// A profile stands here instead of in `Closing` until its reminders have gone.
    Reminder,
    Closing,
    /// Invitees who have not been reminded, by when their link expires.
    Unreminded,
}

impl Queue {
    /// Those that the sweep works through.
    pub const DUE: [Self; 3] = [Self::Opening, Self::Reminder, Self::Closing];

    fn index(self) -> Index {
        match self {
            Self::Opening | Self::Reminder | Self::Closing => DUE,
            Self::Unreminded => INVITATIONS,
        }
    }
}

fn next_due(profile: &Settled, zone: Tz) -> Option<(Queue, Instant)> {
    let boundary = profile.next_boundary(zone)?;
    Some(match profile.next_reminder(zone) {
        Some(at) => (Queue::Reminder, at.min(boundary)),
        None if profile.standing == StoredStatus::Waiting => (Queue::Opening, boundary),
        None => (Queue::Closing, boundary),
    })
}

fn open_invitation(profile: &Settled) -> Option<(Queue, Instant)> {
    let state = profile.invitation_state(profile.times.saved_at);
    let is_out = matches!(state, InvitationState::Sent | InvitationState::Expired);
    Some((Queue::Unreminded, profile.links.invitation_expires_at?))
        .filter(|_| is_out && profile.links.owes_invitation_reminder)
}

impl Item {
    pub(crate) fn queued(self, profile: &Settled, zone: Tz) -> Self {
        let places = next_due(profile, zone).into_iter().chain(open_invitation(profile));
        places.fold(self, |item, (queue, at)| {
            item.indexed(queue.index(), queue.into(), format!("{}#{}", time_key(at), profile.id))
        })
    }
}

impl Store {
    /// The profiles in `queue` up to and including `until`, soonest first.
    pub async fn queue(
        &self,
        queue: Queue,
        until: Instant,
        after: Option<String>,
        size: usize,
    ) -> Result<Chunk<Profile>> {
        let range = Range { index: Some(queue.index()), ..up_to(queue.into(), until, after) };
        self.query(range, size).await
    }
}

/// The start of a partition whose sort keys begin with a time.
pub(crate) fn up_to(partition: &str, until: Instant, after: Option<String>) -> Range {
    let below = Some(format!("{}~", time_key(until)));
    Range { above: after, below, ..Range::of(partition) }
}
