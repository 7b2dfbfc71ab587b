//! Profiles, and the claims that keep addresses unique.

use std::{
    collections::{BTreeSet, HashMap},
    sync::Arc,
};

use staffroom_rules::{
    Conflict,
    catalog::Catalog,
    index::sort_key,
    lifecycle::Change,
    policy::Caller,
    profile::{Details, Profile},
    value::{Email, RoleName, StaffId},
};

use crate::{
    Chunk, Result, Store, Transaction,
    schema::LISTS,
    sign_ins::last_sign_in_key,
    table::{Expect, Found, Item, Key, Range},
};

pub(crate) const PROFILE: &str = "profile";
const STAFF_LIST: &str = "staff";

pub(crate) fn partition_of(id: StaffId) -> String {
    format!("staff#{id}")
}

pub(crate) fn profile_key(id: StaffId) -> Key {
    Key::new(partition_of(id), PROFILE)
}

pub(crate) fn claim_key(email: &Email) -> Key {
    Key::of("email", email)
}

/// It is there once anyone has been their guest, so that a page need not look for them.
pub(crate) fn sponsor_key(id: StaffId) -> Key {
    Key::new(partition_of(id), "sponsor")
}

fn losses_of(role: &RoleName) -> String {
    format!("undoable#{role}")
}

/// A profile, and the time of its last sign-in.
pub(crate) fn keys_to_show(id: StaffId) -> [Key; 2] {
    [profile_key(id), last_sign_in_key(id)]
}

impl Found {
    pub(crate) fn profile_to_show(
        &self,
        [profile, signed_in]: &[Key; 2],
    ) -> Result<Option<Profile>> {
        let Some(mut profile) = self.get::<Profile>(profile)? else { return Ok(None) };
        profile.usage.signed_in_at = self.get(signed_in)?;
        profile.sponsorship.has_had_guests = self.get::<()>(&sponsor_key(profile.id))?.is_some();
        Ok(Some(profile))
    }
}

impl Store {
    /// Everyone in order of name, from an index that may lag a moment behind.
    pub async fn staff_list(&self, after: Option<String>, size: usize) -> Result<Chunk<Profile>> {
        self.query(Range { index: Some(LISTS), ..Range::of(STAFF_LIST) }.after(after), size).await
    }

    pub async fn has_staff(&self) -> Result<bool> {
        let mut chunk = self.staff_list(None, 1).await?;
        while chunk.rows.is_empty() && chunk.more_after.is_some() {
            chunk = self.staff_list(chunk.more_after, 1).await?;
        }
        Ok(!chunk.rows.is_empty())
    }

    /// In the order of `ids`, which must differ, and with when each last signed in.
    pub async fn profiles_to_show(&self, ids: &[StaffId]) -> Result<Vec<Profile>> {
        let keys = Vec::from_iter(ids.iter().copied().map(keys_to_show));
        let found = self.get_many(keys.as_flattened()).await?;
        keys.iter().filter_map(|keys| found.profile_to_show(keys).transpose()).collect()
    }

    pub async fn has_had_guests(&self, id: StaffId) -> Result<bool> {
        Ok(self.get::<()>(sponsor_key(id)).await?.is_some())
    }

    pub async fn profile(&self, id: StaffId) -> Result<Option<Profile>> {
        self.get(profile_key(id)).await
    }

    pub async fn profiles(
        &self,
        ids: impl IntoIterator<Item = StaffId>,
    ) -> Result<HashMap<StaffId, Profile>> {
        let keys: Vec<_> =
            ids.into_iter().collect::<BTreeSet<_>>().into_iter().map(profile_key).collect();
        let found = self.get_many(&keys).await?;
        let profiles = keys.iter().filter_map(|key| found.get::<Profile>(key).transpose());
        profiles.map(|profile| profile.map(|profile| (profile.id, profile))).collect()
    }

