//! What the table holds of a batch.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use staffroom_rules::{
    Instant, Refusal,
    batch::{BulkCommand, Column, Counts, Decisions, Defaults, Doubt, Tally},
    policy::Caller,
    value::StaffId,
};
use staffroom_sheets::Options;
use utoipa::ToSchema;
use uuid::Uuid;

use super::Run;

pub const BATCH_LIFETIME: TimeDelta = TimeDelta::days(1);
const RUN_LIFETIME: TimeDelta = TimeDelta::days(30);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BatchKind {
    Import,
    Bulk,
    /// A feed's.
    Run,
}

impl BatchKind {
    pub fn not_found(self) -> Refusal {
        Refusal::NotFound(match self {
            Self::Import => "import, or it is more than a day old",
            Self::Bulk => "bulk action, or it is more than a day old",
            Self::Run => "run, or it is more than 30 days old",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum BatchStatus {
    Previewed,
    Running,
    Done,
    /// Stopped part of the way, because whoever applied it may no longer manage staff.
    Failed,
    /// Stopped on request. What was done before stays done.
    Stopped,
}

impl BatchStatus {
    /// Whether some rows will never be tried.
    pub fn is_cut_short(self) -> bool {
        matches!(self, Self::Failed | Self::Stopped)
    }

    pub fn is_over(self) -> bool {
        self == Self::Done || self.is_cut_short()
    }
}

/// How an import's file was read. A bulk action has none of this.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Reading {
    pub file_name: Option<String>,
    pub columns: Vec<Column>,
    pub ignored: Vec<String>,
    pub warnings: Vec<String>,
    pub options: Options,
    pub guessed_encoding: Option<String>,
    /// The file, kept so that it can be read again in another way. Format 1 seldom kept it.
    pub upload: Option<Uuid>,
    /// Whether the file's own columns are stored beside the rows. Format 1 did not store them.
    pub has_matching: bool,
    pub defaults: Defaults,
    /// The name of the saved layout that gave the first answers.
    pub layout: Option<String>,
    /// The name under which its answers were saved, as further answers then are.
    pub saved_as: Option<String>,
    /// The sheet that was read, and those that may list staff.
    pub sheet: Option<String>,
    pub sheets: Vec<String>,
    pub doubts: Vec<Doubt>,
    /// False where a released program would have applied the same file, not knowing of doubts.
    pub doubts_bind: bool,
    /// Whether there are new people, and none of them has a role.
    pub lacks_roles: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Batch {
    pub id: Uuid,
    pub requester: StaffId,
    #[serde(rename = "reach")]
    pub fingerprint: String,
    pub created_at: Instant,
    pub reading: Reading,
    pub tally: Tally,
    /// Then the requester is a feed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_run: bool,
}

impl Batch {
    pub fn new(caller: &Caller, reading: Reading) -> Self {
        Self {
            id: Uuid::now_v7(),
            requester: caller.id(),
            fingerprint: caller.fingerprint(),
            created_at: caller.moment().now,
            reading,
            tally: Tally::default(),
            is_run: caller.as_feed().is_ok(),
        }
    }

    /// The sums of what it does, by the decisions in `progress`.
    pub fn tally_at(&self, progress: &Progress) -> Tally {
        let tally = self.tally.clone();
        let tally = if progress.withholds_invitations() { tally.uninviting() } else { tally };
        if progress.spares_leavers() { tally.sparing_leavers() } else { tally }
    }

    /// Whenever it is applied, there is a day in which to undo it.
    pub fn expires_at(&self, progress: &Progress) -> Instant {
        let after_applying = progress.applied_at.map(|at| at + BATCH_LIFETIME);
        self.offered_until().max(after_applying.unwrap_or_default())
    }

    /// An undo that is previewed in its last minute can be applied for a day.
    pub fn undoable_until(&self, progress: &Progress) -> Instant {
        self.expires_at(progress) + BATCH_LIFETIME
    }

    /// The latest that it can expire.
    pub fn kept_until(&self) -> Instant {
        self.offered_until() + BATCH_LIFETIME
    }

    fn offered_until(&self) -> Instant {
        self.created_at + if self.is_run { RUN_LIFETIME } else { BATCH_LIFETIME }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Work {
    Import(Decisions),
    Bulk(BulkCommand),
    Run(Run),
}

impl Work {
    pub fn kind(&self) -> BatchKind {
        match self {
            Self::Import(_) => BatchKind::Import,
            Self::Bulk(_) => BatchKind::Bulk,
            Self::Run(_) => BatchKind::Run,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Progress {
    pub version: u64,
    pub status: BatchStatus,
    pub work: Work,
    /// A suspension of the requester raises theirs, and so stops the batch for good.
    pub session_generation: u64,
    /// Whether it was applied by a program, or with a password that had just been given.
    #[serde(default)]
    pub had_fresh_password: bool,
    /// The place, from 0, of the first row that has not been tried.
    pub next: usize,
    /// The creates and updates that have been tried, and those of them that were refused.
    pub tried: Counts,
    pub refused: Counts,
    /// Format 2 did not note it.
    #[serde(default)]
    pub applied_at: Option<Instant>,
    /// How many people undos have put back.
    #[serde(default)]
    pub undone: usize,
}

impl Progress {
    pub fn previewed(work: Work) -> Self {
        let (status, none) = (BatchStatus::Previewed, Counts::default());
        Self {
            version: 1,
            status,
            work,
            session_generation: 0,
            had_fresh_password: false,
            next: 0,
            tried: none,
            refused: none,
            applied_at: None,
            undone: 0,
        }
    }

    pub fn started(&self, caller: &Caller, work: Work) -> Self {
        Self {
            work,
            session_generation: caller.session_generation(),
            had_fresh_password: caller.may_grant_lasting_access().is_ok(),
            applied_at: Some(caller.moment().now),
            ..self.then(BatchStatus::Running)
        }
    }

    /// Whether it was applied without suspending the leavers that it lists.
    pub fn spares_leavers(&self) -> bool {
        self.status != BatchStatus::Previewed
            && matches!(self.work, Work::Import(decisions) if !decisions.suspend_leavers)
    }

    pub fn withholds_invitations(&self) -> bool {
        matches!(self.work, Work::Import(decisions) if decisions.withholds_invitations)
    }

    /// The next version.
    pub fn then(&self, status: BatchStatus) -> Self {
        let mut next = Self { version: self.version + 1, status, ..self.clone() };
        // From now on a reason is kept only in each person's history, where erasing them reaches it.
        if let (Work::Bulk(command), true) = (&mut next.work, status.is_over()) {
            command.body.reason = None;
        }
        next
    }
}
