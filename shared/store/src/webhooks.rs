//! Webhooks, and their recent deliveries.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use staffroom_rules::{
    Instant,
    value::{Sealed, StaffId},
    webhook::Webhook,
};
use uuid::Uuid;

use crate::{
    Result, Store, Transaction,
    table::{Expect, Item, Key, Range, time_key},
};

const WEBHOOKS: &str = "webhooks";
const DELIVERIES_KEPT_FOR: TimeDelta = TimeDelta::days(7);

#[derive(Clone, Serialize, Deserialize)]
pub struct StoredWebhook {
    pub webhook: Webhook,
    pub secret: Sealed,
    /// 0 until it is saved.
    pub version: u64,
}

/// One try. It names its person by id alone, so erasure need not look here.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Delivery {
    pub at: Instant,
    pub message_id: String,
    pub kind: String,
    pub staff_id: Option<StaffId>,
    /// `None` if it arrived.
    pub fault: Option<String>,
    pub will_be_retried: bool,
}

fn key(id: Uuid) -> Key {
    Key::new(WEBHOOKS, id.to_string())
}

fn deliveries_of(id: Uuid) -> String {
    format!("deliveries#{id}")
}

impl Store {
    pub async fn webhook(&self, id: Uuid) -> Result<Option<StoredWebhook>> {
        self.get(key(id)).await
    }

    /// Oldest first.
    pub async fn webhooks(&self) -> Result<Vec<StoredWebhook>> {
        self.documents(Range::of(WEBHOOKS)).await
    }

    /// Newest first.
    pub async fn deliveries(&self, id: Uuid, most: usize, now: Instant) -> Result<Vec<Delivery>> {
        let above = Some(time_key(now - DELIVERIES_KEPT_FOR));
        let range = Range { above, descending: true, ..Range::of(deliveries_of(id)) };
        Ok(self.query(range, most).await?.into_values())
    }
}

impl Transaction {
    /// Writes over the version that was read.
    pub fn save_webhook(&mut self, mut stored: StoredWebhook) -> Result<()> {
        stored.version += 1;
        self.put_version(Item::new(key(stored.webhook.id), &stored)?, stored.version);
        Ok(())
    }

    pub fn delete_webhook(&mut self, id: Uuid) {
        self.delete(key(id), Expect::Present);
    }

    pub fn record_delivery(&mut self, webhook: Uuid, delivery: &Delivery) -> Result<()> {
        let place = format!("{}#{}", time_key(delivery.at), Uuid::now_v7());
        let item = Item::new(Key::new(deliveries_of(webhook), place), delivery)?;
        self.put(item.expiring(delivery.at + DELIVERIES_KEPT_FOR), Expect::Anything);
        Ok(())
    }
}
