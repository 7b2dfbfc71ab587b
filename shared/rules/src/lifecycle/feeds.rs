//! What a feed does to a profile, beyond editing it.

use chrono::TimeDelta;

use super::{Change, Channel, Settled};
use crate::{
    Instant, Moment,
    profile::{Details, FeedRecord, Profile, SuspensionCause},
    value::StaffId,
    window::{Bound, Phase},
};

const LATELY: TimeDelta = TimeDelta::days(30);

impl Profile {
    pub(crate) fn is_shut_out_by(&self, feed: StaffId) -> bool {
        self.suspension().is_some_and(|suspension| suspension.feeds.contains(&feed))
    }

    /// Whether they have been suspended for so long that coming back is more than a change of mind.
    pub(crate) fn is_long_gone(&self, now: Instant) -> bool {
        self.suspension().and(self.times.suspended_at).is_some_and(|at| now - at > LATELY)
    }

    /// Whether the last day that they have, and any that has ended their access, is this feed's.
    pub(crate) fn has_last_day_of(&self, feed: StaffId) -> bool {
        self.record_of(feed).is_some_and(|record| record.last_day.is_some())
            && !self.suspension().is_some_and(|suspension| suspension.ended_before_feed)
    }

    /// Whether HR's word would let them in, but for another feed or a last day that is past no more.
    pub(crate) fn is_kept_out_by_others(&self, moment: Moment) -> bool {
        use SuspensionCause::{AccessEnded, Feed};
        let has_lapsed = |cause: &SuspensionCause| [AccessEnded, Feed].contains(cause);
        self.suspension().is_some_and(|suspension| suspension.causes().iter().all(has_lapsed))
            && self.details.window.phase(moment) != Phase::Over
    }

    /// Whether they have yet to start, and `last_day` is over before they do.
    pub(crate) fn would_never_start(&self, last_day: &Bound, moment: Moment) -> bool {
        let window = &self.details.window;
        self.past.terms.is_empty()
            && window.phase(moment) == Phase::NotYet
            && Some(last_day.end(moment.zone)) <= window.opens(moment.zone)
    }
}

impl Change {
    pub(crate) fn remember(&mut self, record: FeedRecord) {
        let is_others = |before: &Settled| {
            before.is_suspended_for(SuspensionCause::AccessEnded)
                && !before.has_last_day_of(record.feed)
        };
        if record.last_day.is_some() && self.before.as_ref().is_some_and(is_others) {
            self.suspension_mut().into_iter().for_each(|it| it.ended_before_feed = true);
        }
        self.profile.feed = Some(record.into());
    }

    pub(crate) fn shut_out_for(&mut self, feed: StaffId, reason: &str) {
        if !self.profile.is_shut_out_by(feed) {
            let reason = Some(reason.to_owned());
            self.suspend_at(self.moment.now, self.actor, SuspensionCause::Feed, reason);
            self.suspension_mut().map(|suspension| suspension.feeds.insert(feed));
        }
    }

    /// Lifts the feed's own cause, and the end of a last day that was its own and is no more.
    pub(crate) fn let_in_for(&mut self, feed: StaffId, had_last_day: bool) {
        let is_over = self.profile.details.window.phase(self.moment) == Phase::Over;
        let was_activated = self.profile.times.activated_at.is_some();
        let Some(suspension) = self.suspension_mut() else { return };
        let was_last = suspension.feeds.remove(&feed) && suspension.feeds.is_empty();
        let causes = [
            (SuspensionCause::Feed, was_last),
            (SuspensionCause::AccessEnded, had_last_day && !is_over),
        ];
        self.lift(&Vec::from_iter(causes.into_iter().filter(|it| it.1).map(|it| it.0)));
        if !was_activated {
            self.stay_invited();
        }
    }

    /// Terms that anyone else has changed are no longer the feed's to give back.
    pub(super) fn note_others_terms(&mut self, before: &Details) {
        let Profile { details, feed, .. } = &mut *self.profile;
        let ends =
            |details: &Details| (details.window.until.clone(), details.later_windows.clone());
        if let Some(record) = feed.as_mut().filter(|_| ends(before) != ends(details))
            && self.channel != Channel::Feed
        {
            record.last_day = None;
        }
    }
}
