//! The staff index in a warm function's memory, confirmed current each time that it is used.

use std::sync::{Arc, Mutex};

use futures_util::future::OptionFuture;
use staffroom_rules::index::Index;
pub use staffroom_store::Changes;
use staffroom_store::{Chunk, Job, Lane, Snapshot, Task};

use super::lock;
use crate::{Error, Result, Services};

/// Every use of the index reads all the markers, and each new snapshot is loaded by every function.
const MOST_MARKERS: usize = 20;

pub(crate) type Cache = Arc<Mutex<Option<Held>>>;

#[derive(Clone)]
pub(crate) struct Held {
    /// The snapshot that was on record when it was loaded.
    pub snapshot: Option<Snapshot>,
    pub index: Arc<Index>,
    /// It had no file that would do, so every profile was read.
    pub lacked_file: bool,
    pub has_asked: bool,
}

impl Services {
    /// Has every change that was saved before this call.
    pub async fn index(&self) -> Result<Arc<Index>> {
        Box::pin(async { self.index_with(&self.index_changes().await?).await }).await
    }

    /// The first half of [`Self::index`]. It holds no more than ids, so it can be read while the
    /// caller is being checked.
    pub async fn index_changes(&self) -> Result<Changes> {
        self.store.index_changes().await
    }

    pub async fn index_with(&self, changes: &Changes) -> Result<Arc<Index>> {
        let has_asked = self.held(changes).is_some_and(|held| held.has_asked);
        let asks = !has_asked && self.needs_snapshot(changes);
        let asking = OptionFuture::from(asks.then(|| Box::pin(self.ask_for_snapshot())));
        let (held, mut is_queued) = tokio::join!(self.caught_up(changes), asking);
        let held = held?;
        if !held.has_asked && !asks && held.lacked_file {
            is_queued = Some(Box::pin(self.ask_for_snapshot()).await);
        }
        if is_queued == Some(true) {
            let mut cached = lock(&self.cache);
            cached
                .iter_mut()
                .for_each(|cached| cached.has_asked |= cached.snapshot == held.snapshot);
        }
        Ok(held.index)
    }

    /// An erased person is in the snapshot until the next one.
    pub(crate) fn needs_snapshot(&self, Changes { markers, snapshot, .. }: &Changes) -> bool {
        !snapshot.is_some_and(|snapshot| self.can_use(&snapshot))
            || markers.len() > MOST_MARKERS
            || markers.iter().any(|marker| marker.erased)
    }

    /// Says whether it queued the job. One that is there already may be past writing its snapshot.
    pub(crate) async fn ask_for_snapshot(&self) -> bool {
        let job = Job::new(Task::Snapshot { reads_all: false }, Lane::Urgent, self.clock.now());
        let saved = self.store.save_job(&job).await;
        // The index is right without it, and the sweep asks again.
        if let Err(Error::Unavailable(error)) = &saved {
            tracing::warn!(error, "no snapshot of the staff index was asked for");
        }
        saved.is_ok()
    }

    pub(crate) async fn caught_up(&self, changes: &Changes) -> Result<Held> {
        let held = self.held(changes);
        let is_news = |id, version| held.as_ref().is_none_or(|held| !held.index.has(id, version));
        let news = changes.markers.iter().filter(|marker| is_news(marker.id, marker.version));
        let news = Vec::from_iter(news.map(|marker| marker.id));
        let loading = match held {
            Some(held) if news.is_empty() => return Ok(held),
            held => {
                async {
                    if let Some(held) = held { Ok(held) } else { self.load(changes.snapshot).await }
                }
            }
        };
        let (loaded, profiles) =
            tokio::try_join!(Box::pin(loading), Box::pin(self.store.profiles(news)))?;

        let mut cached = lock(&self.cache);
        // Another request may have got further meanwhile. Ours is dropped, so that no copy is made.
        let mut held =
            cached.take().filter(|held| held.snapshot == changes.snapshot).unwrap_or(loaded);
        let index = Arc::make_mut(&mut held.index);
        index.update(profiles.values(), self.moment());
        changes
            .markers
            .iter()
            .filter(|marker| marker.removed)
            .for_each(|marker| index.remove(marker.id));
        Ok(cached.insert(held).clone())
    }

    pub(crate) async fn read_everyone_into(&self, index: &mut Index) -> Result<()> {
        let mut after = None;
        loop {
            let chunk = self.store.staff_list(after, Chunk::<()>::LONGEST).await?;
            index.update(chunk.rows.iter().map(|(_, profile)| profile), self.moment());
            after = chunk.more_after;
            if after.is_none() {
                return Ok(());
            }
        }
    }

    fn held(&self, changes: &Changes) -> Option<Held> {
        lock(&self.cache).clone().filter(|held| held.snapshot == changes.snapshot)
    }

    async fn load(&self, snapshot: Option<Snapshot>) -> Result<Held> {
        let found =
            OptionFuture::from(snapshot.as_ref().map(|snapshot| self.read_snapshot(snapshot)));
        let found = found.await.transpose()?.flatten();
        let (lacked_file, mut index) = (found.is_none(), found.unwrap_or_default());
        if lacked_file {
            self.read_everyone_into(&mut index).await?;
        }
        Ok(Held { snapshot, index: index.into(), lacked_file, has_asked: false })
    }
}
