//! Reads Excel workbooks.

mod package;
mod value;
mod worksheet;

use std::{
    io::Cursor,
    panic::{AssertUnwindSafe, catch_unwind},
};

use calamine::{Reader, SheetType, SheetVisible, Xlsx};

use crate::{
    DateOrder, FileError, Sheet,
    header::Candidate,
    headings::Headings,
    record::{Budget, HEADER_WINDOW, Record},
    rows,
    warnings::Warnings,
};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn read(
    bytes: &[u8],
    headings: &Headings,
    date_order: Option<DateOrder>,
) -> Result<Sheet, FileError> {
    let mut warnings = Warnings::default();
    // Some malformed workbooks overflow calamine's arithmetic. Nothing it touched is used again.
    let records = catch_unwind(AssertUnwindSafe(|| records(bytes, headings, &mut warnings)))
        .map_err(damaged)??;
    rows::to_sheet(&records, headings, date_order, warnings)
}

/// The records of the worksheet that lists the staff.
fn records(
    bytes: &[u8],
    headings: &Headings,
    warnings: &mut Warnings,
) -> Result<Vec<Record>, FileError> {
    let package = package::inspect(bytes)?;
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let previews = previews(&mut workbook, headings)?;
    // Of equals, `max_by_key` takes the last, and the first is wanted.
    let chosen =
        previews.iter().rev().max_by_key(|preview| preview.merit).ok_or(FileError::NoRows)?;
    for other in &previews {
        if other.may_hold_staff && other.name != chosen.name {
            warnings.add(format!(
                "Only the worksheet “{}” was read. The {}worksheet “{}” also seems to list staff: \
                 to import them, save it as a file of its own.",
                chosen.name,
                if other.merit.visible { "" } else { "hidden " },
                other.name
            ));
        }
    }
    if !chosen.merit.visible {
        warnings.add(format!("The staff were read from the hidden worksheet “{}”.", chosen.name));
    }
    if package.has_hidden_rows {
        warnings.add(
            "The workbook has hidden or filtered-out rows, which are read like any others. \
             Delete those that should not be imported."
                .to_owned(),
        );
    }
    worksheet::read_all(&mut workbook, &chosen.name, package.has_merged_cells)
}

/// What the top of a worksheet shows.
struct Preview {
    name: String,
    merit: Merit,
    may_hold_staff: bool,
}

/// Reasons to choose a worksheet, the weightiest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    has_header: bool,
    visible: bool,
    has_rows: bool,
    convincing_header: bool,
}

/// Previews every worksheet that is not empty.
fn previews(workbook: &mut Workbook, headings: &Headings) -> Result<Vec<Preview>, FileError> {
    let mut previews = Vec::new();
    let mut budget = Budget::default();
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let top = worksheet::read_top(workbook, &sheet.name, HEADER_WINDOW + 1, &mut budget)?;
        if top.is_empty() {
            continue;
        }
        let header = Candidate::find(&top, headings);
        let merit = Merit {
            has_header: header.is_some(),
            visible: sheet.visible == SheetVisible::Visible,
            has_rows: header.as_ref().is_some_and(|header| header.index + 1 < top.len()),
            convincing_header: header.is_some_and(|header| header.is_convincing()),
        };
        let may_hold_staff = merit.has_rows || top.iter().any(Record::has_address);
        previews.push(Preview { name: sheet.name, merit, may_hold_staff });
    }
    Ok(previews)
}

/// A library's own words about a broken workbook would not help the uploader.
fn damaged<E>(_: E) -> FileError {
    FileError::Unreadable
}
