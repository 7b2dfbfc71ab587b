//! A batch's partition: its record, its progress, and each row that was refused when it was applied.

mod record;
mod run;

use std::collections::HashMap;

pub use record::{BATCH_LIFETIME, Batch, BatchKind, BatchStatus, Progress, Reading, Work};
pub use run::{Run, RunStatus};
use staffroom_rules::{batch::RowError, value::StaffId};
use uuid::Uuid;

use crate::{
    Chunk, Result, Store, Transaction,
    table::{Expect, Item, Key, Range},
};

const RECORD: &str = "batch";
const PROGRESS: &str = "progress";
/// Apart from the progress, which a running batch writes too often for anyone else to win.
const STOP: &str = "stop";

fn key(id: Uuid, sort: impl Into<String>) -> Key {
    Key::new(format!("batch#{id}"), sort)
}

/// Sorts just below the key of the refusal at `place`, and above those before it.
fn just_before(place: usize) -> String {
    format!("refused#{place:06}")
}

fn list_of(requester: StaffId, kind: BatchKind) -> String {
    match kind {
        BatchKind::Import => format!("imports#{requester}"),
        BatchKind::Bulk => format!("bulk#{requester}"),
        BatchKind::Run => format!("runs#{requester}"),
    }
}

impl Transaction {
    /// Lets the requester find a batch again. Its id sorts by time.
    pub fn list_batch(&mut self, batch: &Batch, kind: BatchKind) -> Result<()> {
        let item = Item::new(Key::new(list_of(batch.requester, kind), batch.id), &batch.id)?;
        self.put(item.expiring(batch.kept_until()), Expect::Anything);
        Ok(())
    }

    /// Only a run that is being planned is saved twice.
    pub fn save_batch(&mut self, batch: &Batch, progress: &Progress) -> Result<()> {
        let item = Item::new(key(batch.id, RECORD), batch)?;
        self.put(item.expiring(batch.kept_until()), Expect::Anything);
        self.save_progress(batch, progress)
    }

    /// Writes `progress` over the version before it.
    pub fn save_progress(&mut self, batch: &Batch, progress: &Progress) -> Result<()> {
        let item = Item::new(key(batch.id, PROGRESS), progress)?;
        self.put_version(item.expiring(batch.kept_until()), progress.version);
        Ok(())
    }

    pub fn unless_stopped(&mut self, batch: &Batch) {
        self.check(key(batch.id, STOP), Expect::Version(0));
    }

    pub fn refuse_row(&mut self, batch: &Batch, place: usize, errors: &[RowError]) -> Result<()> {
        let item = Item::new(key(batch.id, just_before(place) + "#row"), &(place, errors))?;
        self.put(item.expiring(batch.kept_until()), Expect::Anything);
        Ok(())
    }
}

impl Store {
    pub async fn batch(&self, id: Uuid) -> Result<Option<(Batch, Progress)>> {
        let keys = [key(id, RECORD), key(id, PROGRESS)];
        let found = self.get_many(&keys).await?;
        Ok(found.get(&keys[0])?.zip(found.get(&keys[1])?))
    }

    /// From now on, no transaction made [`Transaction::unless_stopped`] succeeds.
    pub async fn ask_to_stop(&self, batch: &Batch) -> Result<()> {
        self.put(Item::new(key(batch.id, STOP), &true)?.expiring(batch.kept_until())).await
    }

    pub async fn was_asked_to_stop(&self, batch: &Batch) -> Result<bool> {
        Ok(self.get(key(batch.id, STOP)).await?.unwrap_or_default())
    }

    /// Newest first.
    pub async fn listed_batches(
        &self,
        requester: StaffId,
        kind: BatchKind,
        before: Option<String>,
        size: usize,
    ) -> Result<Chunk<Uuid>> {
        let range = Range { descending: true, ..Range::of(list_of(requester, kind)) };
        self.query(range.after(before), size).await
    }

    /// The errors of the rows at `places` that were refused, by place.
    pub async fn refused_rows(
        &self,
        id: Uuid,
        places: std::ops::Range<usize>,
    ) -> Result<HashMap<usize, Vec<RowError>>> {
        let (above, below) = (Some(just_before(places.start)), Some(just_before(places.end)));
        let range = Range { above, below, ..Range::of(key(id, RECORD).partition) };
        Ok(self.documents(range).await?.into_iter().collect())
    }
}
