//! Profiles as a directory sees and changes them. A directory repeats itself, so a request that
//! changes nothing succeeds, and needs no right to edit.

use super::{Caller, StaffView, UserEdit};
use crate::{
    Conflict, Instant, Refusal, Result,
    lifecycle::{Action, Change, Channel},
    profile::{ApiStatus, Details, Profile, Provisioning, StoredStatus},
    request::update,
    value::{RoleName, StaffId},
};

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

/// What is saved, and the refusal to answer with all the same: what ends access is never held up.
pub struct Provisioned<T> {
    pub saved: T,
    pub refusal: Option<Refusal>,
}

impl From<Change> for Provisioned<Change> {
    fn from(saved: Change) -> Self {
        Self { saved, refusal: None }
    }
}

impl Caller {
    pub fn user(&self, profile: Profile) -> Result<UserView> {
        self.may_provision(&profile)?;
        let fields =
            self.visible_fields().filter_map(|field| profile.fields_modified_at.get(&field.id));
        let modified_at = fields
            .copied()
            .fold(profile.times.modified_at.unwrap_or(profile.times.saved_at), Ord::max);
        let user_name = profile.user_name().to_owned();
        let Provisioning { external_id, active_removed, .. } =
            profile.directory.provisioning.clone();
        let staff = self.view(profile)?;
        let active = (!active_removed).then_some(staff.status != ApiStatus::Suspended);
        Ok(UserView { staff, user_name, external_id, active, modified_at })
    }

    pub fn create_user(&self, id: StaffId, mut edit: UserEdit) -> Result<Change> {
        let deactivates = edit.deactivates();
        edit.profile.members.roles.get_or_insert(vec![RoleName::general()]);
        let mut change = self.create_through(Channel::Directory, id, &edit.profile)?;
        change.replace_provisioning(Provisioning {
            user_name: edit.user_name,
            external_id: edit.external_id.flatten(),
            ..Provisioning::default()
        });
        if deactivates {
            change.deactivate(false);
        }
        Ok(change)
    }

    pub fn edit_user(&self, stored: Profile, mut edit: UserEdit) -> Result<Provisioned<Change>> {
        self.may_provision(&stored)?;
        if edit.deactivates() && self.would_echo(&stored) {
            edit.active = None;
        }
        let edited = if edit.deactivates() {
            self.deactivate_user(&stored, edit)
        } else {
            edit.keeps_the_person_of(&stored.at(self.moment))?;
            self.provision(stored.clone(), &edit).map(Provisioned::from)
        };
        edited.or_else(|refusal| self.refuse_sync(stored, refusal))
    }

    /// Creates a user again on the profile that they left with.
    pub fn restore_user(&self, stored: Profile, mut edit: UserEdit) -> Result<Change> {
        let (left_as, settled) = (stored.identity(), stored.at(self.moment));
        self.may(Action::Edit, &settled)?;
        if edit.email() != Some(&left_as.email) {
            edit.profile.members.roles.get_or_insert(vec![RoleName::general()]);
        }
        edit.active = Some(edit.active.flatten().or(Some(true)));
        let mut change = self.apply_attributes(stored, &edit)?;
        let provisioning = change.profile().directory.provisioning.clone();
        change.replace_provisioning(Provisioning { deleted: false, ..provisioning });
        change.readmit(&left_as);
        if edit.deactivates() { self.judged(change) } else { self.activate_user(change) }
    }

    pub fn delete_user(&self, stored: Profile) -> Result<Provisioned<Change>> {
        self.may_provision(&stored)?;
        let mut change = self.begin(stored.clone())?.through(Channel::Directory);
        change.deprovision();
        self.judged(change)
            .map(Provisioned::from)
            .or_else(|refusal| self.refuse_sync(stored, refusal))
    }

    /// The owners must hear from a file or a directory that one of them has left, since only they can act on it.
    pub fn refuse_sync(&self, stored: Profile, refusal: Refusal) -> Result<Provisioned<Change>> {
        let mut saved = self.begin(stored)?;
        let target = saved.profile();
        if refusal != Refusal::OWNER_NOT_ENDED
            || !target.details.is_owner()
            || target.suspension().is_some()
        {
            return Err(refusal);
        }
        saved.report_owner_not_ended();
        Ok(Provisioned { saved, refusal: Some(refusal) })
    }

