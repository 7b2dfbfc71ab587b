//! What a feed keeps between its runs. Its settings are in the catalog, and what it knows of each
//! person is in their profile.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use staffroom_rules::{Instant, value::StaffId};
use uuid::Uuid;

use crate::{
    Layout, Result, Store, Transaction,
    table::{Expect, Item, Key},
};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct FeedState {
    version: u64,
    /// It gives every heading a use, or none.
    pub layout: Layout,
    /// As the file spelt each heading that is read.
    pub spellings: BTreeMap<String, String>,
    /// The latest answers to questions about a person: each one's id, and whether they are the same.
    pub answers: Vec<(String, bool)>,
    /// The run that is under way, and those that wait for it.
    pub queue: Vec<Uuid>,
    pub held: Option<Uuid>,
    pub latest: Option<Uuid>,
    pub last_applied: Option<Uuid>,
    /// A run has been undone, and no owner has decided about one since.
    pub holds_next: bool,
    /// When the feed was made, until it has had a file.
    pub last_file_at: Instant,
    pub has_told_of_silence: bool,
    /// The questions of the last run that was applied, of which the owners know.
    pub asked: BTreeSet<String>,
}

fn key(feed: StaffId) -> Key {
    Key::of("feed", feed)
}

impl Store {
    pub async fn feed_state(&self, feed: StaffId) -> Result<Option<FeedState>> {
        self.get(key(feed)).await
    }
}

impl Transaction {
    /// Writes over the version that was read.
    pub fn save_feed_state(&mut self, feed: StaffId, mut state: FeedState) -> Result<()> {
        state.version += 1;
        self.put_version(Item::new(key(feed), &state)?, state.version);
        Ok(())
    }

    pub fn delete_feed_state(&mut self, feed: StaffId) {
        self.delete(key(feed), Expect::Anything);
    }
}
