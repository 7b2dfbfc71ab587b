//! Reads staff spreadsheets as offices save them and as other systems export them.
//!
//! A [`Table`] turns a file into rows of clean text under known columns. Whatever could be read in
//! two ways is refused or raised as a doubt, never guessed in silence.
//!
//! `text` and `workbook` each turn their formats into records. From there all take one path:
//! `header` finds the headings, `matching` gives each column its use, and `rows` makes one row for
//! each person. A module uses only the modules on earlier lines of this list:
//!
//! 1. `cell`, `columns`, `error`
//! 2. `file_type`, `headings`, `record`
//! 3. `dates`, `vocabulary`
//! 4. `notes`, `options`, `sheet`
//! 5. `header`
//! 6. `matching`, `text`, `workbook`
//! 7. `rows`
//! 8. `table`

mod cell;
mod columns;
mod dates;
mod error;
mod file_type;
mod header;
mod headings;
mod matching;
mod notes;
mod options;
mod record;
mod rows;
mod sheet;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod vocabulary;
mod workbook;

pub use cell::Cell;
pub use columns::{Column, FULL_NAME, Kind, STATUS, profile_columns};
pub use dates::{DateOrder, UnknownDateOrder};
pub use error::FileError;
pub use headings::fold;
pub use options::{Marked, Midnights, Mode, Options};
pub use rows::split_name;
pub use sheet::{Found, Matched, Met, Sheet, SheetRow};
pub use table::Table;
pub use text::ENCODINGS;
pub use vocabulary::ACTIVE;

/// The size of the largest file that is read.
pub const MAX_BYTES: usize = 4 * 1024 * 1024;
/// The most rows that a file may have below its header, blank rows aside.
pub const MAX_ROWS: usize = 20_000;
/// The same two for a feed.
const MAX_FEED_BYTES: usize = 32 * 1024 * 1024;
const MAX_FEED_ROWS: usize = 50_000;
