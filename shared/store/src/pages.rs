//! The profiles on a page of a list.
//!
//! The staff index has every change that was saved before the request, so it knows each profile's
//! version. A copy of that version is as good as a consistent read, wherever it comes from.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

use staffroom_rules::{index::Listed, profile::Profile, value::StaffId};

use crate::{
    Result, Store,
    profiles::profile_key,
    sign_ins::last_sign_in_key,
    table::{Consistency, lock},
};

/// Ten pages, and under 50 MB even if every field is full.
const MOST_KEPT: usize = 500;

pub(crate) type KeptProfiles = Arc<Mutex<HashMap<StaffId, Arc<Profile>>>>;

impl Store {
    /// In the order of `listed`, and with when each last signed in, which may lag by a moment.
    pub async fn listed_profiles(&self, listed: &[Listed]) -> Result<Vec<Profile>> {
        let mut known = self.kept_of(listed);
        let unknown = Vec::from_iter(listed.iter().filter(|one| !known.contains_key(&one.id)));
        let mut keys = Vec::from_iter(listed.iter().map(|one| last_sign_in_key(one.id)));
        keys.extend(unknown.iter().map(|one| profile_key(one.id)));
        let found = self.get_many_with(Consistency::Eventual, &keys).await?;

        let (mut read, mut behind) = (Vec::new(), Vec::new());
        for (one, key) in unknown.into_iter().zip(&keys[listed.len()..]) {
            match found.get::<Profile>(key)? {
                Some(profile) if profile.version >= one.version => read.push(profile),
                _ => behind.push(one.id),
            }
        }
        read.extend(self.profiles(behind).await?.into_values());
        let read = Vec::from_iter(read.into_iter().map(|profile| (profile.id, Arc::new(profile))));
        self.keep(&read);
        known.extend(read);

        let mut profiles = Vec::with_capacity(listed.len());
        for (one, signed_in) in listed.iter().zip(&keys) {
            let Some(mut profile) = known.remove(&one.id).map(Arc::unwrap_or_clone) else {
                continue;
            };
            profile.usage.signed_in_at = found.get(signed_in)?;
            profiles.push(profile);
        }
        Ok(profiles)
    }

    fn kept_of(&self, listed: &[Listed]) -> HashMap<StaffId, Arc<Profile>> {
        let kept = lock(&self.listed);
        let current = |one: &Listed| kept.get(&one.id).filter(|it| it.version == one.version);
        listed.iter().filter_map(|one| Some((one.id, current(one)?.clone()))).collect()
    }

    fn keep(&self, read: &[(StaffId, Arc<Profile>)]) {
        let mut kept = lock(&self.listed);
        if kept.len() + read.len() > MOST_KEPT {
            kept.clear();
        }
        kept.extend(read.iter().cloned());
    }
}
