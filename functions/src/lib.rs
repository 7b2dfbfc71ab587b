//! The Lambda functions, a module for each.
//!
//! A module uses only the modules on earlier lines of this list:
//!
//! 1. `views`
//! 2. `http`, `background`
//! 3. `lambda`
//! 4. `bin`
//!
//! No HTTP function uses another: what two share goes in `views`. `tests/product/layout.rs` checks
//! both rules.

#[macro_use]
extern crate staffroom_languages;
#[macro_use]
extern crate staffroom_web;

#[macro_use]
mod views;

pub mod background;
pub mod http;
pub mod lambda;
