//! What a directory can do to a profile.

use super::{Change, Channel, Settled, suspension::DELETED};
use crate::{
    Moment, Refusal,
    event::{EventAction, diff_objects},
    profile::{
        Details, Identity, Profile, Provisioning, StoredStatus, Suspension, SuspensionCause,
    },
    value::Email,
    window::Phase,
};

impl Settled {
    /// The causes that a directory lifts by saying that they are active.
    pub(crate) fn causes_for_directory(&self, moment: Moment) -> Vec<SuspensionCause> {
        let Some(suspension) = self.suspension() else { return Vec::new() };
        let has_extended = suspension.directory_may_extend
            && self.directory.last_day_by_directory
            && self.details.window.phase(moment) != Phase::Over;
        let may_lift = |cause: &SuspensionCause| match cause {
            SuspensionCause::Provisioning => true,
            SuspensionCause::AccessEnded => has_extended,
            SuspensionCause::ByHand | SuspensionCause::Unused | SuspensionCause::Feed => false,
        };
        suspension.causes().into_iter().filter(may_lift).collect()
    }
}

impl Change {
    pub(crate) fn replace_provisioning(&mut self, new: Provisioning) {
        let changes = diff_objects(&self.profile.directory.provisioning.members(), &new.members());
        if !changes.is_empty() {
            self.profile.directory.provisioning = new;
            self.record_edit(changes);
        }
    }

    /// A whole document may only be sending back the `active` that it has read, which does not make
    /// the office's last day the directory's to move.
    pub(crate) fn deactivate(&mut self, may_be_an_echo: bool) {
        let has_ended = self.profile.is_suspended_for(SuspensionCause::AccessEnded);
        let may_extend = self.profile.suspension().is_some_and(|held| held.directory_may_extend);
        self.suspend_for_directory("Deactivated in the directory");
        if let Some(suspension) = self.suspension_mut().filter(|_| may_be_an_echo && has_ended) {
            suspension.directory_may_extend = may_extend;
        }
    }

    pub(crate) fn deprovision(&mut self) {
        if self.suspend_for_directory(DELETED) {
            self.profile.directory.provisioning.deleted = true;
        } else {
            let provisioning = self.profile.directory.provisioning.clone();
            self.replace_provisioning(Provisioning { deleted: true, ..provisioning });
        }
    }

    /// Someone who returns at another address must prove it from the start, in case they are not
    /// who the directory takes them for.
    pub(crate) fn readmit(&mut self, left_as: &Identity) {
        if left_as.email != self.profile.details.email && self.profile.has_credentials() {
            self.reset_sign_in();
        }
    }

    pub(crate) fn record_not_applied(&mut self, what: String) {
        self.record(EventAction::NotApplied).reason = Some(what);
    }

    /// The owners are told once a day, since a directory repeats a request that has failed.
    pub(crate) fn report_owner_not_ended(&mut self) {
        let today = Some(self.moment.today());
        if std::mem::replace(&mut self.profile.directory.provisioning.owners_told_on, today)
            != today
        {
            self.record_not_applied(Refusal::OWNER_NOT_ENDED.to_string());
        }
    }

    /// Remembers who someone was before a directory changed that while they have no access.
    pub(crate) fn keep_identity(&mut self, before: Identity) {
        if before == self.profile.present_identity() {
            return;
        }
        let Profile { standing, directory, .. } = &mut *self.profile;
        let left_as = match standing {
            StoredStatus::Suspended(suspension) => &mut suspension.left_as,
            StoredStatus::Waiting => &mut directory.left_as,
            StoredStatus::Invited | StoredStatus::Active => return,
        };
        left_as.get_or_insert(before.into());
    }

    /// A name or address that the office gives is the person's own.
    pub(super) fn note_new_identity(&mut self, before: &Details) {
        let before = Identity::of(before, &self.profile.directory.provisioning);
        if self.channel != Channel::Directory && before != self.profile.present_identity() {
            self.forget_identity();
        }
    }

    pub(super) fn forget_identity(&mut self) {
        self.profile.directory.left_as = None;
        self.suspension_mut().into_iter().for_each(|suspension| suspension.left_as = None);
    }

    /// An office that frees a leaver's address frees it as a user name too.
    pub(super) fn free_user_name(&mut self, old_email: &Email) {
        let profile = &self.profile;
        if self.channel != Channel::Directory
            && profile.suspension().is_some()
            && profile.has_user_name(old_email.as_str())
        {
            let provisioning = profile.directory.provisioning.clone();
            self.replace_provisioning(Provisioning { user_name: None, ..provisioning });
        }
    }

    /// Says whether the cause is new.
    fn suspend_for_directory(&mut self, reason: &str) -> bool {
        let cause = SuspensionCause::Provisioning;
        let is_new = !self.profile.is_suspended_for(cause);
        if is_new {
            self.suspend_at(self.moment.now, self.actor, cause, Some(reason.to_owned()));
        }
        let actor = self.actor.staff_id();
        if let Some(Suspension { directories, .. }) = self.suspension_mut() {
            directories.retain(|_| !is_new);
            // Who gave a cause of format 1 or 2 stays unknown.
            let is_known = is_new || !directories.is_empty();
            directories.extend(actor.filter(|_| is_known));
        }
        is_new
    }
}
