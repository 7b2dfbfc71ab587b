//! Finding users: by look-up where a filter allows, and otherwise in the staff index.

use std::collections::{BTreeSet, HashSet};

use futures_util::{StreamExt, TryStreamExt, stream};
use serde_json::Value;
use staffroom_rules::{
    index::Index,
    policy::Caller,
    profile::Profile,
    value::{Email, StaffId},
};
use staffroom_scim::{Filter, Lookup, Query};
use staffroom_store::Chunk;

use super::Matches;
use crate::{Result, Services, paging::fitting};

const LOOKUPS_AT_ONCE: usize = 25;

impl Services {
    pub async fn find_users(&self, caller: &Caller, query: &Query) -> Result<Matches> {
        caller.may_manage_staff()?;
        let documents = self.documents(caller);
        let document_of = |profile| caller.user(profile).ok().map(|user| documents.user(&user));
        let fits =
            |document: &Value| query.filter.as_ref().is_none_or(|filter| filter.matches(document));
        let (total, page): (_, Vec<_>) = match query.filter.as_ref().and_then(Filter::lookups) {
            Some(lookups) => {
                let found = self.look_up(lookups).await?.into_iter().filter_map(document_of);
                let found = Vec::from_iter(found.filter(fits));
                (found.len(), found.into_iter().skip(query.skip).take(query.count).collect())
            }
            None => {
                query.filter.as_ref().map_or(Ok(()), Filter::may_be_tried_on_everyone)?;
                let (mut ids, undecided) = candidates(caller, &*self.index().await?, query)?;
                // Only those of whom the index cannot tell are read to find out.
                let mut unfit = HashSet::new();
                for ids in undecided.chunks(Chunk::<Profile>::LONGEST) {
                    let mut profiles = self.store.profiles(ids.to_vec()).await?;
                    let is_unfit = |id: &StaffId| {
                        profiles.remove(id).and_then(document_of).filter(fits).is_none()
                    };
                    unfit.extend(ids.iter().copied().filter(is_unfit));
                }
                ids.retain(|id| !unfit.contains(id));
                let page = Vec::from_iter(ids.iter().copied().skip(query.skip).take(query.count));
                let mut profiles = self.store.profiles(page.clone()).await?;
                (
                    ids.len(),
                    page.iter().filter_map(|id| document_of(profiles.remove(id)?)).collect(),
                )
            }
        };
        Ok(Matches {
            total,
            page: fitting(page.into_iter().map(|user| query.selection.apply(user))).collect(),
        })
    }

    /// Everyone to whom any of `lookups` leads, deleted or not, in a steady order.
    pub(super) async fn look_up(&self, lookups: Vec<Lookup>) -> Result<Vec<Profile>> {
        let reads: Vec<_> =
            BTreeSet::from_iter(lookups).into_iter().map(|lookup| self.ids_for(lookup)).collect();
        let ids = stream::iter(reads).buffered(LOOKUPS_AT_ONCE).try_concat().await?;
        let mut profiles: Vec<_> = self.store.profiles(ids).await?.into_values().collect();
        profiles.sort_by_key(|profile| profile.id);
        Ok(profiles)
    }

    async fn ids_for(&self, lookup: Lookup) -> Result<Vec<StaffId>> {
        let store = &self.store;
        Ok(match lookup {
            Lookup::Id(id) => StaffId::parse(&id).into_iter().collect(),
            Lookup::ExternalId(id) => store.ids_by_external_id(&id).await?,
            Lookup::Email(email) => store.ids_by_login(None, Email::parse(&email).ok()).await?,
            Lookup::UserName(name) => {
                store.ids_by_login(Some(&name), Email::parse(&name).ok()).await?
            }
        })
    }
}

/// The users who may match, and those among them of whom the index cannot tell.
fn candidates(
    caller: &Caller,
    index: &Index,
    query: &Query,
) -> Result<(Vec<StaffId>, Vec<StaffId>)> {
    let (users, mut undecided) = (caller.find_users(index)?, Vec::new());
    let Some(test) = query.filter.as_ref().map(|filter| filter.on_index(caller)) else {
        return Ok((users.ids(), undecided));
    };
    let users = users.only(|user| {
        test(user).unwrap_or_else(|| {
            undecided.push(user.id());
            true
        })
    });
    Ok((users.ids(), undecided))
}
