//! Gives each cell of the header its column.

mod search;

use std::{cmp::Reverse, collections::BTreeSet};

pub use search::Candidate;

use crate::{
    Column, FileError,
    columns::{EMAIL, ID},
    headings::{Fit, Headings},
    record::Record,
    warnings::Warnings,
};

/// Ignored headings are shown to the uploader, and can be whole paragraphs.
const MAX_IGNORED_CHARS: usize = 200;

/// A recognised column and where the file has it.
pub struct Placed<'a> {
    pub position: usize,
    pub heading: &'a str,
    pub column: &'a Column,
    fit: Fit,
}

pub struct Header<'a> {
    pub record: &'a Record,
    /// In file order.
    pub columns: Vec<Placed<'a>>,
    pub ignored: Vec<String>,
    /// The positions that have a heading, known or not.
    pub headed: BTreeSet<usize>,
    pub above: &'a [Record],
    pub below: &'a [Record],
}

impl<'a> Header<'a> {
    pub fn find(
        records: &'a [Record],
        headings: &Headings<'a>,
        warnings: &mut Warnings,
    ) -> Result<Self, FileError> {
        if records.is_empty() {
            return Err(FileError::NoRows);
        }
        let candidate = Candidate::find(records, headings).ok_or(FileError::NoHeader)?;
        let below = &records[candidate.index + 1..];
        let mut columns = place(&candidate, headings, warnings)?;
        if columns.iter().any(|placed| placed.column.key == EMAIL) {
            columns.retain(|placed| !holds_foreign_ids(placed, below));
        }
        warn_of_other_meanings(&columns, headings, warnings);
        let ignored = candidate
            .texts
            .iter()
            .filter(|(position, _)| columns.iter().all(|placed| placed.position != **position))
            .map(|(_, heading)| heading.chars().take(MAX_IGNORED_CHARS).collect())
            .collect();
        Ok(Self {
            record: &records[candidate.index],
            columns,
            ignored,
            headed: candidate.texts.into_keys().collect(),
            above: &records[..candidate.index],
            below,
        })
    }
}

/// Where two headings mean one column, the closer fit gets it. A tie is refused.
fn place<'a>(
    candidate: &Candidate<'a>,
    headings: &Headings<'a>,
    warnings: &mut Warnings,
) -> Result<Vec<Placed<'a>>, FileError> {
    let mut claims: Vec<_> = candidate
        .texts
        .iter()
        .filter_map(|(&position, &heading)| {
            let meaning = *headings.meanings(heading).first()?;
            Some(Placed { position, heading, column: meaning.column, fit: meaning.fit })
        })
        .collect();
    claims.sort_by_key(|claim| Reverse(claim.fit));

    let mut columns: Vec<Placed> = Vec::new();
    for claim in claims {
        let key = &claim.column.key;
        match columns.iter().find(|placed| placed.column.key == *key) {
            None => columns.push(claim),
            Some(holder) if holder.fit != Fit::Alias && claim.fit == Fit::Alias => {
                warnings.add(format!(
                    "The column “{}” was ignored, because “{}” also means {key}.",
                    claim.heading, holder.heading
                ));
            }
            Some(holder) => {
                return Err(FileError::DuplicateColumn {
                    key: key.clone(),
                    first: holder.heading.to_owned(),
                    second: claim.heading.to_owned(),
                });
            }
        }
    }
    columns.sort_by_key(|placed| placed.position);
    Ok(columns)
}

/// "ID" usually heads payroll numbers, but may be an export whose headings were capitalised.
fn holds_foreign_ids(placed: &Placed, rows: &[Record]) -> bool {
    let is_uuid = |text: &str| text.split('-').map(str::len).eq([8, 4, 4, 4, 12]);
    placed.column.key == ID
        && placed.fit != Fit::ExactKey
        && !rows.iter().any(|row| is_uuid(row.text_at(placed.position)))
}

/// An institution's field called "Start date" takes that heading from `access_from`.
fn warn_of_other_meanings(columns: &[Placed], headings: &Headings, warnings: &mut Warnings) {
    for placed in columns {
        let missing = headings
            .meanings(placed.heading)
            .into_iter()
            .map(|meaning| &meaning.column.key)
            .find(|key| columns.iter().all(|other| other.column.key != **key));
        if let Some(other) = missing {
            warnings.add(format!(
                "The column “{}” was read as {}. If it means {other}, change its heading to that.",
                placed.heading, placed.column.key
            ));
        }
    }
}
