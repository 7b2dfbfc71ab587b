//! API keys: making and revoking them, and calling with one.

use serde::Serialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::{Caller, CatalogChange, Identity, allow_if};
use crate::{
    Conflict, Instant, Moment, Refusal,
    catalog::{ApiKey, Catalog},
    event::{EventAction, Subject},
    input,
    json_reader::{Members, Object, text},
    value::{self, RoleName, StaffId},
};

const MOST_KEYS: usize = 100;
const NOT_FOUND: Refusal = Refusal::NotFound("API key");

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = ApiKey)]
#[non_exhaustive]
pub struct KeyView {
    /// The `actor` of whatever the key does.
    pub id: StaffId,
    pub name: String,
    pub roles: Vec<RoleName>,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Instant,
}

impl KeyView {
    fn of(key: &ApiKey) -> Self {
        let (name, roles) = (key.name.clone(), key.roles.clone());
        Self { id: key.id, name, roles, created_at: key.created_at }
    }
}

impl Caller {
    /// The key that `is_it` picks, if it has not been revoked.
    pub fn of_key(
        catalog: Catalog,
        is_it: impl Fn(&ApiKey) -> bool,
        moment: Moment,
    ) -> Result<Self, Refusal> {
        let key = catalog.keys.iter().find(|key| is_it(key)).ok_or(Refusal::NotSignedIn)?.clone();
        Ok(Self {
            features: catalog.features_of(&key.roles),
            identity: Identity::Key(key.into()),
            stored_version: 0,
            catalog: catalog.into(),
            moment,
        })
    }

    pub fn may_manage_keys(&self) -> Result<(), Refusal> {
        allow_if(self.is_owner(), "Only an owner can see or manage API keys.")
    }

    /// Oldest first.
    pub fn keys(&self) -> Result<Vec<KeyView>, Refusal> {
        self.may_manage_keys()?;
        Ok(self.catalog.keys.iter().map(KeyView::of).collect())
    }

    pub fn key(&self, id: &str) -> Result<KeyView, Refusal> {
        let id = StaffId::parse(id);
        self.keys()?.into_iter().find(|key| Some(key.id) == id).ok_or(NOT_FOUND)
    }

    pub fn create_key(
        &self,
        id: StaffId,
        secret_hash: String,
        body: Object,
    ) -> Result<(CatalogChange, KeyView), Refusal> {
        self.may_manage_keys()?;
        let mut members = Members::new(body);
        let name = members.required("name", text(|typed| value::text::name(typed, "a name")));
        let roles = members.required("roles", |value| input::roles(self, &[], value));
        if roles.iter().flatten().any(RoleName::is_owner) {
            members.reject("roles", "A key can never be an owner.");
        }
        let (name, roles) = members.finish_with(name.zip(roles))?;
        if self.catalog.keys.len() >= MOST_KEYS {
            return Err(Conflict::LimitReached.into());
        }
        let key = ApiKey { id, name, roles, secret_hash, created_at: self.moment.now };
        let view = KeyView::of(&key);
        let mut change = self.key_change(EventAction::KeyCreated, &view);
        change.catalog.keys.push(key);
        Ok((change, view))
    }

    pub fn revoke_key(&self, id: &str) -> Result<(CatalogChange, KeyView), Refusal> {
        let key = self.key(id)?;
        let mut change = self.key_change(EventAction::KeyRevoked, &key);
        change.catalog.keys.retain(|held| held.id != key.id);
        Ok((change, key))
    }

    fn key_change(&self, action: EventAction, key: &KeyView) -> CatalogChange {
        let (subject, members) =
            (Subject::Key(key.name.clone()), json!({"id": key.id, "roles": key.roles}));
        let event = match action {
            EventAction::KeyCreated => self.catalog_event(action, subject, &Value::Null, &members),
            _ => self.catalog_event(action, subject, &members, &Value::Null),
        };
        CatalogChange { catalog: self.next_catalog(), event }
    }
}
