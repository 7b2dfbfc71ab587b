//! Putting back what a bulk action changed.
//!
//! A profile remembers how it stood before the last bulk action, and forgets that as soon as anyone
//! changes it. So an undo can never take away what somebody has decided since.

use std::collections::BTreeSet;

use serde_json::json;
use uuid::Uuid;

use super::{Change, SUSPENSION_CAUSES, Settled, Trigger};
use crate::{
    Instant,
    event::{Diff, EventAction},
    profile::{Details, Profile, StoredStatus, Suspension, SuspensionCause, UndoRecord},
    value::{Actor, RoleName},
    window::Phase,
};

impl UndoRecord {
    /// `present`, with all that a bulk action can change as it was.
    pub(crate) fn details(&self, present: &Details) -> Details {
        let Self { roles, roles_until, window, later_windows, sponsor, .. } = self.clone();
        Details { roles, roles_until, window, later_windows, sponsor, ..present.clone() }
    }
}

impl Profile {
    /// The roles that undoing a bulk action would give back.
    pub fn undoable_losses(&self) -> impl Iterator<Item = (&RoleName, Instant)> {
        let had =
            self.undo.iter().flat_map(|undo| undo.roles.iter().map(|role| (role, undo.until)));
        had.filter(|(role, _)| !self.details.roles.contains(role))
    }

    /// Whether they are suspended by hand, and undoing a bulk action would lift that.
    pub(crate) fn has_undoable_hold(&self, now: Instant) -> bool {
        let lifts = |record: &UndoRecord| {
            now < record.until
                && !matches!(&record.standing, StoredStatus::Suspended(former) if former.causes().contains(&SuspensionCause::ByHand))
        };
        self.is_suspended_for(SuspensionCause::ByHand) && self.undo.as_deref().is_some_and(lifts)
    }

    /// Whether nothing but reactivating them lets them in again.
    pub(crate) fn is_held_for_good(&self, now: Instant) -> bool {
        self.is_suspended_for(SuspensionCause::ByHand) && !self.has_undoable_hold(now)
    }
}

impl Change {
    /// The last step of a change that the bulk action `batch` makes.
    pub fn undoable(mut self, batch: Uuid, until: Instant) -> Self {
        let Some(Settled(before)) = self.before.clone().filter(|_| !self.is_empty()) else {
            return self;
        };
        let Details { roles, roles_until, window, later_windows, sponsor, .. } = before.details;
        self.profile.undo = Some(Box::new(UndoRecord {
            batch,
            until,
            standing: before.standing,
            roles,
            roles_until,
            window,
            later_windows,
            sponsor,
            past: before.past,
            cut_short: before.sponsorship.cut_short,
            last_day_by_directory: before.directory.last_day_by_directory,
            deleted_by_directory: before.directory.provisioning.deleted,
            changed_fields: BTreeSet::new(),
        }));
        self
    }

    /// Mail, signing in and a day starting or ending change nothing that an undo would put back.
    pub(super) fn forget_undo_after(&mut self, actor: Actor, action: EventAction) {
        use EventAction::{NotApplied, Reactivated, RoleEnded, TermEnded, Updated};
        let is_by_office = actor.staff_id().is_some_and(|id| id != self.profile.id);
        let is_change = match action {
            Reactivated | RoleEnded | TermEnded => true,
            // An edit says for itself what it has changed.
            Updated | NotApplied => false,
            _ => is_by_office,
        };
        self.profile.undo.take_if(|record| is_change || self.moment.now >= record.until);
    }

    pub(crate) fn forget_undo_if(&mut self, is_decided: bool) {
        self.profile.undo.take_if(|_| is_decided);
    }

    pub(crate) fn undo(&mut self, record: UndoRecord) {
        self.profile.undo = None;
        self.replace_details(record.details(&self.profile.details));
        self.profile.past = record.past;
        self.profile.sponsorship.cut_short = record.cut_short;
        self.profile.directory.last_day_by_directory = record.last_day_by_directory;
        if let StoredStatus::Suspended(former) = record.standing {
            self.profile.directory.provisioning.deleted = record.deleted_by_directory;
            self.restore_suspension(former);
            return self.settle(Trigger::ThisSave);
        }

        self.settle(Trigger::ThisSave);
        let is_over = self.profile.details.window.phase(self.moment) == Phase::Over;
        let ended = (!is_over).then_some(SuspensionCause::AccessEnded);
        self.lift(&Vec::from_iter(ended.into_iter().chain([SuspensionCause::ByHand])));
        // Reactivating makes someone active without their accepting, which an undo must not.
        if record.standing == StoredStatus::Invited
            && self.profile.standing == StoredStatus::Active
            && !self.profile.has_credentials()
        {
            self.profile.standing = StoredStatus::Invited;
            self.profile.times.activated_at = None;
        }
    }

    fn restore_suspension(&mut self, former: Suspension) {
        let reason = former.reason().map(str::to_owned);
        match self.profile.suspension().cloned() {
            Some(present) if present.causes() != former.causes() => {
                let diff = Diff { from: json!(present.causes()), to: json!(former.causes()) };
                self.record_edit([(SUSPENSION_CAUSES.to_owned(), diff)].into());
            }
            Some(present) if present.reason() == former.reason() => {}
            Some(_) => self.record(EventAction::Suspended).reason = reason,
            None => {
                self.shut_out(StoredStatus::Suspended(former.clone()));
                self.profile.times.suspended_at = Some(self.moment.now);
                self.record(EventAction::Suspended).reason = reason;
            }
        }
        self.profile.standing = StoredStatus::Suspended(former);
    }
}
