//! An export's state. Its file is in S3.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use staffroom_rules::{
    Instant,
    index::Sort,
    report::{Format, Report},
    value::StaffId,
};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{
    Result, Store, Transaction,
    table::{Expect, Item, Key},
};

const LIFETIME: TimeDelta = TimeDelta::hours(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum ExportStatus {
    Pending,
    Ready,
    Failed,
}

#[derive(Serialize, Deserialize)]
pub struct Export {
    pub id: Uuid,
    pub requester: StaffId,
    pub session_generation: u64,
    #[serde(rename = "reach")]
    pub fingerprint: String,
    #[serde(rename = "filter")]
    pub report: Report,
    #[serde(default)]
    pub format: Format,
    #[serde(default)]
    pub sort: Sort,
    pub created_at: Instant,
    pub status: ExportStatus,
    pub rows: Option<usize>,
}

impl Export {
    pub fn expires_at(&self) -> Instant {
        self.created_at + LIFETIME
    }
}

fn key(id: Uuid) -> Key {
    Key::of("export", id)
}

impl Transaction {
    pub fn save_export(&mut self, export: &Export) -> Result<()> {
        self.put(
            Item::new(key(export.id), export)?.expiring(export.expires_at()),
            Expect::Anything,
        );
        Ok(())
    }
}

impl Store {
    pub async fn export(&self, id: Uuid) -> Result<Option<Export>> {
        self.get(key(id)).await
    }
}
