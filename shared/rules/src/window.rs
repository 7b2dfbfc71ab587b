//! The access window, and how its dates become instants in the institution's time zone.

use std::fmt;

use chrono::{DateTime, Datelike, NaiveDate, NaiveTime, TimeDelta, TimeZone, Utc};
use chrono_tz::{GapInfo, Tz};
use serde::{Deserialize, Serialize};
use utoipa::{
    PartialSchema, ToSchema,
    openapi::{ObjectBuilder, RefOr, Schema, Type},
};

use crate::{Parsed, value::text};

pub type Instant = DateTime<Utc>;

/// The time of one request, read once, with the zone that gives dates their meaning.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub now: Instant,
    pub zone: Tz,
}

impl Moment {
    pub fn today(self) -> NaiveDate {
        self.now.with_timezone(&self.zone).date_naive()
    }
}

/// One end of a window. It is shown back as it was given.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub enum Bound {
    Date(NaiveDate),
    Instant { at: Instant, as_given: String },
}

impl ToSchema for Bound {}

impl PartialSchema for Bound {
    fn schema() -> RefOr<Schema> {
        let about = "A date in the institution's time zone, or an RFC 3339 instant.";
        ObjectBuilder::new().schema_type(Type::String).description(Some(about)).into()
    }
}

impl Bound {
    /// The start of the second that `now` is in.
    pub fn at(now: Instant) -> Self {
        let at = chrono::SubsecRound::trunc_subsecs(now, 0);
        Self::Instant { at, as_given: at.to_rfc3339_opts(chrono::SecondsFormat::Secs, true) }
    }

    pub fn parse(typed: &str) -> Parsed<Self> {
        const LONGEST_INSTANT: usize = "2031-09-15T09:00:00.123456789+01:00".len();
        let typed = text::trim(typed);
        if typed.len() <= "2031-09-15".len() {
            return parse_date(typed).map(Self::Date);
        }
        match DateTime::parse_from_rfc3339(typed) {
            Ok(at) if typed.len() <= LONGEST_INSTANT => {
                check_year(at.year())?;
                Ok(Self::Instant { at: at.to_utc(), as_given: typed.to_owned() })
            }
            _ => Err(t!(not_a_bound, typed = text::quoted(typed))),
        }
    }

    /// The first instant that this bound covers.
    pub fn start(&self, zone: Tz) -> Instant {
        match self {
            Self::Date(date) => first_instant(*date, zone),
            Self::Instant { at, .. } => *at,
        }
    }

    /// The first instant after what this bound covers: a date includes its whole day.
    pub fn end(&self, zone: Tz) -> Instant {
        match self {
            Self::Date(date) => first_instant(date.succ_opt().unwrap_or(*date), zone),
            Self::Instant { at, .. } => *at,
        }
    }

    /// The end of a window that would touch one which starts here.
    pub fn as_end_of_what_precedes(&self) -> Self {
        match self {
            Self::Date(date) => Self::Date(date.pred_opt().unwrap_or(*date)),
            Self::Instant { .. } => self.clone(),
        }
    }

    /// As the end of a window, the last day that it includes any of.
    pub fn last_date(&self, zone: Tz) -> NaiveDate {
        Moment { now: self.end(zone) - TimeDelta::nanoseconds(1), zone }.today()
    }
}

pub fn parse_date(typed: &str) -> Parsed<NaiveDate> {
    let digit_or_dash =
        |(at, c): (usize, char)| if at == 4 || at == 7 { c == '-' } else { c.is_ascii_digit() };
    if typed.len() != 10 || !typed.char_indices().all(digit_or_dash) {
        return Err(t!(not_a_date, typed = text::quoted(typed)));
    }
    let date: NaiveDate = typed.parse().map_err(|_| t!(no_such_day, typed))?;
    check_year(date.year())?;
    Ok(date)
}

/// Catches a two-digit year that a date picker has padded to 0031.
fn check_year(year: i32) -> Parsed<()> {
    if year < 1900 { Err(t!(year_too_early, year = format!("{year:04}"))) } else { Ok(()) }
}

/// Where clocks change at midnight, a day has two of them or none.
pub fn first_instant(date: NaiveDate, zone: Tz) -> Instant {
    let midnight = date.and_time(NaiveTime::MIN);
    zone.from_local_datetime(&midnight)
        .earliest()
        .or_else(|| GapInfo::new(&midnight, &zone)?.end)
        .map_or_else(|| midnight.and_utc(), |at| at.to_utc())
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Date(date) => date.fmt(f),
            Self::Instant { as_given, .. } => f.write_str(as_given),
        }
    }
}

impl From<Bound> for String {
    fn from(bound: Bound) -> Self {
        bound.to_string()
    }
}

impl TryFrom<String> for Bound {
    type Error = String;

