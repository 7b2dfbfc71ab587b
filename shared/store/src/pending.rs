//! What is kept for a browser while it is away, encrypted with a key that only the browser has.

use serde::{Deserialize, Serialize};
use staffroom_rules::{Instant, value::Sealed};

use crate::{
    Result, Store, TokenHash, Transaction,
    table::{Expect, Item, Key},
};

#[derive(Serialize, Deserialize)]
pub struct PendingState {
    pub contents: Sealed,
    pub expires_at: Instant,
}

fn key(id: &TokenHash) -> Key {
    Key::of("stash", &id.0)
}

impl Store {
    pub async fn keep_pending(&self, id: &TokenHash, pending: &PendingState) -> Result<()> {
        self.put(Item::new(key(id), pending)?.expiring(pending.expires_at)).await
    }

    pub async fn pending(&self, id: &TokenHash) -> Result<Option<PendingState>> {
        self.get(key(id)).await
    }
}

impl Transaction {
    pub fn use_pending(&mut self, id: &TokenHash) {
        self.delete(key(id), Expect::Present);
    }
}
