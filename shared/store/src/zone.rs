//! The time zone in which the schedules and the sweep's index were worked out.

use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use crate::{
    Result, Store, Transaction,
    table::{Item, Key},
};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct PlannedZone {
    version: u64,
    pub zone: Tz,
}

fn key() -> Key {
    Key::new("settings", "zone")
}

impl Store {
    /// `None` until the first sweep, as format 1 did not record it.
    pub async fn planned_zone(&self) -> Result<Option<PlannedZone>> {
        self.get(key()).await
    }
}

impl Transaction {
    pub fn save_planned_zone(&mut self, read: Option<PlannedZone>, zone: Tz) -> Result<()> {
        let version = read.map_or(0, |read| read.version) + 1;
        self.put_version(Item::new(key(), &PlannedZone { version, zone })?, version);
        Ok(())
    }
}
