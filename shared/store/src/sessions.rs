//! Sessions and links, each under the hash of its token.

use serde::{Deserialize, Serialize};
use staffroom_rules::{
    Instant, catalog::Catalog, lifecycle::Link, profile::Profile, value::StaffId,
};

use crate::{
    Result, Store, TokenHash,
    profiles::{catalog_key, partition_of, profile_key},
    table::{Item, Key},
};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Session {
    pub generation: u64,
    pub created_at: Instant,
    pub expires_at: Instant,
    #[serde(default)]
    pub browser: Option<String>,
}

pub(crate) const SESSION: &str = "session#";

pub(crate) fn session_key(holder: StaffId, token: &TokenHash) -> Key {
    Key::new(partition_of(holder), format!("{SESSION}{}", token.0))
}

fn link_key(token: &TokenHash) -> Key {
    Key::of("link", &token.0)
}

impl Store {
    pub async fn put_session(
        &self,
        holder: StaffId,
        token: &TokenHash,
        session: &Session,
    ) -> Result<()> {
        self.put(Item::new(session_key(holder, token), session)?.expiring(session.expires_at)).await
    }

    pub async fn delete_session(&self, holder: StaffId, token: &TokenHash) -> Result<()> {
        self.delete(session_key(holder, token)).await
    }

    /// Everything that decides what a session may do, in one consistent read.
    pub async fn session(
        &self,
        holder: StaffId,
        token: &TokenHash,
    ) -> Result<Option<(Session, Profile, Catalog)>> {
        let keys = [session_key(holder, token), profile_key(holder), catalog_key()];
        let found = self.get_many(&keys).await?;
        let catalog = found.get(&keys[2])?.unwrap_or_default();
        Ok(found
            .get(&keys[0])?
            .zip(found.get(&keys[1])?)
            .map(|(session, profile)| (session, profile, catalog)))
    }

    pub async fn put_link(&self, token: &TokenHash, link: &Link) -> Result<()> {
        self.put(Item::new(link_key(token), link)?.expiring(link.expires_at)).await
    }

    pub async fn link(&self, token: &TokenHash) -> Result<Option<Link>> {
        self.get(link_key(token)).await
    }
}
