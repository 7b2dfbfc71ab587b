//! What an institution sets for itself: its branding, roles, scopes, fields, API keys, how people sign
//! in, and the rule for unused accounts.
//!
//! Also what its operator does: checking a deployment, and rotating its secret.

mod api_keys;
mod branding;
mod catalog;
mod check;
mod retention;
mod secret;
mod sign_in;
mod unused_accounts;

pub use branding::{LogoFile, MOST_LOGO_BYTES};
pub use check::{Check, Pending, Progress, Work};
pub use retention::Leaving;
pub use secret::Rotation;
pub use unused_accounts::Warned;
