//! Rows that mark someone as gone.

use serde_json::json;

use super::{Importer, Known};
use crate::{
    Conflict,
    batch::{
        BatchRow, LEAVER, RowAction, RowEffect, RowError, TypedRow,
        cells::STATUS,
        row::{INVALID, Note, core_values},
    },
    input::{self, Command},
    profile::{ApiStatus, Details, Profile, Term},
    request::{Object, Sent},
    value::Email,
    window::Bound,
};

const LATER: &str = "later_windows";
const UNTIL: &str = "access_until";
const NOT_FOUND: &str = "This row marks someone as gone, but does not say for sure who. Give the address that their profile has, or suspend them there.";
const NOT_THE_HOLDER: &str = "This row marks someone as gone, but the address belongs to someone with another name. If this is the same person, suspend them on their profile.";

/// As by hand, so that no new date and no directory lifts it.
pub(super) fn suspension(reason: Option<&str>) -> Command {
    Command::Suspend(Sent::sound(input::Suspension {
        reason: reason.map(str::to_owned),
        hold: Some(true),
    }))
}

impl Importer<'_> {
    /// An export's status is read-only for someone who exists: it may be older than their profile.
    pub(super) fn marks_as_gone(&self, typed: &TypedRow, target: Option<&Profile>) -> bool {
        self.cell(typed, STATUS).is_some_and(|status| {
            status == LEAVER || (target.is_none() && status == ApiStatus::Suspended.to_string())
        })
    }

    /// A leaver's row can change their fields and cut their terms short, and nothing else.
    /// A date that the uploader does not expect to be read can only end access sooner, too.
    pub(super) fn keep_from_widening(&self, body: &mut Object, held: &Details, is_leaver: bool) {
        let zone = self.caller.moment().zone;
        let only_ends =
            |member: &str| member != "fields" && (is_leaver || self.filler.is_unexpected(member));
        let day = body.get(UNTIL).and_then(|day| Bound::parse(day.as_str()?).ok());
        body.retain(|member, _| !only_ends(member));
        let Some(day) = day else { return };
        let (order, later) =
            (day.end(zone).cmp(&held.window.end(zone)), held.later_windows_until(&day, zone));
        // Another system's last day is the end of all their terms, unless it only repeats the next one.
        let repeats = order.is_eq() && held.closes(zone) == Some(day.end(zone));
        let ends_all = is_leaver || (self.filler.is_foreign(UNTIL) && !repeats);
        if order.is_lt() {
            body.insert(UNTIL.to_owned(), json!(day));
            // At the join of two terms it would pass for a repeat of the first, which is ignored.
            if ends_all && held.window.opens(zone) == Some(day.end(zone)) {
                body.entry(LATER).or_insert(json!([]));
            }
        } else if ends_all && later != held.later_windows && !body.contains_key(LATER) {
            body.remove(UNTIL);
            body.insert(LATER.to_owned(), json!(Term::all_of(&later)));
        } else if order.is_eq() || is_leaver {
            // It changes nothing, but undoing what gave this day could take them past the file's.
            body.entry(UNTIL).or_insert(json!(held.window.until));
        }
    }

    /// A leaver with no profile. Nothing is made of the row, so nothing in it can be wrong.
    pub(super) fn passed_over(&self, line: u32, body: Object) -> BatchRow {
        let details = self.caller.details(None, &body.clone().into(), true);
        let values = details.map(|details| self.understood(&details, None, &body));
        BatchRow::new(line, RowAction::Unchanged, values.unwrap_or(body))
    }

    /// Why a leaver who matches nobody may have a profile all the same.
    pub(super) fn cannot_be_told(
        &self,
        typed: &TypedRow,
        address: Option<&Email>,
        known: &Known,
    ) -> Option<RowError> {
        let may_be_them = |it: &Profile| self.shares_a_name(typed, it) != Some(false);
        (address.is_none() || self.numbered(typed, known).any(may_be_them))
            .then(|| self.error("email", INVALID, NOT_FOUND))
    }

    /// A file can go on listing a leaver after their address was given to a newcomer.
    pub(super) fn is_another(&self, typed: &TypedRow, holder: &Profile) -> Option<RowError> {
        (self.shares_a_name(typed, holder) == Some(false) && self.cell(typed, "id").is_none())
            .then(|| self.error("email", Conflict::EmailTaken.into(), NOT_THE_HOLDER))
    }

    /// `row` is what the rest of the leaver's row would do. Its errors do not stop the suspension.
    pub(super) fn with_suspension(&self, mut row: BatchRow, profile: &Profile) -> BatchRow {
        row.effects.retain(|effect| *effect != RowEffect::CanReactivate);
        if profile.is_held_for_good(self.caller.moment().now)
            || row.errors.iter().any(|error| error.code == "repeated")
        {
            return row;
        }
        // A second file that says the same changes nothing, but the first can no longer be undone.
        if profile.has_undoable_hold(self.caller.moment().now)
            && profile.undo.as_ref().is_some_and(|record| record.is_of_file)
            && row.action != RowAction::Error
        {
            return BatchRow { note: Some(Note::DecidesUndo), ..row };
        }
        if let Err(refusal) = self.caller.act_on(profile.clone(), &suspension(None)) {
            return row.refused(RowError::all_in(&refusal, &self.columns, STATUS));
        }
        if row.action == RowAction::Error {
            row.values = core_values(&profile.details);
        }
        row.only_suspends = row.action != RowAction::Update;
        row.action = RowAction::Update;
        row.effects.push(RowEffect::Leaver);
        row
    }
}
