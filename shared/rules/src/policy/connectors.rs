//! Who may add, change, start and delete connectors.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use uuid::Uuid;

use super::{Caller, CatalogChange, allow_if};
use crate::{
    Conflict, Result,
    address::Loopback,
    connector::{Connector, Kind, Mode, Reach},
    event::{Event, EventAction, Subject},
    input::ConnectorChanges,
    profile::Profile,
    request::{Faults, Sent, update},
    value::Sealed,
};

/// A connector as an owner has asked for it, checked. A new secret has yet to be sealed.
#[derive(Clone)]
pub struct ConnectorEdit {
    pub new_secret: Option<String>,
    id: Uuid,
    name: String,
    reach: Reach,
    place: u32,
    before: Option<Connector>,
}

impl ConnectorEdit {
    /// Its new secret reaches other accounts, as at an address that all of a service's customers share.
    pub fn move_elsewhere(&mut self) {
        self.place = self.place.wrapping_add(1);
    }
}

impl Connector {
    /// What the log records of it.
    fn described(&self) -> Value {
        let Reach { kind, settings, roles, directory_key_id, create } = &self.reach;
        let mut members = json!({
            "name": self.name, "kind": kind, "roles": roles, "directory_key_id": directory_key_id,
            "create": create.then_some(true),
        });
        settings.iter().for_each(|(name, value)| members[name] = value.as_str().into());
        members
    }
}

impl Caller {
    pub fn may_manage_connectors(&self) -> Result<()> {
        allow_if(self.is_owner(), "Only an owner can see or change connectors.")
    }

    pub fn connectors(&self) -> Result<&[Connector]> {
        self.may_manage_connectors()?;
        Ok(&self.catalog.connectors)
    }

    pub fn connector(&self, id: &str) -> Result<&Connector> {
        self.may_manage_connectors()?;
        Uuid::try_parse(id)
            .ok()
            .and_then(|id| self.catalog.connector(id))
            .ok_or(Connector::NOT_FOUND)
    }

    /// Adds one if no connector has `id`.
    pub fn edit_connector(
        &self,
        id: Uuid,
        sent: &Sent<ConnectorChanges>,
        kinds: &[&Kind],
        loopback: Loopback,
    ) -> Result<ConnectorEdit> {
        let before = self.connectors()?.iter().find(|it| it.id == id).cloned();
        sent.expects(before.as_ref())?;
        let old = before.as_ref().map(|it| it.reach.clone()).unwrap_or_default();
        let ((edit, mut faults), mut reach) = (sent.open(), old.clone());
        let name = edit.name.clone().or(before.as_ref().map(|it| it.name.clone()));
        let name = faults.require("name", name, "Enter a name for it.");
        let is_namesake = |other: &Connector| {
            other.id != id && name.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(&other.name))
        };
        if self.catalog.connectors.iter().any(is_namesake) {
            faults.reject("name", "Another connector has this name.");
        }
        update(&mut reach.kind, edit.kind.clone());
        let kind = kinds.iter().find(|kind| kind.name == reach.kind);
        let names = Vec::from_iter(kinds.iter().map(|kind| kind.name)).join(", ");
        let kind = faults.require("kind", kind, &format!("Choose one of: {names}."));
        if before.is_some() && reach.kind != old.kind && !faults.has_rejected("kind") {
            faults.reject("kind", "This cannot be changed. Add another connector instead.");
        }
        let roles =
            faults.check("roles", edit.roles.clone(), |it| self.catalog.known(it, &old.roles));
        update(&mut reach.roles, roles);
        reach.roles.sort();
        let key = faults.check("directory_key_id", edit.directory_key_id.clone(), |id| {
            let held = old.directory_key_id.filter(|held| Some(held.to_string()) == id);
            let known = |id: String| self.api_key(&id).map(|key| key.id);
            held.map(Ok).or(id.map(known)).transpose().map_err(|refusal| refusal.to_string())
        });
        update(&mut reach.directory_key_id, key);
        update(&mut reach.create, edit.create);

