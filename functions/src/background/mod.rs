//! The functions that no request calls: a schedule, the table's stream or SES wakes each.

pub mod boundary;
pub mod mail_events;
pub mod run_jobs;
pub mod sweep;
