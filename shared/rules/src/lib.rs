//! Staffroom's rules. Nothing here does I/O or reads a clock: the time is always passed in.
//!
//! A module uses only those on earlier lines of this list, which `tests/product/layout.rs` checks:
//!
//! 1. `refusal`
//! 2. `search`
//! 3. `value`
//! 4. `address`, `window`
//! 5. `narrowing`, `request`, `throttle`, `wording`
//! 6. `connector`, `provider`, `webhook`
//! 7. `account`, `catalog`, `sign_ins`
//! 8. `profile`
//! 9. `event`, `fixtures`
//! 10. `filter`, `hr`, `lifecycle`
//! 11. `announcement`, `departures`, `forecast`, `input`, `past_access`, `retention`, `review`, `schedule`
//! 12. `index`, `oidc`
//! 13. `policy`
//! 14. `batch`, `report`

#[macro_use]
extern crate staffroom_languages;

pub mod account;
pub mod address;
pub mod announcement;
pub mod batch;
pub mod catalog;
pub mod connector;
pub mod departures;
pub mod event;
pub mod filter;
pub mod forecast;
mod hr;
pub mod index;
pub mod input;
pub mod lifecycle;
pub mod narrowing;
pub mod oidc;
mod past_access;
pub mod policy;
pub mod profile;
pub mod provider;
pub mod refusal;
pub mod report;
pub mod request;
pub mod retention;
pub mod review;
pub mod schedule;
pub mod search;
pub mod sign_ins;
pub mod throttle;
pub mod value;
pub mod webhook;
pub mod window;
pub mod wording;

#[cfg(test)]
mod fixtures;

pub use refusal::{Conflict, FieldError, Parsed, Refusal, Result};
pub use window::{Instant, Moment};
