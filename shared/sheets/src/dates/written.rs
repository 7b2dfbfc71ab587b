//! Reads one date as people and programs write it.

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveTime};
use unicode_normalization::UnicodeNormalization;

use super::{Assumption, Outcome, Reading, Unreadable, Written, words};
use crate::{
    cell::Epoch,
    headings::{fold, lists},
};

const MAX_DATE_BYTES: usize = 100;

/// The last two-digit year that is read. "31/12/99" may mean 1999 or "for ever", and a wrong
/// guess would suspend someone or leave their access open.
const LAST_SHORT_YEAR: i32 = 49;

/// What stands between the parts of a date. The East Asian marks mean year, month and day.
const BREAKS: &str = "/.-,–‐年月日년월일";

#[derive(Clone, Copy)]
enum Part<'a> {
    Digits(&'a str),
    Month(u32),
}

/// Windows counts tenths of a microsecond from 1601. This is 1970, and nothing earlier is meant.
const UNIX_EPOCH_AS_FILE_TIME: f64 = 116_444_736e9;
/// The last day of 9999, as a spreadsheet counts it.
const LAST_SERIAL: f64 = 2_958_465.0;

pub(super) fn parse(written: &str) -> Outcome {
    if written.eq_ignore_ascii_case(super::NONE) {
        return Ok(plainly(Reading::Cleared));
    }
    if written.len() > MAX_DATE_BYTES {
        return Err(Unreadable::NotADate);
    }
    if let Some(instant) = instant(written) {
        return Ok(plainly(Reading::Instant(instant)));
    }
    // This also turns full-width digits and no-break spaces into plain ones.
    let text: String = written.nfkc().collect();
    if text.bytes().take_while(u8::is_ascii_digit).count() >= 5
        && let Ok(number) = text.replace(',', ".").parse()
    {
        return from_number(number, Epoch::Year1900);
    }
    let (date, time) = split_off_time(&text);
    let outcome = from_parts(&parts(date).ok_or(Unreadable::NotADate)?)?;
    let time = time.map(|time| time_of_day(time).ok_or(Unreadable::UnclearTime)).transpose()?;
    Ok(Written { time, ..outcome })
}

/// A date such as 20310915, a serial number from 1954 to 2099, or a Windows file time.
pub(super) fn from_number(number: f64, epoch: Epoch) -> Outcome {
    if ((19_000_101.0..22_000_101.0).contains(&number) || number == 99_991_231.0)
        && number.fract() == 0.0
    {
        let digits = number as u32;
        return day((digits / 10_000) as i32, digits / 100 % 100, digits % 100, None);
    }
    if (UNIX_EPOCH_AS_FILE_TIME..1e19).contains(&number) {
        let seconds = ((number - UNIX_EPOCH_AS_FILE_TIME) / 1e7).round() as i64;
        let at = DateTime::from_timestamp(seconds, 0).ok_or(Unreadable::NotADate)?;
        return Ok(plainly(Reading::FileTime(at.fixed_offset())));
    }
    let is_plausible = (20_000.0..73_051.0).contains(&number) || number == LAST_SERIAL;
    let moment = epoch.date_time(number).filter(|_| is_plausible).ok_or(Unreadable::NotADate)?;
    let (reading, assumption) = (Reading::Day(moment.date()), Some(Assumption::SerialNumber));
    Ok(Written { reading, assumption, time: Some(moment.time()) })
}

fn plainly(reading: Reading) -> Written {
    Written { reading, assumption: None, time: None }
}

/// RFC 3339, or a database's way of writing the same.
fn instant(text: &str) -> Option<DateTime<FixedOffset>> {
    DateTime::parse_from_rfc3339(text).ok().or_else(|| {
        let text = text.replace(" UTC", "Z").replacen('T', " ", 1);
        DateTime::parse_from_str(&text, "%Y-%m-%d %H:%M:%S%.f %#z").ok()
    })
}

fn split_off_time(text: &str) -> (&str, Option<&str>) {
    let Some((to_hour, _)) = text.split_once(':') else {
        return (text, None);
    };
    let date = to_hour.trim_end_matches(|c: char| c.is_ascii_digit());
    (date.strip_suffix('T').unwrap_or(date), Some(&text[date.len()..]))
}

