//! Splits full names, and checks names against the addresses beside them.

use staffroom_rules::batch::has_lost_letters;

use super::People;
use crate::{
    Cell,
    columns::{EMAIL, FIRST_NAME, FULL_NAME, LAST_NAME},
    headings::lists,
    matching::Matching,
    notes::Notes,
    vocabulary::{
        Sense,
        spelling::{MAX_NAME_BYTES, letters, local_part, starts},
    },
};

const TITLES: &str = "dr prof professor mr mrs ms miss mx sir dame rev herr frau mme mlle dra ing \
    med phil rer nat habil";
/// These start a surname.
const PARTICLES: &str = "van von vom zu de del della di da das dos du des la le den der ter ten te \
    al el bin binti st";
const SUFFIXES: &str = "jr sr ii iii iv";
const DEGREES: &str = "phd dphil md mba msc frs obe mbe cbe";

#[derive(Debug, PartialEq, Eq)]
struct Split {
    first: String,
    last: String,
    is_sure: bool,
}

fn is_among(words: &str, word: &str) -> bool {
    lists(words, &letters(word))
}

/// Puts a first and a last name in place of the full one, where the file has no column for them.
pub fn split_full_names(people: &mut People, matching: &Matching, notes: &mut Notes) {
    let (Some(place), Some(source)) = (people.place(FULL_NAME), matching.with_use(FULL_NAME))
    else {
        return;
    };
    let full = people.columns.remove(place);
    let names = Vec::from_iter(people.rows.iter_mut().map(|row| row.cells.remove(place)));
    let mut add = |key| {
        let place = people.place(key).is_none().then(|| people.ensure(key))?;
        let found = &mut people.columns[place];
        (found.heading, found.index, found.is_guessed_name) =
            (full.heading.clone(), full.index, true);
        Some(place)
    };
    let places = [add(FIRST_NAME), add(LAST_NAME)];
    let [email, given_first, given_last] =
        [EMAIL, FIRST_NAME, LAST_NAME].map(|key| people.reader(key));
    let mut unsure = Vec::new();
    for (row, name) in people.rows.iter_mut().zip(names).filter(|_| places != [None, None]) {
        let rest = |part: &str| name.text.replacen(part, "", 1).trim_matches([' ', ',']).to_owned();
        let split = match (given_first(row), given_last(row)) {
            (part, "") | ("", part) if !part.is_empty() && name.text.contains(part) => {
                Split { first: rest(part), last: rest(part), is_sure: true }
            }
            _ => split(&name.text, email(row), source.sense == Some(Sense::SurnameFirst)),
        };
        unsure.extend((!split.is_sure).then_some(row.line));
        for (place, text) in places.into_iter().zip([split.first, split.last]) {
            if let Some(place) = place {
                row.cells[place] = Cell { text, problem: name.problem.clone() };
            }
        }
    }
    notes.doubt_lines(
        ("split_name", full.index),
        unsure,
        &format!(
            "In the column {}, it is not clear which part of some names is the surname",
            source.name()
        ),
        "Check them in the preview. Nobody who is already here is renamed.",
    );
}

/// The first and last name in a `name` that was typed beside this address.
pub fn split_name(name: &str, address: &str) -> (String, String) {
    let Split { first, last, .. } = split(name, address, false);
    (first, last)
}

