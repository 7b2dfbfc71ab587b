//! Someone's terms: the present or next window, and those that follow it.

use std::collections::BTreeMap;

use chrono_tz::Tz;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Details, Profile};
use crate::{
    Instant, Moment,
    value::RoleName,
    window::{Bound, Phase, Window},
};

pub const MOST_LATER_WINDOWS: usize = 12;
/// With the present one, as many as a profile can be given at once.
const MOST_FINISHED: usize = MOST_LATER_WINDOWS + 1;

/// A window as the API and history show it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Term {
    /// A date or an RFC 3339 instant.
    #[schema(value_type = Option<String>)]
    pub access_from: Option<Bound>,
    /// Only the last term can have none.
    #[schema(value_type = Option<String>)]
    pub access_until: Option<Bound>,
}

impl Term {
    pub fn all_of(windows: &[Window]) -> Vec<Self> {
        let term = |Window { from, until }| Self { access_from: from, access_until: until };
        windows.iter().cloned().map(term).collect()
    }

    pub fn window(&self) -> Window {
        Window { from: self.access_from.clone(), until: self.access_until.clone() }
    }
}

/// What the clock has ended, so that a sync which still lists it does not bring it back.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Past {
    /// Those that another term followed, oldest first.
    pub terms: Vec<Window>,
    pub roles: BTreeMap<RoleName, Bound>,
}

impl Past {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub(crate) fn add_term(&mut self, term: Window) {
        self.terms.retain(|held| *held != term);
        self.terms.push(term);
        self.terms.drain(..self.terms.len().saturating_sub(MOST_FINISHED));
    }
}

impl Window {
    /// Whether `next` opens the instant that this closes.
    pub fn touches(&self, next: &Self, zone: Tz) -> bool {
        next.opens(zone) <= self.closes(zone)
    }
}

impl Details {
    pub fn terms(&self) -> impl Iterator<Item = &Window> {
        std::iter::once(&self.window).chain(&self.later_windows)
    }

    /// The last day before access is next interrupted. Terms that touch are no interruption.
    pub fn last_day(&self, zone: Tz) -> Option<&Bound> {
        self.terms().nth(self.touching_terms(zone))?.until.as_ref()
    }

    /// The end of [`Self::last_day`].
    pub fn closes(&self, zone: Tz) -> Option<Instant> {
        self.last_day(zone).map(|day| day.end(zone))
    }

    /// The term in which they come back after [`Self::last_day`].
    pub fn next_term(&self, zone: Tz) -> Option<&Window> {
        self.later_windows.get(self.touching_terms(zone))
    }

    /// Of their terms and their roles.
    pub(crate) fn dates(&self) -> impl Iterator<Item = &Bound> {
        let ends = self.terms().flat_map(|term| [&term.from, &term.until]);
        ends.flatten().chain(self.roles_until.values())
    }

    pub fn role_ends(&self, zone: Tz) -> impl Iterator<Item = Instant> {
        self.roles_until.values().map(move |day| day.end(zone))
    }

    /// Whether `term` shares no time with any of these.
    pub(crate) fn lacks(&self, term: &Window, zone: Tz) -> bool {
        let precedes = |one: &Window, other: &Window| {
            one.closes(zone).is_some_and(|closes| Some(closes) <= other.opens(zone))
        };
        self.terms().all(|own| precedes(own, term) || precedes(term, own))
    }

    pub(crate) fn final_term(&self) -> &Window {
        self.later_windows.last().unwrap_or(&self.window)
    }

    pub(crate) fn set_last_day(&mut self, day: Bound, zone: Tz) {
        let later = self.touching_terms(zone).checked_sub(1);
        let term = later.and_then(|place| self.later_windows.get_mut(place));
        term.unwrap_or(&mut self.window).until = Some(day);
    }

    /// The later terms, with nothing left of them after `day`.
    pub(crate) fn later_windows_until(&self, day: &Bound, zone: Tz) -> Vec<Window> {
        let ends = day.end(zone);
        let cut = |term: &Window| match ends < term.end(zone) {
            true => Window { until: Some(day.clone()), ..term.clone() },
            false => term.clone(),
        };
        self.later_windows.iter().filter(|term| term.opens(zone) < Some(ends)).map(cut).collect()
    }

    pub(crate) fn has_term_to_leave(&self, moment: Moment) -> bool {
        !self.later_windows.is_empty() && self.window.phase(moment) == Phase::Over
    }

    /// Makes the next window the present one, and gives the one that it replaces.
    pub(crate) fn leave_term(&mut self, moment: Moment) -> Option<Window> {
        self.has_term_to_leave(moment)
            .then(|| std::mem::replace(&mut self.window, self.later_windows.remove(0)))
    }

    /// How many of the later windows follow the present one with no gap.
    fn touching_terms(&self, zone: Tz) -> usize {
        let pairs = self.terms().zip(&self.later_windows);
        pairs.take_while(|(term, next)| term.touches(next, zone)).count()
    }
}

impl Profile {
    /// A finished term that the office has since opened again is the present one.
    pub(crate) fn finished_terms(&self, zone: Tz) -> impl Iterator<Item = &Window> {
        self.past
            .terms
            .iter()
            .filter(move |term| term.closes(zone) <= self.details.window.opens(zone))
    }
}
