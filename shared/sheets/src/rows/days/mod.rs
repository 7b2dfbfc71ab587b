//! Reads the date columns. They are read together, since one date can settle the order of all.

mod ends;
mod order;

use chrono::{DateTime, Datelike, NaiveDate};
use chrono_tz::Tz;

use crate::{
    Cell, DateOrder, FileError, Kind, Midnights, Mode, Options, SheetRow,
    cell::Stored,
    columns::{FROM, UNTIL},
    dates::{self, Assumption, DateUse, NONE, Outcome, Reading, Unreadable, Written},
    matching::{Matching, Origin, SourceColumn},
    notes::Notes,
    record::Record,
    vocabulary::Sense,
};

/// A filled cell in a date column.
struct Entry<'a> {
    line: u32,
    cell: &'a mut Cell,
    source: &'a SourceColumn<'a>,
    purpose: DateUse,
    stored: Stored,
    /// False in a faulty row, where the cell may belong to another column.
    trusted: bool,
    is_stand_in: bool,
    outcome: Outcome,
}

/// Rewrites the date cells of `rows`, which were made from `records`, in their normal form.
pub fn normalise(
    rows: &mut [SheetRow],
    records: &[&Record],
    matching: &Matching,
    options: &Options,
    zone: Tz,
    notes: &mut Notes,
) -> Result<(), FileError> {
    let purposes =
        Vec::from_iter(matching.used().map(|source| (source, purpose_of(source, matching))));
    let mut entries = Vec::new();
    for (row, record) in rows.iter_mut().zip(records) {
        for (cell, &(source, purpose)) in row.cells.iter_mut().zip(&purposes) {
            let Some((purpose, value)) = purpose.zip(record.cells.get(&source.position)) else {
                continue;
            };
            // A number that is too long for a spreadsheet to keep is still exact as a time.
            if cell.problem.is_some() && !matches!(value.stored, Stored::Number(..)) {
                continue;
            }
            let (line, stored, trusted) = (row.line, value.stored, row.problem.is_none());
            let outcome = dates::outcome_of(value);
            // Our own export writes any date as the profile has it, and a released program may end
            // someone with Unix's first day.
            let is_meant = (matching.is_export && outcome.is_ok())
                || (source.heading == UNTIL
                    && options.mode == Mode::FirstRelease
                    && cell.text.starts_with("1970"));
            let is_stand_in = !is_meant && dates::means_no_date(&cell.text, outcome, purpose);
            entries.push(Entry {
                line,
                cell,
                source,
                purpose,
                stored,
                trusted,
                is_stand_in,
                outcome,
            });
        }
    }
    let order = match options.dates {
        Some(order) if options.mode == Mode::Feed && order::is_outvoted(&entries, order) => {
            order::doubt_saved(&entries, order, notes);
            Some(order)
        }
        Some(order) => Some(order),
        None if options.mode == Mode::Feed => {
            let mut doubts = Notes::default();
            let order = order::decide(&entries, zone, &mut doubts).ok().flatten();
            order.filter(|_| doubts.doubts.is_empty())
        }
        None => order::decide(&entries, zone, notes)?,
    };
    notes.date_order = order;
    warn_of_assumptions(&entries, order, notes);
    warn_of_swapped_cells(&entries, notes);
    if options.midnights.is_none() && !matching.is_export {
        ends::doubt_midnights(&entries, zone, notes);
    }
    let excused = order
        .filter(|_| options.excuses_one_row)
        .and_then(|order| order::only_row_against(&entries, order));
    if let Some(order) =
        options.dates.filter(|_| options.mode == Mode::Guided && !options.excuses_one_row)
    {
        order::doubt_saved(&entries, order, notes);
    }
    let advice = "It can be read in only one way, and was.";
    notes.warn_of_lines(excused, "A date is not in the order that was chosen", advice);
    for entry in entries {
        let order = if excused == Some(entry.line) { entry.only_order() } else { order };
        *entry.cell = match entry.normal_form(order, options.midnights, zone) {
            Ok(text) => Cell::good(text),
            Err(why) => Cell::bad(std::mem::take(&mut entry.cell.text), why),
        };
    }
    Ok(())
}

