//! Raises a doubt for each column that is not read, and yet may say who should have access.

use std::collections::{BTreeMap, BTreeSet};

use super::{Matching, Origin, SourceColumn, source::MAX_GUESSED};
use crate::{
    Options,
    columns::{FROM, ROLES, STATUS, UNTIL},
    dates,
    notes::Notes,
    vocabulary::{self, ACTIVE, Sense, hints},
};

/// What a directory or a school's system lists beside its staff.
const NOT_STAFF: &str = "student students pupil learner guardian parent relative observer alum \
    alumni alumnus applicant guest";
const MAX_REMEMBERED: usize = 200;

pub fn doubt(matching: &Matching, options: &Options, notes: &mut Notes) {
    if matching.sources.iter().skip(MAX_GUESSED).any(|source| !source.cells.is_empty()) {
        let message = format!(
            "Only the first {MAX_GUESSED} columns were searched for a status or an end date."
        );
        notes.doubt("ignored_status", None, message);
    }
    for source in matching.sources.iter().take(MAX_GUESSED).filter(|it| !matching.is_own(it)) {
        let mut doubt = |code, what: &str, advice: &str| {
            let message = format!("The column {} {what}. {advice}", source.name());
            notes.doubt(code, Some(source.position), message);
        };
        let harmless = options.harmless.get(&source.position);
        let matched = options.values.get(&source.position);
        let is_new = |text: &str| {
            harmless.is_none_or(|known| !known.contains(&hash(text)))
                && matched.is_none_or(|matched| !matched.contains_key(&text.to_lowercase()))
        };
        let is_ignored = source.is_open() || (source.key.is_none() && harmless.is_some());
        // An institution's own field can take a heading that would otherwise be read.
        let shadows = |key, senses: &[Sense]| {
            source.origin == Origin::Known
                && (source.key.is_none() || matching.is_field(source))
                && matching.with_use(key).is_none()
                && source.sense.is_some_and(|sense| senses.contains(&sense))
        };
        if (is_ignored || source.is(ROLES)) && others_than_staff(source).into_iter().any(is_new) {
            let advice = "They are added like anyone else, unless you use it as the status and \
                          mark those values as gone.";
            doubt("not_staff", "lists students, guests or others who may not be staff", advice);
        }
        let may_be_status =
            is_ignored || shadows(STATUS, &[Sense::Status, Sense::Present, Sense::Gone]);
        let may_be_end = source.is_open() || shadows(UNTIL, &[Sense::End, Sense::Expiry]);
        if source.is_about_others {
            continue;
        } else if may_be_status && signs_of_leaving(matching, source).into_iter().any(is_new) {
            let advice = "If it does, use it as the status: until then they count as present.";
            doubt("ignored_status", "is not read as a status, but may say who has left", advice);
        } else if may_be_end && is_like_an_end(matching, source) {
            let advice = "If it does, use it as the first or last day.";
            doubt(
                "ignored_end_date",
                "is not read as a date, but may say when access starts or ends",
                advice,
            );
        } else if source.is_open()
            && source.holds_dates
            && matching.with_use(FROM).is_none()
            && hints::STARTS.are_in(source.heading)
        {
            let advice =
                "If it does, use it as the first day: until then they are invited at once.";
            doubt("ignored_start_date", "is ignored, but may say when access starts", advice);
        }
    }
}

/// By column. They are hashed because a layout keeps them, and a note can be about a person.
pub fn alarming(matching: &Matching) -> BTreeMap<usize, BTreeSet<u32>> {
    let set_aside =
        matching.sources.iter().filter(|it| it.origin == Origin::Chosen && it.key.is_none());
    let hashes = |source: &SourceColumn| {
        let values =
            others_than_staff(source).into_iter().chain(signs_of_leaving(matching, source));
        (source.position, values.map(hash).take(MAX_REMEMBERED).collect())
    };
    set_aside.map(hashes).collect()
}

/// FNV-1a, which unlike the standard library's is the same in every release.
fn hash(text: &str) -> u32 {
    let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    text.to_lowercase().bytes().fold(0x811C_9DC5, step)
}

fn others_than_staff<'a>(source: &SourceColumn<'a>) -> BTreeSet<&'a str> {
    let is_other = |text: &&str| NOT_STAFF.split(' ').any(|word| text.eq_ignore_ascii_case(word));
    let is_about_sort = hints::SORT.are_in(source.heading) || source.is(ROLES);
    if is_about_sort { source.texts().filter(is_other).collect() } else { BTreeSet::new() }
}

/// The values that may mean that someone has left.
fn signs_of_leaving<'a>(matching: &Matching, source: &SourceColumn<'a>) -> BTreeSet<&'a str> {
    let heading = source.heading;
    let is_barred = hints::BARRED.are_in(heading);
    if source.holds_dates
        || source.holds_addresses
        || (hints::HARMLESS.are_in(heading) && !is_barred)
    {
        return BTreeSet::new();
    }
    let mut values = BTreeSet::from_iter(source.texts());
    let sense = if is_barred { Some(Sense::Gone) } else { source.sense };
    // "State" is as often a place.
    let is_status = sense == Some(Sense::Status) && !heading.eq_ignore_ascii_case("state");
    let is_hinted = is_barred || is_status || hints::STATUS.are_in(heading);
    let is_reason = hints::REASON.are_in(heading) && hints::END.are_in(heading);
    // With no status found, a yes or no under a heading that is not understood could be it.
    let is_unexplained_flag = values.len() == 2
        && sense.is_none()
        && matching.with_use(STATUS).is_none()
        && values.iter().all(|text| vocabulary::is_yes_or_no(text));
    values.retain(|text| {
        (is_hinted && vocabulary::status_of(text, sense) != Some(ACTIVE))
            || (is_reason && !dates::is_stand_in(text))
            || is_unexplained_flag
            || vocabulary::tells_of_leaving(text)
    });
    values
}

fn is_like_an_end(matching: &Matching, source: &SourceColumn) -> bool {
    let has_end_heading = matches!(source.sense, Some(Sense::End | Sense::Expiry));
    let is_harmless = hints::HARMLESS.are_in(source.heading);
    if has_end_heading || (hints::END.are_in(source.heading) && !is_harmless) {
        let is_day =
            |text: &str| text.contains(|c: char| c.is_ascii_digit()) && !dates::means_no_end(text);
        return source.texts().any(is_day);
    }
    let is_unexplained =
        source.sense != Some(Sense::Start) && !hints::STARTS.are_in(source.heading);
    let could_be_needed = source.cells.len() < matching.row_count
        || [FROM, UNTIL].iter().any(|key| matching.with_use(key).is_none());
    source.holds_dates && is_unexplained && !is_harmless && could_be_needed
}
