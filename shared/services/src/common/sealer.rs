//! Encrypting what the table must hold but must not give away.
//!
//! The secret holds every key that it has ever had. The newest seals, and any of them opens, so
//! rotating locks nobody out and a backup stays readable. Nothing is fetched until it is needed, so
//! requests that need no key, and cold starts, pay nothing.

use std::sync::{Arc, Mutex};

use aws_lc_rs::aead::{AES_256_GCM, Aad, NONCE_LEN, Nonce, RandomizedNonceKey};
use base64::{Engine, prelude::BASE64_STANDARD as BASE64};
use secrecy::{ExposeSecret, SecretString};
use serde::{Serialize, de::DeserializeOwned};
use sha2::{Digest, Sha256};
use staffroom_aws::{SdkConfig, Secret};
pub use staffroom_rules::value::Sealed;
use staffroom_store::Context;

use super::lock;
use crate::{Error, Result, token::Token};

const SHORTEST_SECRET: usize = 32;
const HELD: &str = "what a browser left";

#[derive(Clone)]
pub struct Sealer {
    secret: Option<Secret>,
    /// As they were last fetched.
    keys: Arc<Mutex<Keys>>,
}

/// Newest first.
#[derive(Clone, Default)]
pub struct Keys(Arc<Vec<RandomizedNonceKey>>);

pub fn context_of_webhook(id: uuid::Uuid) -> String {
    format!("the secret of webhook {id}")
}

pub fn context_of_provider(id: uuid::Uuid) -> String {
    format!("the secret of identity provider {id}")
}

pub fn context_of_connector(id: uuid::Uuid) -> String {
    format!("the secret of connector {id}")
}

impl Sealer {
    /// Only the functions that may read the secret are told its id.
    pub fn new(aws: &SdkConfig, secret_id: Option<String>) -> Self {
        Self { secret: secret_id.map(|id| Secret::new(aws, id)), keys: Arc::default() }
    }

    /// `context` says what this is and whose, so that it cannot be copied to another place. Sealing
    /// is rare, so it always asks for the newest key.
    pub async fn seal(&self, context: &str, plain: &[u8]) -> Result<Sealed> {
        self.fetch_keys().await?.seal(context, plain)
    }

    pub async fn open(&self, context: &str, sealed: &Sealed) -> Result<Vec<u8>> {
        let known = lock(&self.keys).clone();
        match known.open(context, sealed) {
            Err(_) => self.fetch_keys().await?.open(context, sealed),
            opened => opened,
        }
    }

    /// Adds a new key. Of two rotations at once only one succeeds, or the other's key would be lost.
    pub async fn rotate(&self) -> Result<Keys> {
        let (secret, current) = (self.secret()?, self.secret()?.value().await?);
        let texts = [vec![Token::random()?.expose().to_owned()], texts_in(&current)].concat();
        let rotated = SecretString::from(serde_json::to_string(&texts).trying("encode the keys")?);
        let keys = Keys::in_secret(&rotated)?;
        let digest =
            Sha256::new().chain_update("rotation").chain_update(current.expose_secret()).finalize();
        let version: String = digest[..20].iter().map(|byte| format!("{byte:02x}")).collect();
        if secret.add_version(&version, "AWSCURRENT", &rotated).await? {
            Ok(keys)
        } else {
            Err(Error::Unavailable(
                "the secret was rotated by someone else at the same time".to_owned(),
            ))
        }
    }

    fn secret(&self) -> Result<&Secret> {
        let missing = || Error::Unavailable("the setting STAFFROOM_SECRET is missing".to_owned());
        self.secret.as_ref().ok_or_else(missing)
    }

    async fn fetch_keys(&self) -> Result<Keys> {
        // Boxed, or the SDK's large future would be part of every caller's.
        let keys = Keys::in_secret(&Box::pin(self.secret()?.value()).await?)?;
        *lock(&self.keys) = keys.clone();
        Ok(keys)
    }
}

