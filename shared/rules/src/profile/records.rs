//! What a profile keeps in order to act later, or to say when something happened.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

use chrono::{NaiveDate, TimeDelta};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use staffroom_languages::Language;
use uuid::Uuid;

use super::{FeedRecord, Past, StoredStatus};
use crate::{
    Instant,
    catalog::FieldId,
    value::{Email, RoleName, Scope, StaffId},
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
    /// When the present suspension last gained a cause, if not as it began.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub further_cause_at: Option<Instant>,
    /// The latest suspensions that have been lifted and that lasted a day or more, oldest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub gaps: Vec<Range<Instant>>,
}

impl Times {
    pub(crate) fn note_return(&mut self, now: Instant) {
        const MOST_GAPS: usize = 12;
        let since = self.suspended_at.filter(|since| now - *since >= TimeDelta::days(1));
        self.gaps.extend(since.map(|since| since..now));
        self.gaps.drain(..self.gaps.len().saturating_sub(MOST_GAPS));
    }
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
    /// A role's last day that a sponsor renewed them up to. The office did not tie it to theirs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub met_role_end: Option<Bound>,
    /// The sponsor who added them, if one did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub invited_by: Option<StaffId>,
    /// Whether anyone has been their guest, if that was read with the profile.
    #[serde(skip)]
    pub has_had_guests: bool,
}

/// Who has yet to be reminded of a profile's next last day, and of its roles' own.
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
    /// Whoever set the last day of each role.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) role_setters: BTreeMap<RoleName, StaffId>,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(crate) roles_reminded: BTreeSet<RoleName>,
}

/// How someone stood before a bulk action, an import or a feed's run.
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
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_of_file: bool,
    /// Then the rest is how they stood once they were.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) was_added: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) overwritten: Option<Overwritten>,
    /// That of the batch before, which can be undone once this one has been.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) earlier: Option<Box<Self>>,
}

/// The rest of what they had, if any of it was changed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Overwritten {
    pub(crate) first_name: String,
    pub(crate) last_name: String,
    pub(crate) email: Email,
    pub(crate) personal_email: Option<Email>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) language: Option<Language>,
    pub(crate) scopes: Vec<Scope>,
    /// Only those that were changed. Null is no value.
    pub(crate) fields: BTreeMap<FieldId, Value>,
    pub(crate) feed: Option<Box<FeedRecord>>,
}
