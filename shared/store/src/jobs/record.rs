//! What the table holds of a job.

use chrono::TimeDelta;
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};
use staffroom_rules::{
    Instant,
    lifecycle::{Mail, OwnerAlert},
    oidc::{ClientId, Ended},
    value::StaffId,
};
use strum::{Display, EnumIter, EnumString};
use uuid::Uuid;

use crate::ScanPlace;

/// How long the stream has to deliver a queued job before the sweep queues it again.
const DELIVERY_GRACE: TimeDelta = TimeDelta::minutes(4);
/// Longer than a runner may run, so that the sweep never doubles a job in progress.
const LEASE: TimeDelta = TimeDelta::minutes(6);

const LONGEST_FAULT: usize = 500;
const CUT_OFF: &str = "its runner stopped before it had finished";

/// Bulk work has its own runner, so that 5,000 invitations do not hold up one made by hand.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Display, EnumString, EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Lane {
    Urgent,
    Bulk,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct JobId(pub String);

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Task {
    Mail {
        staff_id: StaffId,
        mail: Mail,
    },
    /// Sets the schedules that a profile needs, and deletes those named in `earlier` that it does not.
    Schedules {
        staff_id: StaffId,
        earlier: Vec<String>,
    },
    /// Answers a request for a new link, if an answer is owed. An unknown address has the nil id.
    Reset {
        staff_id: StaffId,
        generation: u64,
    },
    Erase {
        staff_id: StaffId,
    },
    /// Only formats 1 and 2 have these, which go to the outbox.
    Logout {
        staff_id: StaffId,
        ended: Ended,
    },
    /// Queues logouts for those who may no longer use an application, from the id that follows
    /// `after`.
    Narrowed {
        client_id: ClientId,
        after: Option<StaffId>,
    },
    /// Only format 2 has these, which go to the outbox too.
    Announce {
        staff_id: StaffId,
    },
    /// Queues the present state of those whom a webhook has missed, from the id that follows `after`.
    CatchUp {
        webhook: Uuid,
        after: Option<String>,
    },
    /// Queues a mail for each owner.
    AlertOwners {
        alert: OwnerAlert,
    },
    /// Queues a mail for each of those who can decide these requests.
    AskApprovers {
        requests: Vec<StaffId>,
    },
    Digest {
        #[serde(rename = "setter")]
        reader: StaffId,
    },
    /// Replaces the schedules that were set in `former`, for the profiles that follow `after`
    /// in the staff list.
    ZoneChange {
        former: Tz,
        after: Option<String>,
    },
    Export {
        id: Uuid,
        /// How many have been taken.
        #[serde(default)]
        steps: u32,
    },
    Batch {
        id: Uuid,
    },
    /// Plans and applies the run that is at the head of its feed's queue.
    Run {
        id: Uuid,
    },
    /// Does what the clock has made due for a review.
    Review {
        id: Uuid,
    },
    /// Ends a review's unanswered rows with the rights of whoever said so, from the id that follows `after`.
    EndUnanswered {
        review: Uuid,
        by: StaffId,
        after: Option<StaffId>,
    },
    /// Erases those whose notice has run out, from the id that follows `after`.
    Retention {
        after: Option<StaffId>,
    },
    /// Writes a new snapshot of the staff index, having first read every profile if it `reads_all`.
    Snapshot {
        reads_all: bool,
    },
    /// Deletes the markers that the snapshot has taken in, from the one that follows `after`.
    ClearMarkers {
        after: Option<String>,
    },
    /// Brings the items of earlier formats up to date.
    Upgrade {
        after: Option<ScanPlace>,
    },
}

impl Task {
    /// Whether a step of it can fill its time.
    pub fn is_long(&self) -> bool {
        match self {
            Self::Mail { .. }
            | Self::Schedules { .. }
            | Self::Reset { .. }
            | Self::Logout { .. }
            | Self::Announce { .. }
            | Self::AlertOwners { .. }
            | Self::AskApprovers { .. }
            | Self::Digest { .. } => false,
            Self::Erase { .. }
            | Self::Narrowed { .. }
            | Self::CatchUp { .. }
            | Self::ZoneChange { .. }
            | Self::Export { .. }
            | Self::Batch { .. }
            | Self::Run { .. }
            | Self::Review { .. }
            | Self::EndUnanswered { .. }
            | Self::Retention { .. }
            | Self::Snapshot { .. }
            | Self::ClearMarkers { .. }
            | Self::Upgrade { .. } => true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum State {
    Queued,
    Running,
    Waiting,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Job {
    pub id: JobId,
    pub version: u64,
    pub task: Task,
    pub lane: Lane,
    pub state: State,
    pub failures: u32,
    /// Why it last failed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fault: Option<String>,
    pub owed_since: Instant,
    /// When the sweep queues it again, whatever its state.
    pub due_at: Instant,
}

impl Job {
    pub fn new(task: Task, lane: Lane, now: Instant) -> Self {
        Self::due_at(task, lane, now).queued(now)
    }

    /// One that the sweep will queue once `wait` is over.
    pub fn later(task: Task, lane: Lane, now: Instant, wait: TimeDelta) -> Self {
        Self::due_at(task, lane, now + wait).next(State::Waiting, now + wait)
    }

    fn due_at(task: Task, lane: Lane, now: Instant) -> Self {
        let id = JobId(match task {
            // However many ask for these, there is one at a time.
            Task::Snapshot { reads_all: false } => "snapshot".to_owned(),
            Task::Upgrade { .. } => "upgrade".to_owned(),
            Task::Retention { .. } => "retention".to_owned(),
            Task::Review { id } => format!("review-{id}"),
            _ => Uuid::now_v7().to_string(),
        });
        Self {
            id,
            version: 0,
            task,
            lane,
            state: State::Waiting,
            failures: 0,
            fault: None,
            owed_since: now,
            due_at: now,
        }
    }

    /// A run that was cut off counts as a failure.
    pub fn queued(self, now: Instant) -> Self {
        let job =
            if self.state == State::Running { self.faulted(CUT_OFF.to_owned()) } else { self };
        job.next(State::Queued, now + DELIVERY_GRACE)
    }

    /// The next step of a long job, at the back of its lane.
    pub fn continued(&self, task: Task, now: Instant) -> Self {
        Self { task, failures: 0, fault: None, owed_since: now, ..self.clone() }
            .next(State::Queued, now + DELIVERY_GRACE)
    }

    /// One that is cut off again and again waits as one that fails does.
    pub fn leased(self, now: Instant) -> Self {
        let until = now + LEASE.max(self.wait());
        self.next(State::Running, until)
    }

    pub fn failed(self, fault: String, now: Instant) -> Self {
        let until = now + self.wait();
        self.faulted(fault).next(State::Waiting, until)
    }

    /// 30 seconds after the first failure, doubling to an hour.
    fn wait(&self) -> TimeDelta {
        TimeDelta::seconds(30 << self.failures.min(7)).min(TimeDelta::hours(1))
    }

    fn faulted(self, mut fault: String) -> Self {
        fault.truncate(fault.floor_char_boundary(LONGEST_FAULT));
        Self { failures: self.failures + 1, fault: Some(fault), ..self }
    }

    fn next(self, state: State, due_at: Instant) -> Self {
        Self { version: self.version + 1, state, due_at, ..self }
    }
}
