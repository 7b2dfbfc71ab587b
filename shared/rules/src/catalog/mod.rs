//! The institution's roles, fields, settings and API keys: one document, which every request needs.

mod api_key;
mod branding;
mod features;
mod feed;
mod field;
mod limits;
mod role;
mod settings;

use std::collections::{BTreeMap, BTreeSet};

pub use api_key::{ApiKey, CheckLimits};
pub use branding::{Branding, Logo};
pub(crate) use feed::FEED_ROLES;
pub use feed::Feed;
pub use field::{Audience, EMPLOYEE_NUMBER, Field, FieldId, FieldKind};
pub use role::Role;
use serde::{Deserialize, Serialize};
use serde_json::Value;
pub use settings::{InvitationRule, RetentionRule, SignInRule, UnusedRule};

use crate::{
    Parsed,
    connector::Connector,
    provider::{Kind, Provider},
    value::{RoleName, Scope, StaffId},
    webhook::Subscription,
};

/// The columns of an export, which no field may be named after.
pub const FIXED_COLUMNS: [&str; 12] = [
    "id",
    "first_name",
    "last_name",
    "email",
    "status",
    "roles",
    "scopes",
    "access_from",
    "access_until",
    "activated_at",
    "suspended_at",
    "created_at",
];

/// The columns that follow the fields. An institution may already have a field of such a name,
/// which then keeps the column.
pub const LATER_COLUMNS: [&str; 4] = ["later_windows", "roles_until", "sponsor_id", "language"];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Catalog {
    /// 0 until the institution first changes anything.
    pub version: u64,
    pub(crate) roles: BTreeMap<RoleName, Role>,
    pub(crate) fields: Vec<Field>,
    /// Ids are never reused, so a deleted field's values cannot come back under its name.
    pub(crate) next_field_id: FieldId,
    #[serde(rename = "dormancy")]
    pub unused_rule: Option<UnusedRule>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub retention: Option<RetentionRule>,
    #[serde(default, rename = "keys")]
    pub(crate) api_keys: Vec<ApiKey>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) webhooks: Vec<Subscription>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub providers: Vec<Provider>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub feeds: Vec<Feed>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub connectors: Vec<Connector>,
    #[serde(default)]
    pub invitations: InvitationRule,
    #[serde(default)]
    pub sign_in: SignInRule,
    #[serde(default, skip_serializing_if = "Branding::is_default")]
    pub branding: Branding,
    /// The list of scopes also has any that are in use and have no label.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) scope_labels: BTreeMap<Scope, String>,
    #[serde(skip)]
    gathered: features::Gathered,
}

impl Default for Catalog {
    fn default() -> Self {
        let fields = field::built_in();
        Self {
            version: 0,
            roles: role::built_in(),
            next_field_id: FieldId(fields.len() as u32 + 1),
            fields,
            unused_rule: None,
            retention: None,
            api_keys: Vec::new(),
            webhooks: Vec::new(),
            providers: Vec::new(),
            feeds: Vec::new(),
            connectors: Vec::new(),
            invitations: InvitationRule::default(),
            sign_in: SignInRule::default(),
            branding: Branding::default(),
            scope_labels: BTreeMap::new(),
            gathered: features::Gathered::default(),
        }
    }
}

impl Catalog {
    /// A copy to change, and save over this one.
    pub fn next(&self) -> Self {
        Self { version: self.version + 1, ..self.clone() }
    }

    /// What the log shows of API keys to any reader.
    pub fn key_names(&self) -> impl Iterator<Item = (StaffId, &String)> {
        self.api_keys.iter().map(|key| (key.id, &key.name))
    }

    pub fn connector(&self, id: uuid::Uuid) -> Option<&Connector> {
        self.connectors.iter().find(|connector| connector.id == id)
    }

    /// History can name a role that has been deleted.
    pub fn labels<'a>(&self, roles: impl IntoIterator<Item = &'a RoleName>) -> String {
        let label = |name| {
            self.roles.get(name).map_or_else(|| Role::new(name).label, |it| it.label.clone())
        };
        Vec::from_iter(roles.into_iter().map(label)).join(", ")
    }

    pub fn privileged_roles(&self) -> impl Iterator<Item = &RoleName> {
        self.roles.iter().filter(|(_, role)| role.is_privileged()).map(|(name, _)| name)
    }

    /// Whether any of these roles is privileged or restricted.
    pub(crate) fn is_protected(&self, roles: &[RoleName]) -> bool {
        roles.iter().filter_map(|name| self.roles.get(name)).any(Role::is_protected)
    }

    pub(crate) fn requires_second_factor(&self, roles: &[RoleName]) -> bool {
        let mut held = roles.iter().filter_map(|name| self.roles.get(name));
        self.sign_in.second_factor_for_everyone
            || held.any(|role| role.requires_second_factor || role.requires_passkey)
    }

    pub fn requires_passkey(&self, roles: &[RoleName]) -> bool {
        roles.iter().filter_map(|name| self.roles.get(name)).any(|role| role.requires_passkey)
    }

    /// Whether a second factor that someone has used at this issuer counts.
    pub(crate) fn trusts(&self, (issuer, was_checked): &(String, bool)) -> bool {
        let mut all = self.providers.iter().map(|provider| &provider.registration);
        all.any(|it| {
            it.trust_second_factor
                && it.issuer == *issuer
                && (*was_checked || it.kind == Kind::Other)
        })
    }

    /// How far ahead a sponsor may let someone with these roles in. `None` is not at all.
    pub(crate) fn sponsor_days<'a>(
        &self,
        roles: impl IntoIterator<Item = &'a RoleName>,
    ) -> Option<u16> {
        roles.into_iter().map(|name| self.roles.get(name)?.sponsor_days).min()?
    }

    /// The roles whose holders must approve a guest who has these.
    pub(crate) fn approving<'a>(
        &self,
        roles: impl IntoIterator<Item = &'a RoleName>,
    ) -> BTreeSet<RoleName> {
        roles.into_iter().filter_map(|name| self.roles.get(name)?.approved_by.clone()).collect()
    }

    /// `roles`, if each exists. One that is being deleted stays only where it is `held`.
    pub(crate) fn known(&self, roles: Vec<RoleName>, held: &[RoleName]) -> Parsed<Vec<RoleName>> {
        for name in &roles {
            let role = self.roles.get(name).ok_or_else(|| t!(role_unknown, name))?;
            if role.retiring && !held.contains(name) {
                return Err(t!(role_retiring, role = role.label));
            }
        }
        Ok(roles)
    }

    pub(crate) fn field(&self, id: FieldId) -> Option<&Field> {
        self.fields.iter().find(|field| field.id == id)
    }

    pub(crate) fn number_field(&self) -> Option<FieldId> {
        self.fields.iter().find(|field| field.name == EMPLOYEE_NUMBER).map(|field| field.id)
    }

    pub(crate) fn number_of(&self, fields: &BTreeMap<FieldId, Value>) -> Option<String> {
        let number = fields.get(&self.number_field()?)?;
        Some(number.as_str().map_or_else(|| number.to_string(), str::to_owned))
    }

    pub(crate) fn has_deleted(&self, id: FieldId) -> bool {
        id < self.next_field_id && self.field(id).is_none()
    }
}