fn time_of_day(time: &str) -> Option<NaiveTime> {
    let time = time.to_ascii_lowercase().replace("a.m.", "am").replace("p.m.", "pm");
    let time = if time.starts_with("24:00") { "23:59" } else { time.trim() };
    let formats = ["%H:%M:%S%.f", "%H:%M", "%I:%M:%S%.f %p", "%I:%M %p"];
    formats.iter().find_map(|format| NaiveTime::parse_from_str(time, format).ok())
}

/// The numbers and month names in `text`, or nothing if it holds anything else of meaning.
fn parts(text: &str) -> Option<Vec<Part<'_>>> {
    let is_break = |c: char| c.is_whitespace() || BREAKS.contains(c);
    let mut parts = Vec::new();
    let mut rest = text.trim_start_matches(is_break);
    while let Some(first) = rest.chars().next() {
        let numeric = first.is_ascii_digit();
        let end = rest.find(|c: char| is_break(c) || c.is_ascii_digit() != numeric);
        let (token, after) = rest.split_at(end.unwrap_or(rest.len()));
        if numeric {
            parts.push(Part::Digits(token));
        } else if !token.chars().all(char::is_alphabetic) {
            return None;
        } else {
            let word = fold(token);
            if !lists(words::FILLERS, &word) {
                parts.push(Part::Month(words::month(&word)?));
            }
        }
        rest = after.trim_start_matches(is_break);
    }
    // "31年9月15日" starts with a year, perhaps of an era, that would pass for a day.
    let starts_with_full_year =
        matches!(parts.first(), Some(Part::Digits(year)) if year.len() == 4);
    (starts_with_full_year || !text.contains(['年', '년'])).then_some(parts)
}

fn from_parts(parts: &[Part]) -> Outcome {
    use Part::{Digits, Month};
    let (year, month, day_of_month) = match *parts {
        [Digits(year), Digits(month), Digits(day)] if year.len() == 4 => (year, small(month)?, day),
        [Digits(year), Month(month), Digits(day)] if year.len() == 4 => (year, month, day),
        [Digits(day), Month(month), Digits(year)] | [Month(month), Digits(day), Digits(year)] => {
            (year, month, day)
        }
        [Digits(first), Digits(second), Digits(year)] => {
            return either_order(small(first)?, small(second)?, year);
        }
        _ => return Err(Unreadable::NotADate),
    };
    let (year, assumption) = full_year(year)?;
    day(year, month, small(day_of_month)?, assumption)
}

fn either_order(first: u32, second: u32, year: &str) -> Outcome {
    let (year, assumption) = full_year(year)?;
    if first == second {
        return day(year, first, second, assumption);
    }
    let day_first = NaiveDate::from_ymd_opt(year, second, first);
    let month_first = NaiveDate::from_ymd_opt(year, first, second);
    day_first.or(month_first).ok_or(Unreadable::NoSuchDay)?;
    Ok(Written { assumption, ..plainly(Reading::Digits { day_first, month_first }) })
}

fn day(year: i32, month: u32, day: u32, assumption: Option<Assumption>) -> Outcome {
    let date = NaiveDate::from_ymd_opt(year, month, day).ok_or(Unreadable::NoSuchDay)?;
    Ok(Written { assumption, ..plainly(Reading::Day(date)) })
}

/// A day or a month.
fn small(digits: &str) -> Result<u32, Unreadable> {
    digits.parse().ok().filter(|_| digits.len() <= 2).ok_or(Unreadable::NotADate)
}

fn full_year(digits: &str) -> Result<(i32, Option<Assumption>), Unreadable> {
    match (digits.len(), digits.parse()) {
        (4, Ok(year)) => Ok((year, None)),
        (2, Ok(year @ ..=LAST_SHORT_YEAR)) => Ok((2000 + year, Some(Assumption::ShortYear))),
        (2, _) => Err(Unreadable::UnclearCentury),
        _ => Err(Unreadable::NotADate),
    }
}
