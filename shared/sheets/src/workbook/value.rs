//! Gives a workbook's typed cells as the text that people see.

use chrono::NaiveTime;
use ssfmt::{FormatOptions, NumberFormat};

use crate::{
    cell::{self, Cell, Epoch, Stored, Value},
    dates::Unreadable,
};

/// Spreadsheets keep 15 digits, and turn the rest into zeros.
const FIRST_INEXACT_NUMBER: f64 = 1e15;
/// As long as a spreadsheet allows.
const MAX_FORMAT_BYTES: usize = 255;

/// How a cell's number is shown.
#[derive(Default)]
pub enum Format {
    /// Also a scientific format, whose rounding is never meant in a staff list.
    #[default]
    General,
    Date,
    Number(NumberFormat),
}

impl Format {
    pub fn of(code: &str) -> Self {
        let is_general = code.len() > MAX_FORMAT_BYTES
            || ["general", "@"].contains(&code.to_lowercase().as_str())
            || ["0E+", "0E-", "#E+"].iter().any(|mark| code.to_uppercase().contains(mark));
        match (!is_general).then(|| NumberFormat::parse(code)) {
            Some(Ok(format)) if format.is_date_format() => Self::Date,
            Some(Ok(format)) => Self::Number(format),
            _ => Self::General,
        }
    }

    /// A format that every spreadsheet knows by its number.
    pub fn built_in(id: u16) -> Self {
        match id {
            // The last two ranges are East Asian.
            14..=22 | 45..=47 | 27..=36 | 50..=58 => Self::Date,
            _ => ssfmt::format_code_from_id(id.into()).map(Self::of).unwrap_or_default(),
        }
    }

    pub fn value(&self, stored: f64, epoch: Epoch) -> Value {
        match self {
            Self::General => number(stored, epoch),
            Self::Date => date(stored, epoch),
            Self::Number(format) => {
                let shown = format.try_format(stored, &FormatOptions::default());
                number_shown_as(stored, &shown.unwrap_or_default(), epoch)
            }
        }
    }
}

pub fn boolean(value: bool) -> Value {
    Value::new(Cell::good(if value { "TRUE" } else { "FALSE" }), Stored::Text)
}

pub fn error(shown: impl Into<String>) -> Value {
    let problem = "The cell shows a spreadsheet error. Correct the formula or type the value.";
    Value::new(Cell::bad(shown, problem), Stored::Text)
}

pub fn formula_without_result() -> Value {
    let problem = "The workbook holds no result for this formula. \
                   Open it in a spreadsheet program and save it again.";
    Value::new(Cell::bad("=", problem), Stored::Text)
}

/// Rounded as a spreadsheet shows it, so that 0.1 + 0.2 is 0.3.
pub fn plain(number: f64) -> String {
    format!("{number:.14e}").parse().unwrap_or(number).to_string()
}

pub fn number(stored: f64, epoch: Epoch) -> Value {
    let shown = if stored.abs() < FIRST_INEXACT_NUMBER {
        Cell::good(plain(stored))
    } else {
        Cell::bad(
            plain(stored),
            "A spreadsheet keeps only 15 digits of a number. \
             Format the column as text and type it again.",
        )
    };
    Value::new(shown, Stored::Number(stored, epoch))
}

/// The number 45 in the format `"E"00000` is employee number E00045 to everyone who looks at it.
pub fn number_shown_as(stored: f64, shown: &str, epoch: Epoch) -> Value {
    let mut value = number(stored, epoch);
    if let Some(shown) = cell::from_text(shown).filter(|_| value.shown.problem.is_none()) {
        value.shown = shown.shown;
    }
    value
}

pub fn date(serial: f64, epoch: Epoch) -> Value {
    let shown = match epoch.date_time(serial) {
        Some(moment) if moment.time() == NaiveTime::MIN => Cell::good(moment.date().to_string()),
        Some(moment) => Cell::good(moment.to_string()),
        // Programs differ by one over the first day, which databases use for "no date".
        None if [1.0, 2.0].contains(&serial) => Cell::good("1900-01-01"),
        None => Cell::bad(serial.to_string(), Unreadable::NotADate),
    };
    Value::new(shown, Stored::Date)
}

pub fn iso_date(text: &str) -> Option<Value> {
    let value = cell::from_text(text.trim_end_matches("T00:00:00"))?;
    Some(Value { stored: Stored::Date, ..value })
}
