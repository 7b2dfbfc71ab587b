//! Signing in at the institution's identity provider.

mod documents;
pub mod idp;
mod lies;
pub mod linking;
mod managing;
mod matching;
mod passwords;
mod proof;
