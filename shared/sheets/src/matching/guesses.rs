//! Gives uses to the columns that the released headings left open.

use std::collections::BTreeSet;

use staffroom_rules::batch::LEAVER;

use super::{Matching, Origin, SourceColumn, known, source::MAX_GUESSED};
use crate::{
    Kind,
    columns::{EMAIL, FIRST_NAME, FROM, FULL_NAME, LAST_NAME, ROLES, STATUS, UNTIL},
    dates,
    headings::fold,
    notes::Notes,
    vocabulary::{
        ACTIVE, Sense,
        hints::{self, words},
        is_in_address, is_in_names, starts_address, status_of, tells_of_leaving,
    },
};

/// `is_foreign` is false for a file that a released program may send. Nothing is guessed in that
/// but what bears on access or completes a name.
pub fn make(matching: &mut Matching, is_foreign: bool, notes: &mut Notes) {
    known::set_aside_foreign_ids(matching, is_foreign, notes);
    names(matching, notes);
    access(matching, notes);
    if is_foreign || notes.needed_guessing {
        matching.take_best(ROLES, &[Sense::Role], |_| true);
        let senses = Vec::from_iter(matching.sources.iter().filter_map(|source| source.sense));
        for sense in senses {
            if let Sense::Field(key) = sense
                && matching.headings.with_key(key).is_some_and(|field| field.kind == Kind::Text)
            {
                matching.take_best(key, &[sense], |source| !source.cells.is_empty());
            }
        }
    }
}

fn names(matching: &mut Matching, notes: &mut Notes) {
    let has_words = |source: &SourceColumn| {
        source.mostly(|_, it| {
            it.shown.text.starts_with(char::is_alphabetic) && !it.shown.text.contains('@')
        })
    };
    let has_whole_names = |source: &SourceColumn| {
        has_words(source) && source.mostly(|_, it| it.shown.text.contains([' ', ',', '\u{3000}']))
    };
    matching.take_best(FIRST_NAME, &[Sense::FirstName], has_words);
    matching.take_best(LAST_NAME, &[Sense::LastName], has_words);
    match [FIRST_NAME, LAST_NAME].map(|key| matching.with_use(key).map(|source| source.position)) {
        [Some(other), None] | [None, Some(other)] => {
            let lacks =
                if matching.with_use(FIRST_NAME).is_some() { LAST_NAME } else { FIRST_NAME };
            let is_the_rest = |source: &SourceColumn| {
                has_words(source)
                    && !source.mostly(|row, it| holds(&it.shown.text, row.text_at(other)))
            };
            matching.take_best(lacks, &[Sense::Name], is_the_rest);
        }
        _ => {}
    }
    if !matching.has_names() {
        matching.take_best(
            FULL_NAME,
            &[Sense::FullName, Sense::Name, Sense::SurnameFirst],
            has_whole_names,
        );
    }
    if !matching.has_names() {
        matching.take_best(FULL_NAME, &[Sense::SurnameFirst], has_words);
        // "User name" is sometimes just that.
        matching.take_best(FULL_NAME, &[Sense::Login], has_whole_names);
    }
    // "Nombre", "Nome" and "Nom" with nothing beside them.
    let only = Vec::from_iter(
        matching
            .sources
            .iter()
            .filter(|it| it.is(FIRST_NAME) || it.is(LAST_NAME))
            .map(|it| it.position),
    );
    if let [only] = only[..]
        && !matching.has_names()
        && let Some(source) = matching.sources.iter_mut().find(|source| source.position == only)
        && ["nombre", "nome", "nom"].contains(&fold(source.heading).as_str())
        && has_whole_names(source)
    {
        source.take_as(FULL_NAME, Origin::Guessed);
    }
    if matching.with_use(LAST_NAME).is_some() {
        matching.take_all(LAST_NAME, |it| {
            matches!(it.sense, Some(Sense::Particle | Sense::SecondSurname))
        });
    }
    if !matching.has_names() {
        names_in_addresses(matching, notes);
    }
}

fn holds(name: &str, part: &str) -> bool {
    !part.is_empty() && format!(" {} ", name.replace(',', " ")).contains(&format!(" {part} "))
}

/// Under headings in a language that is not known here, the addresses may still spell the names.
fn names_in_addresses(matching: &mut Matching, notes: &mut Notes) {
    let Some(email) = matching.with_use(EMAIL).map(|source| source.position) else { return };
    let is_spelt = |source: &SourceColumn, least_words: usize| {
        source.mostly(|row, it| {
            let words = it.shown.text.split([' ', ',']).take(6);
            let spelt = words.filter(|word| word.chars().all(is_in_names));
            spelt.filter(|word| word.len() > 1 && is_in_address(word, row.text_at(email))).count()
                >= least_words
        })
    };
    let open = (matching.sources.iter().enumerate())
        .filter(|(_, it)| {
            it.is_open() && it.sense.is_none() && !it.is_about_others && !it.heading.is_empty()
        })
        .take(50);
    let mut spelt = Vec::from_iter(open.filter(|(_, source)| is_spelt(source, 1)));
    // The one that addresses start with comes first.
    spelt.sort_by_key(|(_, source)| {
        !source.mostly(|row, it| starts_address(&it.shown.text, row.text_at(email)))
    });
    let lacking =
        [FIRST_NAME, LAST_NAME].into_iter().filter(|key| matching.with_use(key).is_none());
    let lacking = Vec::from_iter(lacking);
    let uses: Vec<_> = match spelt.iter().find(|(_, source)| is_spelt(source, 2)) {
        _ if spelt.len() == lacking.len() => {
            spelt.iter().map(|(place, _)| *place).zip(lacking).collect()
        }
        Some((place, _)) => vec![(*place, FULL_NAME)],
        None => Vec::new(),
    };
    for (place, key) in uses {
        let source = &mut matching.sources[place];
        source.take_as(key, Origin::Inferred);
        let message = format!(
            "The column {} was taken for the {}, as the addresses spell it. Check that, and whether \
             any ignored column says who has left.",
            source.name(),
            key.replace('_', " ")
        );
        notes.doubt("names", Some(source.position), message);
    }
}

