use serde::{Deserialize, Serialize};

use crate::{
    Instant,
    value::{RoleName, StaffId},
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
}
