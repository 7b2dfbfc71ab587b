//! Finding names as people type them.

mod folding;
mod words;

use std::collections::VecDeque;

pub use folding::fold;
use folding::{fold_for_search, spelled_out};
use serde::{Deserialize, Serialize};
use words::{MOST_JOINED, is_joiner};
pub(crate) use words::{words_of_address, words_of_field, words_of_name};

use crate::Parsed;

/// What someone typed into the search box. Every word must match.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<String>", into = "Vec<String>")]
pub struct Search {
    typed: String,
    words: Vec<String>,
    /// The same words as they are written without their special letters: `mueller` for `müller`.
    spelled_out: Vec<String>,
}

/// A queued export may have been folded by an earlier release.
impl From<Vec<String>> for Search {
    fn from(words: Vec<String>) -> Self {
        Self::of(&words.join(" "))
    }
}

impl From<Search> for Vec<String> {
    fn from(search: Search) -> Self {
        vec![search.typed]
    }
}

impl Search {
    pub fn parse(typed: &str) -> Parsed<Self> {
        const LONGEST: usize = 500;
        if typed.chars().count() > LONGEST {
            return Err(format!("Search for at most {LONGEST} characters."));
        }
        let search = Self::of(typed);
        // What folds away to nothing must not turn a search into a list of everyone.
        let has_words = typed.contains(|c: char| !c.is_whitespace() && c != ',');
        Ok(if search.is_empty() && has_words { Self::of("\u{FFFD}") } else { search })
    }

    fn of(typed: &str) -> Self {
        let (words, spelled_out) = (words_in(typed), words_in(&spelled_out(typed)));
        Self { typed: typed.to_owned(), words, spelled_out }
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Whether this is the whole name, in either order and however it is spaced.
    pub(crate) fn is_all_of(&self, first: &str, last: &str) -> bool {
        let typed = self.words.concat();
        [[first, last], [last, first]]
            .iter()
            .any(|name| words_in(&name.join(" ")).concat() == typed)
    }

    /// Which of `count` people match. `mark` marks those who have a word that fits.
    ///
    /// Each typed word must start a word. Or else some in a row must make a whole one, as
    /// "van der berg" makes Vanderberg.
    pub(crate) fn matches(&self, count: usize, mark: impl Fn(Sought, &mut [bool])) -> Vec<bool> {
        // Who matches the words so far, then all but the last of them, and so on.
        let mut matched = VecDeque::from([vec![true; count]]);
        let mut marks = vec![false; count];
        for (at, typed) in self.words.iter().enumerate() {
            let mut fits = vec![false; count];
            for (joined, before) in matched.iter().enumerate() {
                marks.fill(false);
                let run = self.words[at - joined..=at].concat().replace(is_joiner, "");
                if joined == 0 {
                    let other = self.spelled_out.get(at).filter(|other| *other != typed);
                    for text in other.into_iter().chain([typed]) {
                        mark(Sought { text, is_whole: false }, &mut marks);
                    }
                }
                if run != *typed || joined > 0 {
                    mark(Sought { text: &run, is_whole: true }, &mut marks);
                }
                let both = before.iter().zip(&marks).map(|(before, marked)| before & marked);
                fits.iter_mut().zip(both).for_each(|(fits, both)| *fits |= both);
            }
            matched.push_front(fits);
            matched.truncate(MOST_JOINED);
        }
        matched.pop_front().unwrap_or_default()
    }
}

fn words_in(typed: &str) -> Vec<String> {
    let folded = fold_for_search(typed);
    // Other lists show "Silva, Ana" or "A. Silva", and people search for what they see.
    let words = folded.split(|c: char| c.is_whitespace() || ",،、".contains(c));
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    // Alone, "a." is the start of an address.
    let letters = |word| initials(word).filter(|_| words.len() > 1).unwrap_or(vec![word]);
    words.iter().copied().flat_map(letters).map(str::to_owned).collect()
}

/// `j.r.` gives `j` and `r`.
fn initials(word: &str) -> Option<Vec<&str>> {
    let letters = Vec::from_iter(word.strip_suffix('.')?.split('.'));
    letters.iter().all(|letter| letter.chars().count() == 1).then_some(letters)
}

/// A whole word, or the start of one.
#[derive(Clone, Copy)]
pub(crate) struct Sought<'a> {
    pub text: &'a str,
    pub is_whole: bool,
}

impl Sought<'_> {
    pub fn fits(self, word: &str) -> bool {
        if self.is_whole { word == self.text } else { word.starts_with(self.text) }
    }
}

#[cfg(test)]
mod tests;
