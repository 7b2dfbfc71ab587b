//! A batch as its requester sees it.

use serde::Serialize;
use staffroom_rules::{
    Instant,
    batch::{BulkAction, BulkCommand, Consequences, Counts, Doubt},
    value::StaffId,
};
use staffroom_sheets::Matched;
use staffroom_store::{Batch, BatchStatus, Progress, Reading, Run, Work};
use utoipa::ToSchema;
use uuid::Uuid;

#[derive(Debug, Serialize, ToSchema)]
#[schema(as = Batch)]
#[non_exhaustive]
pub struct BatchView {
    pub id: Uuid,
    pub status: BatchStatus,
    /// What a bulk action does. An import has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub action: Option<BulkAction>,
    /// A row that is refused while the batch runs moves to `error`.
    pub counts: Counts,
    pub consequences: Consequences,
    pub progress: BatchProgress,
    /// Sentences about things to check.
    pub warnings: Vec<String>,
    /// The headings of unknown and read-only columns.
    pub ignored_columns: Vec<String>,
    /// The encoding taken, when it is a guess that could garble a name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub guessed_encoding: Option<String>,
    /// An import's columns, each with what it is used for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub columns: Option<Vec<Matched>>,
    pub doubts: Vec<Doubt>,
    /// The sheet of a workbook that was read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// The sheets that may list staff.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sheets: Vec<String>,
    /// The saved layout that was used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layout: Option<String>,
    /// How many rows mark someone as gone who has no profile.
    #[serde(skip)]
    pub leavers_passed_over: usize,
    #[serde(skip)]
    pub losing_access: usize,
    /// Whether applying it leaves anything on record, beyond the people that it changes.
    #[serde(skip)]
    pub leaves_notes: bool,
    /// How many rows are in error if leavers are not suspended.
    #[serde(skip)]
    pub most_errors: usize,
    #[schema(value_type = String, format = DateTime)]
    pub expires_at: Instant,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Instant,
    /// Or when it was previewed, if it has not been applied.
    #[serde(skip)]
    pub applied_at: Instant,
    /// How many people undos have put back.
    #[serde(skip)]
    pub undone: usize,
    #[serde(skip)]
    pub reading: Reading,
    #[serde(skip)]
    pub command: Option<BulkCommand>,
    /// Whether applying was asked to reactivate those whose access had ended.
    #[serde(skip)]
    pub reactivates: bool,
    /// For a run: its feed, and the rest of what it has.
    #[serde(skip)]
    pub run: Option<(StaffId, Run)>,
}

/// Counts only the rows that change something.
#[derive(Clone, Copy, Debug, Serialize, ToSchema)]
pub struct BatchProgress {
    pub done: usize,
    pub total: usize,
}

impl BatchView {
    pub fn can_be_undone(&self) -> bool {
        self.status.is_over()
            && self.counts.work() > self.undone
            && self.action.is_none_or(BulkAction::can_be_undone)
    }

    pub(super) fn new(batch: Batch, progress: &Progress) -> Self {
        let (tally, expires_at) = (batch.tally_at(progress), batch.expires_at(progress));
        let planned = tally.counts;
        let mut counts = planned.less(progress.refused);
        if progress.status.is_cut_short() {
            let never_tried = planned.less(progress.tried);
            counts = counts.less(never_tried);
        }
        let reading = batch.reading;
        let command = match &progress.work {
            Work::Bulk(command) => Some(command),
            Work::Import(_) | Work::Run(_) => None,
        };
        Self {
            id: batch.id,
            status: progress.status,
            action: command.map(|command| command.action),
            counts,
            consequences: tally.consequences,
            columns: None,
            doubts: reading.doubts.clone(),
            sheet: reading.sheet.clone(),
            sheets: reading.sheets.clone(),
            layout: reading.layout.clone(),
            most_errors: batch.tally.sparing_leavers().counts.error,
            losing_access: tally.losing_access,
            leaves_notes: tally.notes > 0,
            leavers_passed_over: tally.leavers_passed_over,
            progress: BatchProgress { done: progress.tried.work(), total: planned.work() },
            warnings: reading.warnings.clone(),
            ignored_columns: reading.ignored.clone(),
            guessed_encoding: reading.guessed_encoding.clone(),
            expires_at,
            created_at: batch.created_at,
            applied_at: progress.applied_at.unwrap_or(batch.created_at),
            undone: progress.undone,
            reading,
            command: command.cloned(),
            run: progress.run().map(|run| (batch.requester, run.clone())),
            reactivates: matches!(progress.work, Work::Import(chosen) if chosen.reactivate_ended),
        }
    }
}
