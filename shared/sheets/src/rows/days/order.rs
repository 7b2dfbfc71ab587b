//! Decides between day first and month first for a whole file.

use std::cmp::Ordering;

use chrono_tz::Tz;

use super::Entry;
use crate::{DateOrder, FileError, dates::Reading, notes::Notes};

/// The order to read the dates in, or nothing if none of them needs one.
pub(super) fn decide(
    entries: &[Entry],
    zone: Tz,
    notes: &mut Notes,
) -> Result<Option<DateOrder>, FileError> {
    let trusted = Vec::from_iter(entries.iter().filter(|entry| entry.trusted));
    let open = Vec::from_iter(trusted.iter().copied().filter(|entry| entry.fits_both_orders()));
    let (order, why) = match proved(&trusted) {
        Ok(Some(proof)) => {
            let is_elsewhere = |entry: &&Entry| entry.line != proof.line;
            let is_alone =
                !trusted.iter().copied().filter(is_elsewhere).any(|it| it.only_order().is_some());
            // Nobody writes the month first with full stops.
            let is_customary = proof.cell.text.matches('.').count() == 2
                && proof.only_order() == Some(DateOrder::DayFirst);
            if is_customary || !(is_alone && open.iter().any(is_elsewhere)) {
                return Ok(proof.only_order());
            }
            (
                proof.only_order(),
                format!("but only “{}” on line {} says so", proof.cell.text, proof.line),
            )
        }
        Ok(None) => return Ok(None),
        Err(_) => {
            // A file that used to be read is not refused for a column that used to be ignored.
            let released =
                Vec::from_iter(trusted.iter().copied().filter(|entry| entry.is_released()));
            let order = proved(&released)?.and_then(Entry::only_order);
            notes.needed_guessing = true;
            (
                order.or(Some(likeliest(&trusted, zone))),
                "but the file does not settle it".to_owned(),
            )
        }
    };
    let example = open.first().and_then(|entry| {
        let day = staffroom_rules::wording::date(entry.day(order).ok()?);
        Some(format!(" So “{}” on line {} is {day}.", entry.cell.text, entry.line))
    });
    if let Some(order) = order {
        let example = example.unwrap_or_default();
        let message = format!("Dates were read {order}, {why}.{example} Choose the order.");
        notes.doubt("date_order", open.first().map(|entry| entry.source.position), message);
    }
    Ok(order)
}

/// A date that proves the order. A stand-in such as 12/31/9999 counts only if no real one does.
fn proved<'e, 'a>(entries: &[&'e Entry<'a>]) -> Result<Option<&'e Entry<'a>>, FileError> {
    let real = || entries.iter().copied().filter(|entry| !entry.is_stand_in);
    let proof_of = |order| real().find(|entry| entry.only_order() == Some(order));
    match (proof_of(DateOrder::DayFirst), proof_of(DateOrder::MonthFirst)) {
        (Some(day_first), Some(month_first)) => Err(FileError::MixedDates {
            day_first: day_first.cell.text.clone(),
            day_first_line: day_first.line,
            month_first: month_first.cell.text.clone(),
            month_first_line: month_first.line,
        }),
        (Some(proof), None) | (None, Some(proof)) => Ok(Some(proof)),
        (None, None) => {
            let Some(open) = real().find(|entry| entry.fits_both_orders()) else { return Ok(None) };
            let stand_in = entries.iter().copied().find(|entry| entry.only_order().is_some());
            let (line, text) = (open.line, open.cell.text.clone());
            stand_in.map(Some).ok_or(FileError::AmbiguousDates { line, text })
        }
    }
}

/// An order that was chosen for another file, and that this one goes against.
pub(super) fn doubt_saved(entries: &[Entry], order: DateOrder, notes: &mut Notes) {
    notes.doubt_lines(
        ("date_order", None),
        entries.iter().filter(|entry| entry.is_against(order)).map(|entry| entry.line),
        &format!("Dates were read {order}, as the saved layout says, but some do not fit"),
        "Choose the order.",
    );
}

/// Whether more dates prove the other order. One alone is a slip.
pub(super) fn is_outvoted(entries: &[Entry], order: DateOrder) -> bool {
    let proofs = entries.iter().filter(|entry| entry.only_order() == Some(order)).count();
    entries.iter().filter(|entry| entry.is_against(order)).count() > proofs.max(1)
}

/// Its line, if it has no date that could be read both ways.
pub(super) fn only_row_against(entries: &[Entry], order: DateOrder) -> Option<u32> {
    let mut against = entries.iter().filter(|entry| entry.is_against(order));
    let line = against.next()?.line;
    let is_unclear = entries.iter().any(|entry| entry.line == line && entry.fits_both_orders());
    (!is_unclear && against.all(|entry| entry.line == line)).then_some(line)
}

fn likeliest(entries: &[&Entry], zone: Tz) -> DateOrder {
    let proofs = |order| entries.iter().filter(|entry| entry.only_order() == Some(order)).count();
    let has_twelve_hours = entries
        .iter()
        .any(|entry| entry.cell.text.ends_with(" AM") || entry.cell.text.ends_with(" PM"));
    let is_american = has_twelve_hours || zone.name().starts_with("America/");
    match proofs(DateOrder::DayFirst).cmp(&proofs(DateOrder::MonthFirst)) {
        Ordering::Less => DateOrder::MonthFirst,
        Ordering::Equal if is_american => DateOrder::MonthFirst,
        _ => DateOrder::DayFirst,
    }
}

impl Entry<'_> {
    pub(super) fn only_order(&self) -> Option<DateOrder> {
        match self.outcome.ok()?.reading {
            Reading::Digits { month_first: None, .. } => Some(DateOrder::DayFirst),
            Reading::Digits { day_first: None, .. } => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    fn is_against(&self, order: DateOrder) -> bool {
        !self.is_stand_in && self.only_order().is_some_and(|only| only != order)
    }

    fn fits_both_orders(&self) -> bool {
        let reading = self.outcome.map(|written| written.reading);
        !self.is_stand_in
            && matches!(reading, Ok(Reading::Digits { day_first: Some(_), month_first: Some(_) }))
    }
}
