//! The claims by which an account at an identity provider, or a passkey, belongs to one profile.

use staffroom_rules::{
    Conflict,
    profile::{Passkey, Profile},
    provider::ProviderLink,
};

use crate::{
    Result, Store, TokenHash, Transaction,
    table::{Expect, Item, Key},
};

fn keys_of(
    ProviderLink { issuer, subject, object, .. }: &ProviderLink,
) -> impl Iterator<Item = Key> {
    let by_object = object.as_ref().map(|object| TokenHash::of(&[issuer, "object", object]));
    let hashes = by_object.into_iter().chain([TokenHash::of(&[issuer, subject])]);
    hashes.map(|hash| Key::of("subject", hash.0))
}

fn claims_of(profile: &Profile) -> Vec<(Key, Conflict)> {
    let links = profile.credentials.provider_links.iter().flat_map(keys_of);
    let passkey = |it: &Passkey| Key::of("passkey", TokenHash::of(&[&it.credential_id]).0);
    let passkeys =
        profile.credentials.passkeys.iter().map(|it| (passkey(it), Conflict::PasskeyTaken));
    links.map(|key| (key, Conflict::LinkedToAnother)).chain(passkeys).collect()
}

impl Store {
    pub async fn profile_linked_to(&self, account: &ProviderLink) -> Result<Option<Profile>> {
        for key in Vec::from_iter(keys_of(account)) {
            if let Some(id) = self.get(key).await? {
                return Ok(self.profile(id).await?.filter(|profile| profile.is_linked_to(account)));
            }
        }
        Ok(None)
    }
}

impl Transaction {
    pub(crate) fn claim_credentials(
        &mut self,
        before: Option<&Profile>,
        after: &Profile,
    ) -> Result<()> {
        let (had, has) = (before.map(claims_of).unwrap_or_default(), claims_of(after));
        for (key, _) in had.iter().filter(|claim| !has.contains(claim)) {
            self.delete(key.clone(), Expect::Anything);
        }
        for (key, conflict) in has.into_iter().filter(|claim| !had.contains(claim)) {
            self.put(Item::new(key, &after.id)?, Expect::Free(conflict));
        }
        Ok(())
    }
}