impl Keys {
    /// The same, sealed with the newest key.
    pub fn reseal(&self, context: &str, sealed: &Sealed) -> Result<Sealed> {
        self.seal(context, &self.open(context, sealed)?)
    }

    /// The one key of a secret that a browser holds.
    pub(crate) fn of(secret: &str) -> Result<Self> {
        Ok(Self(Arc::new(vec![key_from(secret)?])))
    }

    pub(crate) fn seal_json(&self, contents: &impl Serialize) -> Result<Sealed> {
        self.seal(HELD, &serde_json::to_vec(contents).trying("encode what a browser left")?)
    }

    pub(crate) fn open_json<T: DeserializeOwned>(&self, sealed: &Sealed) -> Result<T> {
        serde_json::from_slice(&self.open(HELD, sealed)?).trying("decode what a browser left")
    }

    fn in_secret(secret: &SecretString) -> Result<Self> {
        Ok(Self(Arc::new(
            texts_in(secret).iter().map(|text| key_from(text)).collect::<Result<_>>()?,
        )))
    }

    fn seal(&self, context: &str, plain: &[u8]) -> Result<Sealed> {
        let none = || Error::Unavailable("the secret holds no key".to_owned());
        seal(self.0.first().ok_or_else(none)?, context, plain)
    }

    fn open(&self, context: &str, sealed: &Sealed) -> Result<Vec<u8>> {
        self.0.iter().find_map(|key| open(key, context, sealed)).ok_or_else(|| {
            Error::Unavailable(format!("{context} was not encrypted with this stack's secret"))
        })
    }
}

/// A secret is one text until it is first rotated, and then a JSON list of them.
fn texts_in(secret: &SecretString) -> Vec<String> {
    let secret = secret.expose_secret();
    serde_json::from_str(secret).unwrap_or_else(|_| vec![secret.to_owned()])
}

/// The text is long and random, so one hash makes a key of it.
fn key_from(secret: &str) -> Result<RandomizedNonceKey> {
    if secret.len() < SHORTEST_SECRET {
        let fault = format!("the secret has fewer than {SHORTEST_SECRET} characters");
        return Err(Error::Unavailable(fault));
    }
    RandomizedNonceKey::new(&AES_256_GCM, &Sha256::digest(secret)).trying("make a key")
}

fn seal(key: &RandomizedNonceKey, context: &str, plain: &[u8]) -> Result<Sealed> {
    let mut bytes = plain.to_vec();
    let nonce = key.seal_in_place_append_tag(Aad::from(context), &mut bytes).trying("encrypt")?;
    let nonce: &[u8; NONCE_LEN] = nonce.as_ref();
    Ok(Sealed(BASE64.encode([&nonce[..], &bytes].concat())))
}

fn open(key: &RandomizedNonceKey, context: &str, sealed: &Sealed) -> Option<Vec<u8>> {
    let mut bytes = BASE64.decode(&sealed.0).ok()?;
    let (nonce, rest) = bytes.split_first_chunk_mut::<NONCE_LEN>()?;
    let nonce = Nonce::assume_unique_for_key(*nonce);
    Some(key.open_in_place(nonce, Aad::from(context), rest).ok()?.to_vec())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_sealed_opens_only_with_its_own_key_and_context() {
        let [key, other] = ["a", "b"].map(|letter| key_from(&letter.repeat(64)).unwrap());
        let sealed = seal(&key, "ana", b"marker").unwrap();
        assert_eq!(open(&key, "ana", &sealed).unwrap(), b"marker");
        assert_eq!(open(&key, "ben", &sealed), None);
        assert_eq!(open(&other, "ana", &sealed), None);
        assert_eq!(open(&key, "ana", &Sealed(String::new())), None);
        assert_ne!(seal(&key, "ana", b"marker").unwrap(), sealed);
        assert!(key_from("short").is_err());
    }
}
