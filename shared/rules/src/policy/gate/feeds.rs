//! What a feed may lift, and what it may take back.

use crate::{
    Result,
    lifecycle::{Access, Effect, Settled},
    policy::allow_if,
    profile::{Details, SuspensionCause},
    value::StaffId,
};

pub(super) fn may_lift(feed: StaffId, effect: &Effect, before: &Settled) -> Result<()> {
    let Some(suspension) = before.suspension() else { return Ok(()) };
    let is_own = |cause: &SuspensionCause| match cause {
        SuspensionCause::Feed => {
            suspension.feeds.iter().all(|it| *it == feed || effect.after.is_shut_out_by(*it))
        }
        SuspensionCause::AccessEnded => before.has_last_day_of(feed),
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
    // An owner must decide about an administrator who is returning.
    !before.details.is_owner()
        && !before.is_long_gone(moment.now)
        && (before.is_shut_out_by(feed) || effect.lifts() || !effect.adds().is_empty())
        && had.terms().any(|term| term.from == window.from)
        && after.details == Details { window, later_windows, ..before.details.clone() }
        && after.credentials == before.credentials
        && Access::of(&after.details, moment).less(&Access::of(&had, moment)).is_empty()
}
