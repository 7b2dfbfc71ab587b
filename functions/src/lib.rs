//! The Lambda functions, a module for each.

pub mod background;
pub mod http;
pub mod lambda;
mod views;
