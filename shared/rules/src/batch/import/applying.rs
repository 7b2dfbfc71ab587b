//! Doing what a row of an import was previewed to do.

use serde::{Deserialize, Serialize};

use super::leavers::suspension;
use crate::{
    Refusal, Result,
    batch::{BatchRow, RowAction, RowEffect, row::Note},
    input::Command,
    lifecycle::{Action, Change},
    policy::Caller,
    profile::Profile,
    value::StaffId,
};

/// What the uploader chose on applying it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Decisions {
    pub reactivate_ended: bool,
    pub suspend_leavers: bool,
    pub withholds_invitations: bool,
}

impl BatchRow {
    /// The change that this row makes now. `stored` is the profile that it was matched to, `new_id`
    /// is for someone whom it adds, and `reason` for someone whom it suspends.
    pub fn import(
        &self,
        caller: &Caller,
        stored: Option<Profile>,
        new_id: StaffId,
        decisions: Decisions,
        reason: &str,
    ) -> Result<Change> {
        if self.action == RowAction::Create {
            let mut change =
                caller.create(self.adds.unwrap_or(new_id), &self.values.clone().into())?;
            if decisions.withholds_invitations {
                change.withhold_invitation();
            }
            return Ok(change);
        }
        let stored = stored.ok_or(StaffId::NOT_FOUND)?;
        let previewed = Some(Vec::from_iter(self.etag.clone()));
        let edit = Command::read(Action::Edit, self.values.clone(), previewed);
        let mut change = match self.action {
            RowAction::Error => return Err(Refusal::OWNER_NOT_ENDED),
            RowAction::Unchanged => caller.begin(stored)?,
            _ if decisions.suspend_leavers && self.effects.contains(&RowEffect::Leaver) => {
                let mut alone = caller.act_on(stored.clone(), &suspension(Some(reason)))?;
                alone.note_departure();
                // Ending access wins over whatever else in the row is refused or out of date.
                let edited = caller.act_on(stored, &edit).ok().filter(|_| !self.only_suspends);
                let Some(mut change) = edited else { return Ok(alone) };
                change.suspend(Some(reason.to_owned()), true)?;
                change.note_departure();
                return Ok(change);
            }
            _ => caller.act_on(stored, &edit)?,
        };
        change.forget_undo_if(self.note == Some(Note::DecidesUndo));
        if decisions.reactivate_ended
            && self.effects.contains(&RowEffect::CanReactivate)
            && change.profile().has_only_ended()
        {
            let mut reactivated = change.clone();
            reactivated.reactivate(change.profile().details.clone())?;
            return caller.judged(reactivated).or(Ok(change));
        }
        Ok(change)
    }

    pub fn uninviting(mut self) -> Self {
        self.effects
            .retain(|effect| self.action != RowAction::Create || *effect != RowEffect::Mailed);
        self
    }

    /// What is left of this row if leavers are not suspended.
    pub fn sparing_leavers(mut self) -> Self {
        self.effects.retain(|effect| *effect != RowEffect::Leaver);
        if self.only_suspends {
            self.action =
                if self.errors.is_empty() { RowAction::Unchanged } else { RowAction::Error };
        }
        self
    }
}
