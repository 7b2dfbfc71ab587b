//! Reads workbooks: chooses a sheet, and gives its records.

mod archive;
mod grid;
mod ods;
mod value;
mod xls;
mod xlsx;

use std::panic::{AssertUnwindSafe, catch_unwind};

use staffroom_rules::value::text::quoted;
pub use value::plain;

use crate::{
    FileError,
    file_type::FileType,
    header::Candidate,
    headings::Headings,
    notes::Notes,
    record::{Content, Record},
    vocabulary::hints::LEAVERS,
};

const MAX_SHEETS: usize = 250;
/// Styles, names, links and merges. Each takes far more memory than it does in the file.
const MAX_DEFINITIONS: usize = 200_000;
const MAX_SHARED_STRINGS: usize = 1_000_000;

/// A workbook in any of the formats.
trait Book {
    /// Every sheet of cells, in order.
    fn tabs(&mut self) -> Result<Vec<Tab>, FileError>;

    /// The records of the sheet at this place in [`Self::tabs`].
    fn records(&mut self, place: usize) -> Result<Vec<Record>, FileError>;
}

struct Tab {
    name: String,
    is_hidden: bool,
    /// Whether it was in front when the file was saved.
    is_open: bool,
    /// The header and a row are among these, if it has any.
    top: Vec<Record>,
}

/// Reasons to choose a sheet, the weightiest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    has_known_heading: bool,
    is_visible: bool,
    has_rows: bool,
    has_convincing_header: bool,
    is_open: bool,
}

pub fn read(
    bytes: &[u8],
    file_type: FileType,
    headings: &Headings,
    wanted: Option<&str>,
    notes: &mut Notes,
) -> Result<Content, FileError> {
    let read = || {
        let mut book: Box<dyn Book> = if file_type == FileType::Compound {
            notes.needed_guessing = true;
            Box::new(xls::Xls::open(bytes)?)
        } else if ods::is_ods(bytes)? {
            notes.needed_guessing = true;
            Box::new(ods::Ods::open(bytes)?)
        } else {
            Box::new(xlsx::Xlsx::open(bytes)?)
        };
        choose(book.as_mut(), headings, wanted, notes)
    };
    // Some malformed workbooks overflow a library's arithmetic. Nothing it touched is used again.
    catch_unwind(AssertUnwindSafe(read)).map_err(damaged)?
}

fn choose(
    book: &mut dyn Book,
    headings: &Headings,
    wanted: Option<&str>,
    notes: &mut Notes,
) -> Result<Content, FileError> {
    let tabs = book.tabs()?;
    let merits: Vec<_> = tabs.iter().map(|tab| tab.merit(headings)).collect();
    let filled = (0..tabs.len()).filter(|place| !tabs[*place].top.is_empty());
    // Of equals, `max_by_key` takes the last, and the first is wanted.
    let usual = filled.rev().max_by_key(|place| merits[*place]).ok_or(FileError::NoRows)?;
    let place = match wanted {
        Some(wanted) => (tabs.iter().position(|tab| tab.name == wanted))
            .or_else(|| tabs.iter().position(|tab| tab.name.eq_ignore_ascii_case(wanted)))
            .ok_or_else(|| FileError::UnknownSheet {
                wanted: quoted(wanted),
                known: Vec::from_iter(tabs.iter().map(|tab| quoted(&tab.name))).join(", "),
            })?,
        None => usual,
    };
    let may_list_staff = |(other, tab): &(usize, &Tab)| {
        *other == place || merits[*other].has_rows || tab.top.iter().any(Record::has_address)
    };
    let lists: Vec<_> =
        tabs.iter().enumerate().filter(may_list_staff).map(|(_, tab)| tab).collect();
    if wanted.is_none() {
        note_the_choice(&tabs[place], &lists, notes);
    }
    Ok(Content {
        records: book.records(place)?,
        sheet: Some(tabs[place].name.clone()),
        sheets: lists.iter().map(|tab| tab.name.clone()).collect(),
        is_unusual_sheet: place != usual,
        ..Content::default()
    })
}

impl Tab {
    fn merit(&self, headings: &Headings) -> Merit {
        let header = Candidate::find(&self.top, headings);
        Merit {
            has_known_heading: header.as_ref().is_some_and(|header| header.known > 0),
            is_visible: !self.is_hidden,
            has_rows: header.as_ref().is_some_and(|header| header.index + 1 < self.top.len()),
            has_convincing_header: header.is_some_and(|header| header.is_convincing()),
            is_open: self.is_open,
        }
    }
}

fn note_the_choice(chosen: &Tab, lists: &[&Tab], notes: &mut Notes) {
    let name = quoted(&chosen.name);
    for other in lists.iter().filter(|other| other.name != chosen.name) {
        let sentence = |kind| {
            format!(
                "Only the worksheet {name} was read. The {kind} {} also seems to list staff: \
                 to import them, choose it.",
                quoted(&other.name)
            )
        };
        if other.is_hidden {
            notes.warn_and_doubt("hidden_sheet", sentence("hidden worksheet"));
        } else if chosen.is_open {
            notes.warn(sentence("worksheet"));
        } else {
            notes.warn_and_doubt("other_sheet", sentence("worksheet"));
        }
    }
    if chosen.is_hidden {
        let sentence = format!("The staff were read from the hidden worksheet {name}.");
        notes.warn_and_doubt("hidden_sheet", sentence);
    }
    if LEAVERS.are_in(&chosen.name) {
        let sentence = format!(
            "The worksheet {name} was read as present staff, but its name suggests people who \
             have left. Choose the sheet to read."
        );
        notes.doubt("sheet_of_leavers", None, sentence);
    }
}

fn within(limits: bool) -> Result<(), FileError> {
    limits.then_some(()).ok_or(FileError::TooMuchContent)
}

/// A library's own words about a broken workbook would not help the uploader.
fn damaged<E>(_: E) -> FileError {
    FileError::Unreadable
}
