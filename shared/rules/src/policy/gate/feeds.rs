//! What a feed may lift, and what it may take back.

use chrono::TimeDelta;

use crate::{
    Result,
    lifecycle::{Access, Effect, Settled},
    policy::allow_if,
    profile::{Details, SuspensionCause},
    value::StaffId,
};

/// An administrator who has been out for longer is returning, and an owner must decide about that.
const LATELY: TimeDelta = TimeDelta::days(30);

pub(super) fn may_lift(feed: StaffId, effect: &Effect, before: &Settled) -> Result<()> {
    let Some(suspension) = before.suspension() else { return Ok(()) };
    let is_own = |cause: &SuspensionCause| match cause {
        SuspensionCause::Feed => {
            suspension.feeds.iter().all(|it| *it == feed || effect.after.is_shut_out_by(*it))
        }
        SuspensionCause::AccessEnded => {
            before.record_of(feed).is_some_and(|it| it.last_day.is_some())
        }
        SuspensionCause::ByHand | SuspensionCause::Unused | SuspensionCause::Provisioning => false,
    };
    let mut lifted = suspension.causes();
    lifted.retain(|cause| !effect.after.is_suspended_for(*cause));
    allow_if(lifted.iter().all(is_own), "A feed lifts only what it has done itself.")
}

/// Whether the change only gives back time that this feed alone has lately taken.
pub(super) fn takes_back(feed: StaffId, effect: &Effect, before: &Settled) -> bool {
    let (after, moment) = (effect.after, effect.moment);
    let had = match before.record_of(feed) {
        Some(_) => before.before_feeds_last_day(moment.zone),
        None => before.details.clone(),
    };
    let Details { window, later_windows, .. } = after.details.clone();
    let out_since = before.suspension().and(before.times.suspended_at);
    !before.details.is_owner()
        && out_since.is_none_or(|at| moment.now - at <= LATELY)
        && (before.is_shut_out_by(feed) || effect.lifts() || !effect.adds().is_empty())
        && had.terms().any(|term| term.from == window.from)
        && after.details == Details { window, later_windows, ..before.details.clone() }
        && after.credentials == before.credentials
        && Access::of(&after.details, moment).less(&Access::of(&had, moment)).is_empty()
}
