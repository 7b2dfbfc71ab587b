//! Whom the outbox calls, and the lease that lets one function at a time do so.

use std::{fmt, str::FromStr};

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use staffroom_rules::{Instant, oidc::ClientId};
use uuid::Uuid;

use super::OUTBOX;
use crate::{
    Lane, Result, Store,
    retry::unless_overtaken,
    schema::{PARTITION_KEY, WAKE},
    table::{Item, Key},
};

/// Longer than `deliver` may run.
const LEASE: TimeDelta = TimeDelta::minutes(1);
const KEPT_FOR: TimeDelta = TimeDelta::days(30);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Destination {
    /// Whichever applications a person has used. A change does not know, so they are looked up here.
    Applications,
    Application(ClientId),
    Webhook(Uuid),
    Connector(Uuid),
}

impl fmt::Display for Destination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Applications => f.write_str("applications"),
            Self::Application(id) => write!(f, "application-{id}"),
            Self::Webhook(id) => write!(f, "webhook-{id}"),
            Self::Connector(id) => write!(f, "connector-{id}"),
        }
    }
}

impl FromStr for Destination {
    type Err = ();

    fn from_str(name: &str) -> std::result::Result<Self, ()> {
        match name.split_once('-').map(|(kind, id)| (kind, Uuid::try_parse(id))) {
            Some(("application", Ok(id))) => Ok(Self::Application(ClientId(id))),
            Some(("webhook", Ok(id))) => Ok(Self::Webhook(id)),
            Some(("connector", Ok(id))) => Ok(Self::Connector(id)),
            _ => (name == "applications").then_some(Self::Applications).ok_or(()),
        }
    }
}

impl Destination {
    /// The one that a stream record is about, if any. `key` gives one of its keys by name.
    pub fn in_stream_record<'a>(key: impl FnOnce(&str) -> Option<&'a str>) -> Option<Self> {
        key(PARTITION_KEY)?.strip_prefix(OUTBOX)?.parse().ok()
    }

    pub(super) fn partition(self) -> String {
        format!("{OUTBOX}{self}")
    }

    fn key(self, sort: &str) -> Key {
        Key::new(self.partition(), sort)
    }
}

impl Item {
    /// The urgent runner passes on its destination's name, whatever caused it.
    pub(super) fn waking(self) -> Self {
        self.with_text(WAKE, Lane::Urgent.to_string())
    }
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Lease {
    version: u64,
    held_until: Option<Instant>,
    /// It asked not to be called before then.
    pub rests_until: Option<Instant>,
}

impl Lease {
    pub fn is_free(&self, now: Instant) -> bool {
        self.held_until.max(self.rests_until).is_none_or(|until| until <= now)
    }

    pub fn taken(self, now: Instant) -> Self {
        Self { version: self.version + 1, held_until: Some(now + LEASE), rests_until: None }
    }

    pub fn released(self, rests_until: Option<Instant>) -> Self {
        Self { version: self.version + 1, held_until: None, rests_until }
    }
}

impl Store {
    pub async fn lease(&self, of: Destination) -> Result<Lease> {
        Ok(self.get(of.key("lease")).await?.unwrap_or_default())
    }

    /// Writes over the version before it.
    pub async fn save_lease(&self, of: Destination, lease: Lease, now: Instant) -> Result<()> {
        let item = Item::new(of.key("lease"), &lease)?.expiring(now + KEPT_FOR);
        self.put_version(item, lease.version).await
    }

    /// For when an owner has mended it. Nobody holds the lease of one that is resting.
    pub async fn end_rest(&self, of: Destination, now: Instant) -> Result<()> {
        let lease = self.lease(of).await?;
        if lease.rests_until > Some(now) {
            unless_overtaken(self.save_lease(of, lease.released(None), now).await)?;
            self.wake(of, now).await?;
        }
        Ok(())
    }

    /// Puts a record in the stream, which a write does only if it changes something.
    pub async fn wake(&self, destination: Destination, now: Instant) -> Result<()> {
        let item = Item::new(destination.key("wake"), &Uuid::now_v7())?;
        self.put(item.waking().expiring(now + KEPT_FOR)).await
    }
}
