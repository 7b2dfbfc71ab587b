//! The secrets in links, sessions and API keys. Only their hashes are stored.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use secrecy::{ExposeSecret, SecretString};
use staffroom_rules::{oidc::ClientId, value::StaffId};
use staffroom_store::{GrantKeys, TokenHash};
use uuid::Uuid;

use crate::{Error, Result};

/// Lets people and secret scanners tell a key for what it is.
const API_KEY_PREFIX: &str = "staffroom_key_";
const FEED_PREFIX: &str = "staffroom_feed_";

#[derive(Clone, Debug)]
pub struct Token(SecretString);

/// A link's address, which is a secret.
pub struct LinkUrl(pub String);

pub(crate) fn random_bytes<const N: usize>() -> Result<[u8; N]> {
    let mut random = [0; N];
    getrandom::fill(&mut random)
        .map_err(|error| Error::Unavailable(format!("no randomness: {error}")))?;
    Ok(random)
}

impl Token {
    /// 256 random bits.
    pub fn random() -> Result<Self> {
        Self::after(&[])
    }

    /// A random token that also names its holder, so that session and profile take one read.
    pub(crate) fn for_holder(id: StaffId) -> Result<Self> {
        Self::after(id.0.as_bytes())
    }

    /// An application's token, which also names all that decides whether it still works.
    pub(crate) fn for_grant(
        GrantKeys { id, client_id, staff_id, session }: &GrantKeys,
    ) -> Result<Self> {
        let ids = [staff_id.0, *id, client_id.0].map(Uuid::into_bytes);
        Ok(Self(format!("{}.{}", Self::after(ids.as_flattened())?.expose(), session.0).into()))
    }

    /// `None` for a code, and for a token of format 1.
    pub(crate) fn grant(&self) -> Option<GrantKeys> {
        let (first, session) =
            self.expose().split_once('.').filter(|(_, rest)| rest.len() < 100)?;
        let bytes = BASE64.decode(first).ok()?;
        let [staff_id, id, client_id] = bytes.as_chunks().0.first_chunk()?.map(Uuid::from_bytes);
        let (client_id, staff_id) = (ClientId(client_id), StaffId(staff_id));
        Some(GrantKeys { id, client_id, staff_id, session: TokenHash(session.to_owned()) })
    }

    pub(crate) fn for_api_key() -> Result<Self> {
        Ok(Self(format!("{API_KEY_PREFIX}{}", Self::random()?.expose()).into()))
    }

    /// The application that it claims to have been given to.
    pub fn client_id(&self) -> Option<String> {
        self.grant().map(|grant| grant.client_id.to_string())
    }

    pub fn is_api_key(&self) -> bool {
        self.expose().starts_with(API_KEY_PREFIX)
    }

    pub(crate) fn for_feed() -> Result<Self> {
        Ok(Self(format!("{FEED_PREFIX}{}", Self::random()?.expose()).into()))
    }

    pub(crate) fn is_of_feed(&self) -> bool {
        self.expose().starts_with(FEED_PREFIX)
    }

    fn after(prefix: &[u8]) -> Result<Self> {
        Ok(Self(BASE64.encode([prefix, &random_bytes::<32>()?].concat()).into()))
    }

    pub fn presented(text: &str) -> Self {
        Self(text.into())
    }

    pub fn expose(&self) -> &str {
        self.0.expose_secret()
    }

    pub(crate) fn holder(&self) -> Option<StaffId> {
        let bytes = BASE64.decode(self.first_part()).ok()?;
        Some(StaffId(Uuid::from_bytes(*bytes.first_chunk()?)))
    }

    /// A new token for the same session.
    pub(crate) fn renewed(&self) -> Result<Self> {
        Ok(Self(format!("{}.{}", self.first_part(), Self::random()?.expose()).into()))
    }

    /// The key of the session that this token is for, however often it has been renewed.
    pub(crate) fn session_key(&self) -> TokenHash {
        TokenHash::of(&[self.first_part()])
    }

    fn first_part(&self) -> &str {
        self.expose().split('.').next().unwrap_or_default()
    }

    pub(crate) fn hash(&self) -> TokenHash {
        TokenHash::of(&[self.expose()])
    }
}
