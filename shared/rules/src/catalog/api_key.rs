use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use crate::{
    Instant, Moment,
    value::{RoleName, Scope, StaffId},
};

/// A program's way in. It is part of the catalog, so one read says whether it still holds and what
/// it may do, and a role cannot be deleted while a key is being given it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ApiKey {
    /// Of the same kind as a profile's, since either can be an actor or own a job.
    pub id: StaffId,
    pub name: String,
    pub roles: Vec<RoleName>,
    pub secret_hash: String,
    pub created_at: Instant,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub check: Option<CheckLimits>,
    /// Its last day.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expires_on: Option<NaiveDate>,
    /// Whether the owners have been told that this day is near.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_warned_of: bool,
}

/// The key of `staffroom check` manages staff, but only in a scope of its own and not for long.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CheckLimits {
    pub scope: Scope,
    pub expires_at: Instant,
}

impl ApiKey {
    pub fn has_expired(&self, moment: Moment) -> bool {
        self.is_abandoned(moment.now) || self.expires_on.is_some_and(|day| day < moment.today())
    }

    pub(crate) fn is_abandoned(&self, now: Instant) -> bool {
        self.check.as_ref().is_some_and(|check| check.expires_at <= now)
    }
}
