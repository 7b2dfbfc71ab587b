//! The file that the staff index is loaded from. There is only one, so no earlier one keeps
//! someone who has been erased.

use std::sync::Arc;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use staffroom_aws::Files;
use staffroom_rules::index::Index;
use staffroom_store::{
    Context, Job, Lane, Marker, Snapshot, Task, Transaction, retry::unless_overtaken,
};
use uuid::Uuid;

use super::{index::Held, lock, step::Step};
use crate::{Error, Result, Services};

const FILE: &str = "index/snapshot";
/// About a second's worth.
const MOST_CLEARED: usize = 750;
/// By then the table's own indexes have caught up, and no function of an earlier release is running.
pub(crate) const SETTLING_TIME: TimeDelta = TimeDelta::minutes(15);

/// What a file starts with.
#[derive(Serialize, Deserialize)]
struct Heading {
    /// A table that was restored from a backup is behind the file of the one that it came from.
    table: String,
    snapshot: Snapshot,
    /// A file is written before it is put on record, and meanwhile serves for the one before it.
    follows: Option<Snapshot>,
}

impl Services {
    pub(super) fn can_use(&self, snapshot: &Snapshot) -> bool {
        (snapshot.layout, snapshot.zone) == (Index::LAYOUT, self.settings.zone)
    }

    /// `None` if its file is missing, damaged or another's.
    pub(super) async fn read_snapshot(&self, snapshot: &Snapshot) -> Result<Option<Index>> {
        if !self.can_use(snapshot) || snapshot.name.is_none() {
            return Ok(self.can_use(snapshot).then(Index::default));
        }
        let read = |file: Vec<u8>| {
            let (heading, rest) = postcard::take_from_bytes::<Heading>(&file).ok()?;
            let fits = heading.table == self.settings.table
                && self.can_use(&heading.snapshot)
                && [Some(heading.snapshot), heading.follows].contains(&Some(*snapshot));
            fits.then(|| postcard::from_bytes(rest).ok())?
        };
        let index = self.index_files()?.find(FILE).await?.and_then(read);
        if index.is_none() {
            tracing::warn!("the staff index has no usable snapshot, so every profile is read");
        }
        Ok(index)
    }

    /// Spares a new installation the upgrade, and a file with nobody in it.
    pub(crate) async fn start_index(&self) -> Result<()> {
        let mut transaction = Transaction::default();
        transaction.save_snapshot(&self.snapshot_after(None, None))?;
        transaction.note_upgraded()?;
        unless_overtaken(self.store.commit(transaction).await)
    }

    /// The file goes on record before any marker is cleared.
    pub(crate) async fn write_snapshot(&self, reads_all: bool) -> Result<Step> {
        let changes = self.index_changes().await?;
        let Held { mut index, lacked_file, .. } = self.caught_up(&changes).await?;
        if reads_all {
            self.read_everyone_into(Arc::make_mut(&mut index)).await?;
        }
        let (index, follows) = (index.packed(), changes.snapshot);
        let snapshot = self.snapshot_after(follows, Some(Uuid::now_v7()));
        let heading = Heading { table: self.settings.table.clone(), snapshot, follows };
        let file = postcard::to_stdvec(&(heading, &index)).trying("encode the staff index")?;
        self.index_files()?.put(FILE, "application/octet-stream", file).await?;

        let mut transaction = Transaction::default();
        transaction.save_snapshot(&snapshot)?;
        if lacked_file {
            let again = Task::Snapshot { reads_all: true };
            transaction.save_job(&Job::later(
                again,
                Lane::Urgent,
                self.clock.now(),
                SETTLING_TIME,
            ))?;
        }
        self.store.commit(transaction).await?;
        let (snapshot, index) = (Some(snapshot), Arc::new(index));
        let held = Held { snapshot, index: index.clone(), lacked_file: false, has_asked: false };
        lock(&self.cache).replace(held);
        if changes.markers.len() > MOST_CLEARED {
            return Ok(Step::leaving(Task::ClearMarkers { after: None }));
        }
        self.clear_taken_in(&index, changes.markers).await.map(|()| Step::done())
    }

    /// It goes by the file, as the index in memory may have taken in more since.
    pub(crate) async fn clear_markers(&self, after: Option<String>) -> Result<Step> {
        let Some(snapshot) = self.store.snapshot().await? else { return Ok(Step::done()) };
        let (index, mut chunk) = tokio::try_join!(
            self.read_snapshot(&snapshot),
            self.store.markers(after, MOST_CLEARED)
        )?;
        let Some(index) = index else { return Ok(Step::done()) };
        let rest = chunk.more_after.take().map(|last| Task::ClearMarkers { after: Some(last) });
        self.clear_taken_in(&index, chunk.into_values()).await.map(|()| Step::leaving(rest))
    }

    async fn clear_taken_in(&self, index: &Index, mut markers: Vec<Marker>) -> Result<()> {
        markers.retain(|marker| index.has(marker.id, marker.version));
        self.store.clear_markers(&markers).await
    }

    fn snapshot_after(&self, before: Option<Snapshot>, name: Option<Uuid>) -> Snapshot {
        let version = before.map_or(0, |before| before.version) + 1;
        Snapshot { version, name, layout: Index::LAYOUT, zone: self.settings.zone }
    }

    /// Made when it is needed, so that a function with no use for the index carries no S3 client.
    fn index_files(&self) -> Result<Files> {
        let unset = || Error::Unavailable("STAFFROOM_BUCKET is not set".to_owned());
        Ok(Files::new(&self.aws, self.settings.bucket.clone().ok_or_else(unset)?))
    }
}