    pub async fn profile_by_email(&self, email: &Email) -> Result<Option<Profile>> {
        // An unknown address costs the same two reads as a known one.
        let id = self.get(claim_key(email)).await?.unwrap_or(StaffId(uuid::Uuid::nil()));
        Ok(self.profile(id).await?.filter(|profile| profile.details.email == *email))
    }

    /// Who holds each of these addresses, in one round trip.
    pub async fn ids_by_email(
        &self,
        addresses: BTreeSet<Email>,
    ) -> Result<HashMap<Email, StaffId>> {
        let keys: Vec<_> = addresses.iter().map(claim_key).collect();
        let found = self.get_many(&keys).await?;
        let holder = |(address, key)| found.get(key).map(|id| Some((address, id?))).transpose();
        addresses.into_iter().zip(&keys).filter_map(holder).collect()
    }

    /// Those from whom a bulk action has lately taken `role`.
    pub async fn lately_holding(&self, role: &RoleName) -> Result<Vec<StaffId>> {
        self.documents(Range::of(losses_of(role))).await
    }

    pub async fn profile_and_catalog(
        &self,
        id: StaffId,
    ) -> Result<(Option<Profile>, Arc<Catalog>)> {
        let keys = [profile_key(id)];
        let (found, catalog) = self.get_with_catalog(&keys).await?;
        Ok((found.get(&keys[0])?, catalog))
    }
}

impl Transaction {
    /// Writes the profile if nobody else has, with its claims, markers and history.
    pub(crate) fn save_profile(&mut self, change: &Change) -> Result<()> {
        let (before, profile) = (change.stored(), &**change.profile());
        let Details { first_name, last_name, .. } = &profile.details;
        let item = Item::new(profile_key(profile.id), profile)?
            .with_version(profile.version)
            .indexed(LISTS, STAFF_LIST, sort_key(first_name, last_name, profile.id))
            .queued(change.profile(), change.moment().zone);
        self.put(item, Expect::Version(before.map_or(0, |before| before.version)));

        let (old_email, email) =
            (before.map(|before| &before.details.email), &profile.details.email);
        if old_email != Some(email) {
            self.put(Item::new(claim_key(email), &profile.id)?, Expect::Free(Conflict::EmailTaken));
            if let Some(old_email) = old_email {
                self.delete(claim_key(old_email), Expect::Anything);
            }
        }
        let is_new = |id: &_| before.is_none_or(|before| before.details.sponsor != Some(*id));
        profile.details.sponsor.filter(is_new).map_or(Ok(()), |id| self.note_sponsor(id))?;
        self.claim_credentials(before, profile)?;
        self.claim_accounts(before, profile)?;
        self.mark_as_changed(profile, profile.version)?;
        self.move_scim_keys(before, profile)?;
        self.move_unused_marker(change)?;
        let is_new = |_: &_| before.is_none_or(|before| before.undo != profile.undo);
        for (role, until) in profile.undoable_losses().filter(is_new) {
            let key = Key::new(losses_of(role), profile.id.to_string());
            self.put(Item::new(key, &profile.id)?.expiring(until), Expect::Anything);
        }
        self.record_history(profile, change.events())
    }

    pub fn note_sponsor(&mut self, id: StaffId) -> Result<()> {
        self.put(Item::new(sponsor_key(id), &())?, Expect::Anything);
        Ok(())
    }

    /// Fails the transaction if what `caller` relied on to make `change` has since changed.
    pub(crate) fn check_authority(&mut self, caller: &Caller, change: &Change) {
        // Else two owners suspending each other would write different items, and both succeed.
        let privileged = caller.touches_privilege(change);
        if privileged {
            self.check_unchanged(caller);
        }
        // Else a role could be given while it is being deleted.
        let roles_changed = change
            .stored()
            .is_none_or(|before| before.details.roles != change.profile().details.roles);
        if privileged || roles_changed {
            self.check_catalog(caller);
        }
    }

    /// Fails the transaction if `caller`'s profile has changed since it was read.
    pub fn check_unchanged(&mut self, caller: &Caller) {
        self.check(profile_key(caller.id()), Expect::Version(caller.versions().0));
    }
}
