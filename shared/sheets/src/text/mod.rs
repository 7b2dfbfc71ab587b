//! Reads CSV and its relatives.

mod encoding;
mod scanner;
mod separator;

pub use encoding::ENCODINGS;
use scanner::Scanner;

use crate::{
    FileError,
    headings::Headings,
    record::{Content, MAX_RECORDS},
};

pub fn read(
    bytes: &[u8],
    headings: &Headings,
    encoding: Option<&str>,
) -> Result<Content, FileError> {
    let decoded = encoding::decode(bytes, encoding)?;
    // Old systems pad a file, or end it with Ctrl-Z.
    let text = decoded.text.trim_start_matches('\u{FEFF}').trim_end_matches(['\0', '\u{1A}']);
    if let Some((before, _)) = text.split_once('\0') {
        return Err(FileError::ZeroByte { line: line_ends(before) + 1 });
    }
    Ok(Content {
        records: Scanner::new(text, separator::choose(text, headings)?).records(MAX_RECORDS)?,
        guessed_encoding: decoded.guess.map(encoding::menu_entry),
        is_markup: text.trim_start().starts_with('<'),
        ..Content::default()
    })
}

/// How many lines end in `text`, with LF, CRLF or CR.
fn line_ends(text: &str) -> u32 {
    let count = text.matches(['\r', '\n']).count() - text.matches("\r\n").count();
    u32::try_from(count).unwrap_or(u32::MAX)
}
