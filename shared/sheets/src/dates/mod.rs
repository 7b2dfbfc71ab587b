//! Reads the date columns. They are read together, since one date can settle the order of all.

mod order;
mod serial;
mod words;
mod written;

use chrono::{Datelike, NaiveDate};
pub use order::{DateOrder, UnknownDateOrder};
pub use serial::Epoch;

use crate::{
    Cell, FileError, Kind, Row,
    header::Placed,
    record::{Record, Stored},
    warnings::Warnings,
};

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
        "This has a time of day but no time zone. Give only the date, \
         or an exact time like 2031-09-15T09:00:00+01:00."
    )]
    TimeWithoutZone,
    #[error("This date is not written {0}, the order chosen for the file.")]
    AgainstOrder(DateOrder),
    #[error("This date could be day first or month first. Write it like 2031-09-15.")]
    OrderUnknown,
}

/// What a cell says, before the file's order is known.
#[derive(Clone, Copy)]
enum Reading {
    /// The word `none`.
    Cleared,
    Instant,
    Day(NaiveDate),
    /// Day and month in digits: one or both of the orders give a date.
    Digits {
        day_first: Option<NaiveDate>,
        month_first: Option<NaiveDate>,
    },
}

/// What had to be taken on trust to read a date.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Assumption {
    ShortYear,
    SerialNumber,
}

type Outcome = Result<(Reading, Option<Assumption>), Unreadable>;

/// A filled cell in a date column.
struct Entry<'a> {
    line: u32,
    cell: &'a mut Cell,
    stored: Stored,
    /// False in a faulty row, where the cell may belong to another column.
    trusted: bool,
    outcome: Outcome,
}

/// Rewrites the date cells of `rows`, which were made from `records`, in their normal form.
pub fn normalise(
    rows: &mut [Row],
    records: &[&Record],
    columns: &[Placed],
    chosen: Option<DateOrder>,
    warnings: &mut Warnings,
) -> Result<(), FileError> {
    let mut entries = Vec::new();
    for (row, record) in rows.iter_mut().zip(records) {
        for (cell, placed) in row.cells.iter_mut().zip(columns) {
            if placed.column.kind == Kind::Date
                && cell.problem.is_none()
                && let Some(value) = record.cells.get(&placed.position)
            {
                let outcome = match value.stored {
                    Stored::Number(number, epoch) => written::from_number(number, epoch),
                    Stored::Text | Stored::Date => written::parse(&cell.text),
                };
                let trusted = row.problem.is_none();
                entries.push(Entry {
                    line: row.line,
                    cell,
                    stored: value.stored,
                    trusted,
                    outcome,
                });
            }
        }
    }
    let order = match chosen {
        Some(order) => Some(order),
        None => order::decide(&entries)?,
    };
    warn_of_assumptions(&entries, order, warnings);
    warn_of_swapped_cells(&entries, warnings);
    for entry in entries {
        match entry.normal_form(order) {
            Ok(text) => entry.cell.text = text,
            Err(why) => entry.cell.problem = Some(why.to_string()),
        }
    }
    Ok(())
}

impl Entry<'_> {
    fn normal_form(&self, order: Option<DateOrder>) -> Result<String, Unreadable> {
        let day = match self.outcome?.0 {
            Reading::Cleared => return Ok("none".to_owned()),
            Reading::Instant => return Ok(self.cell.text.clone()),
            Reading::Day(day) => day,
            Reading::Digits { day_first, month_first } => {
                let order = order.ok_or(Unreadable::OrderUnknown)?;
                match order {
                    DateOrder::DayFirst => day_first,
                    DateOrder::MonthFirst => month_first,
                }
                .ok_or(Unreadable::AgainstOrder(order))?
            }
        };
        Ok(day.to_string())
    }
}

fn warn_of_assumptions(entries: &[Entry], order: Option<DateOrder>, warnings: &mut Warnings) {
    for (assumption, what) in [
        (Assumption::ShortYear, "Two-digit years were taken to come last and to mean 2000 to 2049"),
        (Assumption::SerialNumber, "Plain numbers were read as a spreadsheet's count of days"),
    ] {
        let example = entries
            .iter()
            .filter(|entry| entry.outcome.is_ok_and(|(_, made)| made == Some(assumption)))
            .find_map(|entry| Some((entry, entry.normal_form(order).ok()?)));
        if let Some((entry, day)) = example {
            warnings.add(format!("{what}: “{}” on line {} is {day}.", entry.cell.text, entry.line));
        }
    }
}

/// A spreadsheet that expects the other order turns 03/04/2031 into the wrong date, and leaves
/// 15/09/2031 as text. The sign is text dates beside real ones that could all be swapped.
fn warn_of_swapped_cells(entries: &[Entry], warnings: &mut Warnings) {
    let real_dates = entries.iter().filter_map(|entry| match (entry.stored, entry.outcome) {
        (Stored::Date, Ok((Reading::Day(day), _))) => Some((entry.line, day)),
        _ => None,
    });
    if entries.iter().any(|entry| entry.only_order().is_some())
        && real_dates.clone().all(|(_, day)| day.day() <= 12)
    {
        let mut lines: Vec<_> = real_dates.map(|(line, _)| line).collect();
        lines.dedup();
        warnings.add_for_lines(
            lines,
            "Some dates are text and others are real date cells",
            "Check that the spreadsheet did not swap day and month in the real ones.",
        );
    }
}
