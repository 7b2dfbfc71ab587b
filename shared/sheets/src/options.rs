//! The uploader's answers to what a file leaves open.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::{DateOrder, MAX_BYTES, MAX_FEED_BYTES, MAX_FEED_ROWS, MAX_ROWS, columns::SHARED};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    /// How to read 03/04/2031. A date that does not fit the chosen order is a problem in its cell.
    pub dates: Option<DateOrder>,
    /// Whether a single row whose dates fit only the other order is read that way instead.
    pub excuses_one_row: bool,
    /// A label from [`crate::ENCODINGS`]. A byte-order mark overrules it, and a workbook needs none.
    pub encoding: Option<String>,
    pub sheet: Option<String>,
    /// The use of a column, by its index. `None` sets it aside.
    pub columns: BTreeMap<usize, Option<String>>,
    /// What a column's values mean, by its index and then by the value in lower case.
    pub values: BTreeMap<usize, BTreeMap<String, String>>,
    /// For a column that was set aside with another file in view: the hashes of the values that it
    /// had then. Any other can still raise a doubt.
    pub harmless: BTreeMap<usize, BTreeSet<u32>>,
    pub midnights: Option<Midnights>,
    pub hidden_rows: Option<Marked>,
    pub struck_rows: Option<Marked>,
    /// Each request says this anew.
    #[serde(skip)]
    pub mode: Mode,
}

/// Who is waiting for the result, which decides what is guessed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// A program that may know nothing of doubts. It is not given a guess where it used to get a
    /// refusal or an ignored column.
    #[default]
    FirstRelease,
    /// Someone who is shown each guess, and can answer it.
    Guided,
    /// Nobody. Whatever is unclear is the fault of its own row.
    Feed,
}

impl Mode {
    pub fn most_rows(self) -> usize {
        if self == Self::Feed { MAX_FEED_ROWS } else { MAX_ROWS }
    }

    /// A feed's file may have been compressed to be sent.
    pub fn most_bytes(self) -> usize {
        if self == Self::Feed { MAX_FEED_BYTES } else { MAX_BYTES }
    }
}

impl Options {
    /// Adds newer answers about columns. One takes its use from any column that had it before.
    pub fn choose(&mut self, uses: BTreeMap<usize, Option<String>>) {
        let is_taken = |key: &mut String| {
            !SHARED.contains(&key.as_str()) && uses.values().flatten().any(|new| new == key)
        };
        self.columns.values_mut().for_each(|held| drop(held.take_if(is_taken)));
        // What its values meant belonged to its former use.
        self.values.retain(|index, _| {
            uses.get(index).is_none_or(|new| self.columns.get(index).is_none_or(|held| held == new))
        });
        self.harmless.retain(|index, _| !uses.contains_key(index));
        self.columns.extend(uses);
    }
}

staffroom_rules::named! {
    /// How to read a last day such as 2031-09-15T00:00:00Z.
    pub enum Midnights {
        Instants,
        Days,
    }

    /// What to make of rows that are hidden or struck through.
    pub enum Marked {
        Read,
        Skip,
        Leavers,
    }
}
