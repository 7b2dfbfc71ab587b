//! Finding names as people type them.

mod folding;
mod words;

use std::collections::VecDeque;

pub use folding::fold;
use folding::fold_for_search;
use serde::{Deserialize, Serialize};
use words::{MOST_JOINED, is_joiner};
pub(crate) use words::{words_of_field, words_of_name};

use crate::Parsed;

/// What someone typed into the search box. Every word must match.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<String>")]
pub struct Search(Vec<String>);

/// A queued export may have been folded by an earlier release.
impl From<Vec<String>> for Search {
    fn from(words: Vec<String>) -> Self {
        Self::of(&words.join(" "))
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
        Ok(if search.is_empty() && has_words { Self(vec!["\u{FFFD}".to_owned()]) } else { search })
    }

    fn of(typed: &str) -> Self {
        let folded = fold_for_search(typed);
        // Other lists show "Silva, Ana" or "A. Silva", and people search for what they see.
        let words = folded.split(|c: char| c.is_whitespace() || ",،、".contains(c));
        let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
        // Alone, "a." is the start of an address.
        let letters = |word| initials(word).filter(|_| words.len() > 1).unwrap_or(vec![word]);
        Self(words.iter().copied().flat_map(letters).map(str::to_owned).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether this is the whole name, in either order and however it is spaced.
    pub(crate) fn is_all_of(&self, first: &str, last: &str) -> bool {
        let typed = self.0.concat();
        [[first, last], [last, first]]
            .iter()
            .any(|name| Self::of(&name.join(" ")).0.concat() == typed)
    }

    /// Which of `count` people match. `mark` marks those who have a word that fits.
    ///
    /// Each typed word must start a word. Or else some in a row must make a whole one, as
    /// "van der berg" makes Vanderberg.
    pub(crate) fn matches(&self, count: usize, mark: impl Fn(Sought, &mut [bool])) -> Vec<bool> {
        // Who matches the words so far, then all but the last of them, and so on.
        let mut matched = VecDeque::from([vec![true; count]]);
        let mut marks = vec![false; count];
        for (at, typed) in self.0.iter().enumerate() {
            let mut fits = vec![false; count];
            for (joined, before) in matched.iter().enumerate() {
                marks.fill(false);
                let run = self.0[at - joined..=at].concat().replace(is_joiner, "");
                if joined == 0 {
                    mark(Sought { text: typed, is_whole: false }, &mut marks);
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
