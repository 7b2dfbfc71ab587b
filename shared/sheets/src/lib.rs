//! Reads staff spreadsheets, CSV and xlsx, as offices save them.
//!
//! [`read`] turns a file into rows of clean text under known columns. What the values mean is the
//! caller's business. Whatever could be read in two ways is refused or reported, never guessed
//! in silence.
//!
//! `text` and `xlsx` each turn their format into records. From there both take one path:
//! `header` finds the columns, `rows` picks out the rows, and `cell` and `dates` read the values.

mod cell;
mod columns;
mod dates;
mod error;
mod file_type;
mod header;
mod headings;
mod record;
mod rows;
mod sheet;
#[cfg(test)]
mod tests;
mod text;
mod warnings;
mod xlsx;

pub use columns::{Column, Kind, profile_columns};
pub use dates::{DateOrder, UnknownDateOrder};
pub use error::FileError;
use file_type::FileType;
use headings::Headings;
pub use sheet::{Cell, Found, Row, Sheet};
pub use text::ENCODINGS;

/// The size of the largest file that is read.
pub const MAX_BYTES: usize = 4 * 1024 * 1024;
/// The most rows that a file may have below its header, blank rows aside.
pub const MAX_ROWS: usize = 20_000;

/// The uploader's answers to what a file leaves open.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Options {
    /// How to read 03/04/2031. A date that does not fit the chosen order is a problem in its cell.
    pub dates: Option<DateOrder>,
    /// A label from [`ENCODINGS`]. A byte-order mark overrules it, and a workbook needs none.
    pub encoding: Option<String>,
}

/// Reads a CSV or xlsx file, told apart by content, and keeps the given `columns` of each row.
pub fn read(bytes: &[u8], columns: &[Column], options: &Options) -> Result<Sheet, FileError> {
    if bytes.len() > MAX_BYTES {
        return Err(FileError::TooLarge);
    }
    let headings = Headings::new(columns);
    match FileType::of(bytes)? {
        FileType::Text => text::read(bytes, &headings, options),
        FileType::Zip => xlsx::read(bytes, &headings, options.dates),
    }
}
