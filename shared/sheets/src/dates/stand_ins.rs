//! What systems write where there is no date.

use chrono::{Datelike, NaiveDate};

use super::{DateUse, Outcome, Reading};
use crate::headings::{fold, lists};

/// Spelt as [`fold`] leaves them.
const NOTHING: &str =
    "null nil na nan nat notapplicable notset blank empty kein keine aucun aucune";
const NO_END: &str = "never permanent perm indefinite indefinitely ongoing open openended continuing \
    present current noend noenddate noexpiry neverexpires unlimited tenured unbefristet nie offen cdi \
    jamais indetermine indeterminee indefinido indefinida onbepaald onbepaaldetijd indeterminato \
    tillsvidare";

/// SAP writes 9999, Oracle 4712 and others 2999. 2099 could be meant.
const FIRST_HIGH_YEAR: i32 = 2900;

fn is_among(words: &str, text: &str) -> bool {
    text.len() <= 30 && lists(words, &fold(text))
}

fn is_nothing(text: &str) -> bool {
    let is_zero_date = text.len() >= 8 && text.chars().all(|c| "0-/.: T".contains(c));
    // An error that a formula gave may hide a real date.
    let is_word = is_among(NOTHING, text) && !text.starts_with('#');
    is_zero_date || is_word || text == "\\N" || text.chars().all(|c| "-–—".contains(c))
}

pub fn is_stand_in(text: &str) -> bool {
    is_nothing(text) || is_among(NO_END, text)
}

pub fn means_no_date(text: &str, outcome: Outcome, purpose: DateUse) -> bool {
    let days = match outcome.map(|written| written.reading) {
        Ok(Reading::Day(day)) => [Some(day), None],
        Ok(Reading::Digits { day_first, month_first }) => [day_first, month_first],
        Ok(Reading::Instant(at) | Reading::FileTime(at)) => [Some(at.date_naive()), None],
        _ => [None, None],
    };
    let mut days = days.into_iter().flatten();
    match purpose {
        DateUse::Field => false,
        DateUse::Start => is_nothing(text) || days.any(|day| day.year() < 1900),
        DateUse::Expiry if text == "0" => true,
        DateUse::End | DateUse::Expiry => is_stand_in(text) || days.any(is_out_of_reach),
    }
}

/// Unix's first day is the day before in the Americas.
fn is_out_of_reach(day: NaiveDate) -> bool {
    day.year() >= FIRST_HIGH_YEAR
        || day.year() <= 1901
        || matches!((day.year(), day.month(), day.day()), (1970, 1, 1) | (1969, 12, 31))
}
