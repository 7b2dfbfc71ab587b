//! What an import gives to every new person whose row does not say.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{RoleNames, cells::items};
use crate::{
    Parsed, input,
    policy::Caller,
    request::{Faults, as_typed, list, unless_blank, update, yes_or_no},
    value::{RoleName, Scope},
    window::Bound,
};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Defaults {
    pub roles: Vec<RoleName>,
    pub scopes: Vec<Scope>,
    pub access_from: Option<Bound>,
    pub access_until: Option<Bound>,
    /// Whether a blank last name means that they have one name.
    pub one_name: bool,
}

crate::request! {
    /// For new people whose row does not say. A blank or `null` removes one.
    pub struct DefaultsEdit {
        default_roles: Vec<String> = |given| list(usize::MAX, as_typed)(as_list(given)),
        default_scopes: Vec<Scope> = |given| list(Scope::MOST_PER_PROFILE, Scope::parse)(as_list(given)),
        /// True if a blank last name means that someone new has one name.
        one_name: bool = yes_or_no,
        default_access_from: Option<Bound> = unless_blank(Bound::parse),
        default_access_until: Option<Bound> = unless_blank(Bound::parse),
    }
}

impl Defaults {
    pub fn edit(&mut self, edit: DefaultsEdit, caller: &Caller, faults: &mut Faults) {
        update(
            &mut self.roles,
            faults.check("default_roles", edit.default_roles, |it| roles(caller, &it)),
        );
        update(&mut self.scopes, edit.default_scopes);
        update(&mut self.one_name, edit.one_name);
        update(&mut self.access_from, edit.default_access_from);
        update(&mut self.access_until, edit.default_access_until);
    }

    /// Each as a file would write it, by its member.
    pub(super) fn cells(&self) -> Vec<(&'static str, String)> {
        let day = |day: &Option<Bound>| day.as_ref().map(Bound::to_string).unwrap_or_default();
        let cells = [
            ("roles", Vec::from_iter(self.roles.iter().map(RoleName::as_str)).join("; ")),
            ("scopes", Vec::from_iter(self.scopes.iter().map(Scope::as_str)).join("; ")),
            ("access_from", day(&self.access_from)),
            ("access_until", day(&self.access_until)),
        ];
        cells.into_iter().filter(|(_, text)| !text.is_empty()).collect()
    }
}

/// A query has commas where a body has a list.
fn as_list(given: Value) -> Value {
    match given {
        Value::String(text) => items(&text).collect(),
        other => other,
    }
}

fn roles(caller: &Caller, typed: &[String]) -> Parsed<Vec<RoleName>> {
    let names = RoleNames::of(caller);
    let roles = list(input::MOST_ROLES, |typed| names.one(typed))(typed.into())?;
    match roles.iter().find(|role| !caller.may_give(role)) {
        Some(role) => Err(format!("Only an owner can give the role {}.", caller.role_label(role))),
        None => caller.catalog().known(roles, &[]),
    }
}
