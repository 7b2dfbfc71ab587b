//! Looking ahead: when people have access, and what falls within a span of months.

use std::ops::Range;

use chrono::{Datelike, Days, Months, NaiveDate};
use chrono_tz::Tz;
use strum::{Display, EnumIter, EnumString};

use crate::{
    Instant,
    profile::Profile,
    window::{Bound, Window, first_instant},
};

/// Whom a timeline shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, EnumString, EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Show {
    /// Those who start or end in it. Most staff have no dates, and their bars would bury the rest.
    #[default]
    Changing,
    Everyone,
}

/// When someone's access starts and ends. `None` is no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stay {
    pub starts: Option<Instant>,
    pub ends: Option<Instant>,
}

impl Profile {
    /// The suspensions that are over. Formats 1 and 2 show only the latest, and only within one term.
    pub(crate) fn gaps(&self) -> Vec<Range<Instant>> {
        let mut times = self.times.clone();
        if times.gaps.is_empty() && self.suspension().is_none() && self.past.terms.is_empty() {
            self.times.activated_at.into_iter().for_each(|at| times.note_return(at));
        }
        times.gaps
    }

    /// One for each stretch of each term, finished or to come. The clock does not change them.
    pub(crate) fn stays(&self, zone: Tz) -> Vec<Stay> {
        let suspended_at = self.suspension().and(self.times.suspended_at);
        let terms = self.finished_terms(zone).chain(self.details.terms());
        let gaps = self.gaps();
        terms.flat_map(|term| Stay::of(term, suspended_at, zone).less(&gaps)).collect()
    }
}

impl Stay {
    pub(crate) fn of(term: &Window, suspended_at: Option<Instant>, zone: Tz) -> Self {
        Self {
            starts: term.opens(zone),
            ends: term.closes(zone).into_iter().chain(suspended_at).min(),
        }
    }

    /// What is left between `gaps`, which are in order.
    pub(crate) fn less(mut self, gaps: &[Range<Instant>]) -> Vec<Self> {
        let mut stretches = Vec::new();
        for gap in gaps {
            if self.within(gap).is_some() {
                stretches.push(Self { ends: Some(gap.start), ..self });
                self.starts = Some(gap.end);
            }
        }
        stretches.push(self);
        stretches
    }

    /// The part of `period` that this covers, if any.
    pub fn within(self, period: &Range<Instant>) -> Option<Range<Instant>> {
        let start = self.starts.map_or(period.start, |at| at.max(period.start));
        let end = self.ends.map_or(period.end, |at| at.min(period.end));
        (start < end).then_some(start..end)
    }
}

/// The months that a timeline shows at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    first_day: NaiveDate,
}

impl Span {
    pub const MONTHS: u32 = 12;

    pub fn from_month_of(day: NaiveDate) -> Self {
        Self { first_day: day.with_day(1).unwrap_or(day) }
    }

    /// Starts a month before `today`, unless `day` would then be out of view.
    pub fn showing(day: NaiveDate, today: NaiveDate) -> Self {
        let around = |day| Self::from_month_of(day - Months::new(1));
        let present = around(today);
        if day <= present.last_day() { present } else { around(day) }
    }

    pub fn last_day(self) -> NaiveDate {
        self.first_day + Months::new(Self::MONTHS) - Days::new(1)
    }

    pub fn first_day(self) -> NaiveDate {
        self.first_day
    }

    /// The first day of each month.
    pub fn months(self) -> impl Iterator<Item = NaiveDate> {
        (0..Self::MONTHS).map(move |month| self.first_day + Months::new(month))
    }

    pub fn period(self, zone: Tz) -> Range<Instant> {
        first_instant(self.first_day, zone)..Bound::Date(self.last_day()).end(zone)
    }

    /// Half a span back, so that what was at the edge stays in view. `None` before any valid date.
    pub fn earlier(self) -> Option<Self> {
        let first_day = self.first_day - Months::new(Self::MONTHS / 2);
        (first_day.year() >= 1900).then_some(Self { first_day })
    }

    pub fn later(self) -> Option<Self> {
        let first_day = self.first_day + Months::new(Self::MONTHS / 2);
        (first_day.year() <= 9999).then_some(Self { first_day })
    }
}
