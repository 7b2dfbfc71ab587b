//! Works out which column a heading means.

use std::{cmp::Reverse, collections::HashMap};

use staffroom_rules::profile::PERSONAL_EMAIL;
use unicode_normalization::UnicodeNormalization;

use crate::{Column, columns::ID};

pub const MAX_HEADING_BYTES: usize = 1000;

/// Notes in brackets that leave a heading's meaning alone, unlike "Email (manager)".
const HARMLESS_NOTES: &str =
    "required optional mandatory ddmmyyyy mmddyyyy yyyymmdd ddmmyy mmddyy ttmmjjjj jjmmaaaa";

/// How closely a heading fits a column, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Alias,
    Key,
    ExactKey,
}

#[derive(Clone, Copy)]
pub struct Meaning<'a> {
    pub column: &'a Column,
    pub fit: Fit,
}

/// The wanted columns, by every spelling.
pub struct Headings<'a> {
    columns: &'a [Column],
    by_spelling: HashMap<String, Vec<Meaning<'a>>>,
}

impl<'a> Headings<'a> {
    pub fn new(columns: &'a [Column]) -> Self {
        let mut by_spelling: HashMap<_, Vec<_>> = HashMap::new();
        // An invitation goes there, so a column is used for it only when that is chosen.
        for column in columns.iter().rev().filter(|it| it.is_field || it.key != PERSONAL_EMAIL) {
            let aliases = column.headings.iter().map(|heading| (heading, Fit::Alias));
            for (spelling, fit) in aliases.chain([(&column.key, Fit::Key)]) {
                by_spelling.entry(fold(spelling)).or_default().push(Meaning { column, fit });
            }
        }
        by_spelling.remove("");
        Self { columns, by_spelling }
    }

    pub fn with_key(&self, key: &str) -> Option<&'a Column> {
        self.columns.iter().rfind(|column| column.key == key)
    }

    /// Everything that `heading` could mean, best first.
    pub fn meanings(&self, heading: &str) -> Vec<Meaning<'a>> {
        if heading.len() > MAX_HEADING_BYTES {
            return Vec::new();
        }
        let known = self
            .by_spelling
            .get(&fold(heading))
            .or_else(|| self.by_spelling.get(&fold(without_note(heading)?)));
        let mut meanings = known.cloned().unwrap_or_default();
        // "ID #" and "I.D." are some other system's numbers.
        meanings.retain(|meaning| meaning.column.key != ID || heading.eq_ignore_ascii_case(ID));
        for meaning in &mut meanings {
            if meaning.column.key == heading {
                meaning.fit = Fit::ExactKey;
            }
        }
        meanings.sort_by_key(|meaning| Reverse(meaning.fit));
        meanings
    }

    pub fn column(&self, heading: &str) -> Option<&'a Column> {
        self.meanings(heading).first().map(|meaning| meaning.column)
    }
}

fn without_note(heading: &str) -> Option<&str> {
    let (name, note) = heading.rsplit_once(['(', '['])?;
    lists(HARMLESS_NOTES, &fold(note)).then_some(name)
}

/// Whether `word` is one of `words`, which have spaces between them.
pub fn lists(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

/// Keeps only letters and digits, in lower case and without accents.
pub fn fold(text: &str) -> String {
    // Every known heading passes through here at a cold start.
    if text.is_ascii() {
        return text
            .chars()
            .filter(char::is_ascii_alphanumeric)
            .map(|c| c.to_ascii_lowercase())
            .collect();
    }
    text.nfkd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
