//! Sorting the people who were found, and cutting a page out of them.

use std::{cmp::Reverse, fmt, ops::Range};

use serde::{Deserialize, Serialize};
use strum::{Display, EnumIter, EnumString};

use super::{Entry, Found, Index, Time, names};
use crate::{Parsed, request::one_of, search::fold, value::StaffId};

/// Sorts below every character of a name, so that Berg comes before Berger.
const SEPARATOR: char = '\u{1}';
const BEFORE_NAME: char = '\u{2}';

#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Display,
    EnumString,
    EnumIter,
    Serialize,
    Deserialize,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum SortBy {
    #[default]
    Name,
    AccessFrom,
    AccessUntil,
    CreatedAt,
}

/// People with the same date are in order of name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sort {
    pub by: SortBy,
    pub is_reversed: bool,
}

/// The place of the last person on a page, which stays good if they are changed.
pub struct Cursor {
    time: Time,
    name: String,
}

/// Someone on a page, and the version of their profile that put them there.
#[derive(Clone, Copy)]
pub struct Listed {
    pub id: StaffId,
    pub version: u64,
}

pub struct Slice {
    pub people: Vec<Listed>,
    /// How many come before these.
    pub skipped: usize,
    pub next: Option<String>,
    /// `None` if there is no page before, or if that is the first.
    pub previous: Option<String>,
}

/// Each name is cut short enough for the 1,024 bytes that a key in the table may have.
pub fn sort_key(first_name: &str, last_name: &str, id: StaffId) -> String {
    let names = if last_name.is_empty() { [first_name, ""] } else { [last_name, first_name] };
    let [last, first] = names.map(|name| {
        let mut folded = fold(name);
        folded.truncate(folded.floor_char_boundary(450));
        folded
    });
    format!("{last}{SEPARATOR}{first}{SEPARATOR}{id}")
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_reversed { "-" } else { "" }, self.by)
    }
}

impl Sort {
    pub fn parse(typed: &str) -> Parsed<Self> {
        let by = one_of(typed.strip_prefix('-').unwrap_or(typed));
        let by = by.map_err(|why| format!("{why} Put - in front to reverse the order."))?;
        Ok(Self { by, is_reversed: typed.starts_with('-') })
    }

    /// `None` if it is not one of this order's.
    pub fn cursor(self, written: &str) -> Option<Cursor> {
        let (time, name) = match self.by {
            SortBy::Name => ("0", written),
            by => written.strip_prefix(&by.to_string())?.split_once(BEFORE_NAME)?,
        };
        StaffId::parse(name.rsplit_once(SEPARATOR)?.1).filter(|_| !name.contains(BEFORE_NAME))?;
        Some(Cursor { time: time.parse().ok()?, name: name.to_owned() })
    }

    #[inline]
    fn time_of(self, entry: Entry) -> Time {
        match self.by {
            SortBy::Name => 0,
            SortBy::AccessFrom => entry.state().opens,
            SortBy::AccessUntil => entry.state().closes,
            SortBy::CreatedAt => entry.row().created,
        }
    }

    fn cursor_at(self, entry: Entry) -> String {
        let name = entry.index.sort_key(entry.at);
        match self.by {
            SortBy::Name => name,
            by => format!("{by}{}{BEFORE_NAME}{name}", self.time_of(entry)),
        }
    }
}

impl Index {
    pub(super) fn sort_key(&self, row: usize) -> String {
        let [first, last, ..] = names::read(self.names.get(row));
        sort_key(first, last, self.rows[row].id)
    }
}

impl Found<'_> {
    /// The people must be in order of name. Only the page is ever sorted, and the one before it.
    pub fn slice(&self, sort: Sort, after: Option<Cursor>, limit: usize) -> Slice {
        let total = self.count();
        let key = |place: usize| (sort.time_of(self.entry(self.rows[place])), place);
        let skipped = after.map_or(0, |Cursor { time, name }| {
            let by_name = self.rows.partition_point(|row| {
                let own = self.index.sort_key(*row as usize);
                own < name || (own == name && !sort.is_reversed)
            });
            let lower = match sort.by {
                SortBy::Name => by_name,
                _ => (0..total).filter(|place| key(*place) < (time, by_name)).count(),
            };
            if sort.is_reversed { total - lower } else { lower }
        });
        let (first, end) = (skipped.saturating_sub(limit + 1), total.min(skipped + limit));
        let places = match (sort.by, sort.is_reversed) {
            (SortBy::Name, false) => Vec::from_iter(first..end),
            (SortBy::Name, true) => Vec::from_iter((total - end..total - first).rev()),
            (_, false) => ranked((0..total).map(key), first..end).map(|key| key.1).collect(),
            (_, true) => {
                let keys = (0..total).rev().map(key).map(Reverse);
                ranked(keys, first..end).map(|Reverse(key)| key.1).collect()
            }
        };
        let rows = Vec::from_iter(places.into_iter().map(|place| self.rows[place]));
        let cursor = |row: &u32| sort.cursor_at(self.entry(*row));
        let shown = rows[skipped - first..].iter().map(|row| self.entry(*row).row());
        Slice {
            people: shown.map(|row| Listed { id: row.id, version: row.version }).collect(),
            skipped,
            next: rows.last().filter(|_| end < total).map(cursor),
            previous: rows.first().filter(|_| skipped > limit).map(cursor),
        }
    }
}

/// The items that would be at `ranks` if all were sorted. Those that are surely too late are not kept.
fn ranked<T: Ord + Copy>(
    items: impl Iterator<Item = T>,
    ranks: Range<usize>,
) -> impl Iterator<Item = T> {
    let (mut kept, mut too_late) = (Vec::new(), None);
    for item in items {
        if too_late.is_none_or(|too_late| item < too_late) {
            kept.push(item);
            if kept.len() > 2 * ranks.end {
                too_late = Some(*kept.select_nth_unstable(ranks.end).1);
                kept.truncate(ranks.end);
            }
        }
    }
    if ranks.start < kept.len() {
        kept.select_nth_unstable(ranks.start);
    }
    let mut rest = kept.split_off(ranks.start);
    if ranks.len() < rest.len() {
        rest.select_nth_unstable(ranks.len());
        rest.truncate(ranks.len());
    }
    rest.sort_unstable();
    rest.into_iter()
}

#[cfg(test)]
mod tests {
    use super::ranked;

    #[test]
    fn any_ranks_are_those_of_a_full_sort() {
        let items = Vec::from_iter((0..41).map(|n| (n * 17 % 7, n * 29 % 41)));
        let mut sorted = items.clone();
        sorted.sort_unstable();
        for (start, end) in (0..=41).flat_map(|end| (0..=end).map(move |start| (start, end))) {
            let found = Vec::from_iter(ranked(items.iter().copied(), start..end));
            assert_eq!(found, sorted[start..end]);
        }
    }
}
