//! Ends that are written as instants, where a day is easily lost or gained.

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveTime, TimeZone, Timelike};
use chrono_tz::Tz;
use staffroom_rules::window::first_instant;

use super::Entry;
use crate::{
    dates::{DateUse, Reading},
    notes::Notes,
};

/// The end of access that stops at `expiry`: a last day where that is exact, and else the instant.
pub(super) fn before(expiry: DateTime<Tz>) -> String {
    let day = expiry.date_naive();
    if expiry == first_instant(day, expiry.timezone()) {
        day.pred_opt().unwrap_or(day).to_string()
    } else if (expiry.hour(), expiry.minute()) == (23, 59) {
        day.to_string()
    } else {
        expiry.with_nanosecond(0).unwrap_or(expiry).to_rfc3339()
    }
}

pub(super) fn before_local(day: NaiveDate, time: Option<NaiveTime>, zone: Tz) -> String {
    let exact = time.and_then(|time| zone.from_local_datetime(&day.and_time(time)).earliest());
    before(exact.unwrap_or_else(|| first_instant(day, zone).with_timezone(&zone)))
}

/// The day that `at` starts, by its own clock or by the institution's.
pub(super) fn day_of_midnight(at: DateTime<FixedOffset>, zone: Tz) -> Option<NaiveDate> {
    let clocks = [at.naive_local(), at.with_timezone(&zone).naive_local()];
    clocks.into_iter().find(|clock| clock.time() == NaiveTime::MIN).map(|clock| clock.date())
}

/// Programs write a plain day as its first instant.
pub(super) fn doubt_midnights(entries: &[Entry], zone: Tz, notes: &mut Notes) {
    let is_off = |entry: &&Entry| match entry.outcome.map(|written| written.reading) {
        Ok(Reading::Instant(at)) if !entry.is_stand_in => {
            day_of_midnight(at, zone).is_some_and(|day| {
                let starts_the_day_before = at.with_timezone(&zone).date_naive() != day;
                entry.purpose == DateUse::End
                    || (entry.purpose == DateUse::Start && starts_the_day_before)
            })
        }
        _ => false,
    };
    let off = Vec::from_iter(entries.iter().filter(is_off));
    let mut lines = Vec::from_iter(off.iter().map(|entry| entry.line));
    lines.dedup();
    notes.doubt_lines(
        ("midnights", off.last().map(|entry| entry.source.position)),
        lines,
        "Some dates are written as midnight with a time zone",
        "They are read as those exact instants, so the last day itself is lost. You can read them \
         as whole days instead.",
    );
}
