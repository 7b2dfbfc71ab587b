//! Checks that each row's cells line up with the headings.

use crate::{header::Header, matching::SourceColumn, notes::Notes, record::Record};

/// The fault of each row as a whole, if it has one.
pub fn problems(
    header: &Header,
    used: &[&SourceColumn],
    rows: &[&Record],
    notes: &mut Notes,
) -> Vec<Option<String>> {
    let width = header.record.width;
    // Some programs end every row with a separator. When only some rows have a cell too many,
    // even a blank one, a separator inside a value has pushed their later values along.
    let narrowest = rows.iter().filter(|row| row.width > 1).map(|row| row.width).min();
    let usual_width = narrowest.map_or(width, |narrowest| narrowest.max(width));
    let problem = |row: &Record| {
        let overflows = row.width > usual_width
            || (row.width > width && row.cells.range(width..).next().is_some());
        row.problem.map(str::to_owned).or_else(|| {
            overflows.then(|| {
                format!(
                    "The row has {} cells, but the header has {width}. \
                 Put double quotes around any value that contains the separator.",
                    row.width
                )
            })
        })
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

/// Two stray quotes in one column make valid CSV of the right width, with a person swallowed.
fn seems_to_hold_a_row(text: &str, width: usize) -> bool {
    text.contains(['\r', '\n']) && text.matches([',', ';', '\t', '|']).count() + 1 >= width
}
