//! Roles in words, and as the choices of a form.

use staffroom_rules::{
    Refusal,
    policy::{Caller, RoleView},
    value::{Feature, RoleName},
};
use staffroom_web::Choice;

use super::join;

pub fn labels<'a>(caller: &Caller, roles: impl IntoIterator<Item = &'a RoleName>) -> String {
    caller.catalog().labels(roles)
}

/// For a menu.
pub fn menu(caller: &Caller) -> Result<Vec<Choice>, Refusal> {
    Ok(caller.roles()?.into_iter().map(|role| Choice::new(role.name, role.label)).collect())
}

/// For giving roles.
pub fn boxes(roles: impl IntoIterator<Item = RoleView>) -> Vec<Choice> {
    roles.into_iter().map(|role| Choice::new(&role.name, &role.label).hint(about(&role))).collect()
}

/// Those that the caller may give.
pub fn to_give(caller: &Caller) -> Result<Vec<Choice>, Refusal> {
    Ok(boxes(caller.roles()?.into_iter().filter(|role| caller.may_give(&role.name))))
}

/// Its description or, for want of one, what it allows in Staffroom.
fn about(role: &RoleView) -> String {
    let powers = join(role.features.iter().filter_map(Feature::power), ". ");
    match &role.description {
        Some(description) => description.clone(),
        None if role.name.is_owner() => "Do everything in Staffroom.".to_owned(),
        None if powers.is_empty() => powers,
        None => powers + ".",
    }
}

/// An application's features are only counted, as their names mean nothing to most readers.
pub fn features_in_words<'a>(features: impl IntoIterator<Item = &'a Feature>) -> Vec<String> {
    let powers = Vec::from_iter(features.into_iter().map(Feature::power));
    let others = powers.iter().filter(|power| power.is_none()).count();
    let others = (others > 0).then(|| t!(other_permissions, count = others));
    powers.into_iter().flatten().map(str::to_owned).chain(others).collect()
}
