//! The `staffroom` command: every function in one process, on stand-ins for AWS.
//!
//! The functions and the SDK clients are the ones that are deployed. Only what answers the
//! clients differs: see [`aws`].

#[macro_use]
extern crate staffroom_languages;

pub mod aws;
mod background;
pub mod command;
mod controls;
mod data;
pub mod demo;
mod deployment;
pub mod gateway;

pub use background::Trigger;
pub use data::DataFolder;
pub use deployment::{Deployment, Options};
