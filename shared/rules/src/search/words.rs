//! The words by which a name or a field can be found.

use std::collections::BTreeSet;

use super::folding::{fold_for_search, spelled_out};

/// "de la Cruz" is three. More would only make long text costly.
pub(super) const MOST_JOINED: usize = 4;
/// Enough for the name of a department.
const MOST_TAILS: usize = 16;
const ARABIC_ARTICLE: &str = "\u{627}\u{644}";

pub(super) fn is_joiner(c: char) -> bool {
    c.is_ascii_punctuation() || matches!(c, '·' | '・' | '“' | '«')
}

/// Chinese, Japanese and Korean names are written as one word, with the family name first.
fn has_no_spaces(folded: &str) -> bool {
    let is_east_asian =
        |c| matches!(c, '\u{1100}'..='\u{11FF}' | '\u{3005}'..='\u{9FFF}' | '\u{20000}'..);
    folded.starts_with(is_east_asian)
}

/// `Smith-Jones` gives `smith-jones`, `jones` and `smithjones`.
fn words_of_text(text: &str) -> BTreeSet<String> {
    let mut words = BTreeSet::new();
    for word in fold_for_search(text).split_whitespace() {
        words.extend([word.to_owned(), word.replace(is_joiner, "")]);
        let tails = word.match_indices(is_joiner).map(|(at, joiner)| &word[at + joiner.len()..]);
        words.extend(tails.chain(word.strip_prefix(ARABIC_ARTICLE)).map(str::to_owned));
    }
    words.remove("");
    words
}

fn spellings(text: &str) -> impl Iterator<Item = String> {
    [text.to_owned()].into_iter().chain((!text.is_ascii()).then(|| spelled_out(text)))
}

/// What follows each dot, hyphen or the like before the `@`. That is often an earlier surname.
pub(crate) fn words_of_address(address: &str) -> impl Iterator<Item = String> {
    let own = address.rsplit_once('@').map_or(address, |(own, _)| own);
    own.match_indices(is_joiner).map(move |(at, joiner)| address[at + joiner.len()..].to_owned())
}

/// `e010700` gives `010700` and `10700`.
fn numbers_in(word: &str) -> impl Iterator<Item = &str> {
    let number = word.trim_start_matches(|c: char| !c.is_ascii_digit());
    [number, number.trim_start_matches('0')].into_iter().filter(|number| !number.is_empty())
}

/// As [`words_of_text`]. A number starts a word, as does any character of a script with no spaces.
pub(crate) fn words_of_field(text: &str) -> BTreeSet<String> {
    let mut words = BTreeSet::from_iter(spellings(text).flat_map(|text| words_of_text(&text)));
    for word in fold_for_search(text).split_whitespace() {
        let tails = word.char_indices().take(MOST_TAILS).map(|(at, _)| &word[at..]);
        let tails = tails.filter(|tail| has_no_spaces(tail));
        words.extend(tails.chain(numbers_in(word)).map(str::to_owned));
    }
    words
}

/// As [`words_of_text`], and `van der Berg` also gives `vanderberg` and `derberg`.
pub(crate) fn words_of_name(first: &str, last: &str) -> BTreeSet<String> {
    let mut words = BTreeSet::new();
    for name in [first, last].into_iter().flat_map(spellings) {
        words.extend(words_of_text(&name));
        let folded = fold_for_search(&name).replace(is_joiner, "");
        let parts = Vec::from_iter(folded.split_whitespace());
        words.extend((2..=MOST_JOINED).flat_map(|count| parts.windows(count)).map(<[_]>::concat));
    }
    let [first, last] = [first, last].map(|name| fold_for_search(name).replace(' ', ""));
    if has_no_spaces(&last) {
        words.extend([format!("{last}{first}"), format!("{first}{last}")]);
    }
    words
}
