//! Reading and changing one user. However many operations a request has, it is one change.

use staffroom_rules::{
    Conflict,
    lifecycle::Change,
    policy::{Caller, UserEdit, UserView},
    profile::{Profile, Status},
    value::{Email, StaffId},
};
use staffroom_scim::{Lookup, Request, read_user};
use staffroom_store::{Lane, Transaction};
use uuid::Uuid;

use crate::{Result, Services};

impl Services {
    pub async fn user(&self, caller: &Caller, id: &str) -> Result<UserView> {
        caller.may_manage_staff()?;
        Ok(caller.user(self.existing(id).await?)?)
    }

    /// Someone who was deleted comes back with the profile that they had.
    pub async fn create_user(&self, caller: &Caller, request: &Request) -> Result<UserView> {
        let id = StaffId(Uuid::now_v7());
        self.as_caller(caller, |caller| async move {
            caller.may_manage_staff()?;
            let edit = read_user(&caller, None, request)?;
            let change = match self.deleted_user(&caller, &edit).await? {
                Some(stored) => caller.restore_user(stored, edit)?,
                None => caller.create_user(id, edit)?,
            };
            self.save_user(&caller, &change).await?;
            Ok(caller.user(change.profile().clone())?)
        })
        .await
    }

    pub async fn edit_user(
        &self,
        caller: &Caller,
        id: &str,
        request: &Request,
    ) -> Result<UserView> {
        self.as_caller(caller, |caller| async move {
            caller.may_manage_staff()?;
            let stored = self.existing(id).await?;
            let edit = read_user(&caller, Some(&caller.user(stored.clone())?), request)?;
            let change = caller.edit_user(stored.clone(), edit)?;
            self.save_user(&caller, &change).await?;
            Ok(caller.user(if change.is_empty() { stored } else { change.profile().clone() })?)
        })
        .await
    }

    pub async fn delete_user(&self, caller: &Caller, id: &str) -> Result<()> {
        self.as_caller(caller, |caller| async move {
            caller.may_manage_staff()?;
            self.save_user(&caller, &caller.delete_user(self.existing(id).await?)?).await
        })
        .await
    }

    /// The deleted user with this address, or else this external id, or else this user name.
    async fn deleted_user(&self, caller: &Caller, edit: &UserEdit) -> Result<Option<Profile>> {
        let email = edit.members.get("email").and_then(|email| Email::parse(email.as_str()?).ok());
        let (user_name, external_id) = (edit.user_name.clone(), edit.external_id.clone().flatten());
        let lookups = [
            email.as_ref().map(|email| Lookup::Email(email.to_string())),
            external_id.clone().map(Lookup::ExternalId),
            user_name.clone().map(Lookup::UserName),
        ];
        let mut deleted = self.look_up(lookups.into_iter().flatten().collect()).await?;
        deleted.retain(|profile| profile.provisioning.deleted && caller.may_see(profile).is_ok());
        let likeness = |profile: &Profile| {
            let ids_agree = (profile.provisioning.external_id.as_ref().zip(external_id.as_ref()))
                .map(|(old, new)| old == new);
            // A user name under another external id has passed to someone else.
            let has_name = user_name.as_ref().is_some_and(|name| is_named(profile, name));
            [
                email.as_ref() == Some(&profile.details.email),
                ids_agree == Some(true),
                has_name && ids_agree.is_none(),
            ]
        };
        Ok(deleted
            .into_iter()
            .max_by_key(likeness)
            .filter(|profile| likeness(profile).contains(&true)))
    }

    async fn save_user(&self, caller: &Caller, change: &Change) -> Result<()> {
        let profile = change.profile();
        // The claim on a user name does not cover those whose address stands in for one.
        let is_renamed =
            change.before().is_none_or(|before| !is_named(before, profile.user_name()));
        if let Ok(address) = Email::parse(profile.user_name())
            && is_renamed
            && address != profile.details.email
            && let Some(other) = self.store.profile_by_email(&address).await?
            && other.id != profile.id
            && is_named(&other, address.as_str())
        {
            return Err(Conflict::UserNameTaken.into());
        }
        // A first sync may invite thousands, which must not hold up what a suspension owes.
        let lane = if profile.status() == Status::Suspended { Lane::Urgent } else { Lane::Bulk };
        let mut transaction = Transaction::default();
        transaction.apply_as(caller, change, lane)?;
        self.store.commit(transaction).await
    }
}

fn is_named(profile: &Profile, user_name: &str) -> bool {
    profile.user_name().to_lowercase() == user_name.to_lowercase()
}
