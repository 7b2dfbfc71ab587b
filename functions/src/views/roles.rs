//! Roles as the choices of a form.

use staffroom_rules::{
    Refusal,
    policy::{Caller, RoleView},
};
use staffroom_web::Choice;

/// For a filter's menu.
pub fn menu(caller: &Caller) -> Result<Vec<Choice>, Refusal> {
    Ok(caller.roles()?.into_iter().map(|role| Choice::new(role.name, role.label)).collect())
}

/// For giving roles. Labels may repeat, so each box also shows the role's name.
pub fn boxes(roles: impl IntoIterator<Item = RoleView>) -> Vec<Choice> {
    roles.into_iter().map(|role| Choice::new(&role.name, role.label).hint(&role.name)).collect()
}
