//! What a profile keeps in order to act later, or to say when something happened.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{Past, StoredStatus};
use crate::{
    Instant,
    catalog::FieldId,
    value::{RoleName, StaffId},
    window::{Bound, Window},
};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Times {
    pub created_at: Instant,
    pub saved_at: Instant,
    /// When anything but a field last changed. Format 1 has only `saved_at`.
    pub modified_at: Option<Instant>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub activated_at: Option<Instant>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub suspended_at: Option<Instant>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Usage {
    /// The latest use that has been saved here. A later sign-in may be in an item of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub used_at: Option<Instant>,
    /// That item, if it was read with the profile.
    #[serde(skip)]
    pub signed_in_at: Option<Instant>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unused_warning: Option<UnusedWarning>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UnusedWarning {
    pub(crate) revision: u64,
    pub(crate) last_chance: NaiveDate,
    /// The end of that day, fixed so that a change of time zone cannot move what the mail promised.
    pub(crate) runs_out_at: Instant,
    /// Nobody is suspended while their warning is still queued.
    pub(crate) sent: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Sponsorship {
    /// The last days that the office has brought forward, which no sponsor may extend.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cut_short: Vec<Bound>,
    /// The sponsor who added them, if one did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub invited_by: Option<StaffId>,
}

/// Who has yet to be reminded of a profile's next last day.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reminders {
    pub(crate) person: bool,
    /// Whoever set that day.
    pub(crate) setter: Option<StaffId>,
    /// The sponsor's next notice, in days before it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) sponsor: Option<u8>,
    /// Whoever set the later terms, and so will be the setter of each.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) later_setter: Option<StaffId>,
}

/// How someone stood before a bulk action.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UndoRecord {
    pub(crate) batch: Uuid,
    pub(crate) until: Instant,
    pub(crate) standing: StoredStatus,
    pub(crate) roles: Vec<RoleName>,
    pub(crate) roles_until: BTreeMap<RoleName, Bound>,
    pub(crate) window: Window,
    pub(crate) later_windows: Vec<Window>,
    pub(crate) sponsor: Option<StaffId>,
    pub(crate) past: Past,
    pub(crate) cut_short: Vec<Bound>,
    pub(crate) last_day_by_directory: bool,
    pub(crate) deleted_by_directory: bool,
    /// These count as a change only for someone who may see them.
    pub(crate) changed_fields: BTreeSet<FieldId>,
}
