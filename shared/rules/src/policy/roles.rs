//! Reading and defining roles.

use serde::Serialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::{Caller, CatalogChange, allow_if};
use crate::{
    Conflict, Refusal, Result,
    catalog::{Audience, Role},
    event::{Event, EventAction, Subject, diff_objects},
    input::RoleChanges,
    request::{Request, Sent, update},
    value::{self, Feature, RoleName},
};

const OWNERS_ONLY: &str = "Only an owner can create or change an administrator's role, a restricted role, or a role with rights in Staffroom.";

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Role)]
#[non_exhaustive]
pub struct RoleView {
    pub name: RoleName,
    pub label: String,
    /// Shown where a role is chosen.
    #[schema(required = true)]
    pub description: Option<String>,
    pub features: Vec<Feature>,
    /// Its holders can do nothing but set up a second factor until they have one.
    pub requires_second_factor: bool,
    /// Its holders must add a passkey, and use one in every session.
    pub requires_passkey: bool,
    /// Only owners give it, edit it, or change those who hold it.
    pub restricted: bool,
    /// Its holders may invite guests.
    pub can_sponsor: bool,
    /// Sponsors may give it, and renew its holders, up to this many days ahead.
    #[schema(required = true)]
    pub sponsor_days: Option<u16>,
    /// The role whose holders approve the guests whom sponsors give this one.
    pub approved_by: Option<RoleName>,
    #[serde(skip)]
    pub external_id: Option<String>,
    #[serde(skip)]
    pub editable: bool,
    #[serde(skip)]
    pub deletable: bool,
    /// How many API keys hold it.
    #[serde(skip)]
    pub keys: usize,
}

impl RoleView {
    /// A directory's group is matched to a role by its label or its name.
    pub fn is_called(&self, called: &str) -> bool {
        is_called(&self.name, &self.label, called)
    }
}

fn is_called(name: &RoleName, label: &str, called: &str) -> bool {
    let called = called.to_lowercase();
    label.to_lowercase() == called || name.as_str() == called
}

impl Caller {
    /// Staff roles first, as they are the ones most often given.
    pub fn roles(&self) -> Result<Vec<RoleView>> {
        self.may_read_catalog()?;
        let mut roles: Vec<_> =
            self.catalog.roles.iter().map(|(name, role)| self.view_role(name, role)).collect();
        roles.sort_by_key(|role| role.name.is_admin());
        Ok(roles)
    }

    pub fn role(&self, name: &str) -> Result<RoleView> {
        self.roles()?
            .into_iter()
            .find(|role| role.name.as_str() == name)
            .ok_or(Refusal::NotFound("role"))
    }

    pub fn role_label(&self, name: &RoleName) -> String {
        self.catalog.labels([name])
    }

    pub fn role_description(&self, name: &RoleName) -> Option<&str> {
        self.catalog.roles.get(name)?.description.as_deref()
    }

    /// A name that no role has: `staff::library_staff`, from Library Staff.
    pub fn name_for_role(&self, label: &str, is_admin: bool) -> RoleName {
        let stem = Some(value::text::slug(label, "_")).filter(|stem| !stem.is_empty());
        let kind = if is_admin { "admin" } else { "staff" };
        let first = format!("{kind}::{}", stem.as_deref().unwrap_or("group"));
        let (mut name, mut number) = (RoleName::built_in(&first), 1);
        while self.catalog.roles.contains_key(&name) {
            number += 1;
            name = RoleName::built_in(&format!("{first}_{number}"));
        }
        name
    }

    /// The labels of the hidden fields that any manager could read, by giving this role to an
    /// account of their own. For owners, who can restrict it.
    pub fn fields_exposed_by(&self, name: &RoleName) -> Vec<&str> {
        let role = self.catalog.roles.get(name);
        if !self.is_owner()
            || name.as_str() == RoleName::GENERAL
            || role.is_none_or(Role::is_protected)
        {
            return Vec::new();
        }
        let general = [RoleName::general()];
        let exposed = self.catalog.fields.iter().filter(|field| {
            field.is_visible_to(std::slice::from_ref(name)) && !field.is_visible_to(&general)
        });
        exposed.map(|field| field.label.as_str()).collect()
    }

    /// Creates a role, or replaces the members given.
    pub fn put_role(
        &self,
        name: &str,
        sent: &Sent<RoleChanges>,
    ) -> Result<(CatalogChange, RoleView)> {
        self.define_role(name, sent, None)
    }

