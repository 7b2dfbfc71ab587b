//! Counting the kinds of save, so that a run can show that it had each.

use super::{
    batches::Row,
    details::Role,
    model::{Account, Deed, State},
    world::World,
};

impl World {
    /// `before` has been settled, and the ledger does not have `after` yet.
    pub fn count_save(
        &mut self,
        by: Option<&Account>,
        row: Option<&Row>,
        before: Option<&Account>,
        after: &Account,
    ) {
        let line = if let Some(Row::Import(line)) = row { Some(line) } else { None };
        let Some(before) = before else {
            return line.into_iter().for_each(|_| self.count("people added by a file"));
        };
        let (old, new) = (&before.details, &after.details);
        let recorded = &after.history[self.ledger.saved(after.who).history.len()..];
        let has = |action| recorded.iter().any(|(done, _)| *done == action);
        let is_undo = matches!(row, Some(Row::Bulk(_, Deed::Undo(_))));
        let is_by_office = by.is_some_and(|by| by.details.role.manages());
        let is_by_manager = by.is_some_and(|by| by.details.role == Role::Manager);
        let has_guests =
            || self.ledger.everyone().any(|one| one.details.sponsor == Some(after.who));
        let kinds = [
            ("guests brought back", !is_by_office && has("reactivated") && old.from != new.from),
            ("later terms booked", !is_by_office && new.later.len() > old.later.len()),
            ("saves with term_ended", has("term_ended")),
            ("saves with role_ended", has("role_ended")),
            ("saves with several causes", after.causes.len() > 1),
            ("rows of bulk actions", matches!(row, Some(Row::Bulk(..))) && !is_undo),
            ("rows undone", is_undo),
            ("legal holds set", !before.has_legal_hold && after.has_legal_hold),
            ("legal holds lifted", before.has_legal_hold && !after.has_legal_hold),
            (
                "suspensions of invitees undone",
                is_undo && has("reactivated") && after.state == State::Invited,
            ),
            (
                "undos forestalled by a sync",
                !is_undo
                    && before.history == after.history
                    && before.reversal.is_some()
                    && after.reversal.is_none(),
            ),
            ("last days from a file", line.is_some() && old.until != new.until),
            ("later terms from a file", line.is_some() && old.later != new.later),
            ("roles from a file", line.is_some() && old.role != new.role),
            ("leavers from a file", line.is_some_and(|line| line.is_leaver)),
            (
                "managers' last days brought forward",
                is_by_manager && old.role.manages() && old != new,
            ),
            (
                "guests extended by the office",
                is_by_office
                    && new.sponsor.is_some()
                    && new.closes_for_good() > old.closes_for_good(),
            ),
            (
                "sponsors who lost the right",
                old.holds(Role::Head) && !new.holds(Role::Head) && has_guests(),
            ),
        ];
        kinds.into_iter().filter(|(_, is)| *is).for_each(|(kind, _)| self.count(kind));
    }
}
