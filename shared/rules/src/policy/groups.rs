//! Roles as a directory sees and changes them: groups, whose members are their holders.

use std::collections::{BTreeMap, HashMap};

use super::{Caller, CatalogChange, Provisioned, RoleView, UserEdit};
use crate::{
    Conflict, Refusal, Result,
    input::{ProfileEdit, RoleChanges},
    lifecycle::{Action, Change},
    profile::Profile,
    request::Sent,
    value::{RoleName, StaffId, text},
};

/// What one request asks of a group. `None` keeps an attribute, and `Some(None)` removes it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct GroupEdit {
    pub label: Option<String>,
    pub external_id: Option<Option<String>>,
    /// By id as it was sent: whether each is to be a member.
    pub members: BTreeMap<String, bool>,
    pub removes_others: bool,
    /// Why another part of the request could not be read.
    pub fault: Option<Refusal>,
}

impl Caller {
    pub fn groups(&self) -> Result<Vec<RoleView>> {
        self.may_manage_staff()?;
        self.roles()
    }

    pub fn group(&self, id: &str) -> Result<RoleView> {
        self.may_manage_staff()?;
        self.role(id)
    }

    /// The name for a new group's role.
    pub fn name_for_group(&self, label: &str) -> Result<RoleName> {
        if self.groups()?.iter().any(|group| group.is_called(label)) {
            return Err(Conflict::GroupNameTaken.into());
        }
        Ok(RoleName::parse(label).unwrap_or_else(|_| self.name_for_role(label, false)))
    }

    /// Creates or relabels the role, if `edit` asks for that.
    pub fn define_group(&self, name: &RoleName, edit: &GroupEdit) -> Result<Option<CatalogChange>> {
        let groups = self.groups()?;
        edit.fault.clone().map_or(Ok(()), Err)?;
        let held = groups.iter().find(|group| group.name == *name);
        let external_id = edit.external_id.as_ref();
        // A caller who may only fill groups must not fail on the spelling or the id of one.
        let editable = held.is_none_or(|group| group.editable);
        let is_same = |label: &&String| {
            held.is_some_and(|group| {
                group.label == **label
                    || (group.is_called(label) && !editable)
                    || name.as_str() == *label
            })
        };
        let label = edit.label.as_ref().filter(|label| !is_same(label));
        let external_id =
            external_id.filter(|id| editable && held.is_none_or(|group| group.external_id != **id));
        if label.is_none() && external_id.is_none() {
            return Ok(None);
        }
        let mut sent = Sent::<RoleChanges>::default();
        sent.members.label =
            sent.faults.check("label", label, |label| text::name(label, "Enter a label."));
        let (change, _) = self.define_role(name.as_str(), &sent, external_id.cloned())?;
        // Before the save, so that a request which is refused for this still takes people out.
        self.has_room_for(&change)?;
        Ok(Some(change))
    }

    /// This caller once `change` has been saved.
    pub fn after(&self, change: &CatalogChange) -> Self {
        Self { catalog: change.catalog.clone().into(), ..self.clone() }
    }

    /// Every change of membership or, with the first refusal, only the removals that are allowed.
    /// `people` holds those whom `edit` names, and if it removes others, all who hold the role or
    /// could get it back by an undo.
    pub fn change_members(
        &self,
        role: &RoleName,
        edit: &GroupEdit,
        mut people: HashMap<StaffId, Profile>,
        mut refusal: Option<Refusal>,
    ) -> Result<Provisioned<Vec<Change>>> {
        self.may_manage_staff()?;
        // Someone deleted can leave a group, or else it could never be emptied and they would come
        // back into it. They are hidden, so one who cannot be changed is a reason to refuse only if named.
        let can_leave = |profile: &Profile| {
            self.may(Action::Edit, &profile.at(self.moment)).is_ok()
                || edit.members.contains_key(&profile.id.to_string())
        };
        people.retain(|_, profile| {
            self.may_see(profile).is_ok()
                && (!profile.directory.provisioning.deleted || can_leave(profile))
        });
        let mut wanted = BTreeMap::new();
        for (typed, &is_member) in &edit.members {
            let found = StaffId::parse(typed).and_then(|id| people.get(&id));
            match found.filter(|profile| !(is_member && profile.directory.provisioning.deleted)) {
                Some(profile) => drop(wanted.insert(profile.id, is_member)),
                None if is_member => {
                    let message = format!("There is no user {}.", text::quoted(typed));
                    refusal.get_or_insert(Refusal::invalid("members", message));
                }
                // Whoever was meant would stay in the group unnoticed.
                None if StaffId::parse(typed).is_none() => {
                    let message = format!("{} is not a user's id.", text::quoted(typed));
                    refusal.get_or_insert(Refusal::invalid("members", message));
                }
                None => {}
            }
        }
        let mut changes = Vec::new();
        for (id, profile) in people.into_iter().collect::<BTreeMap<_, _>>() {
            let mut roles = profile.at(self.moment).details.roles.clone();
            let is_member = wanted.get(&id).copied().or(edit.removes_others.then_some(false));
            match (is_member, roles.contains(role)) {
                (Some(true), false) => roles.push(role.clone()),
                (Some(false), true) => roles.retain(|held| held != role),
                (None, _) => continue,
                _ => {}
            }
            let edit = Sent::sound(ProfileEdit { roles: Some(roles), ..ProfileEdit::default() });
            let edit =
                UserEdit { profile: edit, roles_named: vec![role.clone()], ..UserEdit::default() };
            match self.provision(profile, &edit) {
                Ok(change) if change.is_empty() => {}
                Ok(change) => changes.push((is_member == Some(true), change)),
                Err(refused) => drop(refusal.get_or_insert(refused)),
            }
        }
        // Removals first, in case an outage cuts a large change short.
        changes.sort_by_key(|(joins, _)| *joins);
        let allowed = changes.into_iter().filter(|(joins, _)| !joins || refusal.is_none());
        Ok(Provisioned { saved: allowed.map(|(_, change)| change).collect(), refusal })
    }
}
