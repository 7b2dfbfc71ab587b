//! Gathers one sheet's cells into records, whatever size the sheet claims to be.

use std::{collections::BTreeMap, ops::RangeInclusive};

use super::within;
use crate::{
    FileError,
    cell::Value,
    record::{Budget, HEADER_WINDOW, MAX_COLUMNS, MAX_RECORDS, Record},
};

pub struct Grid<'b> {
    /// By row, from 0.
    rows: BTreeMap<u32, Record>,
    limit: usize,
    budget: &'b mut Budget,
}

impl<'b> Grid<'b> {
    pub fn for_top(budget: &'b mut Budget) -> Self {
        Self { rows: BTreeMap::new(), limit: HEADER_WINDOW + 1, budget }
    }

    pub fn for_whole(budget: &'b mut Budget) -> Self {
        Self { rows: BTreeMap::new(), limit: MAX_RECORDS, budget }
    }

    pub fn is_full(&self) -> bool {
        self.rows.len() >= self.limit
    }

    pub fn has_room_for(&self, row: u32) -> bool {
        !self.is_full() || self.rows.contains_key(&row)
    }

    /// A shared text costs its full length each time that it is trimmed, even if nothing is left.
    pub fn pay_for_shared(&mut self, text: &str, value: Option<&Value>) -> Result<(), FileError> {
        let trimmed_off =
            text.len().saturating_sub(value.map_or(0, |value| value.shown.text.len()));
        if trimmed_off > 100 { self.budget.spend(trimmed_off) } else { Ok(()) }
    }

    pub fn put(&mut self, row: u32, column: usize, value: Value) -> Result<(), FileError> {
        within(column < MAX_COLUMNS)?;
        if self.has_room_for(row) {
            self.budget.spend(value.shown.text.len())?;
            let blank = || Record { line: row.saturating_add(1), ..Record::default() };
            self.rows.entry(row).or_insert_with(blank).cells.insert(column, value);
        }
        Ok(())
    }

    pub fn restyle(
        &mut self,
        row: u32,
        column: usize,
        change: impl FnOnce(&mut Value),
    ) -> Result<(), FileError> {
        let Some(value) = self.rows.get_mut(&row).and_then(|row| row.cells.get_mut(&column)) else {
            return Ok(());
        };
        let before = value.shown.text.len();
        change(value);
        self.budget.spend_text(value.shown.text.len().saturating_sub(before))
    }

    pub fn hide(&mut self, rows: RangeInclusive<u32>) {
        self.rows.range_mut(rows).for_each(|(_, record)| record.is_hidden = true);
    }

    /// One end date merged down five rows is meant for five people, but is stored only in the first.
    pub fn merge_down(&mut self, top: u32, bottom: u32, column: usize) -> Result<(), FileError> {
        let Some(value) = self.rows.get(&top).and_then(|row| row.cells.get(&column)).cloned()
        else {
            return Ok(());
        };
        self.budget.spend(value.shown.text.len())?;
        for (_, record) in self.rows.range_mut(top..).skip(1).take_while(|(row, _)| **row <= bottom)
        {
            self.budget.spend(value.shown.text.len())?;
            record.cells.insert(column, value.clone());
        }
        Ok(())
    }

    pub fn into_records(self) -> Vec<Record> {
        self.rows.into_values().collect()
    }
}
