//! Webhooks, their recent deliveries, and whom they have missed.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use staffroom_rules::{
    Instant,
    value::{Sealed, StaffId},
    webhook::Webhook,
};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{
    Chunk, Result, Store, Transaction,
    table::{Expect, Item, Key, Range, time_key},
};

const WEBHOOKS: &str = "webhooks";
const MISSED_KEPT_FOR: TimeDelta = TimeDelta::days(365);
const DELIVERIES_KEPT_FOR: TimeDelta = TimeDelta::days(7);

#[derive(Clone, Serialize, Deserialize)]
pub struct StoredWebhook {
    pub webhook: Webhook,
    pub secret: Sealed,
    /// The owners have been told that it is failing.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub owners_know: bool,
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

/// Someone about whom an event was given up or dropped.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
pub struct Missed {
    pub staff_id: StaffId,
    /// When the latest such event happened.
    #[schema(value_type = String, format = DateTime)]
    pub at: Instant,
}

fn missed_by(id: Uuid) -> String {
    format!("missed#{id}")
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

    pub async fn missed(
        &self,
        id: Uuid,
        after: Option<String>,
        size: usize,
    ) -> Result<Chunk<Missed>> {
        self.query(Range::of(missed_by(id)).after(after), size).await
    }

    pub async fn has_missed(&self, id: Uuid) -> Result<bool> {
        Ok(!self.first::<Missed>(Range::of(missed_by(id)), 1).await?.is_empty())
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

    pub fn note_missed(&mut self, webhook: Uuid, missed: Missed, now: Instant) -> Result<()> {
        let item = Item::new(Key::new(missed_by(webhook), missed.staff_id.to_string()), &missed)?;
        self.put(item.expiring(now + MISSED_KEPT_FOR), Expect::Anything);
        Ok(())
    }

    pub fn forget_missed(&mut self, webhook: Uuid, id: StaffId) {
        self.delete(Key::new(missed_by(webhook), id.to_string()), Expect::Anything);
    }

    pub fn record_delivery(&mut self, webhook: Uuid, delivery: &Delivery) -> Result<()> {
        let place = format!("{}#{}", time_key(delivery.at), Uuid::now_v7());
        let item = Item::new(Key::new(deliveries_of(webhook), place), delivery)?;
        self.put(item.expiring(delivery.at + DELIVERIES_KEPT_FOR), Expect::Anything);
        Ok(())
    }
}
