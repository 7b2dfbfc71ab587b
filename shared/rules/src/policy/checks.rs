//! The key that `staffroom check` gives itself. Whoever runs that holds the data, so no caller is asked.

use chrono::TimeDelta;
use serde_json::{Value, json};

use super::CatalogChange;
use crate::{
    Instant,
    catalog::{ApiKey, Catalog, CheckLimits},
    event::{Event, EventAction, Subject, diff_objects},
    value::{Actor, RoleName, Scope, StaffId},
};

const NAME: &str = "staffroom check";
const LIFETIME: TimeDelta = TimeDelta::minutes(15);

impl ApiKey {
    pub fn for_check(id: StaffId, secret_hash: String, now: Instant) -> Self {
        let check = CheckLimits { scope: Scope::of_check(id), expires_at: now + LIFETIME };
        let roles = vec![RoleName::general()];
        Self {
            id,
            name: NAME.to_owned(),
            roles,
            secret_hash,
            created_at: now,
            check: Some(check),
            expires_on: None,
            is_warned_of: false,
        }
    }
}

impl Catalog {
    pub fn with_check(&self, key: ApiKey) -> CatalogChange {
        let members =
            json!({"id": key.id, "expires_at": key.check.as_ref().map(|check| check.expires_at)});
        let mut change =
            self.check_change(EventAction::KeyCreated, [Value::Null, members], key.created_at);
        change.catalog.api_keys.push(key);
        change
    }

    /// `None` if its key has gone already.
    pub fn without_check(&self, id: StaffId, now: Instant) -> Option<CatalogChange> {
        let place = self.api_keys.iter().position(|key| key.id == id && key.check.is_some())?;
        let mut change =
            self.check_change(EventAction::KeyRevoked, [json!({"id": id}), Value::Null], now);
        change.catalog.api_keys.remove(place);
        Some(change)
    }

    /// Those that were killed before they could clean up.
    pub fn abandoned_checks(&self, now: Instant) -> Vec<StaffId> {
        self.api_keys.iter().filter(|key| key.is_abandoned(now)).map(|key| key.id).collect()
    }

    fn check_change(
        &self,
        action: EventAction,
        [before, after]: [Value; 2],
        now: Instant,
    ) -> CatalogChange {
        let event = Event::new(now, action, Actor::System, Subject::ApiKey(NAME.to_owned()));
        CatalogChange {
            catalog: self.next(),
            event: Some(Event { changes: diff_objects(&before, &after), ..event }),
        }
    }
}