    pub(super) fn provision(&self, stored: Profile, edit: &UserEdit) -> Result<Change> {
        let change = self.apply_attributes(stored, edit)?;
        if edit.active == Some(Some(true)) { self.activate_user(change) } else { Ok(change) }
    }

    fn may_provision(&self, profile: &Profile) -> Result<()> {
        self.may_manage_staff()?;
        self.may_see(profile)?;
        if profile.directory.provisioning.deleted { Err(StaffId::NOT_FOUND) } else { Ok(()) }
    }

    /// Suspends, with as much of the rest as can be applied, and records what cannot.
    fn deactivate_user(&self, stored: &Profile, mut edit: UserEdit) -> Result<Provisioned<Change>> {
        let apply = |edit: &UserEdit| self.apply_attributes(stored.clone(), edit);
        let (settled, mut saved) = (stored.at(self.moment), apply(&edit.only(&[]))?);
        let mut refusal = None;
        if let Err(conflict) = edit.keeps_the_person_of(&settled) {
            edit.note("The request gave another external id or person, so only its suspension was applied.".to_owned());
            // Someone who was out already has lost nothing by an error.
            refusal = settled.suspension().map(|_| Conflict::into(conflict));
        } else if let Ok(whole) = apply(&edit) {
            saved = whole;
        } else {
            let mut kept = Vec::new();
            for (name, part) in edit.parts() {
                let tried = [kept.clone(), part].concat();
                match apply(&edit.only(&tried)) {
                    Ok(change) => (kept, saved) = (tried, change),
                    Err(refusal) => edit.note_refusal(&name, &refusal),
                }
            }
        }
        // A directory repeats a request that has failed, which must not fill the history.
        if !edit.not_applied.is_empty() && (refusal.is_none() || !saved.is_empty()) {
            saved.record_not_applied(edit.not_applied.join("\n"));
        }
        Ok(Provisioned { saved, refusal })
    }

    /// Suspends before the edit, so that no link goes to someone who is leaving.
    fn apply_attributes(&self, stored: Profile, edit: &UserEdit) -> Result<Change> {
        let mut change = self.begin(stored)?.through(Channel::Directory);
        let before = change.profile().clone();
        let mut details = self.details(Some(&before), &edit.profile, true)?;
        // A guest whose last day a directory keeps has been hired. A sponsor cannot touch a protected one anyway.
        let ends = |of: &Details| Vec::from_iter(of.terms().map(|term| term.end(self.moment.zone)));
        if ends(&details) != ends(&before.details) && self.may(Action::Edit, &before).is_ok() {
            details.sponsor = None;
        }
        let mut provisioning = before.directory.provisioning.clone();
        if provisioning.user_name.is_some()
            || edit.user_name.as_deref() != Some(details.email.as_str())
        {
            update(&mut provisioning.user_name, edit.user_name.clone().map(Some));
        }
        update(&mut provisioning.external_id, edit.external_id.clone());
        update(&mut provisioning.active_removed, edit.active.map(|active| active.is_none()));
        if edit.deactivates() {
            change.deactivate(edit.is_whole);
        }
        change.edit(details);
        change.replace_provisioning(provisioning);
        change.keep_identity(before.present_identity());
        // The clock will let them in, and asks nobody.
        if before.standing == StoredStatus::Waiting && change.profile().suspension().is_none() {
            change.readmit(&before.identity());
        }
        change.forget_undo_if(self.decides_undo(
            &before,
            &edit.profile.members,
            Some(&edit.roles_named),
        ));
        self.judged(change)
    }

    /// Comes after the edit, so that someone who returns is judged by their new dates.
    fn activate_user(&self, change: Change) -> Result<Change> {
        let (lifted, mut tried) =
            (change.profile().causes_for_directory(self.moment), change.clone());
        if !lifted.is_empty() {
            tried.readmit(&change.profile().identity());
            tried.lift(&lifted);
        }
        // A cause that it may not lift is no error while another keeps them out.
        let stays_out = tried.profile().suspension().is_some();
        self.judged(tried).or_else(|refusal| if stays_out { Ok(change) } else { Err(refusal) })
    }
}
