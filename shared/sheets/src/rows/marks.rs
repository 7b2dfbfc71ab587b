//! Rows that are hidden or struck through. An office may mean anything by either.

use staffroom_rules::batch::LEAVER;

use super::People;
use crate::{
    Cell, Marked, Options,
    columns::{EMAIL, FIRST_NAME, FULL_NAME, ID, LAST_NAME, STATUS},
    matching::{Matching, SourceColumn},
    notes::Notes,
    record::Record,
};

/// The columns that say who a row is, and the others that are read.
struct Strikes([Vec<usize>; 2]);

impl Strikes {
    fn of(matching: &Matching) -> Self {
        let says_who = |source: &&SourceColumn| {
            [ID, EMAIL, FIRST_NAME, LAST_NAME, FULL_NAME].iter().any(|key| source.is(key))
        };
        let (who, others): (Vec<_>, Vec<_>) = matching.used().partition(says_who);
        Self([who, others].map(|sources| sources.iter().map(|source| source.position).collect()))
    }

    /// Whether the person is struck through, and whether any other value is.
    fn in_row(&self, record: &Record) -> [bool; 2] {
        let is_struck =
            |position: &usize| record.cells.get(position).is_some_and(|value| value.is_struck);
        self.0.each_ref().map(|positions| positions.iter().any(is_struck))
    }

    fn is_marked(&self, record: &Record, options: &Options, as_what: Marked) -> bool {
        (record.is_hidden && options.hidden_rows.unwrap_or(Marked::Read) == as_what)
            || (self.in_row(record)[0] && options.struck_rows.unwrap_or(Marked::Leavers) == as_what)
    }
}

pub fn unless_skipped<'a>(
    mut records: Vec<&'a Record>,
    matching: &Matching,
    options: &Options,
) -> Vec<&'a Record> {
    let strikes = Strikes::of(matching);
    records.retain(|record| !strikes.is_marked(record, options, Marked::Skip));
    records
}

/// `people` still has a row for each of `records`.
pub fn note(
    people: &mut People,
    records: &[&Record],
    matching: &Matching,
    options: &Options,
    notes: &mut Notes,
) {
    let strikes = Strikes::of(matching);
    for (at, record) in records.iter().enumerate() {
        if strikes.is_marked(record, options, Marked::Leavers) {
            let status = people.ensure(STATUS);
            people.rows[at].cells[status] = Cell::good(LEAVER);
        }
    }
    let lines = |test: &dyn Fn(&Record) -> bool| {
        Vec::from_iter(records.iter().filter(|record| test(record)).map(|record| record.line))
    };
    if options.hidden_rows.is_none()
        && let Some(lines) = staffroom_rules::wording::lines(lines(&|record| record.is_hidden))
    {
        let sentence = format!(
            "The sheet has hidden or filtered-out rows ({lines}). They are read like any others, \
             unless you choose otherwise."
        );
        notes.warn_and_doubt("hidden_rows", sentence);
    }
    if options.struck_rows.is_none() {
        notes.doubt_lines(
            ("struck_rows", None),
            lines(&|record| strikes.in_row(record)[0]),
            "Some people are struck through",
            "They count as leavers, unless you choose otherwise.",
        );
    }
    notes.doubt_lines(
        ("struck_cells", None),
        lines(&|record| strikes.in_row(record) == [false, true]),
        "Some values are struck through",
        "They are read like any others. Delete those that no longer hold.",
    );
}
