//! The table's stream, already filtered for each job runner.
//!
//! With a stream of its own, dynoxide reads every earlier record on each write. So the records
//! are made here, from the jobs in each committed write. They do not outlive the process; the
//! jobs do, and are queued again at the next start.

use std::{
    collections::VecDeque,
    sync::{
        Mutex,
        atomic::{AtomicU64, Ordering},
    },
};

use dynoxide::{AttributeValue, Item};
use serde_json::{Value, json};
use staffroom_services::jobs::Lane;
use staffroom_store::schema::{PARTITION_KEY, SORT_KEY, WAKE};
use tokio::sync::Notify;

use super::{REGION, lock};

#[derive(Default)]
pub struct Stream {
    urgent: Shard,
    bulk: Shard,
    sequence: AtomicU64,
}

#[derive(Default)]
struct Shard {
    records: Mutex<VecDeque<Value>>,
    arrival: Notify,
}

impl Stream {
    pub(super) fn publish(&self, items: Vec<Item>) {
        for item in items {
            let Some(AttributeValue::S(lane)) = item.get(WAKE) else { continue };
            let Ok(lane) = lane.parse() else { continue };
            lock(&self.shard(lane).records).push_back(self.record(&item));
            self.shard(lane).arrival.notify_one();
        }
    }

    /// Up to `most` of the oldest records, as Lambda would be given them.
    pub fn take(&self, lane: Lane, most: usize) -> Vec<Value> {
        let mut records = lock(&self.shard(lane).records);
        let count = records.len().min(most);
        records.drain(..count).collect()
    }

    pub fn is_empty(&self) -> bool {
        lock(&self.urgent.records).is_empty() && lock(&self.bulk.records).is_empty()
    }

    pub fn published(&self) -> u64 {
        self.sequence.load(Ordering::SeqCst)
    }

    pub async fn arrival(&self, lane: Lane) {
        self.shard(lane).arrival.notified().await;
    }

    fn record(&self, item: &Item) -> Value {
        let sequence = self.sequence.fetch_add(1, Ordering::SeqCst).to_string();
        json!({
            "awsRegion": REGION,
            "eventID": sequence,
            "eventName": "MODIFY",
            "eventSource": "aws:dynamodb",
            "dynamodb": {
                "Keys": {PARTITION_KEY: item.get(PARTITION_KEY), SORT_KEY: item.get(SORT_KEY)},
                "NewImage": item,
                "SequenceNumber": sequence,
                "SizeBytes": 0,
                "StreamViewType": "NEW_IMAGE",
            },
        })
    }

    fn shard(&self, lane: Lane) -> &Shard {
        match lane {
            Lane::Urgent => &self.urgent,
            Lane::Bulk => &self.bulk,
        }
    }
}
