//! The functions that no request calls: a schedule, the table's stream, the queue or SES wakes each.

pub mod boundary;
pub mod deliver;
pub mod mail_events;
pub mod run_jobs;
pub mod sweep;
