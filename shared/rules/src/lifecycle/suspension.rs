//! Suspending. Every cause is kept, and each is lifted only by what may lift it.

use serde_json::json;

use super::{ACCESS_ENDED, Change, Channel, Trigger};
use crate::{
    Conflict, Instant, Moment,
    event::{Diff, EventAction},
    profile::{Profile, StoredStatus, Suspension, SuspensionCause},
    value::Actor,
    window::Phase,
};

/// The member under which history shows a cause being lifted.
pub const SUSPENSION_CAUSES: &str = "suspension_causes";
pub(super) const DELETED: &str = "Deleted in the directory";

impl Profile {
    /// A further cause that holds for someone who is suspended, and is not yet on record. Format 1
    /// gave a deletion no cause of its own.
    pub(super) fn unrecorded_cause(
        &self,
        moment: Moment,
    ) -> Option<(SuspensionCause, &'static str)> {
        let has_ended = self.details.window.phase(moment) == Phase::Over;
        [
            (self.directory.provisioning.deleted, SuspensionCause::Provisioning, DELETED),
            (has_ended, SuspensionCause::AccessEnded, ACCESS_ENDED),
        ]
        .into_iter()
        .find(|(holds, cause, _)| *holds && !self.erased && !self.is_suspended_for(*cause))
        .map(|(_, cause, reason)| (cause, reason))
    }
}

impl Change {
    /// Suspends, or adds one more cause to a suspension.
    pub(super) fn suspend_at(
        &mut self,
        at: Instant,
        actor: Actor,
        cause: SuspensionCause,
        reason: Option<String>,
    ) {
        if self.profile.suspension().is_none() {
            self.shut_out(StoredStatus::Suspended(Suspension::default()));
            self.profile.times.suspended_at = Some(at);
        }
        let times = &mut self.profile.times;
        times.further_cause_at = Some(at).filter(|at| Some(*at) != times.suspended_at);
        self.add_cause(cause, reason.clone());
        self.record_at(at, actor, EventAction::Suspended).reason = reason;
    }

    pub(crate) fn end_as_sponsor(&mut self, reason: Option<String>) -> Result<(), Conflict> {
        self.suspend(reason, false)?;
        self.suspension_mut().into_iter().for_each(|suspension| suspension.by_sponsor = true);
        Ok(())
    }

    /// For someone who is suspended by hand. Retention counts from now.
    pub(crate) fn note_departure(&mut self) {
        let Some(suspension) = self.suspension_mut().filter(|it| it.has_left != Some(true)) else {
            return;
        };
        suspension.has_left = Some(true);
        self.profile.times.further_cause_at = Some(self.moment.now);
    }

    /// Their status stays as it is, so history has nothing to add to the dates.
    pub(super) fn settle_suspension(&mut self) {
        while let Some((cause, reason)) = self.profile.unrecorded_cause(self.moment) {
            self.add_cause(cause, Some(reason.to_owned()));
        }
    }

    /// Reactivates if these are all the causes. The last day must not have passed for that.
    pub(crate) fn lift(&mut self, lifted: &[SuspensionCause]) {
        let Some(suspension) = self.suspension_mut() else { return };
        let before = suspension.causes();
        suspension.causes.retain(|cause, _| !lifted.contains(cause));
        let after = suspension.causes();
        if after.is_empty() {
            self.lift_all();
        } else if after != before {
            let diff = Diff { from: json!(before), to: json!(after) };
            self.record_edit([(SUSPENSION_CAUSES.to_owned(), diff)].into());
        }
    }

    pub(super) fn lift_all(&mut self) {
        self.profile.standing = StoredStatus::Active;
        self.profile.times.note_return(self.moment.now);
        self.forget_identity();
        // A directory must be able to see, and so to suspend, anyone who can sign in.
        self.profile.directory.provisioning.deleted = false;
        if self.profile.details.window.phase(self.moment) == Phase::Open {
            self.profile.times.activated_at = Some(self.moment.now);
        }
        self.record(EventAction::Reactivated);
        self.settle(Trigger::ThisSave);
        self.send_needed_link();
    }

    /// An office that puts the last day in the past has ended access itself, whoever ended it before.
    pub(super) fn note_new_last_day(&mut self) {
        let (by_directory, window) =
            (self.channel == Channel::Directory, &self.profile.details.window);
        let ended_by_office = !by_directory && window.phase(self.moment) == Phase::Over;
        self.profile.directory.last_day_by_directory = by_directory;
        if let Some(suspension) = self.suspension_mut().filter(|_| ended_by_office) {
            suspension.directory_may_extend &= suspension.has_directory_cause();
        }
    }

    pub(super) fn suspension_mut(&mut self) -> Option<&mut Suspension> {
        match &mut self.profile.standing {
            StoredStatus::Suspended(suspension) => Some(suspension),
            _ => None,
        }
    }

    pub(super) fn add_cause(&mut self, cause: SuspensionCause, reason: Option<String>) {
        let last_day_by_directory = self.profile.directory.last_day_by_directory;
        if let Some(suspension) = self.suspension_mut() {
            suspension.add(cause, reason, last_day_by_directory);
        }
    }
}
