//! What a filter asks of where someone stands. It is all judged in one pass over the rows.

use std::ops::Range;

use super::{Index, State, Time, time};
use crate::{
    Moment,
    catalog::Catalog,
    filter::{Soon, StaffFilter},
    profile::ApiStatus,
    value::RoleName,
    window::Bound,
};

pub(super) struct Conditions<'a> {
    filter: &'a StaffFilter,
    /// Whether each of the index's sets of roles will do.
    role_sets: Vec<bool>,
    opens_before: Option<Time>,
    leaves_by: Option<Time>,
    access_during: Option<Range<Time>>,
}

impl<'a> Conditions<'a> {
    /// `None` if it asks nothing of that kind.
    pub fn of(
        filter: &'a StaffFilter,
        index: &Index,
        catalog: &Catalog,
        moment: Moment,
    ) -> Option<Self> {
        let StaffFilter { status, stage, invitation, role, privileged, soon, .. } = filter;
        let earliest = |day: &Option<Bound>, kind| {
            let horizon = (*soon == Some(kind)).then(|| Soon::horizon(moment));
            day.iter().map(|day| day.start(moment.zone)).chain(horizon).min().map(time)
        };
        let opens_before = earliest(&filter.starting_before, Soon::Starting);
        let leaves_by = earliest(&filter.ending_before, Soon::Ending);
        let day = filter.access_on.map(Bound::Date);
        let access_during = day.map(|day| time(day.start(moment.zone))..time(day.end(moment.zone)));
        let fits = |held: &Vec<RoleName>| {
            let is_privileged = || catalog.privileged_roles().any(|role| held.contains(role));
            role.as_ref().is_none_or(|role| held.contains(role))
                && privileged.is_none_or(|wanted| wanted == is_privileged())
        };
        let role_sets = Vec::from_iter(index.role_sets.iter().map(fits));
        let asks = status.is_some()
            || stage.is_some()
            || invitation.is_some()
            || role_sets.contains(&false)
            || opens_before.or(leaves_by).is_some()
            || access_during.is_some();
        asks.then_some(Self { filter, role_sets, opens_before, leaves_by, access_during })
    }

    /// The present state comes first.
    #[inline]
    pub fn are_met_by(&self, states: &[State]) -> bool {
        let (filter, state) = (self.filter, &states[0]);
        filter.status.is_none_or(|status| status == state.status)
            && filter.stage.is_none_or(|stage| stage == state.stage)
            && filter.invitation.is_none_or(|invitation| invitation == state.invitation)
            && self.role_sets[state.roles as usize]
            && self.opens_before.is_none_or(|limit| state.is_waiting() && state.opens < limit)
            && self.leaves_by.is_none_or(|limit| state.leaves <= limit)
            && (filter.soon != Some(Soon::Ending) || state.status != ApiStatus::Suspended)
            && self.access_during.as_ref().is_none_or(|day| has_access(states, day))
    }
}

/// Whether the clock lets them in at any time that is left of `day`, if nobody changes anything.
fn has_access(states: &[State], day: &Range<Time>) -> bool {
    let first = states.iter().rposition(|state| state.from <= day.start).unwrap_or(0);
    states[first..].iter().any(|state| state.from < day.end && state.has_access())
}
