//! Who may read a kept upload again. The file itself is in S3.

use serde::{Deserialize, Serialize};
use staffroom_rules::{Instant, value::StaffId};
use uuid::Uuid;

use crate::{
    Result, Store,
    table::{Item, Key},
};

#[derive(Serialize, Deserialize)]
pub struct StoredUpload {
    pub requester: StaffId,
    pub name: String,
    pub expires_at: Instant,
}

fn key(id: Uuid) -> Key {
    Key::of("upload", id)
}

impl Store {
    pub async fn upload(&self, id: Uuid) -> Result<Option<StoredUpload>> {
        self.get(key(id)).await
    }

    pub async fn put_upload(&self, id: Uuid, kept: &StoredUpload) -> Result<()> {
        self.put(Item::new(key(id), kept)?.expiring(kept.expires_at)).await
    }
}
