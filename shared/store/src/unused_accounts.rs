//! Unused accounts: a marker for each account that could fall out of use, in order of time so that
//! the sweep reads only what is due.

use staffroom_rules::{
    Instant,
    lifecycle::{Change, UnusedStage},
    profile::Profile,
    value::StaffId,
};

use crate::{
    Chunk, Result, Store, Transaction,
    queues::up_to,
    table::{Expect, Item, Key, time_key},
};

fn place_of(unused_stage: UnusedStage) -> (&'static str, Instant) {
    match unused_stage {
        UnusedStage::Since(at) => ("unused_since", at),
        UnusedStage::WarnedUntil(at) => ("warned_until", at),
    }
}

pub(crate) fn marker_key(profile: &Profile) -> Option<Key> {
    let (partition, at) = place_of(profile.unused_stage()?);
    Some(Key::new(partition, format!("{}#{}", time_key(at), profile.id)))
}

impl Transaction {
    /// Markers are kept while the setting is off too, so that turning it on needs no walk.
    pub(crate) fn move_unused_marker(&mut self, change: &Change) -> Result<()> {
        let (old, new) = (change.stored().and_then(marker_key), marker_key(change.profile()));
        if old != new {
            if let Some(old) = old {
                self.delete(old, Expect::Anything);
            }
            if let Some(new) = new {
                self.put(Item::new(new, &change.profile().id)?, Expect::Anything);
            }
        }
        Ok(())
    }
}

impl Store {
    /// The first who are at the same stage as `limit`, up to and including its instant.
    pub async fn unused_accounts(&self, limit: UnusedStage, size: usize) -> Result<Chunk<StaffId>> {
        let (partition, until) = place_of(limit);
        self.query(up_to(partition, until, None), size).await
    }
}
