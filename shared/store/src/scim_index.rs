//! How a directory finds profiles: by user name, by its own id, and by position in the roll.
//!
//! SCIM pages by position and gives a total each time. So that neither takes a walk through the
//! profiles, every user has a tiny item in the roll, which DynamoDB counts in parts side by side.

use futures_util::future::try_join_all;
use staffroom_rules::{
    Conflict,
    profile::Profile,
    value::{Email, StaffId},
};

use crate::{
    Result, Store, Stretch, Transaction,
    profiles::claim_key,
    table::{Expect, Item, Key, Range},
};

/// At 50,000 staff a part is a fifth of what one query can read.
const ROLL_PARTS: u128 = 16;

fn roll_partition(part: u128) -> String {
    format!("roll#{part:x}")
}

fn external_partition(external_id: &str) -> String {
    format!("external#{external_id}")
}

fn user_name_key(user_name: &str) -> Key {
    Key::of("username", user_name.to_lowercase())
}

/// Where a profile is found. A user name is unique; a directory's own id need not be.
fn entries(profile: &Profile) -> Vec<(Key, Expect)> {
    let (id, provisioning) = (profile.id, &profile.provisioning);
    let claim = (provisioning.user_name.as_deref())
        .map(|name| (user_name_key(name), Expect::Free(Conflict::UserNameTaken)));
    let roll = (!provisioning.deleted).then(|| roll_partition(id.0.as_u128() % ROLL_PARTS));
    let partitions = provisioning.external_id.as_deref().map(external_partition).into_iter();
    let listed = partitions.chain(roll).map(|partition| Key::new(partition, id.to_string()));
    claim.into_iter().chain(listed.map(|key| (key, Expect::Anything))).collect()
}

impl Transaction {
    pub(crate) fn enrol(&mut self, before: Option<&Profile>, profile: &Profile) -> Result<()> {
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
        Ok(())
    }
}

impl Store {
    /// Whoever has claimed this user name or this address.
    pub async fn holders_of(
        &self,
        user_name: Option<&str>,
        email: Option<Email>,
    ) -> Result<Vec<StaffId>> {
        let keys: Vec<_> =
            user_name.map(user_name_key).into_iter().chain(email.as_ref().map(claim_key)).collect();
        let found = self.get_many(&keys).await?;
        keys.iter().filter_map(|key| found.get(key).transpose()).collect()
    }

    pub async fn holders_of_external_id(&self, external_id: &str) -> Result<Vec<StaffId>> {
        self.ids_in(external_partition(external_id), usize::MAX).await
    }

    /// How many users there are, and the `count` that follow the first `skip`.
    pub async fn roll(&self, skip: usize, count: usize) -> Result<(usize, Vec<StaffId>)> {
        let parts: Vec<_> = (0..ROLL_PARTS).map(roll_partition).collect();
        let sizes: Vec<_> = parts.iter().map(|part| self.count(part)).collect();
        let (mut total, mut reads) = (0, Vec::new());
        for (part, size) in parts.iter().zip(try_join_all(sizes).await?) {
            let from = skip.saturating_sub(total);
            let to = skip.saturating_add(count).saturating_sub(total).min(size);
            if from < to {
                reads.push(async move {
                    Result::Ok(self.ids_in(part.clone(), to).await?.into_iter().skip(from))
                });
            }
            total += size;
        }
        Ok((total, try_join_all(reads).await?.into_iter().flatten().collect()))
    }

    async fn ids_in(&self, partition: String, most: usize) -> Result<Vec<StaffId>> {
        let (mut ids, mut above) = (Vec::new(), None);
        loop {
            let range = Range { partition: partition.clone(), above, ..Range::default() };
            let stretch: Stretch<()> = self.query(range, most - ids.len()).await?;
            ids.extend(stretch.rows.iter().filter_map(|(id, ())| StaffId::parse(id)));
            above = stretch.more_after;
            if above.is_none() || ids.len() >= most {
                return Ok(ids);
            }
        }
    }
}
