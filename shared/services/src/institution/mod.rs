//! What an institution sets for itself: roles, fields, API keys and the rule for unused accounts.

mod api_keys;
mod catalog;
mod unused_accounts;

pub use unused_accounts::Warned;
