//! Turns the records below the header into one row for each person.

mod contradictions;
mod days;
mod marks;
mod names;
mod people;
mod posts;
mod shape;

pub use names::split_name;
pub use people::People;
use staffroom_rules::{Moment, batch::one_line};

use crate::{
    Cell, FileError, Kind, Mode, Options, SheetRow,
    cell::{Stored, Value, looks_damaged},
    columns::STATUS,
    header::Header,
    matching::{Matching, Meanings, Origin, SourceColumn},
    notes::Notes,
    record::{Budget, Record},
    vocabulary::hints::LEAVERS,
    workbook::plain,
};

pub fn read(
    header: &Header,
    records: &[&Record],
    matching: &Matching,
    options: &Options,
    moment: Moment,
    notes: &mut Notes,
) -> Result<People, FileError> {
    let used = Vec::from_iter(matching.used());
    let is_title = |record: &&&Record| {
        record.cells.len() == 1
            && !record.has_address()
            && record.texts().any(|(_, text)| LEAVERS.are_in(text))
    };
    notes.doubt_lines(
        ("leaver_section", None),
        records.iter().filter(is_title).map(|record| record.line),
        "A title among the rows suggests that those below it have left",
        "They are read like any others. Delete them, or give the file a status column.",
    );
    let records = of_people(records, &used, notes);
    let records = marks::unless_skipped(records, matching, options);
    if records.is_empty() {
        return Err(FileError::NoRows);
    }
    let row = |(record, problem): (&&Record, _)| {
        let cell = |source: &&SourceColumn| {
            let value = record.cells.get(&source.position);
            value.map(|value| cell_of(value, matching.kind_of(source))).unwrap_or_default()
        };
        let (cells, spill) = (used.iter().map(cell).collect(), shape::spill(header, &used, record));
        let spill = if Option::is_some(&problem) { spill } else { Vec::new() };
        SheetRow { line: record.line, cells, problem, spill, unmatched: Vec::new() }
    };
    let problems = shape::problems(header, &used, &records, options.mode, notes);
    let mut rows: Vec<_> = records.iter().zip(problems).map(row).collect();
    warn_of_damage(&rows, &used, matching, notes);
    days::normalise(&mut rows, &records, matching, options, moment.zone, notes)?;
    let mut budget = Budget::default();
    for (place, source) in used.iter().enumerate() {
        if let Some(meanings) = Meanings::of(source, options) {
            meanings.check()?;
            meanings.apply(&mut rows, place, &mut budget, notes)?;
            if source.is(STATUS) && options.mode == Mode::Feed {
                for (row, record) in
                    rows.iter_mut().zip(&records).filter(|it| it.0.problem.is_some())
                {
                    row.cells[place] = shape::slipped_status(header, record, source, &meanings);
                }
            }
        }
    }

    let mut people = People::combine(rows, &used, moment.zone);
    names::split_full_names(&mut people, matching, notes);
    // An export has the names as they are here.
    if !matching.is_export {
        names::doubt_lost_letters(&people, notes);
    }
    marks::note(&mut people, &records, matching, options, notes);
    posts::merge(&mut people, &records, options.mode, moment, notes);
    contradictions::doubt(&people, matching, moment, notes);
    Ok(people)
}

/// Leaves out notes beside the table.
fn of_people<'a>(
    records: &[&'a Record],
    used: &[&SourceColumn],
    notes: &mut Notes,
) -> Vec<&'a Record> {
    let (people, others): (Vec<&Record>, Vec<_>) = records.iter().partition(|record| {
        // A title or a total may stand under a heading that was only guessed.
        let mut telling =
            used.iter().filter(|source| source.origin != Origin::Guessed || record.cells.len() > 2);
        telling.any(|source| record.cells.contains_key(&source.position))
            || record.problem.is_some()
            || record.has_address()
    });
    notes.warn_of_lines(
        others.iter().map(|record| record.line),
        "Rows with values only in ignored columns were skipped",
        "Check that none of them is a person.",
    );
    people
}

fn cell_of(value: &Value, kind: Kind) -> Cell {
    match (kind, value.stored) {
        (Kind::Number, Stored::Number(number, _)) => {
            Cell { text: plain(number), ..value.shown.clone() }
        }
        (Kind::List, _) => value.shown.clone(),
        _ => Cell { text: one_line(&value.shown.text), problem: value.shown.problem.clone() },
    }
}

fn warn_of_damage(
    rows: &[SheetRow],
    used: &[&SourceColumn],
    matching: &Matching,
    notes: &mut Notes,
) {
    let kinds = Vec::from_iter(used.iter().map(|source| matching.kind_of(source)));
    let is_damaged = |row: &&SheetRow| {
        let mut cells = row.cells.iter().zip(&kinds);
        cells.any(|(cell, kind)| {
            *kind != Kind::Date && cell.problem.is_none() && looks_damaged(&cell.text)
        })
    };
    notes.warn_of_lines(
        rows.iter().filter(is_damaged).map(|row| row.line),
        "Some values look damaged, with garbled letters, a formula error or a rounded number",
        "Check them against the original.",
    );
}
