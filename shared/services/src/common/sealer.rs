//! Encrypting what the table must hold but must not give away.
//!
//! The key is fetched on first use, so requests that need none, and cold starts, pay nothing.

use std::sync::Arc;

use aws_lc_rs::aead::{AES_256_GCM, Aad, NONCE_LEN, Nonce, RandomizedNonceKey};
use base64::{Engine, prelude::BASE64_STANDARD as BASE64};
use secrecy::ExposeSecret;
use sha2::{Digest, Sha256};
use staffroom_aws::{SdkConfig, Secret};
pub use staffroom_rules::value::Sealed;
use staffroom_store::Context;
use tokio::sync::OnceCell;

use crate::{Error, Result};

const SHORTEST_SECRET: usize = 32;

#[derive(Clone)]
pub struct Sealer(Arc<Source>);

struct Source {
    secret: Option<Secret>,
    key: OnceCell<RandomizedNonceKey>,
}

impl Sealer {
    /// Only the functions that may read the secret are told its id.
    pub fn new(aws: &SdkConfig, secret_id: Option<String>) -> Self {
        let secret = secret_id.map(|id| Secret::new(aws, id));
        Self(Arc::new(Source { secret, key: OnceCell::new() }))
    }

    /// `context` says what this is and whose, so that it cannot be copied to another place.
    pub async fn seal(&self, context: &str, plain: &[u8]) -> Result<Sealed> {
        seal(self.key().await?, context, plain)
    }

    pub async fn open(&self, context: &str, sealed: &Sealed) -> Result<Vec<u8>> {
        open(self.key().await?, context, sealed).ok_or_else(|| {
            Error::Unavailable(format!("{context} was not encrypted with this stack's secret"))
        })
    }

    async fn key(&self) -> Result<&RandomizedNonceKey> {
        // Boxed, or the SDK's large future would be part of every caller's.
        self.0.key.get_or_try_init(|| Box::pin(self.fetch_key())).await
    }

    async fn fetch_key(&self) -> Result<RandomizedNonceKey> {
        let missing = || Error::Unavailable("the setting STAFFROOM_SECRET is missing".to_owned());
        let secret = self.0.secret.as_ref().ok_or_else(missing)?;
        key_from(secret.value().await?.expose_secret())
    }
}

/// The secret is long and random, so one hash makes a key of it.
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
