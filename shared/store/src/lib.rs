//! The one DynamoDB table, whose items `docs/architecture.md` lists.
//!
//! It offers reads on [`Store`] and writes on [`Transaction`], such as `jobs_due` and `apply`.
//! Keys and items are private, so no use case can build one.

mod batches;
mod changes;
mod credentials;
mod erasure;
mod error;
mod events;
mod exports;
mod follow_ups;
mod guesses;
mod jobs;
mod keys;
mod listing;
mod oidc;
mod passes;
mod profiles;
mod queues;
pub mod retry;
mod table;
mod token_hash;
mod uploads;
mod users;

pub use batches::{BATCH_LIFETIME, Batch, BatchKind, BatchStatus, Progress, Reading, Work};
pub use credentials::Session;
pub use erasure::HistoryErasure;
pub use error::{Context, Error, Result};
pub use events::is_event_key;
pub use exports::{Export, ExportStatus};
pub use guesses::{Count, Counter};
pub use jobs::{Job, JobId, Lane, State, Task};
pub use listing::{Shelf, is_sort_key, sort_key};
pub use oidc::Registered;
pub use passes::{Challenge, Setup};
pub use queues::Queue;
pub use table::{Store, Stretch, Transaction, schema};
pub use token_hash::TokenHash;
pub use uploads::Kept;
