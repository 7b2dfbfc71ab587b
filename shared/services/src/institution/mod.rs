//! What an institution sets for itself: roles, fields, API keys and the rule for unused accounts.

mod catalog;
mod dormancy;
mod keys;

pub use dormancy::Warned;
