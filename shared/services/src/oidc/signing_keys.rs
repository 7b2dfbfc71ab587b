//! The signing keys, and their rotation.
//!
//! Time is cut into periods, and each has one key: a version of one secret, named after the period.
//! Whoever first needs a key makes it. Secrets Manager never overwrites a version, so processes
//! that race all end up with the same key, and one that has been read can be kept for good.

use std::{collections::BTreeMap, sync::Arc};

use chrono::TimeDelta;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};
use staffroom_aws::{SdkConfig, Secret, SettingError, Source};
use staffroom_rules::Instant;
use staffroom_store::Context;
use tokio::sync::Mutex;

use crate::{Error, Result, common::jose::SigningKey};

const PERIOD: TimeDelta = TimeDelta::days(30);
/// Longer than a session, throughout which an ID token may come back with a request to sign out.
const KEPT_AFTER_USE: TimeDelta = TimeDelta::days(1);
/// Secrets Manager may remove a version that has no label. These keep the latest four.
const LABELS: i64 = 4;

#[derive(Clone)]
pub struct SigningKeys {
    secret: Secret,
    /// Changing it replaces every key at once.
    series: u16,
    known: Arc<Mutex<BTreeMap<i64, Arc<SigningKey>>>>,
}

fn period_of(at: Instant) -> i64 {
    at.timestamp().div_euclid(PERIOD.num_seconds())
}

impl SigningKeys {
    pub fn new(aws: &SdkConfig, secret_id: String, series: u16) -> Self {
        Self { secret: Secret::new(aws, secret_id), series, known: Arc::default() }
    }

    pub fn read(aws: &SdkConfig, source: Source) -> std::result::Result<Self, SettingError> {
        let series = source.parsed("STAFFROOM_SIGNING_KEY_SERIES", |series| {
            series.parse().map_err(|_| "Give a whole number up to 65535.".to_owned())
        })?;
        Ok(Self::new(aws, source.text("STAFFROOM_SIGNING_KEYS")?, series))
    }

    /// The JWK Set, which holds each key for a whole period before it signs.
    pub async fn published(&self, now: Instant) -> Result<Value> {
        let mut keys = Vec::new();
        for period in period_of(now - KEPT_AFTER_USE)..=period_of(now) + 1 {
            keys.push(self.key(period).await?.jwk());
        }
        Ok(json!({"keys": keys}))
    }

    pub(super) async fn sign(
        &self,
        kind: &str,
        claims: &(impl Serialize + Sync),
        now: Instant,
    ) -> Result<String> {
        self.key(period_of(now)).await?.sign(kind, claims)
    }

    /// The claims of a token that one of the published keys signed, even if it has expired.
    pub(super) async fn signed<T: DeserializeOwned>(
        &self,
        token: &str,
        now: Instant,
    ) -> Result<Option<T>> {
        for period in period_of(now - KEPT_AFTER_USE)..=period_of(now) {
            if let Some(claims) = self.key(period).await?.signed(token) {
                return Ok(Some(claims));
            }
        }
        Ok(None)
    }

    async fn key(&self, period: i64) -> Result<Arc<SigningKey>> {
        let mut known = self.known.lock().await;
        if let Some(key) = known.get(&period) {
            return Ok(key.clone());
        }
        // Boxed, or the SDK's large futures would be part of every caller's.
        let key = Arc::new(Box::pin(self.fetch_or_make(period)).await?);
        known.insert(period, key.clone());
        Ok(key)
    }

    async fn fetch_or_make(&self, period: i64) -> Result<SigningKey> {
        // A version's id has at least 32 characters.
        let version = format!("signing-key-series-{:05}-period-{period:05}", self.series);
        if let Some(stored) = self.secret.version(&version).await? {
            return SigningKey::read(&stored);
        }
        let made =
            tokio::task::spawn_blocking(SigningKey::generate).await.trying("make a key")??;
        let label = format!("slot-{}", period.rem_euclid(LABELS));
        if self.secret.add_version(&version, &label, &made).await? {
            return SigningKey::read(&made);
        }
        let unseen = || Error::Unavailable(format!("{version} cannot be read yet"));
        SigningKey::read(&self.secret.version(&version).await?.ok_or_else(unseen)?)
    }
}
