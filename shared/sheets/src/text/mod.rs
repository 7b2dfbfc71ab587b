//! Reads CSV and its relatives.

mod encoding;
mod scanner;
mod separator;

pub use encoding::ENCODINGS;
use scanner::Scanner;

use crate::{
    FileError, Options, Sheet, headings::Headings, record::MAX_RECORDS, rows, warnings::Warnings,
};

pub fn read(bytes: &[u8], headings: &Headings, options: &Options) -> Result<Sheet, FileError> {
    let decoded = encoding::decode(bytes, options.encoding.as_deref())?;
    // Old systems pad a file, or end it with Ctrl-Z.
    let text = decoded.text.trim_start_matches('\u{FEFF}').trim_end_matches(['\0', '\u{1A}']);
    if let Some((before, _)) = text.split_once('\0') {
        return Err(FileError::ZeroByte { line: line_ends(before) + 1 });
    }
    let separator = separator::choose(text, headings)?;
    let records = Scanner::new(text, separator).records(MAX_RECORDS)?;
    let mut sheet = rows::to_sheet(&records, headings, options.dates, Warnings::default())
        .map_err(|error| match error {
            // Many systems' "Export to Excel" is HTML under the name .xls.
            FileError::NoHeader if text.trim_start().starts_with('<') => {
                FileError::UnsupportedFormat("a web page or XML")
            }
            other => other,
        })?;

    let mut cells = sheet.rows.iter().flat_map(|row| &row.cells);
    if let Some(guess) = decoded.guess
        && cells.any(|cell| !cell.text.is_ascii())
    {
        let (label, name) = encoding::menu_entry(guess);
        sheet.guessed_encoding = Some(label.to_owned());
        sheet.warnings.push(format!(
            "The file does not say how its text is encoded, and was read as {name}. \
             If any names look wrong, choose another encoding."
        ));
    }
    Ok(sheet)
}

/// How many lines end in `text`, with LF, CRLF or CR.
fn line_ends(text: &str) -> u32 {
    let count = text.matches(['\r', '\n']).count() - text.matches("\r\n").count();
    u32::try_from(count).unwrap_or(u32::MAX)
}
