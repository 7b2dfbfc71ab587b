//! What a feed's run has that another batch has not.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use staffroom_rules::lifecycle::Refusals;
use utoipa::ToSchema;

use super::{BatchStatus, Progress, Work};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Run {
    /// How many statements its file makes.
    pub statements: usize,
    /// How many steps of planning have been taken.
    pub steps: u32,
    pub is_planned: bool,
    /// Sentences that say why it is held, was held, or has failed.
    pub reasons: Vec<String>,
    /// Whether one of them is that an earlier run was undone.
    pub follows_undo: bool,
    pub is_undone: bool,
    /// `Rejected` or `Replaced`.
    pub verdict: Option<RunStatus>,
    /// Digests of the first of its rows' questions.
    pub questions: BTreeSet<String>,
    pub refusals: Refusals,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum RunStatus {
    /// Or waiting for an earlier run.
    Running,
    Done,
    Held,
    Rejected,
    /// It was held when a newer one came.
    Replaced,
    /// Its file could not be read.
    Failed,
}

impl Run {
    pub fn status(&self, batch: BatchStatus) -> RunStatus {
        self.verdict.unwrap_or(match batch {
            BatchStatus::Previewed if self.is_planned => RunStatus::Held,
            BatchStatus::Previewed | BatchStatus::Running => RunStatus::Running,
            BatchStatus::Done => RunStatus::Done,
            BatchStatus::Failed | BatchStatus::Stopped => RunStatus::Failed,
        })
    }
}

impl Progress {
    pub fn run(&self) -> Option<&Run> {
        if let Work::Run(run) = &self.work { Some(run) } else { None }
    }

    /// The next version of a run's.
    pub fn then_with(&self, status: BatchStatus, change: impl FnOnce(&mut Run)) -> Self {
        let mut next = self.then(status);
        if let Work::Run(run) = &mut next.work {
            change(run);
        }
        next
    }
}
