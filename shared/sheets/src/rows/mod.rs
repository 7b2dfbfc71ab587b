//! Turns the records below the header into rows.

mod shape;

use crate::{
    Cell, FileError, Found, Kind, MAX_ROWS, Row, Sheet,
    cell::looks_damaged,
    dates::{self, DateOrder},
    header::{Candidate, Header},
    headings::Headings,
    record::Record,
    warnings::Warnings,
};

pub fn to_sheet(
    records: &[Record],
    headings: &Headings,
    date_order: Option<DateOrder>,
    mut warnings: Warnings,
) -> Result<Sheet, FileError> {
    let header = Header::find(records, headings, &mut warnings)?;
    if header.below.len() > MAX_ROWS {
        return Err(FileError::TooManyRows);
    }
    let people = people(&header, headings, &mut warnings)?;
    let problems = shape::problems(&header, &people, &mut warnings);
    let mut rows: Vec<_> = people
        .iter()
        .zip(problems)
        .map(|(record, problem)| Row { line: record.line, cells: cells(&header, record), problem })
        .collect();
    dates::normalise(&mut rows, &people, &header.columns, date_order, &mut warnings)?;
    warn_of_damage(&rows, &header, &mut warnings);

    let columns = header
        .columns
        .iter()
        .map(|placed| Found { key: placed.column.key.clone(), heading: placed.heading.to_owned() })
        .collect();
    Ok(Sheet {
        columns,
        ignored: header.ignored,
        rows,
        warnings: warnings.into_sentences(),
        guessed_encoding: None,
    })
}

/// Leaves out the header where a report repeats it on each page, and notes beside the table.
fn people<'a>(
    header: &Header<'a>,
    headings: &Headings,
    warnings: &mut Warnings,
) -> Result<Vec<&'a Record>, FileError> {
    let mut people = Vec::new();
    let mut notes = Vec::new();
    for record in header.below {
        if record.texts().eq(header.record.texts()) {
            continue;
        }
        let as_header = Candidate::at(std::slice::from_ref(record), 0, headings);
        if as_header.is_some_and(|candidate| candidate.is_convincing()) {
            return Err(FileError::SecondHeader { line: record.line });
        }
        let has_values =
            header.columns.iter().any(|placed| record.cells.contains_key(&placed.position));
        if has_values || record.problem.is_some() || record.has_address() {
            people.push(record);
        } else {
            notes.push(record.line);
        }
    }
    if people.is_empty() {
        return Err(FileError::NoRows);
    }
    warnings.add_for_lines(
        header.above.iter().filter(|record| record.has_address()).map(|record| record.line),
        "An email address above the headings was not read",
        "If it is someone to import, move the row below the headings.",
    );
    warnings.add_for_lines(
        notes,
        "Rows with values only in ignored columns were skipped",
        "Check that none of them is a person.",
    );
    Ok(people)
}

fn cells(header: &Header, record: &Record) -> Vec<Cell> {
    header
        .columns
        .iter()
        .map(|placed| record.cells.get(&placed.position))
        .map(|value| value.map(|value| value.shown.clone()).unwrap_or_default())
        .collect()
}

fn warn_of_damage(rows: &[Row], header: &Header, warnings: &mut Warnings) {
    let is_damaged = |row: &&Row| {
        row.cells.iter().zip(&header.columns).any(|(cell, placed)| {
            placed.column.kind == Kind::Text && cell.problem.is_none() && looks_damaged(&cell.text)
        })
    };
    warnings.add_for_lines(
        rows.iter().filter(is_damaged).map(|row| row.line),
        "Some values look damaged, with garbled letters, a formula error or a rounded number",
        "Check them against the original.",
    );
}