    pub(super) fn define_role(
        &self,
        name: &str,
        sent: &Sent<RoleChanges>,
        external_id: Option<Option<String>>,
    ) -> Result<(CatalogChange, RoleView)> {
        self.may_define_roles()?;
        let (edit, mut faults) = sent.open();
        let mut given = RoleChanges::MEMBERS.iter().filter(|name| edit.has(name)).peekable();
        let is_only_factors = given.peek().is_some()
            && given.all(|name| ["requires_second_factor", "requires_passkey"].contains(name));
        let name = faults.check("name", Some(name), RoleName::parse);
        let before = name.as_ref().and_then(|name| self.catalog.roles.get(name));
        sent.expects(
            name.as_ref().zip(before).map(|(name, it)| self.view_role(name, it)).as_ref(),
        )?;
        // The clock gives this role to someone whose others have ended, and asks nobody.
        if name == Some(RoleName::general()) {
            let why = |what| {
                format!("This role cannot {what}: it is the role for someone with no other.")
            };
            let mut gained = edit
                .features
                .iter()
                .flatten()
                .filter(|feature| before.is_none_or(|role| !role.features.contains(feature)));
            if self.is_owner() && gained.any(Feature::controls_staffroom) {
                faults.reject("features", why("have rights in Staffroom"));
            }
            if edit.restricted == Some(true) {
                faults.reject("restricted", why("be restricted"));
            }
        }
        faults.check("approved_by", edit.approved_by.clone().flatten(), |role| {
            self.catalog.known(vec![role], &[])
        });
        let name = faults.finish_with(name)?;

        let current = before.cloned().unwrap_or_else(|| self.new_role(&name));
        let mut role = Role { retiring: false, ..current.clone() };
        update(&mut role.label, edit.label);
        update(&mut role.description, edit.description);
        update(&mut role.features, edit.features);
        update(&mut role.requires_second_factor, edit.requires_second_factor);
        update(&mut role.requires_passkey, edit.requires_passkey);
        update(&mut role.restricted, edit.restricted);
        update(&mut role.can_sponsor, edit.can_sponsor);
        update(&mut role.sponsor_days, edit.sponsor_days);
        update(&mut role.approved_by, edit.approved_by);
        update(&mut role.external_id, external_id);
        // These settings are open to owners on their own role too.
        if let Some(before) = before.filter(|_| !(is_only_factors && self.is_owner())) {
            self.may_edit_role(&name, before)?;
        }
        self.may_make_role(&name, &current, &role)?;
        if role.is_protected() && role.sponsor_days.is_some() {
            let why = "A sponsor cannot give a restricted role, or one with rights in Staffroom.";
            return Err(Refusal::invalid("sponsor_days", why));
        }
        // Labels that format 1 let two roles share stay until one of them changes.
        if role.label != current.label && self.is_label_taken(&role.label, &name) {
            return Err(Conflict::GroupNameTaken.into());
        }

        let mut catalog = self.next_catalog();
        catalog.roles.insert(name.clone(), role.clone());
        let action =
            if before.is_some() { EventAction::RoleUpdated } else { EventAction::RoleCreated };
        let event = self.role_event(action, &name, before, Some(&role));
        Ok((CatalogChange { catalog, event }, self.view_role(&name, &role)))
    }

    /// Stops a role being given while its deletion looks for holders, or lets it be given again.
    pub fn set_retiring(&self, name: &str, retiring: bool) -> Result<CatalogChange> {
        let name = self.deletable_role(name)?;
        // No key can be given a retiring role, so this need not be asked again.
        if self.catalog.api_keys.iter().any(|key| key.roles.contains(&name)) {
            return Err(Conflict::RoleHeldByKey.into());
        }
        let mut catalog = self.next_catalog();
        catalog.roles.entry(name).and_modify(|role| role.retiring = retiring);
        Ok(CatalogChange { catalog, event: None })
    }

    pub fn is_retiring(&self, name: &RoleName) -> bool {
        self.catalog.roles.get(name).is_some_and(|role| role.retiring)
    }

    /// Removes a role that nobody holds. A later role of the same name inherits no fields from it.
    pub fn delete_role(&self, name: &str) -> Result<CatalogChange> {
        let name = self.deletable_role(name)?;
        let mut catalog = self.next_catalog();
        let before = catalog.roles.remove(&name);
        let audience = Audience::Role(name.clone());
        for field in &mut catalog.fields {
            field.visible_by.retain(|listed| *listed != audience);
            field.editable_by.retain(|listed| *listed != audience);
        }
        Ok(CatalogChange {
            catalog,
            event: self.role_event(EventAction::RoleDeleted, &name, before.as_ref(), None),
        })
    }

    pub fn deletable_role(&self, name: &str) -> Result<RoleName> {
        self.may_define_roles()?;
        let found = self.catalog.roles.iter().find(|(held, _)| held.as_str() == name);
        let (name, role) = found.ok_or(Refusal::NotFound("role"))?;
        self.may_edit_role(name, role)?;
        allow_if(
            name.as_str() != RoleName::GENERAL,
            "This role cannot be deleted: it is the role for someone with no other.",
        )?;
        if self
            .catalog
            .providers
            .iter()
            .any(|provider| provider.registration.required_for.contains(name))
        {
            return Err(Conflict::RoleNamedByProvider.into());
        }
        if self.catalog.connectors.iter().any(|connector| connector.reach.roles.contains(name)) {
            return Err(Conflict::RoleNamedByConnector.into());
        }
        let mut others = self.catalog.roles.iter().filter(|(other, _)| *other != name);
        if others.any(|(_, other)| other.approved_by.as_ref() == Some(name)) {
            return Err(Conflict::RoleApproves.into());
        }
        Ok(name.clone())
    }

