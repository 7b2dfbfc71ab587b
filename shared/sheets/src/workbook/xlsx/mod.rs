//! Reads an Excel workbook, a cell at a time.

mod package;

use std::{collections::HashMap, io::Cursor};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Style};
use package::Package;

use super::{
    Book, Tab, damaged,
    grid::Grid,
    value::{self, Format},
};
use crate::{
    FileError,
    cell::{self, Epoch, Stored, Value},
    record::{Budget, Record},
};

pub struct Xlsx<'a> {
    book: calamine::Xlsx<Cursor<&'a [u8]>>,
    package: Package,
    /// The sheets of cells, each with its place among all the sheets.
    sheets: Vec<(usize, calamine::Sheet)>,
}

impl<'a> Xlsx<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, FileError> {
        let package = package::inspect(bytes)?;
        let book = calamine::Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let all = book.sheets_metadata().iter().cloned().enumerate();
        let sheets = all.filter(|(_, sheet)| sheet.typ == SheetType::WorkSheet).collect();
        Ok(Self { book, package, sheets })
    }

    fn read_values(&mut self, name: &str, grid: &mut Grid) -> Result<(), FileError> {
        let epoch = if self.book.has_1904_epoch() { Epoch::Year1904 } else { Epoch::Year1900 };
        let mut cells = self.book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let (row, column) = cell.pos;
            if !grid.has_room_for(row) {
                break;
            }
            let value = value_of(&cell.value, cell.formula.is_some(), epoch);
            if let DataRef::SharedString(text) = cell.value {
                grid.pay_for_shared(text, value.as_ref())?;
            }
            if let Some(value) = value {
                grid.put(row, column as usize, value)?;
            }
        }
        Ok(())
    }

    /// calamine gives a cell's style or its formula but not both, hence a second pass.
    fn read_styles(&mut self, name: &str, grid: &mut Grid) -> Result<(), FileError> {
        let mut cells = self.book.worksheet_cells_reader(name).map_err(damaged)?;
        let mut formats = HashMap::new();
        let mut look_of = |style: &Style| {
            let code = style.number_format.as_ref().map_or("", |format| &format.format_code);
            let format = formats.entry(code.to_owned()).or_insert_with(|| Format::of(code));
            let code = matches!(format, Format::Number(_)).then(|| code.to_owned());
            (code, style.font.as_ref().is_some_and(|font| font.strikethrough))
        };
        let looks: Vec<_> = cells.styles().iter().map(&mut look_of).collect();
        if looks.iter().all(|look| *look == (None, false)) {
            return Ok(());
        }
        while let Some((row, column, style)) = cells.next_style_id().map_err(damaged)? {
            let Some((code, is_struck)) = looks.get(style) else { continue };
            let format = code.as_ref().and_then(|code| formats.get(code));
            grid.restyle(row, column as usize, |value| {
                if let (Some(format), Stored::Number(number, epoch)) = (format, value.stored) {
                    *value = format.value(number, epoch);
                }
                value.is_struck = *is_struck;
            })?;
        }
        Ok(())
    }
}

impl Book for Xlsx<'_> {
    fn tabs(&mut self) -> Result<Vec<Tab>, FileError> {
        let (mut budget, sheets) = (Budget::default(), self.sheets.clone());
        let tab = |(place, sheet): (usize, calamine::Sheet)| {
            let mut grid = Grid::for_top(&mut budget);
            self.read_values(&sheet.name, &mut grid)?;
            Ok(Tab {
                is_hidden: sheet.visible != SheetVisible::Visible,
                is_open: place == self.package.open_sheet,
                name: sheet.name,
                top: grid.into_records(),
            })
        };
        sheets.into_iter().map(tab).collect()
    }

    fn records(&mut self, place: usize) -> Result<Vec<Record>, FileError> {
        let (place, sheet) = self.sheets.get(place).cloned().ok_or(FileError::NoRows)?;
        let mut budget = Budget::default();
        let mut grid = Grid::for_whole(&mut budget);
        self.read_values(&sheet.name, &mut grid)?;
        // A longer worksheet is about to be refused, and need not be gone through again.
        if grid.is_full() {
            return Ok(grid.into_records());
        }
        self.read_styles(&sheet.name, &mut grid)?;
        self.package.hidden_rows(place).iter().for_each(|row| grid.hide(*row..=*row));
        if self.package.has_merged_cells {
            for merge in self.book.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)? {
                grid.merge_down(merge.start.0, merge.end.0, merge.start.1 as usize)?;
            }
        }
        Ok(grid.into_records())
    }
}

/// Nothing if the cell is blank.
fn value_of(data: &DataRef, has_formula: bool, epoch: Epoch) -> Option<Value> {
    Some(match data {
        DataRef::Empty if has_formula => value::formula_without_result(),
        DataRef::Empty => return None,
        DataRef::SharedString(text) => cell::from_text(text)?,
        DataRef::String(text) | DataRef::DurationIso(text) => cell::from_text(text)?,
        DataRef::DateTimeIso(text) => value::iso_date(text)?,
        DataRef::Bool(value) => value::boolean(*value),
        DataRef::Int(value) => value::number(*value as f64, epoch),
        DataRef::Float(value) => value::number(*value, epoch),
        DataRef::DateTime(value) => value::date(value.as_f64(), epoch),
        DataRef::Error(error) => value::error(error.to_string()),
    })
}
