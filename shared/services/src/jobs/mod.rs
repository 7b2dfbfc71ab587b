//! Work that follows a change. A job runs at least once, so each re-reads what it acts on.

mod alerts;
mod deliverer;
mod digests;
mod mails;
mod runner;
mod sweep;
mod tasks;
mod upkeep;

pub use deliverer::Deliverer;
pub use runner::Runner;
pub use staffroom_store::{Destination, JobId, Lane};
