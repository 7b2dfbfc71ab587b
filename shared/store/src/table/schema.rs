//! The table's shape. `infra/template.yaml` declares the same, which a test checks.

/// Written on every item. An item of a later format is refused rather than misread.
pub const FORMAT: u64 = 3;

pub const PARTITION_KEY: &str = "pk";
pub const SORT_KEY: &str = "sk";
pub const TTL: &str = "ttl";

/// Present only on a job that is ready to run, or on news for the outbox. Its value is the lane whose runner the stream wakes.
pub const WAKE: &str = "wake";

/// A sparse global index that projects whole items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Index {
    pub name: &'static str,
    pub partition_key: &'static str,
    pub sort_key: &'static str,
}

/// Profiles by name, and the log by time.
pub const LISTS: Index = Index { name: "lists", partition_key: "list_pk", sort_key: "list_sk" };

/// Profiles, jobs and tickets by when they next need attention, and the log by actor.
pub const DUE: Index = Index { name: "due", partition_key: "due_pk", sort_key: "due_sk" };

/// Profiles whose invitee is still to be reminded, and the log by action.
pub const INVITATIONS: Index =
    Index { name: "invitations", partition_key: "invitation_pk", sort_key: "invitation_sk" };

pub const INDEXES: [Index; 3] = [LISTS, DUE, INVITATIONS];