fn split(name: &str, address: &str, is_surname_first: bool) -> Split {
    if name.len() > MAX_NAME_BYTES {
        return Split { first: name.to_owned(), last: String::new(), is_sure: true };
    }
    // Chinese and Korean names have no space, and most surnames are one character.
    if is_surname_first && name.chars().all(|c| c >= '\u{3400}') {
        let (last, first) = name.split_at(name.ceil_char_boundary(1));
        return Split { first: first.to_owned(), last: last.to_owned(), is_sure: name.is_empty() };
    }
    // "Ana Silva (On leave)", "Ana Silva [C]", "Ana Silva, PhD".
    let name = name.split(['(', '[']).zip(0..).map(|(part, at)| match at {
        0 => part,
        _ => part.split_once([')', ']']).map_or("", |(_, after)| after),
    });
    let name = name.collect::<String>();
    let mut parts: Vec<Vec<&str>> = name.split(',').map(|part| words_of(part)).collect();
    parts.retain(|words| !words.is_empty());
    let suffix = parts.pop_if(|words| words.iter().all(|word| is_among(SUFFIXES, word)));
    let (first, last, is_sure) = match &parts[..] {
        [] => (&[][..], &[][..], true),
        [words] => divide(words, address, is_surname_first),
        [last, first, rest @ ..] => (&first[..], &last[..], rest.is_empty()),
    };
    let last = Vec::from_iter(last.iter().chain(suffix.iter().flatten()).copied());
    Split { first: first.join(" "), last: last.join(" "), is_sure }
}

fn words_of(part: &str) -> Vec<&str> {
    let mut words = Vec::from_iter(part.split_whitespace());
    while words.last().is_some_and(|word| is_among(DEGREES, word)) {
        words.pop();
    }
    // "Dame" and "Nat" are names too, so a title needs its full stop or two words after it.
    while words.len() > 1
        && is_among(TITLES, words[0])
        && (words[0].ends_with('.') || (words.len() > 2 && !is_among("nat phil ing med", words[0])))
    {
        words.remove(0);
    }
    words
}

/// The first names, the surname, and whether anything but their order says so.
fn divide<'w, 't>(
    words: &'w [&'t str],
    address: &str,
    is_surname_first: bool,
) -> (&'w [&'t str], &'w [&'t str], bool) {
    let count =
        words.len() - usize::from(words.len() > 2 && is_among(SUFFIXES, words[words.len() - 1]));
    if count < 2 {
        return (words, &[], true);
    }
    // "DUPONT Marie" and "Marie DUPONT".
    let is_capitals = |word: &&str| {
        word.chars().filter(|c| c.is_uppercase()).count() > 1
            && !word.contains(char::is_lowercase)
            && !word.contains('.')
    };
    let capitals = words[..count].iter().filter(|word| is_capitals(word)).count();
    if (1..count).contains(&capitals) {
        if words[..capitals].iter().all(is_capitals) {
            return (&words[capitals..], &words[..capitals], true);
        } else if words[count - capitals..count].iter().all(is_capitals) {
            return (&words[..count - capitals], &words[count - capitals..], true);
        }
    }
    let (before_dot, after_dot) = local_part(address).split_once(['.', '_']).unwrap_or_default();
    if is_surname_first {
        let spelt = (1..count).find(|at| starts(words[*at], before_dot));
        let at = spelt.unwrap_or(count - 1);
        return (&words[at..], &words[..at], count == 2 || spelt.is_some());
    }
    let is_reversed = starts(words[0], after_dot) && !starts(words[0], before_dot);
    let particle = (1..count - 1).find(|at| is_among(PARTICLES, words[*at]));
    let last_part = after_dot.rsplit('.').next().unwrap_or_default();
    let spelt = (1..count).find(|at| words[*at].len() > 2 && starts(words[*at], last_part));
    let has_only_initials =
        words[1..count - 1].iter().all(|word| letters(word).chars().count() == 1);
    let at = particle.into_iter().chain(spelt).min();
    let is_sure = !is_reversed && (has_only_initials || at.is_some());
    let (first, last) = words.split_at(at.unwrap_or(count - 1));
    (first, last, is_sure)
}

/// Windows PowerShell writes "?" for each letter outside ASCII, unless it is told otherwise.
pub fn doubt_lost_letters(people: &People, notes: &mut Notes) {
    let [first, last] = [FIRST_NAME, LAST_NAME].map(|key| people.reader(key));
    let rows = people
        .rows
        .iter()
        .filter(|row| has_lost_letters(first(row)) || has_lost_letters(last(row)));
    notes.doubt_lines(
        ("question_marks", None),
        rows.map(|row| row.line),
        "Some names have “?” in place of a letter",
        "Export the file again as UTF-8. Otherwise new people are added with those names, and \
         people who are already here keep theirs.",
    );
}