fn purpose_of(source: &SourceColumn, matching: &Matching) -> Option<DateUse> {
    match source.key? {
        FROM => Some(DateUse::Start),
        UNTIL if source.sense == Some(Sense::Expiry) => Some(DateUse::Expiry),
        UNTIL => Some(DateUse::End),
        _ => (matching.kind_of(source) == Kind::Date).then_some(DateUse::Field),
    }
}

impl Entry<'_> {
    fn is_released(&self) -> bool {
        self.source.origin == Origin::Known
    }

    fn day(&self, order: Option<DateOrder>) -> Result<NaiveDate, Unreadable> {
        match self.outcome?.reading {
            Reading::Day(day) => Ok(day),
            Reading::Digits { day_first, month_first } => {
                let order = order.ok_or(Unreadable::OrderUnknown)?;
                let day = if order == DateOrder::DayFirst { day_first } else { month_first };
                day.ok_or(Unreadable::AgainstOrder(order))
            }
            _ => Err(Unreadable::NotADate),
        }
    }

    fn normal_form(
        &self,
        order: Option<DateOrder>,
        midnights: Option<Midnights>,
        zone: Tz,
    ) -> Result<String, Unreadable> {
        if self.is_stand_in {
            // An unknown start says nothing, and so must not let in someone who is waiting.
            return Ok(if self.purpose == DateUse::Start { "" } else { NONE }.to_owned());
        }
        let Written { reading, time, .. } = self.outcome?;
        let is_end = matches!(self.purpose, DateUse::End | DateUse::Expiry);
        Ok(match reading {
            Reading::Cleared => NONE.to_owned(),
            Reading::FileTime(at) if is_end => ends::before(at.with_timezone(&zone)),
            Reading::Instant(at) if self.purpose == DateUse::Expiry => {
                ends::before(at.with_timezone(&zone))
            }
            Reading::Instant(at) => match ends::day_of_midnight(at, zone) {
                Some(day) if midnights == Some(Midnights::Days) => day.to_string(),
                _ if DateTime::parse_from_rfc3339(&self.cell.text).is_ok() => {
                    self.cell.text.clone()
                }
                _ => at.to_rfc3339(),
            },
            _ if self.purpose == DateUse::Expiry => {
                ends::before_local(self.day(order)?, time, zone)
            }
            _ => self.day(order)?.to_string(),
        })
    }
}

fn warn_of_assumptions(entries: &[Entry], order: Option<DateOrder>, notes: &mut Notes) {
    for (assumption, what) in [
        (Assumption::ShortYear, "Two-digit years were taken to come last and to mean 2000 to 2049"),
        (Assumption::SerialNumber, "Plain numbers were read as a spreadsheet's count of days"),
    ] {
        let example = entries
            .iter()
            .filter(|entry| {
                !entry.is_stand_in
                    && entry.outcome.is_ok_and(|it| it.assumption == Some(assumption))
            })
            .find_map(|entry| Some((entry, entry.day(order).ok()?)));
        if let Some((entry, day)) = example {
            notes.warn(format!("{what}: “{}” on line {} is {day}.", entry.cell.text, entry.line));
        }
    }
}

/// A spreadsheet that expects the other order turns 03/04/2031 into the wrong date, and leaves
/// 15/09/2031 as text. The sign is text dates beside real ones that could all be swapped.
fn warn_of_swapped_cells(entries: &[Entry], notes: &mut Notes) {
    let entries = entries.iter().filter(|entry| !entry.is_stand_in);
    let real_dates = entries.clone().filter(|entry| matches!(entry.stored, Stored::Date));
    let real_dates = real_dates.filter_map(|entry| Some((entry.line, entry.day(None).ok()?)));
    if entries.clone().any(|entry| entry.only_order().is_some())
        && real_dates.clone().all(|(_, day)| day.day() <= 12)
    {
        let mut lines: Vec<_> = real_dates.map(|(line, _)| line).collect();
        lines.dedup();
        if let Some(lines) = staffroom_rules::wording::lines(lines) {
            let sentence = format!(
                "Some dates are text and others are real date cells ({lines}). \
                 Check that the spreadsheet did not swap day and month in the real ones."
            );
            notes.warn_and_doubt("swapped_dates", sentence);
        }
    }
}
