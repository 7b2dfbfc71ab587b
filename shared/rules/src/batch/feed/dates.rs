//! What HR's dates make of someone's terms. Its last day is the end of them all.

use chrono_tz::Tz;
use serde::Deserialize;
use serde_json::json;

use crate::{
    hr::{FROM, LATER, UNTIL},
    input::ProfileEdit,
    profile::{
        Details, FeedRecord, Profile, Term,
        feed::{FeedsLastDay, day_in, final_day_in, value_in},
    },
    request::Object,
    window::Bound,
};

pub(super) const DATES: [&str; 3] = [FROM, UNTIL, LATER];

/// The members of an edit for the dates in `news`, which are some of those in `said`. `known` has `record`.
pub(super) fn edit(
    news: &Object,
    said: &Object,
    (known, record): (&Profile, &FeedRecord),
    zone: Tz,
) -> Object {
    let lists_posts = [said, &record.said].iter().any(|it| !value_in(it, LATER).is_null());
    if lists_posts && DATES.iter().any(|member| news.contains_key(*member)) {
        let given = |member: &str| {
            let value = said.get(member).filter(|day| member != FROM || !day.is_null())?;
            Some((member.to_owned(), value.clone()))
        };
        return DATES.into_iter().filter_map(given).collect();
    }
    let mut edit = Object::new();
    if let Some(from) = news.get(FROM) {
        // Once a term has passed, a hire date is history, and must not open the gap.
        let starts = day_in(from).map(|day| day.start(zone));
        let is_history = known.past.terms.last().is_some_and(|last| starts < last.closes(zone));
        edit.extend((!is_history).then(|| (FROM.to_owned(), from.clone())));
    }
    let had_said = !value_in(&record.said, UNTIL).is_null();
    if let Some(until) = news.get(UNTIL).filter(|day| had_said || !day.is_null()) {
        let Details { window, later_windows, .. } = ending(known, record, day_in(until), zone);
        if (&window, &later_windows) != (&known.details.window, &known.details.later_windows) {
            edit.insert(UNTIL.to_owned(), json!(window.until));
            edit.insert(LATER.to_owned(), json!(Term::all_of(&later_windows)));
        }
    }
    edit
}

/// The edit that makes HR's dates a new term for a guest, if they were hired after their visit began.
pub(super) fn with_new_post(said: &Object, guest: &Profile, zone: Tz) -> Option<ProfileEdit> {
    let Details { window, .. } = &guest.details;
    let began = window.opens(zone).unwrap_or(guest.times.created_at);
    let hired = day_in(value_in(said, FROM)).filter(|day| began < day.start(zone))?;
    let eve = hired.as_end_of_what_precedes();
    let mut later = Term::all_of(&guest.details.later_windows_until(&eve, zone));
    later.push(Term { access_from: Some(hired), access_until: day_in(value_in(said, UNTIL)) });
    later.extend(Vec::<Term>::deserialize(value_in(said, LATER)).unwrap_or_default());
    let until = window.until.clone().filter(|day| day.end(zone) < eve.end(zone)).unwrap_or(eve);
    Some(ProfileEdit {
        access_until: Some(Some(until)),
        later_windows: Some(later),
        ..ProfileEdit::default()
    })
}

/// It starts from the terms that the feed cut short, so that taking a last day back restores them.
fn ending(known: &Profile, record: &FeedRecord, day: Option<Bound>, zone: Tz) -> Details {
    let mut details = known.before_feeds_last_day(zone);
    match day {
        None if record.last_day.as_ref().is_some_and(|own| !own.was_said) => {}
        Some(day) if day.end(zone) < details.window.end(zone) => {
            (details.window.until, details.later_windows) = (Some(day), Vec::new());
        }
        Some(day) if day.end(zone) < details.final_term().end(zone) => {
            details.later_windows = details.later_windows_until(&day, zone);
        }
        day => details.later_windows.last_mut().unwrap_or(&mut details.window).until = day,
    }
    details
}

/// What to remember now that the last day in `said` has made `after` of `known`, which has `record`.
pub(super) fn last_day(
    said: &Object,
    (known, record): (&Profile, &FeedRecord),
    after: &Details,
    zone: Tz,
) -> Option<FeedsLastDay> {
    final_day_in(value_in(said, UNTIL), value_in(said, LATER))?;
    let terms = |details: &Details| details.terms().cloned().collect();
    if after.final_term().end(zone) >= known.before_feeds_last_day(zone).final_term().end(zone) {
        return Some(FeedsLastDay { replaced: terms(after), was_said: true });
    }
    let was_said = !value_in(&record.said, UNTIL).is_null();
    record.last_day.clone().or(Some(FeedsLastDay { replaced: terms(&known.details), was_said }))
}