fn access(matching: &mut Matching, notes: &mut Notes) {
    let may_hold_dates =
        |source: &SourceColumn| source.holds_dates || source.texts().all(dates::is_stand_in);
    matching.take_best(FROM, &[Sense::Start], |source| source.holds_dates);
    if let Some(start) = matching.with_use(FROM).filter(|start| start.origin == Origin::Guessed) {
        let is_fuller = |it: &&SourceColumn| {
            it.is_open()
                && it.sense == Some(Sense::Start)
                && it.holds_dates
                && it.cells.len() > start.cells.len()
        };
        if let Some(other) = matching.sources.iter().find(is_fuller) {
            let message = format!(
                "The first day is read from {}, which is blank in some rows where {} is not. Check which is right.",
                start.name(),
                other.name()
            );
            notes.doubt("two_columns", Some(start.position), message);
        }
    }
    let is_about_absence = matching.sources.iter().any(|it| fold(it.heading).starts_with("return"));
    // A column with our own name is the uploader's last word. Others beside it are doubts.
    if matching.with_use(UNTIL).is_none_or(|end| fold(end.heading) != fold(UNTIL)) {
        matching.take_all(UNTIL, |it| match it.sense {
            Some(Sense::End) => {
                let heading = fold(it.heading);
                let is_absence = heading.contains("onleave")
                    || (heading.starts_with("leave") && is_about_absence)
                    || (heading == "leave" && !it.holds_dates);
                may_hold_dates(it) && !is_absence
            }
            sense => sense == Some(Sense::Expiry),
        });
    }
    let says_so = |it: &SourceColumn| {
        !it.holds_dates && it.texts().any(|text| status_of(text, it.sense).is_some())
    };
    matching.take_all(STATUS, |it| match it.sense {
        Some(Sense::Present | Sense::Gone | Sense::AccountControl) => !it.holds_dates,
        Some(Sense::Status) => fold(it.heading) == STATUS || says_so(it),
        _ => false,
    });
    if matching.with_use(STATUS).is_none() {
        status_by_values(matching, notes);
    }
}

/// Under a heading that is not known here, a few words for coming and going are a status all the
/// same. So are a few codes, if the heading has the stem.
fn status_by_values(matching: &mut Matching, notes: &mut Notes) {
    const MOST_VALUES: usize = 8;
    let fits = |source: &&mut SourceColumn| {
        let is_candidate = source.is_open()
            && source.sense.is_none_or(|sense| sense == Sense::Status)
            && !(source.is_about_others || source.holds_dates || source.heading.is_empty())
            && !hints::HARMLESS.are_in(source.heading);
        let values = BTreeSet::from_iter(source.texts().filter(|_| is_candidate));
        let has_words = values
            .iter()
            .any(|text| status_of(text, None) == Some(LEAVER) && tells_of_leaving(text))
            && values.iter().any(|text| status_of(text, None) == Some(ACTIVE));
        let has_codes = (source.sense.is_some()
            || words(source.heading).any(|word| word == "stat"))
            && values.iter().all(|it| it.len() <= 2);
        (1..=MOST_VALUES).contains(&values.len()) && (has_words || has_codes)
    };
    let Some(source) = matching.sources.iter_mut().take(MAX_GUESSED).find(fits) else { return };
    source.take_as(STATUS, Origin::Guessed);
    let message = format!(
        "The column {} was taken for the status, by its values. Check what each means.",
        source.name()
    );
    notes.doubt("guessed_status", Some(source.position), message);
}

impl<'a> Matching<'a> {
    fn has_names(&self) -> bool {
        let has = |key| self.with_use(key).is_some();
        has(FULL_NAME) || (has(FIRST_NAME) && has(LAST_NAME))
    }

    /// Gives `key` to the open column that best fits one of `senses`, unless another has it.
    fn take_best(&mut self, key: &'a str, senses: &[Sense], fits: impl Fn(&SourceColumn) -> bool) {
        if self.with_use(key).is_some() {
            return;
        }
        let order =
            |source: &SourceColumn| senses.iter().position(|sense| source.sense == Some(*sense));
        let open = self.sources.iter_mut().filter(|it| it.is_open() && !it.is_about_others);
        let fitting = open.filter(|source| order(source).is_some() && fits(source));
        if let Some(best) = fitting.min_by_key(|source| (order(source), source.rank)) {
            best.take_as(key, Origin::Guessed);
        }
    }

    fn take_all(&mut self, key: &'a str, fits: impl Fn(&SourceColumn) -> bool) {
        let open = self.sources.iter_mut().filter(|it| it.is_open() && !it.is_about_others);
        open.filter(|source| fits(source)).for_each(|source| source.take_as(key, Origin::Guessed));
    }
}
