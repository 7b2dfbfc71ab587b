//! Profiles as a directory sees and changes them. A directory repeats itself, so a request that
//! changes nothing succeeds, and needs no right to edit.

use super::{Caller, StaffView};
use crate::{
    Instant, Refusal, input,
    json_reader::Object,
    lifecycle::{Action, Change, Provisioning},
    profile::{Profile, Status},
    value::{RoleName, StaffId},
};

const DEACTIVATED: &str = "Deactivated in the directory";

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UserView {
    pub staff: StaffView,
    pub user_name: String,
    pub external_id: Option<String>,
    /// Whether they are not suspended: someone invited or waiting is as active as a directory can
    /// make them.
    pub active: Option<bool>,
    pub modified_at: Instant,
}

/// What one request asks of a user. `None` keeps an attribute, and `Some(None)` removes it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct UserEdit {
    /// As the JSON API takes them, still to be checked.
    pub members: Object,
    pub user_name: Option<String>,
    pub external_id: Option<Option<String>>,
    pub active: Option<Option<bool>>,
}

impl Caller {
    pub fn user(&self, profile: Profile) -> Result<UserView, Refusal> {
        self.may_provision(&profile)?;
        let (user_name, modified_at) = (profile.user_name().to_owned(), profile.saved_at);
        let Provisioning { external_id, active_removed, .. } = profile.provisioning.clone();
        let staff = self.view(profile)?;
        let active = (!active_removed).then_some(staff.status != Status::Suspended);
        Ok(UserView { staff, user_name, external_id, active, modified_at })
    }

    pub fn create_user(&self, id: StaffId, mut edit: UserEdit) -> Result<Change, Refusal> {
        edit.members.entry("roles").or_insert([RoleName::GENERAL].into());
        let mut change = self.create(id, edit.members)?;
        change.replace_provisioning(Provisioning {
            user_name: edit.user_name,
            external_id: edit.external_id.flatten(),
            ..Provisioning::default()
        });
        if edit.active == Some(Some(false)) {
            change.deactivate(DEACTIVATED);
        }
        Ok(change)
    }

    pub fn edit_user(&self, stored: Profile, edit: UserEdit) -> Result<Change, Refusal> {
        self.may_provision(&stored)?;
        self.provision(stored, edit)
    }

    /// Creates a user again on the profile that was kept when they were deleted.
    pub fn restore_user(&self, stored: Profile, edit: UserEdit) -> Result<Change, Refusal> {
        self.may_manage_staff()?;
        self.may_see(&stored)?;
        self.may(Action::Edit, &stored)?;
        let active = Some(edit.active.flatten().or(Some(true)));
        let mut change = self.provision(stored, UserEdit { active, ..edit })?;
        let provisioning = change.profile().provisioning.clone();
        change.replace_provisioning(Provisioning { deleted: false, ..provisioning });
        Ok(change)
    }

    pub fn delete_user(&self, stored: Profile) -> Result<Change, Refusal> {
        self.may_provision(&stored)?;
        self.may(Action::Suspend, &stored)?;
        let mut change = Change::begin(stored, self.actor(), self.moment);
        change.deprovision();
        Ok(change)
    }

    fn may_provision(&self, profile: &Profile) -> Result<(), Refusal> {
        self.may_manage_staff()?;
        self.may_see(profile)?;
        if profile.provisioning.deleted { Err(StaffId::NOT_FOUND) } else { Ok(()) }
    }

    /// Suspends before the edit and reactivates after it, so that no link goes to someone who is
    /// leaving, and someone who returns is judged by their new dates.
    pub(super) fn provision(&self, stored: Profile, edit: UserEdit) -> Result<Change, Refusal> {
        let mut change = Change::begin(stored, self.actor(), self.moment);
        let before = change.profile().clone();
        let details = input::details(self, Some(&before.details), edit.members, self.moment.zone)?;
        let held = &before.provisioning;
        let is_new_name =
            |name: &String| held.user_name.is_some() || name != details.email.as_str();
        let provisioning = Provisioning {
            user_name: edit.user_name.filter(is_new_name).or_else(|| held.user_name.clone()),
            external_id: edit.external_id.unwrap_or_else(|| held.external_id.clone()),
            deleted: held.deleted,
            active_removed: edit.active.map_or(held.active_removed, |active| active.is_none()),
        };
        if details != before.details || provisioning != *held {
            self.may(Action::Edit, &before)?;
            self.may_write(Some(&before), &details)?;
        }

        if edit.active == Some(Some(false)) && before.admits(Action::Suspend).is_ok() {
            self.may(Action::Suspend, &before)?;
            change.deactivate(DEACTIVATED);
        }
        let window = details.window.clone();
        change.edit(details);
        change.replace_provisioning(provisioning);
        if edit.active == Some(Some(true)) && change.is_only_deactivated() {
            self.may(Action::Reactivate, &before)?;
            change.reactivate(window)?;
        }
        Ok(change)
    }
}
