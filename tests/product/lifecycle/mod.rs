//! A profile's life: its window, the actions on it, its links, sessions and mail.

mod actions;
mod boundaries;
mod invitations;
mod links;
mod mail;
mod races;
mod schedules;
mod sessions;
mod starters;
mod window;

use serde_json::Value;

const ACTIVE: &str = "user::active";
const INACTIVE: &str = "user::inactive";
const SUSPENDED: &str = "user::suspended";

/// A profile's status, and where its invitation stands.
fn standing(profile: &Value) -> (&str, &str) {
    (profile["status"].as_str().unwrap(), profile["invitation"]["state"].as_str().unwrap())
}
