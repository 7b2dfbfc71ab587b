//! Making an owner from the command line, where holding the data is the only authority there is.

use staffroom_rules::{
    lifecycle::{Change, LinkKind, Settled},
    profile::Details,
    value::{Actor, Email, RoleName, StaffId},
};
use staffroom_store::retry::until_uncontended;
use uuid::Uuid;

use crate::{Result, Services, token::LinkUrl};

#[derive(Clone, Debug)]
pub struct NewOwner {
    pub email: Email,
    pub first_name: String,
    pub last_name: String,
}

impl Services {
    /// Creates, promotes or reactivates. The link returned and the one mailed both work until one is used.
    pub async fn add_owner(&self, owner: &NewOwner) -> Result<(StaffId, LinkUrl)> {
        if !self.has_staff().await? {
            self.start_index().await?;
        }
        let profile = until_uncontended(|_| async {
            let change = match self.store.profile_by_email(&owner.email).await? {
                Some(stored) => {
                    let mut change = Change::begin(stored, Actor::System, self.moment());
                    change.make_owner()?;
                    change
                }
                None => {
                    let NewOwner { email, first_name, last_name } = owner.clone();
                    let details =
                        Details::new(first_name, last_name, email, vec![RoleName::owner()]);
                    Change::create(StaffId(Uuid::now_v7()), details, Actor::System, self.moment())
                }
            };
            self.save(&change).await?;
            Ok(change.profile().clone())
        })
        .await?;
        Ok((profile.id, self.mint_link(&profile, LinkKind::Invitation).await?.1))
    }

    pub async fn has_staff(&self) -> Result<bool> {
        self.store.has_staff().await
    }

    /// A fresh invitation link for `email`, if that is an owner who has yet to set a password.
    pub async fn unconfirmed_owner_link(&self, email: &Email) -> Result<Option<LinkUrl>> {
        let unconfirmed = |profile: &Settled| {
            profile.details.is_owner() && !profile.has_credentials() && profile.may_hold_links()
        };
        let profile =
            self.store.profile_by_email(email).await?.map(|profile| profile.settled(self.moment()));
        match profile.filter(unconfirmed) {
            Some(profile) => Ok(Some(self.mint_link(&profile, LinkKind::Invitation).await?.1)),
            None => Ok(None),
        }
    }
}
