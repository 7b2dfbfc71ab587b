//! What someone's dates and roles allow from now on. A suspension is left aside: dates that are
//! given during one count as soon as it is lifted.

use std::ops::Range;

use crate::{Instant, Moment, profile::Details, value::RoleName};

/// The spans of time in which each role is held. No end is the greatest instant there is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Access(Vec<(RoleName, Range<Instant>)>);

impl Access {
    pub(crate) fn of(details: &Details, Moment { now, zone }: Moment) -> Self {
        let end_of =
            |role| details.roles_until.get(role).map_or(Instant::MAX_UTC, |day| day.end(zone));
        let mut held =
            Vec::from_iter(details.roles.iter().map(|role| (role.clone(), now..end_of(role))));
        // The clock gives this to someone whose roles have all ended.
        let all_end = details.roles.iter().map(end_of).fold(now, Instant::max);
        held.push((RoleName::general(), all_end..Instant::MAX_UTC));
        let in_terms = details.terms().flat_map(|term| {
            let (opens, closes) = (term.opens(zone).unwrap_or(now), term.end(zone));
            held.iter().map(move |(role, span)| {
                (role.clone(), span.start.max(opens)..span.end.min(closes))
            })
        });
        Self(in_terms.filter(|(_, span)| !span.is_empty()).collect())
    }

    /// What this has and `other` has not.
    pub(crate) fn less(mut self, other: &Self) -> Self {
        for (cut_role, cut) in &other.0 {
            let mut rests = Vec::new();
            for (role, span) in self.0.iter_mut().filter(|(role, _)| role == cut_role) {
                rests.push((role.clone(), span.start.max(cut.end)..span.end));
                span.end = span.end.min(cut.start);
            }
            self.0.extend(rests);
            self.0.retain(|(_, span)| !span.is_empty());
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn roles(&self) -> impl Iterator<Item = &RoleName> {
        self.0.iter().map(|(role, _)| role)
    }

    pub(crate) fn starts_from(&self, at: Instant) -> bool {
        self.0.iter().all(|(_, span)| span.start >= at)
    }

    pub(crate) fn ends_by(&self, at: Instant) -> bool {
        self.0.iter().all(|(_, span)| span.end <= at)
    }
}
