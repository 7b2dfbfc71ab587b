//! What `staffroom check` leaves in the table, and removing it again.

use staffroom_rules::{profile::Profile, value::StaffId};

use crate::{
    Result, Store, Transaction,
    profiles::{claim_key, partition_of, profile_key},
    table::{Expect, Item, Key, Range},
    unused_accounts::marker_key,
};

fn wake_key(id: StaffId) -> Key {
    Key::new(partition_of(id), "woken")
}

impl Store {
    /// Shows that a schedule did fire. The profile cannot, as the sweep would record the same.
    pub async fn note_wake(&self, id: StaffId) -> Result<()> {
        self.put(Item::new(wake_key(id), &())?).await
    }

    pub async fn was_woken(&self, id: StaffId) -> Result<bool> {
        Ok(self.get::<()>(wake_key(id)).await?.is_some())
    }

    /// Removes a profile with its history, which is never done to a real person.
    pub async fn remove_canary(&self, profile: &Profile) -> Result<()> {
        let own = profile_key(profile.id);
        for item in self.all_items(Range::of(partition_of(profile.id)), 50).await? {
            if item.key() != own {
                self.delete(item.key()).await?;
            }
        }
        let mut transaction = Transaction::default();
        transaction.delete(own, Expect::Version(profile.version));
        transaction.delete(claim_key(&profile.details.email), Expect::Anything);
        transaction.mark_as_changed(profile, profile.version + 1)?;
        marker_key(profile).into_iter().for_each(|key| transaction.delete(key, Expect::Anything));
        self.commit(transaction).await
    }
}
