//! One of the file's columns, and what its heading and values suggest.

use std::collections::BTreeMap;

use staffroom_rules::value::text::quoted;

use crate::{
    cell::Value,
    dates,
    header::Header,
    record::{Record, is_address},
    vocabulary::{Sense, hints::OTHERS, senses_of},
};

/// A column's sort of value is judged by this many, spread over the file.
const SAMPLE: usize = 200;
/// Only this many columns are guessed at, which bounds the cost of a very wide file.
pub const MAX_GUESSED: usize = 500;

/// How a column came by its use, or by having none.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Origin {
    /// Nothing has claimed it.
    #[default]
    Open,
    /// One of the released headings.
    Known,
    /// A heading in the vocabulary.
    Guessed,
    /// Its values alone.
    Inferred,
    Chosen,
}

#[derive(Default)]
pub struct SourceColumn<'a> {
    pub position: usize,
    /// Empty if it has none.
    pub heading: &'a str,
    /// Its filled cells, each with its record.
    pub cells: Vec<(&'a Record, &'a Value)>,
    pub sense: Option<Sense>,
    /// The lower, the better the heading fits its sense.
    pub rank: usize,
    pub is_about_others: bool,
    pub holds_addresses: bool,
    pub holds_dates: bool,
    pub key: Option<&'a str>,
    pub origin: Origin,
}

pub fn survey<'a>(header: &Header<'a>, records: &[&'a Record]) -> Vec<SourceColumn<'a>> {
    let mut columns: BTreeMap<_, Vec<_>> =
        header.texts.keys().map(|at| (*at, Vec::new())).collect();
    for record in records {
        for (position, value) in &record.cells {
            columns.entry(*position).or_default().push((*record, value));
        }
    }
    let source = |(count, (position, cells))| {
        let heading = header.texts.get(&position).copied().unwrap_or_default();
        let mut source = SourceColumn { position, heading, cells, ..SourceColumn::default() };
        if count < MAX_GUESSED {
            source.study(header.group_of(position));
        }
        source
    };
    columns.into_iter().enumerate().map(source).collect()
}

impl<'a> SourceColumn<'a> {
    fn study(&mut self, group: Option<&str>) {
        self.holds_addresses = self.mostly(|_, value| is_address(&value.shown.text));
        let senses = senses_of(self.heading);
        let is_of_dates =
            |sense: &Sense| matches!(sense, Sense::Start | Sense::End | Sense::Expiry);
        let has_date_heading =
            !senses.is_empty() && senses.iter().all(|(sense, _)| is_of_dates(sense));
        self.holds_dates = self.mostly(|_, value| dates::could_be_date(value))
            && self.cells.iter().any(|(_, value)| {
                // A heading can vouch for bare numbers.
                dates::is_date(value)
                    || (has_date_heading && !dates::is_stand_in(&value.shown.text))
            });
        let fitting = senses.iter().find(|(sense, _)| is_of_dates(sense) == self.holds_dates);
        if let Some((sense, rank)) = fitting.or(senses.first()) {
            let is_leaving_day = *sense == Sense::Gone && self.holds_dates;
            (self.sense, self.rank) =
                (Some(if is_leaving_day { Sense::End } else { *sense }), *rank);
        }
        let is_own_status = self.sense == Some(Sense::Status) && self.heading.starts_with("HR");
        self.is_about_others = (OTHERS.are_in(self.heading) && !is_own_status)
            || group.is_some_and(|group| OTHERS.are_in(group));
    }

    pub fn sample(&self) -> impl Iterator<Item = (&'a Record, &'a Value)> + Clone {
        self.cells.iter().copied().step_by(self.cells.len().div_ceil(SAMPLE).max(1))
    }

    /// Whether more than half of its values pass.
    pub fn mostly(&self, test: impl Fn(&Record, &Value) -> bool) -> bool {
        2 * self.sample().filter(|(record, value)| test(record, value)).count()
            > self.sample().count()
    }

    pub fn texts(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells.iter().map(|(_, value)| value.shown.text.as_str())
    }

    pub fn is(&self, key: &str) -> bool {
        self.key == Some(key)
    }

    pub fn is_open(&self) -> bool {
        self.origin == Origin::Open
    }

    pub fn take_as(&mut self, key: &'a str, origin: Origin) {
        (self.key, self.origin) = (Some(key), origin);
    }

    pub fn let_go(&mut self) {
        (self.key, self.origin) = (None, Origin::Open);
    }

    /// Completes "The column ...".
    pub fn name(&self) -> String {
        match self.heading {
            "" => format!("number {}", self.position + 1),
            heading => quoted(heading),
        }
    }
}
