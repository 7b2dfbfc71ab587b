//! A table of every route, with who may call it and a request that succeeds.
//!
//! The tests of access, bad input, leaks and round trips all walk it, so a new route gets them
//! by having a row, and `access` fails until it has one.

mod access;
mod account;
mod api_keys;
mod bad_input;
mod batches;
mod connectors;
mod feeds;
mod headers;
mod office;
mod oidc;
mod passkeys;
mod providers;
mod reviews;
mod round_trips;
mod row;
mod scene;
mod scim;
mod settings;
mod signing_in;
mod sponsored;
mod staff;
mod upcoming;
mod webhooks;

pub use row::{Attempt, OpenTo, Payload, Row};
pub use scene::{SCOPE, Scene};

pub fn table() -> Vec<Row> {
    [
        staff::rows,
        signing_in::rows,
        settings::rows,
        office::rows,
        upcoming::rows,
        sponsored::rows,
        reviews::rows,
        api_keys::rows,
        oidc::rows,
        webhooks::rows,
        connectors::rows,
        providers::rows,
        passkeys::rows,
        scim::rows,
        batches::rows,
        feeds::rows,
        account::rows,
    ]
    .into_iter()
    .flat_map(|rows| rows())
    .collect()
}
