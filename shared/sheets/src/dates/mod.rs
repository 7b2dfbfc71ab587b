//! Reads one date, as far as that can be done without the rest of its file.

mod stand_ins;
mod words;
mod written;

use std::str::FromStr;

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveTime};
pub use stand_ins::{is_stand_in, means_no_date};

use crate::cell::{Stored, Value};

/// The word that clears a date.
pub const NONE: &str = "none";

/// Which comes first in a date such as 03/04/2031.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize, strum::Display,
)]
pub enum DateOrder {
    #[serde(rename = "dmy")]
    #[strum(to_string = "day first")]
    DayFirst,
    #[serde(rename = "mdy")]
    #[strum(to_string = "month first")]
    MonthFirst,
}

/// Text that names no [`DateOrder`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("The date order must be dmy (day first) or mdy (month first).")]
pub struct UnknownDateOrder;

impl FromStr for DateOrder {
    type Err = UnknownDateOrder;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "dmy" => Ok(Self::DayFirst),
            "mdy" => Ok(Self::MonthFirst),
            _ => Err(UnknownDateOrder),
        }
    }
}

/// Why a date cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    #[error("This cannot be read as a date. Write it like 2031-09-15.")]
    NotADate,
    #[error("There is no such day in the calendar.")]
    NoSuchDay,
    #[error("The century of this date is not clear. Write the year with four digits.")]
    UnclearCentury,
    #[error(
        "The time of day or its zone cannot be read. Give only the date, \
         or an exact time like 2031-09-15T09:00:00+01:00."
    )]
    UnclearTime,
    #[error("This date is not written {0}, the order chosen for the file.")]
    AgainstOrder(DateOrder),
    #[error("This date could be day first or month first. Write it like 2031-09-15.")]
    OrderUnknown,
}

/// What a cell says, before the file's order is known.
#[derive(Clone, Copy)]
pub enum Reading {
    Cleared,
    Instant(DateTime<FixedOffset>),
    /// Windows' count of ticks, as Active Directory keeps an expiry.
    FileTime(DateTime<FixedOffset>),
    Day(NaiveDate),
    /// Day and month in digits: one or both of the orders give a date.
    Digits {
        day_first: Option<NaiveDate>,
        month_first: Option<NaiveDate>,
    },
}

/// What had to be taken on trust to read a date.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Assumption {
    ShortYear,
    SerialNumber,
}

#[derive(Clone, Copy)]
pub struct Written {
    pub reading: Reading,
    pub assumption: Option<Assumption>,
    pub time: Option<NaiveTime>,
}

pub type Outcome = Result<Written, Unreadable>;

/// What a column's dates are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DateUse {
    Start,
    End,
    /// The first instant without access.
    Expiry,
    Field,
}

pub fn outcome_of(value: &Value) -> Outcome {
    match value.stored {
        Stored::Number(number, epoch) => written::from_number(number, epoch),
        Stored::Text | Stored::Date => written::parse(&value.shown.text),
    }
}

/// Whether this can only be a date. A bare number could be anything.
pub fn is_date(value: &Value) -> bool {
    outcome_of(value).is_ok_and(|written| {
        !matches!(written.reading, Reading::Cleared)
            && written.assumption != Some(Assumption::SerialNumber)
    })
}

pub fn means_no_end(text: &str) -> bool {
    stand_ins::means_no_date(text, written::parse(text), DateUse::End)
}

pub fn could_be_date(value: &Value) -> bool {
    outcome_of(value).is_ok() || is_stand_in(&value.shown.text)
}
