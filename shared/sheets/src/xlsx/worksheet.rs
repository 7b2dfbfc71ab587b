//! Turns one worksheet into records, a cell at a time, whatever size it claims to be.

use std::collections::BTreeMap;

use calamine::{DataRef, Style};

use super::{Workbook, damaged, value};
use crate::{
    FileError,
    dates::Epoch,
    record::{Budget, MAX_RECORDS, Record, Stored},
};

/// Records by row, from 0.
type Rows = BTreeMap<u32, Record>;

/// The first `limit` records.
pub fn read_top(
    workbook: &mut Workbook,
    name: &str,
    limit: usize,
    budget: &mut Budget,
) -> Result<Vec<Record>, FileError> {
    Ok(rows(workbook, name, limit, budget)?.into_values().collect())
}

/// The records, with what merges and number formats add to the values that people see.
pub fn read_all(
    workbook: &mut Workbook,
    name: &str,
    has_merged_cells: bool,
) -> Result<Vec<Record>, FileError> {
    let mut budget = Budget::default();
    let mut rows = rows(workbook, name, MAX_RECORDS, &mut budget)?;
    // A longer worksheet is about to be refused, and need not be gone through again.
    if rows.len() < MAX_RECORDS {
        restore_leading_zeros(workbook, name, &mut rows)?;
        if has_merged_cells {
            fill_merged_cells(workbook, name, &mut rows, &mut budget)?;
        }
    }
    Ok(rows.into_values().collect())
}

fn rows(
    workbook: &mut Workbook,
    name: &str,
    limit: usize,
    budget: &mut Budget,
) -> Result<Rows, FileError> {
    let epoch = if workbook.has_1904_epoch() { Epoch::Year1904 } else { Epoch::Year1900 };
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut rows = Rows::new();
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let (row, column) = cell.pos;
        if rows.len() == limit && !rows.contains_key(&row) {
            break;
        }
        let value = value::of(&cell.value, cell.formula.is_some(), epoch);
        // A shared text costs its full length each time that it is trimmed, even if nothing is left.
        let text_bytes = match (&cell.value, &value) {
            (DataRef::SharedString(text), _) if value.is_some() || text.len() > 100 => text.len(),
            (_, Some(value)) => value.shown.text.len(),
            (_, None) => continue,
        };
        budget.spend(text_bytes)?;
        if let Some(value) = value {
            let record =
                rows.entry(row).or_insert_with(|| Record { line: row + 1, ..Record::default() });
            record.cells.insert(column as usize, value);
        }
    }
    Ok(rows)
}

/// The number 123 in the format `00000` is employee number 00123 to everyone who looks at it.
/// calamine gives a cell's style or its formula but not both, hence a second pass.
fn restore_leading_zeros(
    workbook: &mut Workbook,
    name: &str,
    rows: &mut Rows,
) -> Result<(), FileError> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let widths: Vec<_> = cells.styles().iter().map(padded_width).collect();
    if widths.iter().all(Option::is_none) {
        return Ok(());
    }
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
        let (row, column) = cell.get_position();
        if let Some(&Some(width)) = widths.get(style)
            && let Some(value) =
                rows.get_mut(&row).and_then(|row| row.cells.get_mut(&(column as usize)))
            && matches!(value.stored, Stored::Number(..))
            && value.shown.text.bytes().all(|byte| byte.is_ascii_digit())
        {
            value.shown.text = format!("{:0>width$}", value.shown.text);
        }
    }
    Ok(())
}

fn padded_width(style: &Style) -> Option<usize> {
    let format = &style.number_format.as_ref()?.format_code;
    ((2..=30).contains(&format.len()) && format.bytes().all(|byte| byte == b'0'))
        .then_some(format.len())
}

/// One end date merged down five rows is meant for five people, but is stored only in the first.
fn fill_merged_cells(
    workbook: &mut Workbook,
    name: &str,
    rows: &mut Rows,
    budget: &mut Budget,
) -> Result<(), FileError> {
    for merge in workbook.merge_cells_by_sheet_name(name).map_err(damaged)? {
        let (top, column) = (merge.start.0, merge.start.1 as usize);
        let Some(value) = rows.get(&top).and_then(|row| row.cells.get(&column)).cloned() else {
            continue;
        };
        budget.spend(value.shown.text.len())?;
        for (_, record) in rows.range_mut(top + 1..).take_while(|(row, _)| **row <= merge.end.0) {
            budget.spend(value.shown.text.len())?;
            record.cells.insert(column, value.clone());
        }
    }
    Ok(())
}
