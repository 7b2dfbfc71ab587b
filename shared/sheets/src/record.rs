//! A file's content in the one shape that all formats share, before columns mean anything.

use std::collections::BTreeMap;

use crate::{FileError, MAX_FEED_ROWS, cell::Value};

/// The header is among this many records at the top.
pub const HEADER_WINDOW: usize = 100;
/// Readers stop here, which is past the most rows allowed, wherever the header is.
pub const MAX_RECORDS: usize = HEADER_WINDOW + MAX_FEED_ROWS + 1;

/// As many as a spreadsheet has.
pub const MAX_COLUMNS: usize = 16_384;

const MAX_CELLS: usize = 40 * MAX_FEED_ROWS;
const MAX_TEXT_BYTES: usize = 32 * 1024 * 1024;

/// What a file's reader gives.
#[derive(Default)]
pub struct Content {
    pub records: Vec<Record>,
    /// The label and name of the encoding taken, if nothing proved it.
    pub guessed_encoding: Option<(&'static str, &'static str)>,
    pub is_markup: bool,
    pub sheet: Option<String>,
    /// The sheets that may list staff, and the one that is read.
    pub sheets: Vec<String>,
    /// Whether another sheet would be read if none were asked for.
    pub is_unusual_sheet: bool,
}

/// A line or worksheet row that is not blank.
#[derive(Default)]
pub struct Record {
    pub line: u32,
    /// The filled cells by position, so that a far-away cell costs no more than a near one.
    pub cells: BTreeMap<usize, Value>,
    /// How many cells a CSV line has, blank ones included. Zero in a workbook.
    pub width: usize,
    pub problem: Option<&'static str>,
    pub is_hidden: bool,
}

impl Record {
    pub fn text_at(&self, position: usize) -> &str {
        self.cells.get(&position).map_or("", |value| &value.shown.text)
    }

    pub fn texts(&self) -> impl Iterator<Item = (usize, &str)> {
        self.cells.iter().map(|(position, value)| (*position, value.shown.text.as_str()))
    }

    /// An address tells a person's row from a title, a header or a note.
    pub fn has_address(&self) -> bool {
        self.texts().any(|(_, text)| is_address(text))
    }
}

pub fn is_address(text: &str) -> bool {
    text.contains('@') && !text.contains(char::is_whitespace)
}

/// Bounds what is kept of a file. A small workbook can repeat one long text in a million cells.
#[derive(Default)]
pub struct Budget {
    cells: usize,
    text_bytes: usize,
}

impl Budget {
    pub fn spend(&mut self, text_bytes: usize) -> Result<(), FileError> {
        self.cells += 1;
        self.spend_text(text_bytes)
    }

    pub fn spend_text(&mut self, text_bytes: usize) -> Result<(), FileError> {
        self.text_bytes += text_bytes;
        if self.cells > MAX_CELLS || self.text_bytes > MAX_TEXT_BYTES {
            return Err(FileError::TooMuchContent);
        }
        Ok(())
    }
}
