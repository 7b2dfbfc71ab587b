//! What a directory knows a profile by.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Details, Profile};
use crate::{search::fold, value::Email};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Directory {
    #[serde(skip_serializing_if = "Provisioning::is_default")]
    pub provisioning: Provisioning,
    /// Whether it was a directory that set, or removed, the present last day.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub last_day_by_directory: bool,
    /// Who they were before a directory changed that while they waited for a term.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub left_as: Option<Box<Identity>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Provisioning {
    /// `None` while the email address stands in for it.
    pub user_name: Option<String>,
    pub external_id: Option<String>,
    /// The profile is kept, but no longer exists for the directory.
    pub deleted: bool,
    /// The directory removed `active`, which leaves it unreported and the status as it was.
    pub active_removed: bool,
    /// When the owners were last told that a directory wants this owner out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub owners_told_on: Option<NaiveDate>,
}

/// What tells one person from another.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity {
    pub first_name: String,
    pub last_name: String,
    pub email: Email,
    pub external_id: Option<String>,
}

impl Identity {
    pub fn of(details: &Details, provisioning: &Provisioning) -> Self {
        let Details { first_name, last_name, email, .. } = details.clone();
        Self { first_name, last_name, email, external_id: provisioning.external_id.clone() }
    }

    /// Whatever the letter case, accents and spacing.
    pub fn has_name_of(&self, other: &Self) -> bool {
        let letters = |Self { first_name, last_name, .. }: &Self| {
            let mut name = fold(&format!("{first_name}{last_name}"));
            name.retain(|c| !c.is_whitespace() && !"-'.".contains(c));
            name
        };
        letters(self) == letters(other)
    }

    /// Whether one name stays, as it does after a marriage or with a nickname.
    pub(crate) fn shares_a_name_with(&self, other: &Self) -> bool {
        // The last word of a surname, so that "van" is no name in common.
        let names = |Self { first_name, last_name, .. }: &Self| {
            let [first, mut last] = [first_name, last_name].map(|name| name.split([' ', '-']));
            let words = first.take(1).chain(last.next_back()).filter(|word| !word.is_empty());
            Vec::from_iter(words.map(fold))
        };
        let others = names(other);
        self.has_name_of(other) || names(self).iter().any(|name| others.contains(name))
    }
}

impl Provisioning {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    pub(crate) fn members(&self) -> Value {
        json!({
            "user_name": self.user_name,
            "external_id": self.external_id,
            "deleted_by_directory": self.deleted.then_some(true),
            "active_removed_by_directory": self.active_removed.then_some(true),
        })
    }
}

impl Profile {
    pub fn user_name(&self) -> &str {
        self.directory.provisioning.user_name.as_deref().unwrap_or(self.details.email.as_str())
    }

    pub fn has_user_name(&self, user_name: &str) -> bool {
        self.user_name().to_lowercase() == user_name.to_lowercase()
    }

    /// For someone with no access, who they were when they left: a directory cannot turn them into
    /// someone else one attribute at a time.
    pub fn identity(&self) -> Identity {
        let suspended_as = self.suspension().and_then(|suspension| suspension.left_as.as_deref());
        let left_as = self.directory.left_as.as_deref().or(suspended_as);
        left_as.cloned().unwrap_or_else(|| self.present_identity())
    }

    pub(crate) fn present_identity(&self) -> Identity {
        Identity::of(&self.details, &self.directory.provisioning)
    }
}
