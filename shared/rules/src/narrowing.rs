//! The roles that a person has lately been left with, or an application limited to. They are kept
//! so that giving a role back does not revive the tokens that taking it away ended.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::json;

use crate::{Instant, value::RoleName};

/// Longer than any token lasts.
const KEPT_FOR: TimeDelta = TimeDelta::days(1);
const MOST: usize = 10;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Narrowings(Vec<Narrowing>);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Narrowing {
    /// Of the profile or the application.
    version: u64,
    at: Instant,
    #[serde(alias = "left")]
    roles: Vec<RoleName>,
}

impl Narrowings {
    pub fn add(&mut self, mut roles: Vec<RoleName>, version: u64, at: Instant) {
        self.0.retain(|earlier| at - earlier.at < KEPT_FOR);
        // Merging two can only end more tokens.
        let is_full = self.0.len() == MOST;
        if let Some(last) = self.0.pop_if(|last| is_full || last.version == version) {
            roles.retain(|role| last.roles.contains(role));
        }
        self.0.push(Narrowing { version, at, roles });
    }

    /// The roles that each left, from this version on.
    pub fn since(&self, version: u64) -> impl Iterator<Item = &[RoleName]> {
        self.0.iter().filter(move |one| one.version >= version).map(|one| &one.roles[..])
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A profile stores the roles under another name than an application does.
    pub(crate) fn as_losses<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let loss =
            |one: &Narrowing| json!({"version": one.version, "at": one.at, "left": one.roles});
        serializer.collect_seq(self.0.iter().map(loss))
    }
}
