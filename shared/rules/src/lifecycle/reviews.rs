//! What an access review does to a profile, beyond editing it.

use serde::Serialize;
use serde_json::{Value, json};

use super::Change;
use crate::{
    Conflict,
    event::{EventAction, diff_objects},
    profile::SuspensionCause,
    value::RoleName,
};

/// The members of a review's entry in history.
pub(super) const DECISION: &str = "decision";
pub(super) const REVIEWED_ROLES: &str = "reviewed_roles";

impl Change {
    /// Only the office can bring them back. A suspension that it has made stays its own.
    pub(crate) fn end_by_review(&mut self) -> Result<(), Conflict> {
        let was_held = self.profile.is_suspended_for(SuspensionCause::ByHand);
        if !self.profile.is_held_for_good(self.moment.now) {
            self.suspend((!was_held).then(|| "Ended in an access review".to_owned()), true)?;
            self.suspension_mut().into_iter().for_each(|it| it.by_review = !was_held);
        }
        self.note_departure();
        Ok(())
    }

    pub(crate) fn note_review(
        &mut self,
        decision: impl Serialize,
        roles: &[RoleName],
        reason: Option<String>,
    ) {
        let event = self.record(EventAction::Reviewed);
        event.changes =
            diff_objects(&Value::Null, &json!({DECISION: decision, REVIEWED_ROLES: roles}));
        event.reason = reason;
    }
}
