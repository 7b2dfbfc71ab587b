//! What keeps the staff index current: which snapshot is the latest, and who has changed since.
//!
//! A save leaves a marker, in the same transaction. A marker goes only once a snapshot that has the
//! change is on record. So the snapshot and the marked profiles together are everyone, as they are
//! now, and no clock or order of arrival comes into it.

use chrono_tz::Tz;
use futures_util::{StreamExt, TryStreamExt, stream};
use serde::{Deserialize, Serialize};
use staffroom_rules::{profile::Profile, value::StaffId};
use uuid::Uuid;

use crate::{
    Chunk, Result, Store, Transaction,
    schema::FORMAT,
    table::{Expect, Item, Key, Range},
};

pub(crate) const PARTITION: &str = "index";
/// It sorts after the markers. A query that has missed a marker thus reads the snapshot that has it.
const SNAPSHOT: &str = "snapshot";
pub(crate) const UPGRADED: &str = "upgraded";
const MARKER: &str = "changed#";
/// At about 5 ms each, these stay within the 1,000 writes a second of one partition.
const CLEARED_AT_ONCE: usize = 4;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Marker {
    pub id: StaffId,
    pub version: u64,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub erased: bool,
    /// A missing profile does not show this, as a read can fall between two writes of a transaction.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub removed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Snapshot {
    pub version: u64,
    /// What its file calls itself. A new installation starts with nobody, and needs no file.
    pub name: Option<Uuid>,
    pub layout: u32,
    pub zone: Tz,
}

#[derive(Default)]
pub struct Changes {
    pub markers: Vec<Marker>,
    /// Format 1 has none.
    pub snapshot: Option<Snapshot>,
    /// To this format.
    pub is_upgraded: bool,
}

fn marker_key(id: StaffId) -> Key {
    Key::new(PARTITION, format!("{MARKER}{id}"))
}

impl Transaction {
    /// A `version` beyond the profile's own is its removal.
    pub(crate) fn mark_as_changed(&mut self, profile: &Profile, version: u64) -> Result<()> {
        let Profile { id, erased, .. } = *profile;
        let marker = Marker { id, version, erased, removed: version > profile.version };
        self.put(Item::new(marker_key(id), &marker)?.with_version(version), Expect::Anything);
        Ok(())
    }

    /// Writes over the version before it.
    pub fn save_snapshot(&mut self, snapshot: &Snapshot) -> Result<()> {
        self.put_version(Item::new(Key::new(PARTITION, SNAPSHOT), snapshot)?, snapshot.version);
        Ok(())
    }
}

impl Store {
    pub async fn index_changes(&self) -> Result<Changes> {
        let mut changes = Changes::default();
        for item in self.all_items(Range::of(PARTITION), usize::MAX).await? {
            match item.key().sort.as_str() {
                SNAPSHOT => changes.snapshot = Some(item.document()?),
                UPGRADED => changes.is_upgraded = item.document::<Option<u64>>()? == Some(FORMAT),
                _ => changes.markers.push(item.document()?),
            }
        }
        Ok(changes)
    }

    pub async fn snapshot(&self) -> Result<Option<Snapshot>> {
        self.get(Key::new(PARTITION, SNAPSHOT)).await
    }

    pub async fn markers(&self, after: Option<String>, size: usize) -> Result<Chunk<Marker>> {
        self.query(Range::with_prefix(PARTITION.to_owned(), MARKER).after(after), size).await
    }

    /// Leaves the marker of anyone who has changed again.
    pub async fn clear_markers(&self, markers: &[Marker]) -> Result<()> {
        let clear = |marker: &Marker| self.delete_version(marker_key(marker.id), marker.version);
        let deletes = Vec::from_iter(markers.iter().map(clear));
        stream::iter(deletes).buffer_unordered(CLEARED_AT_ONCE).try_collect().await
    }
}
