//! Undoing a bulk action. The gate judges it as it would the same change by hand.

use uuid::Uuid;

use super::Caller;
use crate::{
    Conflict, Refusal, Result,
    input::ProfileEdit,
    lifecycle::Change,
    profile::{Profile, UndoRecord},
    request::Faults,
    value::RoleName,
    window::{Bound, Window},
};

impl Caller {
    pub(crate) fn undo(&self, stored: Profile, batch: Uuid) -> Result<Change> {
        let mut change = self.begin(stored)?;
        let present = change.profile();
        let is_intact = |record: &UndoRecord| {
            self.visible_fields().all(|field| !record.changed_fields.contains(&field.id))
        };
        let can_go_first =
            |record: &UndoRecord| record.batch == batch || self.moment.now < record.until;
        let intact = present.undo_records().take_while(|it| is_intact(it) && can_go_first(it));
        let mut intact = intact.enumerate();
        let record = match intact.find(|(_, record)| record.batch == batch) {
            Some((0, record)) => record.clone(),
            Some(_) => return Err(Conflict::LaterBatch.into()),
            None => return Err(Conflict::ChangedSince.into()),
        };
        drop(intact);
        let roles = self.catalog.known(record.roles.clone(), &present.details.roles);
        change.undo(record);
        self.judge(&change)?;
        roles.map_err(|_| Refusal::invalid("roles", "A role that they had has been deleted."))?;
        Ok(change)
    }

    /// Whether a sync asks for what a bulk action did, and so makes that its own decision even though
    /// it changes nothing. It may speak only of the roles that are `named`.
    pub(crate) fn decides_undo(
        &self,
        profile: &Profile,
        edit: &ProfileEdit,
        named: Option<&[RoleName]>,
    ) -> bool {
        profile.undo_records().any(|record| self.decides(record, profile, edit, named))
    }

    fn decides(
        &self,
        record: &UndoRecord,
        profile: &Profile,
        edit: &ProfileEdit,
        named: Option<&[RoleName]>,
    ) -> bool {
        let (details, past) = (record.details(&profile.details), record.past.clone());
        let undone = Profile { details, past, ..profile.clone() };
        let (was, is) = (&undone.details, &profile.details);
        let (window, later) = edit.terms(Some(&undone), true, self.moment, &mut Faults::default());
        let redates = |end: fn(&Window) -> &Option<Bound>| {
            end(&window) != end(&was.window) && end(&is.window) != end(&was.window)
        };
        let differs = |role: &RoleName| was.roles.contains(role) != is.roles.contains(role);
        redates(|window| &window.from)
            || redates(|window| &window.until)
            || (later != was.later_windows && is.later_windows != was.later_windows)
            || (edit.sponsor_id.is_some() && was.sponsor != is.sponsor)
            || named.map_or(edit.roles.is_some() && was.roles != is.roles, |named| {
                named.iter().any(differs)
            })
    }
}
