//! Steps of signing in that are half done: a password that awaits its code, and a second factor
//! that is being set up.

use serde::{Deserialize, Serialize};
use staffroom_rules::{
    Instant,
    sign_ins::FirstFactor,
    value::{Sealed, StaffId},
};

use crate::{
    Result, Store, TokenHash, Transaction,
    profiles::partition_of,
    table::{Expect, Item, Key},
};

/// A right password, or a sign-in at a provider, that awaits its code or passkey.
#[derive(Serialize, Deserialize)]
pub struct Challenge {
    pub generation: u64,
    #[serde(default, rename = "provider")]
    pub first: FirstFactor,
    pub expires_at: Instant,
}

/// A second factor that one session has been shown and has yet to prove.
#[derive(Serialize, Deserialize)]
pub struct Setup {
    pub secret: Sealed,
    pub expires_at: Instant,
}

fn key(kind: &str, holder: StaffId, token: &TokenHash) -> Key {
    Key::new(partition_of(holder), format!("{kind}#{}", token.0))
}

impl Transaction {
    pub fn use_challenge(&mut self, holder: StaffId, token: &TokenHash) {
        self.delete(key("challenge", holder, token), Expect::Present);
    }

    pub fn finish_setup(&mut self, holder: StaffId, session: &TokenHash) {
        self.delete(key("setup", holder, session), Expect::Anything);
    }
}

impl Store {
    pub async fn put_challenge(
        &self,
        holder: StaffId,
        token: &TokenHash,
        challenge: &Challenge,
    ) -> Result<()> {
        let item = Item::new(key("challenge", holder, token), challenge)?;
        self.put(item.expiring(challenge.expires_at)).await
    }

    pub async fn challenge(&self, holder: StaffId, token: &TokenHash) -> Result<Option<Challenge>> {
        self.get(key("challenge", holder, token)).await
    }

    pub async fn put_setup(
        &self,
        holder: StaffId,
        session: &TokenHash,
        setup: &Setup,
    ) -> Result<()> {
        self.put(Item::new(key("setup", holder, session), setup)?.expiring(setup.expires_at)).await
    }

    pub async fn setup(&self, holder: StaffId, session: &TokenHash) -> Result<Option<Setup>> {
        self.get(key("setup", holder, session)).await
    }
}
