//! Previewing one action on many people.

use std::collections::{HashMap, HashSet};

use staffroom_aws::Files;
use staffroom_rules::{
    Conflict, Refusal,
    batch::{BatchRow, BulkCommand, Pick},
    filter::StaffFilter,
    policy::Caller,
    value::StaffId,
    wording,
};
use staffroom_store::{Batch, BatchKind, Reading, Work};

use super::{
    BatchView,
    rows::{self, ROUND},
};
use crate::{Result, Services};

const MOST_PEOPLE: usize = 50_000;

/// Whom a bulk action is for. A filter is read once, so the people confirmed are the people acted on.
#[derive(Clone, Debug)]
pub enum Selection {
    Ticked(Vec<StaffId>),
    Matching(Box<StaffFilter>),
}

/// What has been said of single people on the page of a preview.
pub type Picks = HashMap<StaffId, Pick>;

impl Services {
    pub async fn preview_bulk(
        &self,
        files: &Files,
        caller: &Caller,
        mut command: BulkCommand,
        selection: Selection,
        picks: &Picks,
    ) -> Result<BatchView> {
        caller.may_manage_staff()?;
        let (caller, index) =
            tokio::try_join!(self.with_sponsor(caller, command.sponsor()), self.index())?;
        let caller = &caller.knowing_guests(&index);
        command.resolve(caller)?;
        let (member, mut ids) = match selection {
            Selection::Ticked(ids) => ("ids", ids),
            Selection::Matching(filter) => ("filter", caller.find(&index, &filter)?.ids()),
        };
        let mut seen = HashSet::new();
        ids.retain(|id| seen.insert(*id));
        if ids.is_empty() {
            return Err(Refusal::invalid(member, "Nobody is selected.").into());
        }
        if ids.len() > MOST_PEOPLE {
            let message = format!("Select at most {}.", wording::people(MOST_PEOPLE));
            return Err(Refusal::invalid(member, message).into());
        }

        let mut batch = Batch::new(caller, Reading::default());
        let mut places = 1..;
        for ids in ids.chunks(ROUND) {
            let mut profiles = self.store.profiles(ids.to_vec()).await?;
            let preview = |(id, place): (&StaffId, u32)| {
                command.preview(caller, place, (*id, picks.get(id).copied()), profiles.remove(id))
            };
            let rows: Vec<_> = ids.iter().zip(&mut places).map(preview).collect();
            rows::append(&mut batch, files, &rows).await?;
        }
        self.keep_preview(batch, Work::Bulk(command)).await
    }

    /// The people of an earlier bulk action, to preview again with other answers.
    pub async fn selection_of(
        &self,
        files: &Files,
        caller: &Caller,
        id: &str,
    ) -> Result<(Selection, Picks)> {
        let (batch, _) = self.own_batch(caller, BatchKind::Bulk, id).await?;
        let (mut ids, mut picks) = (Vec::new(), Picks::new());
        for start in (0..batch.tally.counts.rows()).step_by(ROUND) {
            let rows = rows::load(&batch, files, rows::places(&batch, start, ROUND)).await?;
            ids.extend(rows.iter().filter_map(BatchRow::staff_id));
            picks.extend(rows.iter().filter_map(|row| row.staff_id().zip(row.pick())));
        }
        Ok((Selection::Ticked(ids), picks))
    }

    /// Previews putting back what a batch changed.
    pub async fn preview_undo(
        &self,
        files: &Files,
        caller: &Caller,
        kind: BatchKind,
        id: &str,
    ) -> Result<BatchView> {
        let (batch, progress) = self.own_batch(caller, kind, id).await?;
        if batch.is_run {
            caller.may_manage_feeds()?;
        }
        if !progress.status.is_over() {
            return Err(Conflict::NotFinished.into());
        }
        if matches!(&progress.work, Work::Bulk(command) if !command.action.can_be_undone()) {
            return Err(Conflict::CannotUndo.into());
        }
        let mut ids = Vec::new();
        for start in (0..progress.next).step_by(ROUND) {
            let places = rows::places(&batch, start, ROUND);
            let (rows, refused) = tokio::try_join!(
                rows::load(&batch, files, places.clone()),
                self.store.refused_rows(batch.id, places.clone())
            )?;
            let applied = places.zip(rows::decided(rows, &progress)).filter(|(place, row)| {
                *place < progress.next && row.is_undoable() && !refused.contains_key(place)
            });
            ids.extend(applied.filter_map(|(_, row)| row.person()));
        }
        if ids.is_empty() {
            return Err(Conflict::NothingToUndo.into());
        }
        let command = BulkCommand::undoing(batch.id, batch.is_run.then_some(batch.requester));
        let selection = Selection::Ticked(ids);
        Box::pin(self.preview_bulk(files, caller, command, selection, &Picks::new())).await
    }
}
