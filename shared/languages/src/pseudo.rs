//! A pseudo-language, which shows what is not translated and what would overflow.

use std::{
    borrow::Cow,
    sync::atomic::{AtomicBool, Ordering},
};

use crate::Language;

static IS_USED: AtomicBool = AtomicBool::new(false);

const ACCENTED: &str = "áƀçðéƒĝĥíĵķĺɱñóþɋŕšţúṽŵẋýž";

/// From now on every language but English is longer, and has no ASCII letter. Call it before any is spoken.
pub fn use_pseudo_language() {
    IS_USED.store(true, Ordering::Relaxed);
}

pub(crate) fn transform_for(language: Language) -> Option<fn(&str) -> Cow<'_, str>> {
    (IS_USED.load(Ordering::Relaxed) && language != Language::ENGLISH).then_some(disguised)
}

pub(crate) fn disguised(text: &str) -> Cow<'_, str> {
    let (mut all, mut is_in_tag) = (String::new(), false);
    for letter in text.chars() {
        is_in_tag = letter == '<' || (is_in_tag && letter != '>');
        let small = letter.to_ascii_lowercase();
        match ('a'..='z').zip(ACCENTED.chars()).find(|(plain, _)| *plain == small && !is_in_tag) {
            Some((_, accented)) => {
                all.extend([accented].repeat(1 + usize::from("aou".contains(small))))
            }
            None => all.push(letter),
        }
    }
    all.into()
}
