//! What reading a file gives.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use staffroom_rules::batch::Doubt;
use utoipa::ToSchema;

use crate::{Cell, DateOrder};

/// The staff in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sheet {
    /// What the rows hold, in file order. Several of the file's columns can make one of these.
    pub columns: Vec<Found>,
    /// The file's own columns.
    pub matched: Vec<Matched>,
    /// The headings of those that are not read.
    pub ignored: Vec<String>,
    /// The ignored ones, less those that Staffroom itself wrote and those that were set aside.
    pub unknown: Vec<String>,
    /// Never empty.
    pub rows: Vec<SheetRow>,
    /// Sentences for the uploader, about things to check.
    pub warnings: Vec<String>,
    pub doubts: Vec<Doubt>,
    /// Whether it was asked for in that [`crate::Mode`], and rests on nothing but the formats and
    /// headings of the first release.
    pub is_first_release: bool,
    /// The order that its dates were read in, if any needed one.
    pub date_order: Option<DateOrder>,
    /// Whether it is the rows that an earlier import refused, whatever file they came from.
    pub is_errors_file: bool,
    /// For [`crate::Options::harmless`]: what the ignored columns hold that could raise a doubt.
    pub alarming: BTreeMap<usize, BTreeSet<u32>>,
    /// The label of the encoding taken, when it is a guess that could garble a name.
    /// `warnings` then names it too.
    pub guessed_encoding: Option<String>,
}

/// A column of the rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Found {
    pub key: String,
    /// The heading as the file spells it.
    pub heading: String,
    /// The first of the file's columns that it comes from.
    pub index: Option<usize>,
    /// Whether it is a name whose place in the file was guessed, so that it may be wrong.
    pub is_guessed_name: bool,
    /// Whether its heading is one of those that are taken at their word.
    pub has_own_heading: bool,
}

/// One of the file's columns, and what is made of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[schema(as = ImportColumn)]
pub struct Matched {
    /// Its place in the file, from 0.
    pub index: usize,
    pub heading: String,
    /// Up to three of its values.
    pub samples: Vec<String>,
    /// A member's or field's name, `full_name` or `status`. Null if it is ignored.
    #[serde(rename = "use")]
    pub used_as: Option<String>,
    /// The different values of a column of statuses, roles or scopes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<Met>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[schema(as = ImportValue)]
pub struct Met {
    pub text: String,
    /// How many rows have it.
    pub rows: usize,
    /// `active` or `leaver`, roles, or scopes. Null if it is not known.
    pub meaning: Option<String>,
}

/// One person's row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SheetRow {
    /// The file's line, or the worksheet's row, where the record starts, from 1.
    pub line: u32,
    /// Parallel to [`Sheet::columns`].
    pub cells: Vec<Cell>,
    /// A fault of the whole row. Its values may then be under the wrong columns.
    pub problem: Option<String>,
    /// In a row with too many cells: those that may have slipped out of the columns that are read.
    pub spill: Vec<String>,
    /// Each status, role or scope that was given no meaning, with its column's index.
    pub unmatched: Vec<(usize, String)>,
}
