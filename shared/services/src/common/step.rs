//! The shape of every task: it works for about half a second, and says what is left.

use std::time::Duration;

use staffroom_rules::{lifecycle::Change, value::StaffId};
use staffroom_store::{Task, Transaction, retry::real};
use tokio::time::Instant;

/// Urgent work can wait for two steps, and each may overrun.
const LENGTH: Duration = Duration::from_millis(500);

type Amendment = Box<dyn Fn(&mut Change) + Send + Sync>;

/// The runner saves all of this in one transaction. A task that fails is tried again later instead.
pub(crate) struct Step {
    /// What goes to the back of the lane, unless the job is done.
    pub rest: Option<Task>,
    pub writes: Transaction,
    /// Made to the profile as it is by then, so that losing a race does not repeat the work.
    pub amendment: Option<(StaffId, Amendment)>,
}

impl Step {
    pub fn done() -> Self {
        Self::leaving(None)
    }

    pub fn leaving(rest: impl Into<Option<Task>>) -> Self {
        Self { rest: rest.into(), writes: Transaction::default(), amendment: None }
    }

    pub fn with(self, writes: Transaction) -> Self {
        Self { writes, ..self }
    }

    pub fn amending(
        self,
        id: StaffId,
        amend: impl Fn(&mut Change) + Send + Sync + 'static,
    ) -> Self {
        Self { amendment: Some((id, Box::new(amend))), ..self }
    }
}

/// When a step should stop taking on more.
#[derive(Clone, Copy)]
pub(crate) struct Deadline(Instant);

impl Deadline {
    pub fn start() -> Self {
        Self(Instant::now() + real(LENGTH))
    }

    pub fn has_passed(self) -> bool {
        Instant::now() >= self.0
    }
}
