//! A batch's rows, which S3 holds in parts so that a page or a job reads only what it needs.

use std::ops::Range;

use futures_util::future::try_join_all;
use staffroom_aws::Files;
use staffroom_rules::{
    batch::{BatchRow, RowAction, RowEffect, RowError, RowView},
    policy::Caller,
    request::{one_of, unless_blank},
};
use staffroom_store::{Batch, BatchKind, BatchStatus, Chunk, Context, Progress};
use utoipa::IntoParams;

use crate::{
    Error, Result, Services,
    paging::{Page, Paging},
};

pub(super) const PART: usize = 250;
/// How many rows a preview looks up and stores at once: four parts, and ten reads of the table.
pub(super) const ROUND: usize = 4 * PART;

const STOPPED: &str = "Not applied: you stopped the work before it came to this row.";
const NEVER_TRIED: &str = "Not applied: the work stopped when your own access changed.";

staffroom_rules::request! {
    #[derive(Copy, PartialEq, Eq, IntoParams)]
    #[into_params(parameter_in = Query)]
    pub struct RowFilter {
        action: RowAction = unless_blank(one_of::<RowAction>),
        effect: RowEffect = unless_blank(one_of::<RowEffect>),
    }
}

impl RowFilter {
    fn matches(self, row: &RowView) -> bool {
        self.action.is_none_or(|action| row.action == action)
            && self.effect.is_none_or(|effect| row.effects.contains(&effect))
    }
}

/// Stores and counts the next rows. Every call but the last must bring a whole [`ROUND`].
pub(super) async fn append(batch: &mut Batch, files: &Files, rows: &[BatchRow]) -> Result<()> {
    let first = batch.tally.counts.rows() / PART;
    rows.iter().for_each(|row| batch.tally.add(row));
    let batch = &*batch;
    let puts = (first..).zip(rows.chunks(PART)).map(|(number, part)| async move {
        let bytes = serde_json::to_vec(part).trying("encode rows")?;
        Ok(files.put(&part_key(batch, number), "application/json", bytes).await?)
    });
    try_join_all(puts.collect::<Vec<_>>()).await.map(drop)
}

/// The rows at these places, counted from 0, as previewed.
pub(super) async fn load(
    batch: &Batch,
    files: &Files,
    places: Range<usize>,
) -> Result<Vec<BatchRow>> {
    let gets = (places.start / PART..places.end.div_ceil(PART)).map(|number| async move {
        let bytes = files.get(&part_key(batch, number)).await?;
        // The parser's own message could quote a name.
        serde_json::from_slice::<Vec<BatchRow>>(&bytes).map_err(|error| {
            Error::Unavailable(format!("stored rows are unreadable at column {}", error.column()))
        })
    });
    let rows = try_join_all(gets).await?.into_iter().flatten();
    Ok(rows.skip(places.start % PART).take(places.len()).collect())
}

/// The rows as they are after what was chosen on applying.
pub(super) fn decided(rows: Vec<BatchRow>, progress: &Progress) -> Vec<BatchRow> {
    let decide = |row: BatchRow| {
        let row = if progress.spares_leavers() { row.sparing_leavers() } else { row };
        if progress.withholds_invitations() { row.uninviting() } else { row }
    };
    rows.into_iter().map(decide).collect()
}

/// The places from `start` to the end of the part in which `size` more rows have been passed.
pub(super) fn places(batch: &Batch, start: usize, size: usize) -> Range<usize> {
    let rows = batch.tally.counts.rows();
    let start = start.min(rows);
    if start == rows { 0..0 } else { start..(start + size).next_multiple_of(PART).min(rows) }
}

fn part_key(batch: &Batch, number: usize) -> String {
    let folder = if batch.is_run { "feeds" } else { "imports" };
    format!("{folder}/{}/rows-{number}.json", batch.id)
}

impl Services {
    pub async fn batch_rows(
        &self,
        files: &Files,
        caller: &Caller,
        kind: BatchKind,
        id: &str,
        filter: RowFilter,
        paging: Paging,
    ) -> Result<Page<RowView>> {
        let (batch, progress) = &self.own_batch(caller, kind, id).await?;
        let read = |after, size| async move {
            let chunk = self.row_chunk(files, caller, (batch, progress), after, size).await?;
            Ok(chunk.filter_map(|row| filter.matches(&row).then_some(row)))
        };
        paging.fill(|key| key.parse::<usize>().is_ok(), read).await
    }

    /// About `size` rows as they now stand, keyed by their places.
    pub(super) async fn row_chunk(
        &self,
        files: &Files,
        caller: &Caller,
        (batch, progress): (&Batch, &Progress),
        after: Option<String>,
        size: usize,
    ) -> Result<Chunk<RowView>> {
        let start = after
            .and_then(|last| last.parse::<usize>().ok())
            .map_or(0, |last| last.saturating_add(1));
        let places = places(batch, start, size);
        let refusals = async {
            match progress.refused.work() {
                0 => Ok(Default::default()),
                _ => self.store.refused_rows(batch.id, places.clone()).await,
            }
        };
        let (rows, mut refusals, index) =
            tokio::try_join!(load(batch, files, places.clone()), refusals, self.index())?;
        let rows = decided(rows, progress);
        let permissions_changed = caller.fingerprint() != batch.fingerprint;
        let view = |(place, row): (usize, BatchRow)| {
            let abandoned =
                progress.status.is_cut_short() && place >= progress.next && row.is_work();
            let why = if progress.status == BatchStatus::Stopped { STOPPED } else { NEVER_TRIED };
            let stopped = || vec![RowError::of_row("stopped", why)];
            let row = match refusals.remove(&place).or_else(|| abandoned.then(stopped)) {
                Some(errors) => row.refused(errors),
                None => row,
            };
            let columns = &batch.reading.columns;
            let is_erased = row.person().is_some_and(|id| index.is_erased(id));
            let row = if is_erased { row.erased() } else { row };
            let view = match batch.is_run {
                true => row.view_in_run(caller, columns),
                false => row.view(caller, permissions_changed, columns),
            };
            (place.to_string(), view)
        };
        let has_more = !places.is_empty() && places.end < batch.tally.counts.rows();
        let more_after = has_more.then(|| (places.end - 1).to_string());
        Ok(Chunk { rows: places.zip(rows).map(view).collect(), more_after })
    }
}
