//! Some systems call a new starter inactive, and some keep an old leaving date after a return.

use staffroom_rules::{
    Moment,
    batch::LEAVER,
    window::{Phase, Window},
};

use super::People;
use crate::{
    columns::STATUS,
    matching::Matching,
    notes::Notes,
    vocabulary::{ACTIVE, Sense},
};

pub fn doubt(people: &People, matching: &Matching, moment: Moment, notes: &mut Notes) {
    let Some(column) = matching.with_use(STATUS).map(|source| source.position) else { return };
    let (status, window) = (people.reader(STATUS), people.dates());
    let lines = |wanted: &str, test: fn(&Window, Moment) -> bool| {
        let rows = people.rows.iter().filter(|row| status(row) == wanted);
        Vec::from_iter(rows.filter(|row| test(&window(row), moment)).map(|row| row.line))
    };
    // An account that a directory has disabled can have any expiry, and one that expired stays enabled.
    if matching.used().any(|source| source.sense == Some(Sense::Expiry)) {
        return;
    }
    notes.doubt_lines(
        ("leaver_with_dates", Some(column)),
        lines(LEAVER, |dates, moment| match dates.phase(moment) {
            Phase::NotYet => true,
            phase => phase == Phase::Open && dates.until.is_some(),
        }),
        "Some people are marked as gone, but have a first or last day that is yet to come",
        "They count as leavers. If they are starting or working their notice, correct their status.",
    );
    notes.doubt_lines(
        ("active_but_ended", Some(column)),
        lines(ACTIVE, |dates, moment| dates.phase(moment) == Phase::Over),
        "Some people are marked as present, but have a last day that has passed",
        "The last day counts, so they will have no access.",
    );
}
