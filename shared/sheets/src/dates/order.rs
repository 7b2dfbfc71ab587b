//! Decides between day first and month first for a whole file.

use std::{fmt, str::FromStr};

use super::{Entry, Reading};
use crate::FileError;

/// Which comes first in a date such as 03/04/2031.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum DateOrder {
    #[serde(rename = "dmy")]
    DayFirst,
    #[serde(rename = "mdy")]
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

impl fmt::Display for DateOrder {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::DayFirst => "day first",
            Self::MonthFirst => "month first",
        })
    }
}

/// The order that the dates prove, or nothing if none of them needs one.
pub(super) fn decide(entries: &[Entry]) -> Result<Option<DateOrder>, FileError> {
    let trusted = || entries.iter().filter(|entry| entry.trusted);
    let proof_of = |order| trusted().find(|entry| entry.only_order() == Some(order));
    match (proof_of(DateOrder::DayFirst), proof_of(DateOrder::MonthFirst)) {
        (Some(day_first), Some(month_first)) => Err(FileError::MixedDates {
            day_first: day_first.cell.text.clone(),
            day_first_line: day_first.line,
            month_first: month_first.cell.text.clone(),
            month_first_line: month_first.line,
        }),
        (Some(proof), None) | (None, Some(proof)) => Ok(proof.only_order()),
        (None, None) => {
            match trusted().find(|entry| matches!(entry.outcome, Ok((Reading::Digits { .. }, _)))) {
                Some(open) => {
                    Err(FileError::AmbiguousDates { line: open.line, text: open.cell.text.clone() })
                }
                None => Ok(None),
            }
        }
    }
}

impl Entry<'_> {
    pub(super) fn only_order(&self) -> Option<DateOrder> {
        match self.outcome.ok()?.0 {
            Reading::Digits { month_first: None, .. } => Some(DateOrder::DayFirst),
            Reading::Digits { day_first: None, .. } => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }
}
