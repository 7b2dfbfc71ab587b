//! Checks that each row's cells line up with the headings.

use staffroom_rules::batch::LEAVER;

use crate::{
    Cell, Mode,
    header::Header,
    matching::{Meanings, SourceColumn},
    notes::Notes,
    record::Record,
};

/// The fault of each row as a whole, if it has one.
pub fn problems(
    header: &Header,
    used: &[&SourceColumn],
    rows: &[&Record],
    mode: Mode,
    notes: &mut Notes,
) -> Vec<Option<String>> {
    let width = header.record.width;
    // Some programs end every row with a separator. When only some rows have a cell too many,
    // even a blank one, a separator inside a value has pushed their later values along.
    let narrowest = rows.iter().filter(|row| row.width > 1).map(|row| row.width).min();
    let usual_width = narrowest.map_or(width, |narrowest| narrowest.max(width));
    // A feed clears what is blank, so a row that was cut off must not pass for one that ends in blanks.
    let is_mostly_full = 2 * rows.iter().filter(|row| row.width < width).count() <= rows.len() + 1;
    let problem = |row: &Record| {
        let overflows = row.width > usual_width
            || (row.width > width && row.cells.range(width..).next().is_some());
        let advice = if overflows {
            Some("Put double quotes around any value that contains the separator.")
        } else {
            (mode == Mode::Feed && is_mostly_full && row.width < width)
                .then_some("It may have been cut off.")
        };
        let misfit = |advice| {
            format!("The row has {} cells, but the header has {width}. {advice}", row.width)
        };
        row.problem.map(str::to_owned).or_else(|| advice.map(misfit))
    };
    let problems: Vec<_> = rows.iter().map(|row| problem(row)).collect();

    let mut warn = |applies: &dyn Fn(&Record) -> bool, what, advice| {
        let sound = rows.iter().zip(&problems).filter(|(_, problem)| problem.is_none());
        let lines = sound.filter(|(row, _)| applies(row)).map(|(row, _)| row.line);
        notes.warn_of_lines(lines, what, advice);
    };
    let last_read = used.last().map_or(0, |source| source.position);
    let is_read = |position: &usize| used.iter().any(|source| source.position == *position);
    warn(
        &|row| row.width > width || (width > 0 && row.width <= last_read),
        "Some rows do not have one cell for each heading",
        "Check that their values are under the right headings.",
    );
    warn(
        &|row| {
            row.cells
                .keys()
                .any(|position| !header.texts.contains_key(position) && !is_read(position))
        },
        "Values in a column with no heading were ignored",
        "Give the column a heading if it should be read.",
    );
    warn(
        &|row| width > 0 && row.texts().any(|(_, text)| seems_to_hold_a_row(text, width)),
        "A quoted value runs over several lines and seems to contain another row",
        "Check it for a stray double quote.",
    );
    problems
}

/// The cells that a separator inside a value may have pushed out of the columns that are read.
pub fn spill(header: &Header, used: &[&SourceColumn], row: &Record) -> Vec<String> {
    let Some(extra @ 1..) = row.width.checked_sub(header.record.width) else { return Vec::new() };
    let has_slipped = |position: usize| {
        let before = used.partition_point(|source| source.position <= position).checked_sub(1);
        before.is_some_and(|place| (1..=extra).contains(&(position - used[place].position)))
    };
    row.texts()
        .filter(|(position, _)| has_slipped(*position))
        .map(|(_, text)| text.to_owned())
        .collect()
}

/// A faulty row's status counts only if it says that they have left, wherever it has slipped to.
pub fn slipped_status(
    header: &Header,
    row: &Record,
    source: &SourceColumn,
    meanings: &Meanings,
) -> Cell {
    let extra = row.width.saturating_sub(header.record.width);
    let texts = [source.position, source.position + extra].map(|position| row.text_at(position));
    let filled = texts.into_iter().filter(|text| !text.is_empty());
    let said = Vec::from_iter(filled.filter_map(|text| meanings.of_item(text)));
    let has_left = !said.is_empty() && said.iter().all(|status| *status == LEAVER);
    Cell::good(if has_left { LEAVER } else { "" })
}

/// Two stray quotes in one column make valid CSV of the right width, with a person swallowed.
fn seems_to_hold_a_row(text: &str, width: usize) -> bool {
    text.contains(['\r', '\n']) && text.matches([',', ';', '\t', '|']).count() + 1 >= width
}
