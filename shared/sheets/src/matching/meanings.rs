//! Puts our words in place of another system's statuses, roles and scopes.

use std::collections::{BTreeMap, BTreeSet};

use staffroom_rules::{batch::LIST_SEPARATORS, value::text::quoted, wording};

use super::{Origin, SourceColumn};
use crate::{
    FileError, Mode, Options, SheetRow,
    columns::{ROLES, SCOPES, STATUS},
    notes::Notes,
    record::Budget,
    vocabulary::{Sense, status_of},
};

/// What one column's values mean.
pub struct Meanings<'m> {
    source: &'m SourceColumn<'m>,
    given: Option<&'m BTreeMap<String, String>>,
    is_for_feed: bool,
}

impl<'m> Meanings<'m> {
    /// Nothing unless it holds statuses, roles or scopes.
    pub fn of(source: &'m SourceColumn<'m>, options: &'m Options) -> Option<Self> {
        let given = options.values.get(&source.position);
        let is_for_feed = options.mode == Mode::Feed;
        matches!(source.key, Some(STATUS | ROLES | SCOPES)).then_some(Self {
            source,
            given,
            is_for_feed,
        })
    }

    /// A column of job titles has one in each cell, commas and all. Ours can have a list.
    pub fn items<'t>(&self, cell: &'t str) -> Vec<&'t str> {
        let is_list = self.source.origin == Origin::Known
            || self.source.sense == Some(Sense::Role)
            || cell.contains("::");
        if self.source.is(STATUS) || !is_list || self.of_item(cell).is_some() {
            return vec![cell];
        }
        cell.split(LIST_SEPARATORS).map(str::trim).filter(|item| !item.is_empty()).collect()
    }

    /// Some reports leave a cell blank for "no". A feed must be told what it means in any column.
    pub fn is_blank_unclear(&self) -> bool {
        let may_mean_no =
            self.source.sense == Some(Sense::Present) && !self.source.cells.is_empty();
        self.source.is(STATUS) && (may_mean_no || self.is_for_feed)
    }

    pub fn of_item<'t>(&self, item: &'t str) -> Option<&'t str>
    where
        'm: 't,
    {
        let given =
            self.given.and_then(|given| given.get(&item.to_lowercase())).map(String::as_str);
        match given {
            Some(meaning) if self.source.is(STATUS) => status_of(meaning, Some(Sense::Present)),
            None if self.source.is(STATUS) => status_of(item, self.source.sense),
            _ => given,
        }
    }

    /// A given status that is neither of the two.
    pub fn check(&self) -> Result<(), FileError> {
        let mut given =
            self.given.into_iter().flat_map(BTreeMap::values).filter(|_| self.source.is(STATUS));
        match given.find(|meaning| status_of(meaning, Some(Sense::Present)).is_none()) {
            Some(meaning) => {
                let message =
                    format!("A status must mean active or leaver, not {}.", quoted(meaning));
                Err(FileError::BadAnswer("values", message))
            }
            None => Ok(()),
        }
    }

    /// Rewrites the cells at `place`. Roles that are not matched here are left for the catalog.
    pub fn apply(
        &self,
        rows: &mut [SheetRow],
        place: usize,
        budget: &mut Budget,
        notes: &mut Notes,
    ) -> Result<(), FileError> {
        let is_status = self.source.is(STATUS);
        let is_asked =
            self.source.origin == Origin::Chosen || (self.is_for_feed && self.source.is(ROLES));
        if !is_status && self.given.is_none() && !is_asked {
            return Ok(());
        }
        let (mut unknown, mut lines) = (BTreeSet::new(), Vec::new());
        for row in rows.iter_mut().filter(|row| row.problem.is_none()) {
            let cell = &mut row.cells[place];
            if cell.text.is_empty() && !self.is_blank_unclear() {
                continue;
            }
            let mut meant = Vec::new();
            for item in self.items(&cell.text) {
                let meaning = self.of_item(item);
                // One letter can be given a long meaning, and stand in every cell many times.
                budget.spend_text(meaning.map_or(0, str::len))?;
                if meaning.is_none() {
                    unknown.insert(if item.is_empty() {
                        "a blank".to_owned()
                    } else {
                        quoted(item)
                    });
                    lines.push(row.line);
                    row.unmatched
                        .extend(self.is_for_feed.then(|| (self.source.position, item.to_owned())));
                }
                meant.extend(meaning.or(Some(item)).filter(|meaning| !meaning.is_empty()));
            }
            cell.text = meant.join("; ");
            if is_status {
                cell.problem = None;
            }
        }
        lines.dedup();
        let Some(unknown) = wording::some_of(unknown) else { return Ok(()) };
        let what = format!(
            "In the column {}, it is not known what is meant by {unknown}",
            self.source.name()
        );
        let column = Some(self.source.position);
        if is_status {
            let advice = "Those people count as present until you say otherwise.";
            notes.doubt_lines(("unknown_status", column), lines, &what, advice);
        } else if self.source.is(SCOPES) {
            let advice = "Each is read as a scope, just as it is written, until you match it.";
            notes.doubt_lines(("unknown_scope", column), lines, &what, advice);
        }
        Ok(())
    }
}
