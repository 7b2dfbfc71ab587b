//! Dates, times, counts and names as people read them, in pages and mail alike. Dates are in the
//! language that is being spoken.

use std::fmt::Display;

use chrono::{Datelike, NaiveDate, TimeDelta};
use chrono_tz::Tz;
pub use staffroom_languages::grouped as number;

use crate::{
    Instant, Moment,
    window::{Bound, first_instant},
};

/// `15 September 2031`
pub fn date(date: NaiveDate) -> String {
    t!(date, number = date.day(), month = t!(month, number = date.month()), year = date.year())
}

/// `15 Sep 2031`
pub fn short_date(date: NaiveDate) -> String {
    let month = t!(short_month, number = date.month());
    t!(short_date, number = date.day(), month, year = date.year())
}

/// `15 Sep`
pub fn day_and_month(date: NaiveDate) -> String {
    t!(day_and_month, number = date.day(), month = t!(short_month, number = date.month()))
}

fn date_and_time(at: Instant, zone: Tz, clock: &str) -> String {
    let at = at.with_timezone(&zone);
    t!(date_and_time, date = date(at.date_naive()), time = at.format(clock))
}

/// `15 September 2031 at 09:00`
pub fn time(at: Instant, zone: Tz) -> String {
    date_and_time(at, zone, "%H:%M")
}

/// `15 September 2031 at 09:00:05`
pub fn time_to_the_second(at: Instant, zone: Tz) -> String {
    date_and_time(at, zone, "%H:%M:%S")
}

/// `15 September 2031 at 09:00 (Europe/London)`
pub fn time_with_zone(at: Instant, zone: Tz) -> String {
    format!("{} ({zone})", time(at, zone))
}

/// `on 15 September 2031 at 09:00`, for when something stops. "On the 16th at 00:00" would read as
/// if that day were included, so midnight is `at the end of 15 September 2031`.
pub fn ending(at: Instant, zone: Tz) -> String {
    let day_before = || Moment { now: at - TimeDelta::minutes(1), zone }.today();
    match day_starting(at, zone) {
        Some(_) => t!(ending_with_day, date = date(day_before())),
        None => t!(ending_at_time, time = time(at, zone)),
    }
}

pub fn ending_with_zone(at: Instant, zone: Tz) -> String {
    format!("{} ({zone})", ending(at, zone))
}

/// The day whose first minute this is in.
fn day_starting(now: Instant, zone: Tz) -> Option<NaiveDate> {
    let day = Moment { now, zone }.today();
    (now - first_instant(day, zone) < TimeDelta::minutes(1)).then_some(day)
}

pub fn bound(bound: &Bound, zone: Tz) -> String {
    match bound {
        Bound::Date(day) => date(*day),
        Bound::Instant { at, .. } if let Some(day) = day_starting(*at, zone) => {
            t!(as_the_day_starts, date = date(day))
        }
        Bound::Instant { at, .. } => time(*at, zone),
    }
}

/// `15 Sep 2031`, for tables.
pub fn short_bound(bound: &Bound, zone: Tz) -> String {
    match bound {
        Bound::Date(day) => short_date(*day),
        Bound::Instant { at, .. } if let Some(day) = day_starting(*at, zone) => {
            t!(start_of_day, date = short_date(day))
        }
        Bound::Instant { at, .. } => {
            let at = at.with_timezone(&zone);
            format!("{}, {}", short_date(at.date_naive()), at.format("%H:%M"))
        }
    }
}

/// Someone with one name has no last name.
pub fn full_name(first_name: &str, last_name: &str) -> String {
    format!("{first_name} {last_name}").trim().to_owned()
}

/// `Visible by`, from `visible_by` or `visible-by`.
pub fn label(name: &str) -> String {
    let mut words = name.replace(['_', '-'], " ");
    if let Some(initial) = words.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    words
}

/// `1 role`, `2 roles`. Only in English.
pub fn count(n: usize, one: &str, many: &str) -> String {
    format!("{} {}", number(n), if n == 1 { one } else { many })
}

pub fn people(n: usize) -> String {
    t!(people, count = n)
}

/// "line 2", or "lines 2, 3, 5, 7, 11 and 4 more". Nothing if there are none.
pub fn lines(lines: impl IntoIterator<Item = u32>) -> Option<String> {
    let lines = Vec::from_iter(lines.into_iter().map(|line| line.to_string()));
    Some(format!("{} {}", if lines.len() == 1 { "line" } else { "lines" }, some_of(lines)?))
}

/// The first five, and a count of the rest. Nothing if there are none.
pub fn some_of(items: impl IntoIterator<Item = impl Display>) -> Option<String> {
    let mut items = items.into_iter();
    let named = Vec::from_iter(items.by_ref().take(5).map(|item| item.to_string())).join(", ");
    match items.count() {
        0 => Some(named).filter(|named| !named.is_empty()),
        count => Some(t!(some_and_more, named, count)),
    }
}
