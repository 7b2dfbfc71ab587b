//! API keys: making and revoking them, and calling with one.

use std::sync::Arc;

use chrono::{Days, Months, NaiveDate};
use serde::Serialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::{Caller, CatalogChange, Principal, allow_if};
use crate::{
    Instant, Moment, Refusal, Result,
    catalog::{ApiKey, Catalog},
    event::{EventAction, Subject},
    input::NewApiKey,
    lifecycle::Alert,
    request::Sent,
    value::{Feature, RoleName, StaffId},
};

const NOT_FOUND: Refusal = Refusal::NotFound("API key");
const NOTICE: Days = Days::new(14);

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = ApiKey)]
#[non_exhaustive]
pub struct ApiKeyView {
    /// The `actor` of whatever the key does.
    pub id: StaffId,
    pub name: String,
    pub roles: Vec<RoleName>,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Instant,
    /// The last day on which it works.
    pub expires_on: Option<NaiveDate>,
    /// To the minute. Null if it has not been used.
    #[schema(value_type = Option<String>, format = DateTime)]
    pub last_used_at: Option<Instant>,
}

impl ApiKeyView {
    fn of(key: &ApiKey) -> Self {
        let (name, roles) = (key.name.clone(), key.roles.clone());
        Self {
            id: key.id,
            name,
            roles,
            created_at: key.created_at,
            expires_on: key.expires_on,
            last_used_at: None,
        }
    }
}

impl Catalog {
    /// For one key whose last day is near, and of which the owners have yet to be told.
    pub fn key_warning(&self, moment: Moment) -> Option<(CatalogChange, Alert)> {
        let is_near = |day: &NaiveDate| *day <= moment.today() + NOTICE;
        let (place, day) = self.api_keys.iter().enumerate().find_map(|(place, key)| {
            Some((place, key.expires_on.filter(|day| is_near(day) && !key.is_warned_of)?))
        })?;
        let mut catalog = self.next();
        let key = &mut catalog.api_keys[place];
        key.is_warned_of = true;
        let alert = Alert::KeyExpiring(key.name.clone(), day);
        Some((CatalogChange { catalog, event: None }, alert))
    }
}

impl Caller {
    /// The key that `is_it` picks, if it has neither expired nor been revoked.
    pub fn of_api_key(
        catalog: Arc<Catalog>,
        is_it: impl Fn(&ApiKey) -> bool,
        moment: Moment,
    ) -> Result<Self> {
        let key = catalog
            .api_keys
            .iter()
            .find(|key| is_it(key) && !key.has_expired(moment))
            .ok_or(Refusal::NotSignedIn)?
            .clone();
        let features = match key.check {
            Some(_) => Arc::new([Feature::built_in(Feature::USERS_CHANGE)].into()),
            None => catalog.features_of(&key.roles),
        };
        Ok(Self {
            features,
            principal: Principal::ApiKey(key.into()),
            stored_version: 0,
            catalog,
            moment,
            in_browser_since: None,
            sponsors: Default::default(),
            guests_end: Default::default(),
        })
    }

    pub fn may_manage_api_keys(&self) -> Result<()> {
        allow_if(self.is_owner(), "Only an owner can see or manage API keys.")
    }

    /// Oldest first.
    pub fn api_keys(&self) -> Result<Vec<ApiKeyView>> {
        self.may_manage_api_keys()?;
        Ok(self.catalog.api_keys.iter().map(ApiKeyView::of).collect())
    }

    pub fn api_key(&self, id: &str) -> Result<ApiKeyView> {
        let id = StaffId::parse(id);
        self.api_keys()?.into_iter().find(|key| Some(key.id) == id).ok_or(NOT_FOUND)
    }

    pub fn create_api_key(
        &self,
        id: StaffId,
        secret_hash: String,
        sent: &Sent<NewApiKey>,
    ) -> Result<(CatalogChange, ApiKeyView)> {
        self.may_manage_api_keys()?;
        let (NewApiKey { name, roles, expires_on }, mut faults) = sent.open();
        let roles = faults.check("roles", roles, |roles| self.catalog.known(roles, &[]));
        if roles.iter().flatten().any(RoleName::is_owner) {
            faults.reject("roles", "A key can never be an owner.");
        }
        let today = self.moment.today();
        if expires_on.is_some_and(|day| day < today || day > today + Months::new(120)) {
            faults.reject("expires_on", "Choose a day from today to ten years ahead.");
        }
        let (name, roles) = faults.finish_with(name.zip(roles))?;
        self.may_grant_lasting_access()?;
        let key = ApiKey {
            id,
            name,
            roles,
            secret_hash,
            created_at: self.moment.now,
            check: None,
            expires_on,
            is_warned_of: false,
        };
        let view = ApiKeyView::of(&key);
        let mut change = self.key_change(EventAction::KeyCreated, &view);
        change.catalog.api_keys.push(key);
        Ok((change, view))
    }

    pub fn revoke_api_key(&self, id: &str) -> Result<(CatalogChange, ApiKeyView)> {
        let key = self.api_key(id)?;
        let mut change = self.key_change(EventAction::KeyRevoked, &key);
        change.catalog.api_keys.retain(|held| held.id != key.id);
        Ok((change, key))
    }

    fn key_change(&self, action: EventAction, key: &ApiKeyView) -> CatalogChange {
        let (subject, members) = (
            Subject::ApiKey(key.name.clone()),
            json!({"id": key.id, "roles": key.roles, "expires_on": key.expires_on}),
        );
        let event = match action {
            EventAction::KeyCreated => self.catalog_event(action, subject, &Value::Null, &members),
            _ => self.catalog_event(action, subject, &members, &Value::Null),
        };
        CatalogChange { catalog: self.next_catalog(), event }
    }
}
