//! The one DynamoDB table, whose items `docs/architecture.md` lists.
//!
//! It offers reads on [`Store`] and writes on [`Transaction`], such as `jobs_due` and `apply`.
//! Keys and items are private, so no use case can build one.

mod api_keys;
mod applications;
mod approvals;
mod batches;
mod catalog;
mod challenges;
mod changes;
mod checks;
mod connectors;
mod credentials;
mod digests;
mod erasure;
mod error;
mod events;
mod exports;
mod feeds;
mod forms;
mod index;
mod jobs;
mod layouts;
mod links;
mod logo;
mod oidc;
mod outbox;
mod pages;
mod pending;
mod profiles;
mod queues;
mod receipts;
mod retention;
pub mod retry;
mod reviews;
mod scim_keys;
mod sessions;
mod sign_ins;
mod table;
mod throttle;
mod token_hash;
mod unused_accounts;
mod upgrade;
mod uploads;
mod webhooks;
mod zone;

pub use applications::{Activity, LastLogout, OldSecret, StoredApplication};
pub use batches::{
    BATCH_LIFETIME, Batch, BatchKind, BatchStatus, Progress, Reading, Run, RunStatus, Work,
};
pub use challenges::{Challenge, Setup};
pub use connectors::{Sighting, Survey, SurveyFault, SurveyStage, Untold, is_sighting_key};
pub use erasure::HistoryErasure;
pub use error::{Context, Error, Result};
pub use events::is_event_key;
pub use exports::{Export, ExportStatus};
pub use feeds::FeedState;
pub use forms::{Submission, SubmissionStage};
pub use index::{Changes, Marker, Snapshot};
pub use jobs::{Job, JobId, Lane, State, Task};
pub use layouts::{Layout, Layouts};
pub use logo::StoredLogo;
pub use oidc::{GrantKeys, GrantState};
pub use outbox::{Backlog, Content, Destination, Lease, Outgoing, Priority, Ticket};
pub use pending::PendingState;
pub use queues::Queue;
pub use sessions::{Renewal, Session};
pub use sign_ins::is_sign_in_key;
pub use table::{Chunk, ScanPlace, Store, Transaction, lock, schema};
pub use throttle::{Count, Counter, SourceAllowance, SourceCount};
pub use token_hash::TokenHash;
pub use uploads::StoredUpload;
pub use webhooks::{Delivery, Missed, StoredWebhook};
