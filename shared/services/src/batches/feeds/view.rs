//! Feeds and their runs as they are shown.

use serde::Serialize;
use staffroom_rules::{
    Instant,
    batch::{Consequences, Counts},
    policy::FeedView,
    value::StaffId,
};
use staffroom_store::RunStatus;
use utoipa::ToSchema;
use uuid::Uuid;

use crate::batches::BatchView;

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Feed)]
pub struct FeedOverview {
    #[serde(flatten)]
    #[schema(inline)]
    pub settings: FeedView,
    /// The headings that each file must have.
    pub columns: Vec<String>,
    pub is_silent: bool,
    /// True from the undoing of a run until an owner has decided about a later one.
    pub holds_next_run: bool,
    pub latest_run: Option<RunView>,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Run)]
pub struct RunView {
    pub id: Uuid,
    pub feed_id: StaffId,
    pub status: RunStatus,
    /// They grow until the whole file has been planned. Someone who is missing counts as a row.
    pub counts: Counts,
    pub consequences: Consequences,
    /// Sentences that say why it is held, was held, or has failed.
    pub reasons: Vec<String>,
    /// How many people it takes access from, now or to come. That includes a role.
    pub losing_access: usize,
    /// Whether an owner has undone any of it.
    pub is_undone: bool,
    /// Whether any of its rows waits for an answer.
    pub has_questions: bool,
    pub warnings: Vec<String>,
    /// The headings that are new since the feed's layout was made.
    pub ignored_columns: Vec<String>,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Instant,
    #[schema(value_type = String, format = DateTime)]
    pub expires_at: Instant,
}

impl RunView {
    pub(super) fn of(batch: &BatchView) -> Option<Self> {
        let (feed_id, run) = batch.run.as_ref()?;
        Some(Self {
            id: batch.id,
            feed_id: *feed_id,
            status: run.status(batch.status),
            counts: batch.counts,
            consequences: batch.consequences.clone(),
            reasons: run.reasons.clone(),
            losing_access: batch.losing_access,
            is_undone: run.is_undone,
            has_questions: !run.questions.is_empty(),
            warnings: batch.warnings.clone(),
            ignored_columns: batch.ignored_columns.clone(),
            created_at: batch.created_at,
            expires_at: batch.expires_at,
        })
    }
}
