use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{
    value::{Feature, RoleName},
    wording,
};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Role {
    pub label: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    pub features: Vec<Feature>,
    #[serde(default)]
    pub requires_second_factor: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub requires_passkey: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub restricted: bool,
    /// Its holders may invite guests.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub can_sponsor: bool,
    /// Sponsors may give it, and renew its holders, up to this many days ahead.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sponsor_days: Option<u16>,
    /// The role whose holders approve the guests whom sponsors give this one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub approved_by: Option<RoleName>,
    /// Set while a deletion looks for holders, so that nobody is given the role meanwhile.
    pub retiring: bool,
    /// What a directory knows its group by.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub external_id: Option<String>,
}

impl Role {
    pub(crate) fn new(name: &RoleName) -> Self {
        let features = name.is_admin().then(|| Feature::built_in(Feature::USERS_CHANGE));
        Self {
            label: wording::label(name.last_part()),
            description: None,
            features: features.into_iter().collect(),
            requires_second_factor: false,
            requires_passkey: false,
            restricted: false,
            can_sponsor: false,
            sponsor_days: None,
            approved_by: None,
            retiring: false,
            external_id: None,
        }
    }

    pub fn is_privileged(&self) -> bool {
        self.features.iter().any(Feature::controls_staffroom)
    }

    /// Only owners give it, edit it, or change those who hold it.
    pub fn is_protected(&self) -> bool {
        self.restricted || self.is_privileged()
    }
}

pub(super) fn built_in() -> BTreeMap<RoleName, Role> {
    let roles: [(&str, &str, &[&str]); 7] = [
        (
            "admin::owner",
            "Owner",
            &[Feature::USERS_CHANGE, Feature::ROLES_CHANGE, Feature::AUDIT_VIEW],
        ),
        ("admin::people", "People administrator", &[Feature::USERS_CHANGE, Feature::AUDIT_VIEW]),
        ("staff::general", "General", &[]),
        ("staff::admissions", "Admissions", &[]),
        ("staff::academic", "Academic", &[]),
        ("staff::finance", "Finance", &[]),
        ("staff::lecturer", "Lecturer", &[]),
    ];
    roles
        .into_iter()
        .map(|(name, label, features)| {
            let features = features.iter().copied().map(Feature::built_in).collect();
            let name = RoleName::built_in(name);
            let role = Role { label: label.to_owned(), features, ..Role::new(&name) };
            (name, role)
        })
        .collect()
}
