//! The whole product: the real router, handlers and SDK clients, on the stand-ins for AWS.
//!
//! One binary, because each would link the AWS SDK again.
#![cfg(test)]

pub mod harness;

mod api_keys;
mod auditor;
mod batches;
mod capacity;
mod connectors;
mod exports;
mod faults;
mod feeds;
mod format;
mod forms;
mod fuzz;
mod gate;
mod kills;
mod languages;
mod layout;
mod lifecycle;
mod list;
mod local;
mod office;
mod oidc;
mod openapi;
mod operating;
mod passkeys;
mod permissions;
mod providers;
mod retention;
mod reviews;
mod routes;
mod samples;
mod scim;
mod security;
mod simulation;
mod sizes;
mod sponsors;
mod template;
mod terms;
mod upcoming;
mod webhooks;

/// As the command has it.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
