//! Rows that have one cell for each use, however many of the file's columns share it.

use chrono_tz::Tz;
use staffroom_rules::{
    batch::LEAVER,
    window::{Bound, Window},
};

use crate::{
    Cell, Found, SheetRow,
    columns::{EMAIL, FIRST_NAME, FROM, LAST_NAME, STATUS, UNTIL},
    dates::NONE,
    matching::{Origin, SourceColumn},
    vocabulary::{Sense, is_in_address, is_in_names},
};

pub struct People {
    pub columns: Vec<Found>,
    pub rows: Vec<SheetRow>,
}

impl People {
    /// `rows` have a cell for each of `used`.
    pub(super) fn combine(mut rows: Vec<SheetRow>, used: &[&SourceColumn], zone: Tz) -> Self {
        let (mut columns, mut places) = (Vec::<Found>::new(), Vec::<Vec<usize>>::new());
        for (place, source) in used.iter().enumerate() {
            let key = source.key.unwrap_or_default();
            if let Some(column) = columns.iter().position(|found| found.key == key) {
                places[column].push(place);
                continue;
            }
            columns.push(Found {
                key: key.to_owned(),
                heading: source.heading.to_owned(),
                index: Some(source.position),
                is_guessed_name: source.origin == Origin::Inferred,
                has_own_heading: source.origin == Origin::Known,
            });
            places.push(vec![place]);
        }
        for places in &mut places {
            places.sort_by_key(|place| match used[*place].sense {
                Some(Sense::Particle) => 0,
                Some(Sense::SecondSurname) => 2,
                _ => 1,
            });
        }
        for row in &mut rows {
            let mut cells = std::mem::take(&mut row.cells);
            for (found, places) in columns.iter().zip(&places) {
                let parts = places.iter().map(|place| std::mem::take(&mut cells[*place]));
                let parts = parts.filter(|cell| !cell.text.is_empty());
                row.cells.push(
                    parts
                        .reduce(|one, other| join(&found.key, one, other, zone))
                        .unwrap_or_default(),
                );
            }
        }
        Self { columns, rows }
    }

    pub(super) fn place(&self, key: &str) -> Option<usize> {
        self.columns.iter().position(|found| found.key == key)
    }

    /// The place of a column, which is added blank if the file has none.
    pub(super) fn ensure(&mut self, key: &str) -> usize {
        self.place(key).unwrap_or_else(|| {
            let (key, heading) = (key.to_owned(), key.to_owned());
            self.columns.push(Found { key, heading, ..Found::default() });
            self.rows.iter_mut().for_each(|row| row.cells.push(Cell::default()));
            self.columns.len() - 1
        })
    }

    /// Reads a column's text from any row. It is blank if there is no such column.
    pub(super) fn reader(&self, key: &str) -> impl Fn(&SheetRow) -> &str + Copy + use<> {
        let place = self.place(key);
        move |row| place.and_then(|place| row.cells.get(place)).map_or("", |cell| &cell.text)
    }

    /// Reads the dates from any row. One that cannot be read is left open.
    pub(super) fn dates(&self) -> impl Fn(&SheetRow) -> Window + use<> {
        let [from, until] = [FROM, UNTIL].map(|key| self.reader(key));
        move |row| Window {
            from: Bound::parse(from(row)).ok(),
            until: Bound::parse(until(row)).ok(),
        }
    }

    /// Whether some name has letters outside ASCII that its address does not bear out.
    pub fn has_unconfirmed_letters(&self) -> bool {
        let [first, last, email] = [FIRST_NAME, LAST_NAME, EMAIL].map(|key| self.reader(key));
        self.rows.iter().any(|row| {
            let mut words = first(row).split(' ').chain(last(row).split(' '));
            !words.all(|word| {
                word.is_ascii()
                    || (word.chars().all(is_in_names) && is_in_address(word, email(row)))
            })
        })
    }
}

/// Two filled cells of one use.
fn join(key: &str, one: Cell, other: Cell, zone: Tz) -> Cell {
    let closes = |cell: &Cell| Bound::parse(&cell.text).ok().map(|day| day.end(zone));
    match key {
        _ if one.problem.is_some() => one,
        _ if other.problem.is_some() => other,
        UNTIL if other.text == NONE => one,
        UNTIL if one.text == NONE || closes(&other) < closes(&one) => other,
        STATUS if other.text == LEAVER => other,
        LAST_NAME => Cell::good(format!("{} {}", one.text, other.text)),
        _ => one,
    }
}
