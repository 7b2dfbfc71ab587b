//! Taking a feed's file, and queueing its run.

use futures_util::{StreamExt, TryStreamExt, stream};
use staffroom_aws::Files;
use staffroom_rules::{
    Conflict,
    batch::Statement,
    lifecycle::{FeedAlert, OwnerAlert},
    policy::Caller,
};
use staffroom_store::{
    Batch, BatchKind, BatchStatus, Context, FeedState, Job, Lane, Progress, Run, RunStatus, Task,
    Transaction, Work, retry::until_uncontended,
};
use uuid::Uuid;

use super::{
    RunView, alert_of,
    file::{self, FeedFile},
};
use crate::{
    Error, Result, Services,
    batches::{BatchView, rows::ROUND, uploads::file_key},
};

const LONGEST_QUEUE: usize = 10;
const PUTS_AT_ONCE: usize = 10;

/// Like the file, they go when an import's rows do.
fn statements_key(run: Uuid, round: usize) -> String {
    format!("imports/{run}/statements-{round}.json")
}

pub(super) async fn statements_of(
    files: &Files,
    run: Uuid,
    round: usize,
) -> Result<Vec<Statement>> {
    // The parser's own message could quote a name.
    serde_json::from_slice(&files.get(&statements_key(run, round)).await?)
        .map_err(|_| Error::Unavailable("a run's stored statements are unreadable".to_owned()))
}

impl Services {
    /// Every file makes a run, even one that cannot be read, so that somebody sees it.
    pub async fn receive_file(
        &self,
        files: &Files,
        caller: &Caller,
        feed: &str,
        bytes: Vec<u8>,
    ) -> Result<RunView> {
        caller.feed(feed)?;
        self.start_run(files, caller, bytes, true).await
    }

    /// `caller` is the feed. A file that is not `fresh` is being read again.
    pub(super) async fn start_run(
        &self,
        files: &Files,
        caller: &Caller,
        bytes: Vec<u8>,
        is_fresh: bool,
    ) -> Result<RunView> {
        let (feed, now) = (caller.as_feed()?, caller.moment().now);
        let (reader, state) = (caller.clone(), self.state_of(feed).await?);
        let read = move || (file::read(&reader, &bytes, &state), bytes);
        let (read, bytes) = tokio::task::spawn_blocking(read).await.trying("read a file")?;
        let is_readable = read.is_ok();
        let FeedFile { reading, statements, holds } = read.unwrap_or_else(|error| FeedFile {
            holds: vec![error.to_string()],
            ..FeedFile::default()
        });
        let batch = Batch::new(caller, reading);
        let puts = statements.chunks(ROUND).enumerate().map(|(round, statements)| async move {
            let json = serde_json::to_vec(statements).trying("encode statements")?;
            Result::Ok(files.put(&statements_key(batch.id, round), "application/json", json).await?)
        });
        let puts = stream::iter(Vec::from_iter(puts)).buffer_unordered(PUTS_AT_ONCE);
        puts.try_collect::<()>().await?;
        files.put(&file_key(batch.id), "application/octet-stream", bytes).await?;

        let run = Run { statements: statements.len(), reasons: holds, ..Run::default() };
        let mut progress = Progress::previewed(Work::Run(run));
        progress.status = if is_readable { progress.status } else { BatchStatus::Failed };
        until_uncontended(|_| async {
            let (mut state, mut transaction) = (self.state_of(feed).await?, Transaction::default());
            if is_fresh {
                (state.last_file_at, state.has_told_of_silence) = (now, false);
            }
            state.latest = Some(batch.id);
            if is_readable {
                self.replace_held(&mut transaction, &mut state).await?;
                self.enqueue(&mut transaction, &mut state, batch.id)?;
            } else {
                transaction
                    .alert_owners(OwnerAlert::by_system(alert_of(feed, FeedAlert::Failed), now))?;
            }
            transaction.save_feed_state(feed.id, state)?;
            transaction.save_batch(&batch, &progress)?;
            transaction.list_batch(&batch, BatchKind::Run)?;
            self.store.commit(transaction).await
        })
        .await?;
        Ok(RunView::of(&BatchView::new(batch, &progress)).ok_or(BatchKind::Run.not_found())?)
    }

    pub(super) fn enqueue(
        &self,
        transaction: &mut Transaction,
        state: &mut FeedState,
        id: Uuid,
    ) -> Result<()> {
        if state.queue.len() >= LONGEST_QUEUE {
            return Err(Conflict::FeedBusy.into());
        }
        state.queue.push(id);
        if state.queue.len() == 1 { self.start_head(transaction, state) } else { Ok(()) }
    }

    pub(super) fn start_head(
        &self,
        transaction: &mut Transaction,
        state: &FeedState,
    ) -> Result<()> {
        let job = state
            .queue
            .first()
            .map(|id| Job::new(Task::Run { id: *id }, Lane::Urgent, self.clock.now()));
        job.map_or(Ok(()), |job| transaction.save_job(&job))
    }

    async fn replace_held(
        &self,
        transaction: &mut Transaction,
        state: &mut FeedState,
    ) -> Result<()> {
        let Some(id) = state.held.take() else { return Ok(()) };
        let Some((batch, progress)) = self.store.batch(id).await? else { return Ok(()) };
        let replaced =
            progress.then_with(progress.status, |run| run.verdict = Some(RunStatus::Replaced));
        transaction.save_progress(&batch, &replaced)
    }
}