    fn may_edit_role(&self, name: &RoleName, role: &Role) -> Result<()> {
        self.may_define_roles()?;
        allow_if(!name.is_owner(), "The owners' role cannot be changed or deleted.")?;
        allow_if(self.is_owner() || !(name.is_admin() || role.is_protected()), OWNERS_ONLY)
    }

    /// Nobody but an owner gains by a role's change, in Staffroom or in an application.
    fn may_make_role(&self, name: &RoleName, old: &Role, new: &Role) -> Result<()> {
        if self.is_owner() {
            return Ok(());
        }
        self.may_edit_role(name, new)?;
        allow_if(
            (old.can_sponsor, old.sponsor_days, &old.approved_by)
                == (new.can_sponsor, new.sponsor_days, &new.approved_by),
            "Only an owner can decide who sponsors guests, with which roles, and who approves them.",
        )?;
        let gains = new.features.iter().any(|feature| !old.features.contains(feature));
        allow_if(
            !(gains && self.held_roles().contains(name)),
            "You cannot add a feature to a role that you hold. Ask an owner.",
        )?;
        allow_if(
            !(gains && (name.as_str() == RoleName::GENERAL || new.sponsor_days.is_some())),
            "Only an owner can add a feature to a role that sponsors give, or to the role for someone with no other.",
        )?;
        allow_if(
            new.requires_second_factor >= old.requires_second_factor
                && new.requires_passkey >= old.requires_passkey,
            "Only an owner can stop a role requiring a second factor or a passkey.",
        )
    }

    /// Its label is made from its name, with more of the name if another role has that label.
    fn new_role(&self, name: &RoleName) -> Role {
        let role = Role::new(name);
        let kind = if name.is_admin() { "administrator" } else { "staff" };
        let labels = [role.label.clone(), format!("{} ({kind})", role.label)];
        let label = labels.into_iter().find(|label| !self.is_label_taken(label, name));
        Role { label: label.unwrap_or_else(|| name.to_string()), ..role }
    }

    fn is_label_taken(&self, label: &str, but_by: &RoleName) -> bool {
        let mut others = self.catalog.roles.iter().filter(|(name, _)| *name != but_by);
        others.any(|(name, role)| is_called(name, &role.label, label))
    }

    fn view_role(&self, name: &RoleName, role: &Role) -> RoleView {
        let features = if name.is_owner() {
            self.catalog.features_of(std::slice::from_ref(name)).iter().cloned().collect()
        } else {
            role.features.clone()
        };
        RoleView {
            name: name.clone(),
            label: role.label.clone(),
            description: role.description.clone(),
            features,
            external_id: role.external_id.clone(),
            requires_second_factor: role.requires_second_factor,
            requires_passkey: role.requires_passkey,
            restricted: role.restricted,
            can_sponsor: role.can_sponsor,
            sponsor_days: role.sponsor_days,
            approved_by: role.approved_by.clone(),
            editable: self.may_edit_role(name, role).is_ok(),
            keys: self
                .catalog
                .api_keys
                .iter()
                .filter(|key| key.check.is_none() && key.roles.contains(name))
                .count(),
            deletable: self.deletable_role(name.as_str()).is_ok(),
        }
    }

    fn role_event(
        &self,
        action: EventAction,
        name: &RoleName,
        before: Option<&Role>,
        after: Option<&Role>,
    ) -> Option<Event> {
        let members = |role: Option<&Role>| {
            role.map_or(Value::Null, |role| {
                json!({
                    "label": role.label,
                    "description": role.description,
                    "features": role.features,
                    "external_id": role.external_id,
                    "requires_second_factor": role.requires_second_factor.then_some(true),
                    "requires_passkey": role.requires_passkey.then_some(true),
                    "restricted": role.restricted.then_some(true),
                    "can_sponsor": role.can_sponsor.then_some(true),
                    "sponsor_days": role.sponsor_days,
                    "approved_by": role.approved_by,
                })
            })
        };
        self.catalog_event(
            action,
            Subject::Role(name.to_string()),
            &members(before),
            &members(after),
        )
    }

    /// `None` when nothing differs.
    pub(super) fn catalog_event(
        &self,
        action: EventAction,
        subject: Subject,
        before: &Value,
        after: &Value,
    ) -> Option<Event> {
        let changes = diff_objects(before, after);
        (!changes.is_empty()).then(|| Event {
            changes,
            ..Event::new(self.moment.now, action, self.actor(), subject)
        })
    }
}
