//! Sorting and searching names without regard to case or accents.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use crate::{json_reader::Parsed, profile::Details};

/// Lower case without accents. Other scripts stay themselves, so 李 does not find Lisa.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    for c in text.nfkd().flat_map(char::to_lowercase) {
        match c {
            // Latin, Greek and Cyrillic accents; Hebrew and Arabic vowel points.
            '\u{300}'..='\u{36F}' | '\u{591}'..='\u{5BD}' | '\u{64B}'..='\u{65F}' => {}
            'ς' => folded.push('σ'),
            '‘' | '’' | 'ʼ' | 'ʻ' => folded.push('\''),
            '\u{2010}'..='\u{2015}' => folded.push('-'),
            // Latin letters that do not decompose, such as ø, ł and ß.
            '\u{C0}'..='\u{2AF}' => {
                folded.push_str(
                    &deunicode::deunicode_char(c).unwrap_or_default().to_ascii_lowercase(),
                );
            }
            _ => folded.push(c),
        }
    }
    folded
}

/// What a search may match the start of: `Smith-Jones` gives `smith-jones`, `jones` and `smithjones`.
pub fn words(details: &Details) -> BTreeSet<String> {
    let name = fold(&details.full_name());
    let is_joiner = |c: char| c.is_ascii_punctuation() || matches!(c, '·' | '・' | '“' | '«');
    let mut words = BTreeSet::from([details.email.to_string()]);
    for word in name.split_whitespace() {
        words.insert(word.to_owned());
        words.insert(word.replace(is_joiner, ""));
        words.extend(
            word.match_indices(is_joiner).map(|(at, joiner)| word[at + joiner.len()..].to_owned()),
        );
    }
    words.remove("");
    words
}

/// What someone typed into the search box. Every word must match.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Search(Vec<String>);

impl Search {
    pub fn parse(typed: &str) -> Parsed<Self> {
        const LONGEST: usize = 500;
        if typed.chars().count() > LONGEST {
            return Err(format!("Search for at most {LONGEST} characters."));
        }
        let folded = fold(typed);
        // The list shows "Silva, Ana", and people search for what they see.
        let words = folded.split_whitespace().map(|word| word.trim_end_matches(','));
        Ok(Self(words.filter(|word| !word.is_empty()).map(str::to_owned).collect()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn longest_word(&self) -> Option<&str> {
        self.0.iter().map(String::as_str).max_by_key(|word| word.chars().count())
    }

    pub fn matches<'a>(&self, words: impl IntoIterator<Item = &'a String> + Copy) -> bool {
        self.0.iter().all(|typed| words.into_iter().any(|word| word.starts_with(typed)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::details;

    fn finds(typed: &str, first: &str, last: &str) -> bool {
        let person = Details { first_name: first.into(), last_name: last.into(), ..details() };
        Search::parse(typed).unwrap().matches(&words(&person))
    }

    #[test]
    fn the_start_of_any_word_matches() {
        for (typed, first, last) in [
            ("gonc", "Zoë", "Gonçalves"),
            ("GONÇ zoe", "Zoë", "Gonçalves"),
            ("berg", "Ola", "van der Berg"),
            ("Silva, Ana", "Ana", "Silva"),
            ("jones", "Kim", "Smith-Jones"),
            ("o'bri", "Pat", "O’Brien"),
            ("obrien", "Pat", "O’Brien"),
            ("soren lukas", "Søren", "Łukasz"),
            ("strauss", "Jo", "Strauß"),
            ("ilkay", "İlkay", "Yıldız"),
            ("ΟΔΥΣ", "Οδυσσέας", "Ρήγας"),
            ("李", "明", "李"),
            ("ana.silva@uni", "Someone", "Else"),
        ] {
            assert!(finds(typed, first, last), "{typed} should find {first} {last}");
        }
    }

    #[test]
    fn nothing_else_matches() {
        for (typed, first, last) in [
            ("alves", "Zoë", "Gonçalves"),
            ("zoe baker", "Zoë", "Gonçalves"),
            ("uni.example", "Ana", "Silva"),
            ("李", "Lisa", "Li"),
            ("%", "Ana", "Silva"),
        ] {
            assert!(!finds(typed, first, last), "{typed} should not find {first} {last}");
        }
    }
}
