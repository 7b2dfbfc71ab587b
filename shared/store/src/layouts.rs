//! The layouts that one person or API key has saved for their imports, all in one item.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use staffroom_rules::{batch::Defaults, value::StaffId};
use staffroom_sheets::{DateOrder, Midnights};

use crate::{
    Result, Store, Transaction,
    table::{Expect, Item, Key},
};

/// Answers that hold for any file with the same headings.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Layout {
    pub name: String,
    /// Folded and sorted. A repeat of one has a number after it.
    pub headings: Vec<String>,
    /// By heading, so that columns can move.
    pub columns: BTreeMap<String, Option<String>>,
    pub values: BTreeMap<String, BTreeMap<String, String>>,
    pub harmless: BTreeMap<String, BTreeSet<u32>>,
    pub defaults: Defaults,
    pub dates: Option<DateOrder>,
    pub midnights: Option<Midnights>,
    pub encoding: Option<String>,
    pub sheet: Option<String>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Layouts {
    version: u64,
    /// The latest first.
    pub saved: Vec<Layout>,
}

fn key(saver: StaffId) -> Key {
    Key::of("layouts", saver)
}

impl Store {
    pub async fn layouts(&self, saver: StaffId) -> Result<Layouts> {
        Ok(self.get(key(saver)).await?.unwrap_or_default())
    }
}

impl Transaction {
    /// Writes over the version that was read.
    pub fn save_layouts(&mut self, saver: StaffId, mut layouts: Layouts) -> Result<()> {
        layouts.version += 1;
        self.put_version(Item::new(key(saver), &layouts)?, layouts.version);
        Ok(())
    }

    pub fn forget_layouts(&mut self, saver: StaffId) {
        self.delete(key(saver), Expect::Anything);
    }
}
