//! An inverted index: every word in order, each with the rows that have it.

use std::{cmp::Reverse, collections::BTreeMap};

use serde::{Deserialize, Serialize};

use super::columns::{Lists, Texts};
use crate::{
    catalog::FieldId,
    profile::Details,
    search::{Sought, words_of_address, words_of_field, words_of_name},
};

/// Of a field's value, in characters. Beyond it is prose, which nobody looks a person up by.
const LONGEST_SEARCHED: usize = 100;
/// For one person's words, in bytes. That is 125 MB for 50,000 staff, of which a function of 512 MB
/// holds two or three copies while it takes in a change.
const BUDGET: usize = 2500;
/// What a word takes beside its letters: where it ends, its row, and where its rows end.
const OVERHEAD: usize = 3 * size_of::<u32>();

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Words {
    keys: Texts,
    rows: Lists<u32>,
}

/// Each field's words are kept apart, so that a search never touches one that is hidden.
fn key(field: Option<FieldId>, word: &str) -> String {
    field.map_or_else(|| format!(" {word}"), |id| format!("{} {word}", id.0))
}

/// As many as the budget has room for: the address, the name, and then the fields from the shortest
/// value to the longest, so that prose never crowds out a number or a department.
fn keys_of(details: &Details) -> Vec<String> {
    let mut name = words_of_name(&details.first_name, &details.last_name);
    name.extend(words_of_address(details.email.as_str()));
    let mut name = Vec::from_iter(name);
    name.sort_by_key(String::len);
    let own = [details.email.as_str()].into_iter().chain(name.iter().map(String::as_str));
    let mut values = Vec::from_iter(details.fields.iter().map(|(id, value)| {
        let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        (*id, String::from_iter(text.chars().take(LONGEST_SEARCHED)))
    }));
    values.sort_by_key(|(_, text)| text.len());
    let of_fields = values.into_iter().flat_map(|(id, text)| {
        // A whole word comes before its tails.
        let mut words = Vec::from_iter(words_of_field(&text));
        words.sort_by_key(|word| Reverse(word.len()));
        words.into_iter().map(move |word| key(Some(id), &word))
    });
    let mut spent = 0;
    let fits = |key: &String| {
        spent += key.len() + OVERHEAD;
        spent <= BUDGET
    };
    own.map(|word| key(None, word)).chain(of_fields).take_while(fits).collect()
}

impl Words {
    pub fn with<'a>(&self, people: impl Iterator<Item = (u32, &'a Details)>) -> Self {
        let mut added = BTreeMap::<_, Vec<_>>::new();
        for (row, details) in people {
            keys_of(details).into_iter().for_each(|key| added.entry(key).or_default().push(row));
        }
        let (mut merged, mut held) = (Self::default(), self.from(0).peekable());
        for (key, rows) in &added {
            while let Some((key, rows)) = held.next_if(|(other, _)| *other < key.as_str()) {
                merged.push(key, rows);
            }
            let earlier = held.next_if(|(other, _)| other == key).map_or(&[][..], |(_, rows)| rows);
            merged.push(key, &[earlier, rows].concat());
        }
        held.for_each(|(key, rows)| merged.push(key, rows));
        merged
    }

    /// Leaves out the rows that get no number, and the words that only they had.
    pub fn renumbered(&self, numbers: &[Option<u32>]) -> Self {
        let mut kept = Self::default();
        for (key, rows) in self.from(0) {
            let mut rows = Vec::from_iter(rows.iter().filter_map(|row| numbers[*row as usize]));
            rows.sort_unstable();
            if !rows.is_empty() {
                kept.push(key, &rows);
            }
        }
        kept
    }

    /// Looks in that field, or else in the name and the address.
    pub fn mark(&self, field: Option<FieldId>, sought: Sought, marks: &mut [bool]) {
        let key = key(field, sought.text);
        let fits = |other: &str| Sought { text: &key, ..sought }.fits(other);
        for (_, rows) in self.from(self.keys.place_of(&key)).take_while(|(other, _)| fits(other)) {
            rows.iter().for_each(|row| marks[*row as usize] = true);
        }
    }

    /// The rows that have the whole word of `text` which fewest have, in that field.
    pub fn rarest_of(&self, field: FieldId, text: &str) -> &[u32] {
        let rows_of = |word: String| {
            let key = key(Some(field), &word);
            let found = self.from(self.keys.place_of(&key)).next();
            found.filter(|(other, _)| *other == key).map_or(&[][..], |(_, rows)| rows)
        };
        words_of_field(text).into_iter().map(rows_of).min_by_key(|rows| rows.len()).unwrap_or(&[])
    }

    fn from(&self, first: usize) -> impl Iterator<Item = (&str, &[u32])> {
        (first..self.keys.count()).map(|at| (self.keys.get(at), self.rows.get(at)))
    }

    fn push(&mut self, key: &str, rows: &[u32]) {
        self.keys.push(key);
        self.rows.push(rows);
    }
}
