//! How a directory finds a profile: by its user name, or by the directory's own id for it.

use staffroom_rules::{
    Conflict,
    profile::Profile,
    value::{Email, StaffId},
};

use crate::{
    Chunk, Result, Store, Transaction,
    profiles::claim_key,
    table::{Expect, Item, Key, Range},
};

fn external_partition(external_id: &str) -> String {
    format!("external#{external_id}")
}

fn user_name_key(user_name: &str) -> Key {
    Key::of("username", user_name.to_lowercase())
}

/// Where a profile is found. A user name is unique; a directory's own id need not be.
fn entries(profile: &Profile) -> Vec<(Key, Expect)> {
    let (id, provisioning) = (profile.id, &profile.directory.provisioning);
    let claim = (provisioning.user_name.as_deref())
        .map(|name| (user_name_key(name), Expect::Free(Conflict::UserNameTaken)));
    let partition = provisioning.external_id.as_deref().map(external_partition);
    let listed = partition.map(|partition| Key::new(partition, id.to_string()));
    claim.into_iter().chain(listed.map(|key| (key, Expect::Anything))).collect()
}

impl Transaction {
    pub(crate) fn move_scim_keys(
        &mut self,
        before: Option<&Profile>,
        profile: &Profile,
    ) -> Result<()> {
        let (old, new) = (before.map(entries).unwrap_or_default(), entries(profile));
        let lacks = |entries: &[(Key, Expect)], key: &Key| entries.iter().all(|(k, _)| k != key);
        for (key, expect) in new.iter().filter(|(key, _)| lacks(&old, key)) {
            // The others have the id as their sort key.
            let holder = matches!(expect, Expect::Free(_)).then_some(profile.id);
            self.put(Item::new(key.clone(), &holder)?, *expect);
        }
        for (key, _) in old.into_iter().filter(|(key, _)| lacks(&new, key)) {
            self.delete(key, Expect::Anything);
        }
        // An address that stands in for a user name has no claim of its own, but must respect them.
        let is_renamed = before.is_none_or(|before| !before.has_user_name(profile.user_name()));
        if is_renamed && profile.directory.provisioning.user_name.is_none() && !profile.erased {
            self.check(user_name_key(profile.user_name()), Expect::Free(Conflict::EmailIsUserName));
        }
        Ok(())
    }
}

impl Store {
    /// Whoever has claimed this user name or this address.
    pub async fn ids_by_login(
        &self,
        user_name: Option<&str>,
        email: Option<Email>,
    ) -> Result<Vec<StaffId>> {
        let keys: Vec<_> =
            user_name.map(user_name_key).into_iter().chain(email.as_ref().map(claim_key)).collect();
        let found = self.get_many(&keys).await?;
        keys.iter().filter_map(|key| found.get(key).transpose()).collect()
    }

    pub async fn ids_by_external_id(&self, external_id: &str) -> Result<Vec<StaffId>> {
        let range = Range::of(external_partition(external_id));
        let items = self.all_items(range, Chunk::<Item>::LONGEST).await?;
        items.iter().try_for_each(Item::document::<()>)?;
        Ok(items.iter().filter_map(|item| StaffId::parse(&item.key().sort)).collect())
    }
}
