//! Reading and changing one user. However many operations a request has, it is one change.

use staffroom_rules::{
    Conflict, Refusal,
    lifecycle::Change,
    policy::{Caller, Provisioned, UserEdit, UserView},
    profile::{ApiStatus, Profile},
    value::{Email, StaffId},
};
use staffroom_scim::{Lookup, Request, read_user};
use staffroom_store::{Lane, Transaction};
use uuid::Uuid;

use crate::{Error, Result, Services};

impl Services {
    pub async fn user(&self, caller: &Caller, id: &str) -> Result<UserView> {
        caller.may_manage_staff()?;
        Ok(caller.user(self.existing(id).await?)?)
    }

    /// Someone who has left comes back with the profile that they had.
    pub async fn create_user(&self, caller: &Caller, request: &Request) -> Result<UserView> {
        let id = StaffId(Uuid::now_v7());
        self.as_caller(caller, |caller| async move {
            caller.may_manage_staff()?;
            let edit = read_user(&caller, None, request)?;
            let change = match self.returning_user(&caller, &edit).await? {
                Some(stored) => caller.restore_user(stored, edit)?,
                None => caller.create_user(id, edit)?,
            };
            self.save_user(&caller, &change).await?;
            Ok(caller.user(change.profile().clone().into_profile())?)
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
            let mut edit = read_user(&caller, Some(&caller.user(stored.clone())?), request)?;
            loop {
                let Provisioned { saved, refusal } =
                    caller.edit_user(stored.clone(), edit.clone())?;
                match self.save_user(&caller, &saved).await {
                    // Only saving shows that an address or a user name is taken.
                    Err(Error::Refused(Refusal::Conflict(taken)))
                        if edit.deactivates() && edit.give_up_on(taken) =>
                    {
                        continue;
                    }
                    outcome => outcome?,
                }
                refusal.map_or(Ok(()), Err)?;
                return Ok(caller.user(if saved.is_empty() {
                    stored
                } else {
                    saved.profile().clone().into_profile()
                })?);
            }
        })
        .await
    }

    pub async fn delete_user(&self, caller: &Caller, id: &str) -> Result<()> {
        self.as_caller(caller, |caller| async move {
            caller.may_manage_staff()?;
            let Provisioned { saved, refusal } = caller.delete_user(self.existing(id).await?)?;
            self.save_user(&caller, &saved).await?;
            Ok(refusal.map_or(Ok(()), Err)?)
        })
        .await
    }

    async fn returning_user(&self, caller: &Caller, edit: &UserEdit) -> Result<Option<Profile>> {
        let lookups = [
            edit.email().map(|email| Lookup::Email(email.to_string())),
            edit.external_id.clone().flatten().map(Lookup::ExternalId),
            edit.user_name.clone().map(Lookup::UserName),
        ];
        let found = self.look_up(lookups.into_iter().flatten().collect()).await?;
        Ok(caller.returning_user(edit, found)?)
    }

    async fn save_user(&self, caller: &Caller, change: &Change) -> Result<()> {
        let profile = change.profile();
        // The claim on a user name does not cover those whose address stands in for one.
        let is_renamed =
            change.stored().is_none_or(|before| !before.has_user_name(profile.user_name()));
        if let Ok(address) = Email::parse(profile.user_name())
            && is_renamed
            && address != profile.details.email
            && let Some(other) = self.store.profile_by_email(&address).await?
            && other.id != profile.id
            && other.has_user_name(address.as_str())
        {
            return Err(Conflict::UserNameTaken.into());
        }
        // A first sync may invite thousands, which must not hold up what a suspension owes.
        let lane = if profile.status() == ApiStatus::Suspended { Lane::Urgent } else { Lane::Bulk };
        let mut transaction = Transaction::default();
        transaction.apply_as(caller, change, lane)?;
        self.store.commit(transaction).await
    }
}
