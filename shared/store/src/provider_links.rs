//! The claims by which an account at an identity provider leads to one profile.

use staffroom_rules::{Conflict, profile::Profile, provider::ProviderLink};

use crate::{
    Result, Store, TokenHash, Transaction,
    table::{Expect, Item, Key},
};

fn key(link: &ProviderLink) -> Key {
    Key::of("subject", TokenHash::of(&[&link.issuer, &link.subject]).0)
}

impl Store {
    pub async fn profile_linked_to(&self, account: &ProviderLink) -> Result<Option<Profile>> {
        let Some(id) = self.get(key(account)).await? else { return Ok(None) };
        Ok(self.profile(id).await?.filter(|profile| profile.is_linked_to(account)))
    }
}

impl Transaction {
    pub(crate) fn claim_provider_links(
        &mut self,
        before: Option<&Profile>,
        after: &Profile,
    ) -> Result<()> {
        let earlier = before.iter().flat_map(|before| &before.credentials.provider_links);
        for gone in earlier.filter(|link| !after.is_linked_to(link)) {
            self.delete(key(gone), Expect::Anything);
        }
        let is_new = |link: &&ProviderLink| before.is_none_or(|before| !before.is_linked_to(link));
        for new in after.credentials.provider_links.iter().filter(is_new) {
            self.put(Item::new(key(new), &after.id)?, Expect::Free(Conflict::LinkedToAnother));
        }
        Ok(())
    }
}
