//! Where instants fall across a timeline, in percent of its width.

use std::ops::Range;

use chrono::{Datelike, NaiveDate};
use chrono_tz::Tz;
use staffroom_rules::{
    Instant, Moment,
    forecast::{Span, Stay},
    window::Bound,
};

/// Keeps a stay of an hour in sight.
const NARROWEST: f64 = 0.4;
/// A bar that carries on runs off the edge, which cuts off its rounded end.
const OVERHANG: f64 = 3.0;

pub struct Chart {
    span: Span,
    period: Range<Instant>,
    moment: Moment,
}

#[derive(Debug, PartialEq)]
pub struct Band {
    pub x: f64,
    pub width: f64,
}

pub struct Month {
    pub band: Band,
    pub name: String,
    /// On January alone.
    pub year: Option<i32>,
}

impl Chart {
    pub fn new(span: Span, moment: Moment) -> Self {
        Self { span, period: span.period(moment.zone), moment }
    }

    pub fn months(&self) -> Vec<Month> {
        let month = |first: NaiveDate| {
            let last = first.with_day(first.num_days_in_month().into()).unwrap_or(first);
            Month {
                band: self.band(days(first, last, self.moment.zone)),
                name: first.format("%b").to_string(),
                year: (first.month() == 1).then(|| first.year()),
            }
        };
        self.span.months().map(month).collect()
    }

    pub fn now(&self) -> Option<f64> {
        self.period.contains(&self.moment.now).then(|| self.x(self.moment.now))
    }

    /// The middle of `day`.
    pub fn day(&self, day: NaiveDate) -> Option<f64> {
        let day = days(day, day, self.moment.zone);
        self.period.contains(&day.start).then(|| self.band(day).middle())
    }

    pub fn bar(&self, stay: Stay) -> Option<Band> {
        let Band { x, width } = self.band(stay.within(&self.period)?);
        let overhang = |carries_on| if carries_on { OVERHANG } else { 0.0 };
        let before = overhang(stay.starts.is_none_or(|at| at < self.period.start));
        let after = overhang(stay.ends.is_none_or(|at| at > self.period.end));
        Some(Band { x: x - before, width: before + width.max(NARROWEST) + after })
    }

    fn band(&self, Range { start, end }: Range<Instant>) -> Band {
        Band { x: self.x(start), width: self.x(end) - self.x(start) }
    }

    fn x(&self, at: Instant) -> f64 {
        let since_start = |at: Instant| (at - self.period.start).as_seconds_f64();
        100.0 * since_start(at) / since_start(self.period.end)
    }
}

impl Band {
    pub fn middle(&self) -> f64 {
        self.x + self.width / 2.0
    }
}

fn days(first: NaiveDate, last: NaiveDate, zone: Tz) -> Range<Instant> {
    Bound::Date(first).start(zone)..Bound::Date(last).end(zone)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A bar in 2031, as its two edges in days from the start of the year.
    fn edges(starts: &str, ends: &str) -> Option<[f64; 2]> {
        let now: Instant = "2031-03-10T09:00:00Z".parse().unwrap();
        let span = Span::from_month_of("2031-01-20".parse().unwrap());
        let stay = Stay { starts: starts.parse().ok(), ends: ends.parse().ok() };
        let bar = Chart::new(span, Moment { now, zone: Tz::UTC }).bar(stay)?;
        Some([bar.x, bar.x + bar.width].map(|percent| (percent * 3.65).round()))
    }

    #[test]
    fn a_bar_covers_its_days_and_runs_off_an_edge_that_it_passes() {
        assert_eq!(edges("2031-02-01T00:00:00Z", "2031-03-01T00:00:00Z"), Some([31.0, 59.0]));
        assert_eq!(edges("2031-01-01T00:00:00Z", "2032-01-01T00:00:00Z"), Some([0.0, 365.0]));
        assert_eq!(edges("2030-06-01T00:00:00Z", "no end"), Some([-11.0, 376.0]));
        assert_eq!(edges("2031-02-01T00:00:00Z", "2031-02-01T01:00:00Z"), Some([31.0, 32.0]));
        assert_eq!(edges("no start", "2031-01-01T00:00:00Z"), None);
    }
}
