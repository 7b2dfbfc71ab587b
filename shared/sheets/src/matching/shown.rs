//! The file's columns as the uploader is shown them.

use std::collections::HashMap;

use super::{Matching, Meanings, SourceColumn};
use crate::{Matched, Met, Options, headings::lists, vocabulary::hints::words};

/// Of those that are ignored. Every column that is read is shown.
const MAX_COLUMNS: usize = super::source::MAX_GUESSED;
const MAX_SAMPLES: usize = 3;
const MAX_VALUES: usize = 100;
/// A heading or a value can be a whole paragraph.
const MAX_CHARS: usize = 200;

pub fn shortened(text: &str) -> String {
    text.chars().take(MAX_CHARS).collect()
}

pub fn shown(matching: &Matching, options: &Options) -> Vec<Matched> {
    let sources = matching.sources.iter().enumerate();
    let sources = sources.filter(|(place, source)| *place < MAX_COLUMNS || source.key.is_some());
    let matched = |(_, source): (_, &SourceColumn)| Matched {
        index: source.position,
        heading: shortened(source.heading),
        samples: samples(source),
        used_as: source.key.map(str::to_owned),
        values: values(source, matching.row_count, options),
    };
    sources.map(matched).collect()
}

fn samples(source: &SourceColumn) -> Vec<String> {
    let is_secret = |word: String| lists("password passwort kennwort pwd secret", &word);
    if source.key.is_none() && !source.holds_dates && words(source.heading).any(is_secret) {
        return Vec::new();
    }
    let mut samples = Vec::new();
    for text in source.texts() {
        if samples.len() == MAX_SAMPLES {
            break;
        } else if !samples.contains(&text) {
            samples.push(text);
        }
    }
    samples.into_iter().map(shortened).collect()
}

/// The commonest first.
fn values(source: &SourceColumn, row_count: usize, options: &Options) -> Vec<Met> {
    let Some(meanings) = Meanings::of(source, options) else { return Vec::new() };
    let (mut values, mut places) = (Vec::new(), HashMap::new());
    let blanks = if meanings.is_blank_unclear() { row_count - source.cells.len() } else { 0 };
    let items =
        source.texts().flat_map(|text| meanings.items(text)).chain(std::iter::repeat_n("", blanks));
    for text in items.filter(|text| text.len() <= MAX_CHARS) {
        let place = *places.entry(text.to_lowercase()).or_insert_with(|| {
            let meaning = meanings.of_item(text).map(str::to_owned);
            values.push(Met { text: text.to_owned(), rows: 0, meaning });
            values.len() - 1
        });
        values[place].rows += 1;
    }
    values.sort_by_key(|value| std::cmp::Reverse(value.rows));
    values.truncate(MAX_VALUES);
    values
}
