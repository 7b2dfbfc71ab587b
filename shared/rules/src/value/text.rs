//! Text that people type: names, labels and notes.

use unicode_normalization::UnicodeNormalization;

use crate::Parsed;

const NAME_LIMIT: usize = 200;
const NOTE_LIMIT: usize = 500;

/// Trims white space, and the invisible characters that copying from a document brings along.
pub fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace()
            || matches!(c, '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2060}' | '\u{FEFF}')
    })
}

/// One line. If it is empty, the fault is `missing`.
pub fn name(text: &str, missing: &str) -> Parsed<String> {
    let name = checked(text, NAME_LIMIT, |_| false)?;
    if name.is_empty() { Err(missing.to_owned()) } else { Ok(name) }
}

/// Free text that may run over lines. `None` when blank.
pub fn note(text: &str) -> Parsed<Option<String>> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let note = checked(&text, NOTE_LIMIT, |c| matches!(c, '\n' | '\t'))?;
    Ok(Some(note).filter(|note| !note.is_empty()))
}

fn checked(text: &str, limit: usize, allowed: impl Fn(char) -> bool) -> Parsed<String> {
    let text: String = trim(text).nfc().collect();
    let length = text.chars().count();
    if length > limit {
        return Err(t!(too_long, most = limit, length));
    }
    match text.chars().find(|&c| is_control(c) && !allowed(c)) {
        Some(c) => Err(t!(control_character, code = format!("{:04X}", u32::from(c)))),
        None => Ok(text),
    }
}

/// Includes line separators and direction overrides, which would disguise the text around them.
fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// For repeating text of any length. Whatever could be stored is left whole.
pub fn echo(text: &str) -> String {
    shortened(text, NOTE_LIMIT)
}

/// The first `most` characters, and a mark if there were more.
pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Someone's input in quotes, cut short enough to repeat in a message.
pub fn quoted(text: &str) -> String {
    let mut shown: String = text.chars().filter(|&c| !is_control(c)).take(60).collect();
    if text.chars().nth(60).is_some() {
        shown.push('…');
    }
    t!(quoted, text = shown)
}

/// The words of `label` in Latin letters, as the start of an identifier. It may be empty.
pub fn slug(label: &str, between: &str) -> String {
    let latin = deunicode::deunicode(&crate::search::fold(label)).to_ascii_lowercase();
    let words = latin.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut slug = Vec::from_iter(words).join(between);
    slug.truncate(45);
    slug
}

/// A lower-case identifier such as a role's, feature's or field's name is made of.
/// A number as it is once a spreadsheet has dropped its leading zeros. Other text is left alone.
pub fn without_zeros(text: &str) -> &str {
    let is_number = text.bytes().all(|byte| byte.is_ascii_digit());
    let zeros = text.len() - text.trim_start_matches('0').len();
    if is_number { &text[zeros.min(text.len().saturating_sub(1))..] } else { text }
}

pub(crate) fn is_identifier(text: &str) -> bool {
    let allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_' || c == '-';
    text.len() <= 50
        && text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text.chars().all(allowed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_trimmed_and_composed() {
        assert_eq!(name("\u{FEFF} Zoe\u{308}\u{A0}", "Enter a name.").unwrap(), "Zoë");
        assert_eq!(name("李", "Enter a name.").unwrap(), "李");
    }

    #[test]
    fn the_limit_counts_composed_characters() {
        assert!(name(&"e\u{301}".repeat(200), "a name").is_ok());
        assert!(name(&"é".repeat(201), "a name").unwrap_err().contains("201"));
    }

    #[test]
    fn blank_names_and_control_characters_are_refused() {
        assert_eq!(name(" \u{200B} ", "Enter a name.").unwrap_err(), "Enter a name.");
        for bad in ["A\nB", "A\0B", "A\u{202E}B", "A\u{2028}B"] {
            assert!(
                name(bad, "Enter a name.").unwrap_err().contains("control character"),
                "{bad:?}"
            );
        }
    }

    #[test]
    fn notes_keep_their_lines() {
        assert_eq!(note("one\r\ntwo ").unwrap().unwrap(), "one\ntwo");
        assert_eq!(note("  ").unwrap(), None);
    }
}