    fn try_from(stored: String) -> Parsed<Self> {
        Self::parse(&stored)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Window {
    pub from: Option<Bound>,
    pub until: Option<Bound>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    NotYet,
    Open,
    Over,
}

impl Window {
    pub fn opens(&self, zone: Tz) -> Option<Instant> {
        self.from.as_ref().map(|bound| bound.start(zone))
    }

    pub fn closes(&self, zone: Tz) -> Option<Instant> {
        self.until.as_ref().map(|bound| bound.end(zone))
    }

    /// As [`Self::closes`], with the greatest instant there is for never.
    pub fn end(&self, zone: Tz) -> Instant {
        self.closes(zone).unwrap_or(Instant::MAX_UTC)
    }

    pub fn opens_before_it_closes(&self, zone: Tz) -> bool {
        self.opens(zone).zip(self.closes(zone)).is_none_or(|(opens, closes)| opens < closes)
    }

    pub fn phase(&self, Moment { now, zone }: Moment) -> Phase {
        if self.closes(zone).is_some_and(|closes| now >= closes) {
            Phase::Over
        } else if self.opens(zone).is_some_and(|opens| now < opens) {
            Phase::NotYet
        } else {
            Phase::Open
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::fixtures::{instant, seeded, window};

    #[test]
    fn a_day_is_the_institutions_even_when_its_clocks_change() {
        for (zone, day, opens, closes) in [
            ("UTC", "2031-09-15", "2031-09-15T00:00:00Z", "2031-09-16T00:00:00Z"),
            ("Europe/London", "2027-03-28", "2027-03-28T00:00:00Z", "2027-03-28T23:00:00Z"),
            ("Europe/London", "2027-10-31", "2027-10-30T23:00:00Z", "2027-11-01T00:00:00Z"),
            ("America/New_York", "2027-03-14", "2027-03-14T05:00:00Z", "2027-03-15T04:00:00Z"),
            ("Asia/Kathmandu", "2027-06-01", "2027-05-31T18:15:00Z", "2027-06-01T18:15:00Z"),
            ("Pacific/Kiritimati", "2027-06-01", "2027-05-31T10:00:00Z", "2027-06-01T10:00:00Z"),
            ("Australia/Lord_Howe", "2027-10-03", "2027-10-02T13:30:00Z", "2027-10-03T13:00:00Z"),
            // No midnight: the day starts at 01:00.
            ("America/Santiago", "2027-09-05", "2027-09-05T04:00:00Z", "2027-09-06T03:00:00Z"),
            // Two midnights: the first counts.
            ("America/Havana", "2027-11-07", "2027-11-07T04:00:00Z", "2027-11-08T05:00:00Z"),
            // The next day was skipped altogether.
            ("Pacific/Apia", "2011-12-29", "2011-12-29T10:00:00Z", "2011-12-30T10:00:00Z"),
        ] {
            let (zone, window) = (zone.parse().unwrap(), window(day, day));
            let (opens, closes, second) = (instant(opens), instant(closes), TimeDelta::seconds(1));
            for (now, phase) in [
                (opens - second, Phase::NotYet),
                (opens, Phase::Open),
                (opens + second, Phase::Open),
                (closes - second, Phase::Open),
                (closes, Phase::Over),
                (closes + second, Phase::Over),
            ] {
                assert_eq!(window.phase(Moment { now, zone }), phase, "{zone} {day} at {now}");
            }
        }
    }

    #[test]
    fn an_instant_means_itself_and_is_shown_as_given() {
        let bound = Bound::parse("2031-09-15T09:30:00+05:30").unwrap();
        assert_eq!(bound.to_string(), "2031-09-15T09:30:00+05:30");
        assert_eq!(bound.start(Tz::Asia__Tokyo), instant("2031-09-15T04:00:00Z"));
        assert_eq!(bound.end(Tz::Asia__Tokyo), instant("2031-09-15T04:00:00Z"));
    }

    #[test]
    fn a_window_must_open_before_it_closes() {
        assert!(window("2031-09-15", "2031-09-15").opens_before_it_closes(Tz::UTC));
        assert!(!window("2031-09-16", "2031-09-15").opens_before_it_closes(Tz::UTC));
        assert!(!window("2031-09-15", "2031-09-15T00:00:00Z").opens_before_it_closes(Tz::UTC));
    }

    #[test]
    fn unclear_dates_are_refused() {
        for typed in [
            "",
            "2031-02-30",
            "15/09/2031",
            "2031-9-5",
            "0031-09-15",
            "2031-09-15T09:00:00",
            "+12031-09-15",
        ] {
            assert!(Bound::parse(typed).is_err(), "{typed:?}");
        }
    }

    proptest! {
        #![proptest_config(seeded())]
        #[test]
        fn a_day_starts_where_the_day_before_ends(zone in 0..chrono_tz::TZ_VARIANTS.len(), days in 0..20_000u64) {
            let zone = chrono_tz::TZ_VARIANTS[zone];
            let day = NaiveDate::from_ymd_opt(2015, 1, 1).unwrap() + chrono::Days::new(days);
            let now = first_instant(day, zone);
            prop_assert_eq!(Moment { now, zone }.today(), day);
            let just_before = Moment { now: now - TimeDelta::seconds(1), zone };
            prop_assert!(just_before.today() < day);
        }
    }
}