        let Some(kind) = kind.filter(|_| !faults.has_rejected("kind")) else {
            return faults.finish_with(None);
        };
        if reach.create && !kind.can_create {
            faults.reject("create", "This kind of connector does not create accounts.");
        }
        let new_secret = take_settings(kind, &edit, &mut reach.settings, loopback, &mut faults);
        // Else the stored secret could be sent to whatever is named as the system.
        if reach.settings != old.settings || before.is_none() {
            let missing = if before.is_some() { AGAIN } else { "Enter this." };
            faults.require(kind.secret.member, new_secret.as_ref(), missing);
        }
        let name = faults.finish_with(name)?;
        self.may_grant_lasting_access()?;
        let unmoved =
            before.as_ref().filter(|it| place_of(kind, &it.reach) == place_of(kind, &reach));
        let place = unmoved.map_or_else(|| place_of(kind, &reach), |it| it.place);
        Ok(ConnectorEdit { new_secret, id, name, place, reach, before })
    }

    /// `sealed` is the edit's new secret. The event is `None` if nothing differs.
    pub fn save_connector(
        &self,
        edit: &ConnectorEdit,
        sealed: Option<Sealed>,
    ) -> Result<(CatalogChange, Connector)> {
        let ConnectorEdit { id, name, reach, place, before, .. } = edit.clone();
        let is_replaced = before.is_some() && sealed.is_some();
        let secret = sealed.or(before.as_ref().map(|it| it.secret.clone()));
        let kept = before.as_ref().filter(|it| it.reach == reach && it.place == place);
        let connector = Connector {
            id,
            name,
            place,
            secret: secret.ok_or(Connector::NOT_FOUND)?,
            mode: kept.map_or(Mode::Preview, |it| it.mode),
            table: kept.map(|it| it.table.clone()).unwrap_or_default(),
            created_at: before.as_ref().map_or(self.moment.now, |it| it.created_at),
            reach,
        };
        let (old, mut new) =
            (before.as_ref().map_or(Value::Null, Connector::described), connector.described());
        new["secret"] = json!(is_replaced.then_some("replaced"));
        let action = if before.is_some() {
            EventAction::ConnectorUpdated
        } else {
            EventAction::ConnectorAdded
        };
        let event =
            self.catalog_event(action, Subject::Connector(connector.name.clone()), &old, &new);
        Ok(self.with_connector(connector, event))
    }

    pub fn start_connector(
        &self,
        id: &str,
        sent: &Sent<()>,
        table: &str,
    ) -> Result<(CatalogChange, Connector)> {
        let before = self.connector(id)?;
        sent.expects(Some(before))?;
        self.may_grant_lasting_access()?;
        Ok(self.set_mode(before, Mode::Running, table))
    }

    pub fn pause_connector(&self, id: &str, table: &str) -> Result<(CatalogChange, Connector)> {
        let before = self.connector(id)?;
        if before.mode_in(table) == Mode::Preview {
            return Err(Conflict::NotStarted.into());
        }
        Ok(self.set_mode(before, Mode::Paused, table))
    }

    /// Every account stays as it is.
    pub fn delete_connector(&self, id: &str) -> Result<(CatalogChange, Connector)> {
        let (connector, mut catalog) = (self.connector(id)?, self.next_catalog());
        self.may_grant_lasting_access()?;
        catalog.connectors.retain(|other| other.id != connector.id);
        let event = Some(self.connector_event(EventAction::ConnectorDeleted, connector));
        Ok((CatalogChange { catalog, event }, connector.clone()))
    }

    /// Whether this is a directory in which a connector holds their account closed.
    pub(super) fn would_echo(&self, profile: &Profile) -> bool {
        self.catalog.connectors.iter().any(|connector| {
            connector.reach.directory_key_id == Some(self.id())
                && profile.account_at(connector).is_some_and(|account| account.is_held())
        })
    }

    fn set_mode(&self, before: &Connector, mode: Mode, table: &str) -> (CatalogChange, Connector) {
        let action = if mode == Mode::Paused {
            EventAction::ConnectorPaused
        } else {
            EventAction::ConnectorStarted
        };
        let event = (before.mode_in(table) != mode).then(|| self.connector_event(action, before));
        self.with_connector(Connector { mode, table: table.to_owned(), ..before.clone() }, event)
    }

    fn connector_event(&self, action: EventAction, connector: &Connector) -> Event {
        Event::new(
            self.moment.now,
            action,
            self.actor(),
            Subject::Connector(connector.name.clone()),
        )
    }

    fn with_connector(
        &self,
        connector: Connector,
        event: Option<Event>,
    ) -> (CatalogChange, Connector) {
        let mut catalog = self.next_catalog();
        match catalog.connectors.iter_mut().find(|held| held.id == connector.id) {
            Some(held) => held.clone_from(&connector),
            None => catalog.connectors.push(connector.clone()),
        }
        (CatalogChange { catalog, event }, connector)
    }
}

const AGAIN: &str = "Enter this again, as the settings that it goes with have changed.";

/// Gives the secret, if there is a new one.
fn take_settings(
    kind: &Kind,
    edit: &ConnectorChanges,
    settings: &mut BTreeMap<String, String>,
    loopback: Loopback,
    faults: &mut Faults,
) -> Option<String> {
    let mut given = edit.settings();
    for setting in kind.settings {
        let typed = given.remove(setting.member);
        if typed.is_none() && settings.contains_key(setting.member) {
            continue;
        }
        let typed = typed.filter(|typed| !typed.is_empty());
        let checked = faults.check(setting.member, typed, |typed| (setting.check)(typed, loopback));
        let value = faults.require(
            setting.member,
            checked.or(setting.usual.map(str::to_owned)),
            "Enter this.",
        );
        settings.extend(value.map(|value| (setting.member.to_owned(), value)));
    }
    let typed = given.remove(kind.secret.member).filter(|typed| !typed.is_empty());
    for member in given.into_keys() {
        faults.reject(member, "This is not for a connector of this kind.");
    }
    faults.check(kind.secret.member, typed, |typed| (kind.secret.check)(typed, loopback))
}

fn place_of(kind: &Kind, reach: &Reach) -> u32 {
    let places = kind.settings.iter().filter(|setting| setting.is_place);
    let places = Vec::from_iter(places.map(|setting| reach.settings.get(setting.member)));
    let digest = Sha256::digest(json!(places).to_string());
    digest[..4].iter().fold(0, |place, byte| place << 8 | u32::from(*byte))
}
