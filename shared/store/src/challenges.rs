//! What sits beside a profile under a token's hash, sessions apart, and the list of its sessions.

use serde::{Deserialize, Serialize};
use staffroom_rules::{
    Instant,
    value::{Sealed, StaffId},
};

use crate::{
    Chunk, Result, Session, Store, TokenHash, Transaction,
    profiles::partition_of,
    sessions::{SESSION, session_key},
    table::{Expect, Item, Key, Range},
};

/// A right password that awaits its code.
#[derive(Serialize, Deserialize)]
pub struct Challenge {
    pub generation: u64,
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
    /// Fails if the session has been ended meanwhile, which writing it would undo.
    pub fn replace_session(
        &mut self,
        holder: StaffId,
        token: &TokenHash,
        session: &Session,
    ) -> Result<()> {
        let item = Item::new(session_key(holder, token), session)?;
        self.put(item.expiring(session.expires_at), Expect::Present);
        Ok(())
    }

    pub fn use_challenge(&mut self, holder: StaffId, token: &TokenHash) {
        self.delete(key("challenge", holder, token), Expect::Present);
    }

    pub fn finish_setup(&mut self, holder: StaffId, session: &TokenHash) {
        self.delete(key("setup", holder, session), Expect::Anything);
    }
}

impl Store {
    /// Dead ones too, until their TTL removes them.
    pub async fn sessions(&self, holder: StaffId) -> Result<Vec<(TokenHash, Session)>> {
        Chunk::gather(|after| async move {
            let range = Range {
                partition: partition_of(holder),
                above: after.or_else(|| Some(SESSION.to_owned())),
                below: Some(format!("{SESSION}~")),
                ..Range::default()
            };
            let Chunk { rows, more_after } =
                self.query::<Session>(range, Chunk::<Session>::LONGEST).await?;
            let rows = rows.into_iter().map(|(key, session)| {
                let hash = TokenHash(key.trim_start_matches(SESSION).to_owned());
                (key, (hash, session))
            });
            Ok(Chunk { rows: rows.collect(), more_after })
        })
        .await
    }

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
