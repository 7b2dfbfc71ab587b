//! Sessions, beside their profile under the hash of their token.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use staffroom_rules::{
    Instant, catalog::Catalog, profile::Profile, provider::ThroughProvider, sign_ins::Factors,
    value::StaffId,
};

use crate::{
    Chunk, Result, Store, TokenHash, Transaction,
    profiles::{keys_to_show, partition_of, sponsor_key},
    table::{Expect, Item, Key, Range},
};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Session {
    pub generation: u64,
    pub created_at: Instant,
    pub expires_at: Instant,
    #[serde(default)]
    pub browser: Option<String>,
    /// It was given out as a cookie, so the API refuses it.
    #[serde(default)]
    pub is_for_pages: bool,
    /// When they last gave their password again, or signed in afresh at their provider.
    #[serde(default)]
    pub confirmed_at: Option<Instant>,
    /// Set once its holder has signed in again in the same browser.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub renewal: Option<Renewal>,
    #[serde(flatten)]
    pub factors: Factors,
    /// The earliest generation whose applications' tokens still hold, if not its own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub keeps_tokens_from: Option<u64>,
}

/// The session keeps its key, which applications know it by, and gets a new cookie all the same.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Renewal {
    pub at: Instant,
    pub token_hash: String,
}

impl Session {
    pub fn signed_in_at(&self) -> Instant {
        let own = self.renewal.as_ref().map_or(self.created_at, |renewal| renewal.at);
        self.factors.first.provider().and_then(|began| began.authenticated_at).unwrap_or(own)
    }

    /// A provider lets in a browser that was left open, so one that gives no time counts as long ago.
    pub fn authenticated_at(&self) -> Instant {
        match self.factors.first.provider() {
            Some(ThroughProvider { authenticated_at: None, .. }) => Instant::UNIX_EPOCH,
            _ => self.signed_in_at(),
        }
    }

    pub fn proved_at(&self) -> Instant {
        self.confirmed_at.max(self.factors.passkey_at).unwrap_or(self.authenticated_at())
    }

    pub fn keeps_tokens_of(&self, generation: u64) -> bool {
        (self.keeps_tokens_from.unwrap_or(self.generation)..=self.generation).contains(&generation)
    }
}

const SESSION: &str = "session#";

pub(crate) fn session_key(holder: StaffId, token: &TokenHash) -> Key {
    Key::new(partition_of(holder), format!("{SESSION}{}", token.0))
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

    pub fn delete_session(&mut self, holder: StaffId, session: &TokenHash) {
        self.delete(session_key(holder, session), Expect::Anything);
    }
}

impl Store {
    /// Dead ones too, until their TTL removes them.
    pub async fn sessions(&self, holder: StaffId) -> Result<Vec<(TokenHash, Session)>> {
        let range = Range::with_prefix(partition_of(holder), SESSION);
        let items = self.all_items(range, Chunk::<Item>::LONGEST).await?;
        let hash = |item: &Item| TokenHash(item.key().sort.trim_start_matches(SESSION).to_owned());
        items.iter().map(|item| Ok((hash(item), item.document()?))).collect()
    }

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
    ) -> Result<Option<(Session, Profile, Arc<Catalog>)>> {
        self.session_for(holder, token, false).await
    }

    /// As [`Self::session`]. A page's navigation also needs to know whether they have had guests.
    pub async fn session_for(
        &self,
        holder: StaffId,
        token: &TokenHash,
        is_page: bool,
    ) -> Result<Option<(Session, Profile, Arc<Catalog>)>> {
        let (session, own) = (session_key(holder, token), keys_to_show(holder));
        let mut keys = [std::slice::from_ref(&session), &own].concat();
        keys.extend(is_page.then(|| sponsor_key(holder)));
        let (found, catalog) = self.get_with_catalog(&keys).await?;
        let both = found.get(&session)?.zip(found.profile_to_show(&own)?);
        Ok(both.map(|(session, profile)| (session, profile, catalog)))
    }
}
