//! One cell, and the cleaning of its text.

mod serial;

use encoding_rs::WINDOWS_1252;
pub use serial::Epoch;

/// The export puts an apostrophe before a cell that starts with one of these, even past apostrophes.
const FORMULA_STARTS: [char; 11] = ['=', '+', '-', '@', '\t', '\r', '\n', '＝', '＋', '－', '＠'];

/// One value.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    /// Trimmed, without the export's formula guard, and empty when blank. In a date column it is
    /// `YYYY-MM-DD`, an RFC 3339 instant as written, or `none`. With a problem, it is as written.
    pub text: String,
    /// Why the value cannot be used.
    pub problem: Option<String>,
}

impl Cell {
    pub(crate) fn good(text: impl Into<String>) -> Self {
        Self { text: text.into(), problem: None }
    }

    pub(crate) fn bad(text: impl Into<String>, problem: impl ToString) -> Self {
        Self { text: text.into(), problem: Some(problem.to_string()) }
    }
}

/// A filled cell.
#[derive(Clone)]
pub struct Value {
    /// What the cell gives in a text column.
    pub shown: Cell,
    pub stored: Stored,
    pub is_struck: bool,
}

impl Value {
    pub fn new(shown: Cell, stored: Stored) -> Self {
        Self { shown, stored, is_struck: false }
    }
}

/// What the file says that a value is.
#[derive(Clone, Copy)]
pub enum Stored {
    Text,
    Number(f64, Epoch),
    Date,
}

/// The value of a text cell, or nothing if it is blank.
pub fn from_text(written: &str) -> Option<Value> {
    let text = written.trim_start_matches(is_space);
    let text = without_guard(text).or_else(|| quoted_formula(text)).unwrap_or(text);
    let text = text.trim_matches(is_space);
    (!text.is_empty()).then(|| Value::new(Cell::good(text), Stored::Text))
}

/// Zero-width spaces arrive with text pasted from web pages.
fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}')
}

fn without_guard(text: &str) -> Option<&str> {
    text.strip_prefix('\'').filter(|rest| rest.trim_start_matches('\'').starts_with(FORMULA_STARTS))
}

/// Reporting systems write `="00123"` to stop Excel from dropping the zeros.
fn quoted_formula(text: &str) -> Option<&str> {
    let inner = text.trim_end().strip_prefix("=\"")?.strip_suffix('"')?;
    (!inner.contains('"')).then_some(inner)
}

/// Whether some earlier program seems to have spoilt the text. It could be meant, so this only warns.
pub fn looks_damaged(text: &str) -> bool {
    const ERRORS: [&str; 7] = ["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NV"];
    ERRORS.contains(&text)
        || text.contains(char::REPLACEMENT_CHARACTER)
        || text.contains("??")
        || is_rounded_number(text)
        || is_misdecoded_utf8(text)
}

/// `4.47701E+11`, where a phone number was.
fn is_rounded_number(text: &str) -> bool {
    text.contains("E+") && text.replace(',', ".").parse::<f64>().is_ok()
}

/// `ZoÃ«`, where Zoë was.
fn is_misdecoded_utf8(text: &str) -> bool {
    if text.is_ascii() {
        return false;
    }
    let (bytes, _, unmappable) = WINDOWS_1252.encode(text);
    !unmappable && str::from_utf8(&bytes).is_ok()
}
