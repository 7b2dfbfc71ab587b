//! Gives a workbook's typed cells as text.

use calamine::DataRef;
use chrono::NaiveTime;

use crate::{
    Cell, cell,
    dates::{Epoch, Unreadable},
    record::{Stored, Value},
};

/// Spreadsheets keep 15 digits, and turn the rest into zeros.
const FIRST_INEXACT_NUMBER: f64 = 1e15;

/// The value of a cell, or nothing if it is blank.
pub fn of(data: &DataRef, has_formula: bool, epoch: Epoch) -> Option<Value> {
    let faulty = |text: String, problem: &str| Value {
        shown: Cell::bad(text, problem),
        stored: Stored::Text,
    };
    Some(match data {
        DataRef::Empty if has_formula => faulty(
            "=".to_owned(),
            "The workbook holds no result for this formula. \
             Open it in a spreadsheet program and save it again.",
        ),
        DataRef::Empty => return None,
        DataRef::SharedString(text) => cell::from_text(text)?,
        DataRef::String(text) | DataRef::DurationIso(text) => cell::from_text(text)?,
        DataRef::DateTimeIso(text) => cell::from_text(text.trim_end_matches("T00:00:00"))?,
        DataRef::Bool(value) => cell::from_text(if *value { "TRUE" } else { "FALSE" })?,
        DataRef::Int(value) => number(*value as f64, epoch),
        DataRef::Float(value) => number(*value, epoch),
        DataRef::DateTime(value) => date(value.as_f64(), epoch),
        DataRef::Error(error) => faulty(
            error.to_string(),
            "The cell shows a spreadsheet error. Correct the formula or type the value.",
        ),
    })
}

fn number(value: f64, epoch: Epoch) -> Value {
    // Rounded as a spreadsheet shows it, so that 0.1 + 0.2 is 0.3.
    let rounded: f64 = format!("{value:.14e}").parse().unwrap_or(value);
    let shown = if rounded.abs() < FIRST_INEXACT_NUMBER {
        Cell::good(rounded.to_string())
    } else {
        Cell::bad(
            rounded.to_string(),
            "A spreadsheet keeps only 15 digits of a number. \
             Format the column as text and type it again.",
        )
    };
    Value { shown, stored: Stored::Number(value, epoch) }
}

fn date(serial: f64, epoch: Epoch) -> Value {
    let shown = match epoch.date_time(serial) {
        Some(moment) if moment.time() == NaiveTime::MIN => Cell::good(moment.date().to_string()),
        Some(moment) => Cell::good(moment.to_string()),
        None => Cell::bad(serial.to_string(), Unreadable::NotADate),
    };
    Value { shown, stored: Stored::Date }
}
