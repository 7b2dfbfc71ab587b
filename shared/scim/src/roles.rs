//! What an operation makes of a user's roles.

use serde_json::{Value, json};
use staffroom_rules::{
    Result,
    policy::{Caller, RoleView},
    value::RoleName,
};

use crate::{
    Filter,
    attribute::{entries, line, significant},
    fault,
    operation::{Operation, Verb},
};

/// `staff::general` is not among `roles`, so a list that leaves it out does not take it away.
pub fn after(caller: &Caller, held: &[String], operation: &Operation) -> Result<Vec<String>> {
    let known = caller.roles()?;
    let mut given = Vec::new();
    for entry in entries(&operation.value) {
        let typed = typed_in(entry)?;
        match called(&known, &typed) {
            // Where labels are shared, all that it could mean are taken away and none is given.
            names if names.len() == 1 || operation.verb == Verb::Remove => given.extend(names),
            _ => given.push(typed),
        }
    }
    let (mut roles, is_given) = (held.to_vec(), |role: &String| given.contains(role));
    match (operation.verb, &operation.filter) {
        (Verb::Add, _) => {}
        (_, Some(filter)) => {
            let filter = by_name(filter, &known)?;
            let label = |name: &str| {
                known.iter().find(|role| role.name.as_str() == name).map(|role| &role.label)
            };
            roles.retain(|role| {
                let names = json!([role, label(role)]);
                !filter.matches(&json!({"value": names, "display": names, "primary": true}))
            });
        }
        (Verb::Remove, None) => roles.retain(|role| !operation.value.is_null() && !is_given(role)),
        (Verb::Replace, None) => {
            let mut listed = roles.iter().filter(|role| *role != RoleName::GENERAL);
            if !listed.all(is_given) || given.iter().any(|role| !roles.contains(role)) {
                roles.clear();
            }
        }
    }
    for role in given {
        if operation.verb != Verb::Remove && !roles.contains(&role) {
            roles.push(role);
        }
    }
    Ok(roles)
}

/// A filter on what is not stored would match no role, and so leave one that was to go.
fn by_name(filter: &Filter, known: &[RoleView]) -> Result<Filter> {
    if !filter.asks_only_about(&["value", "display", "primary"]) {
        return Err(fault(
            "invalidFilter",
            r#"Choose roles by name or label: roles[value eq "Finance"]."#,
        ));
    }
    Ok(filter.meaning(&|text| {
        let typed = typed_in(&text.into()).unwrap_or_default();
        [called(known, &typed), vec![text.to_owned()]].concat()
    }))
}

/// Entra ID may send a whole role as JSON inside its `value`.
fn typed_in(entry: &Value) -> Result<String> {
    let inner =
        significant(entry).as_str().and_then(|text| serde_json::from_str::<Value>(text).ok());
    Ok(line("roles", inner.as_ref().filter(|inner| inner.is_object()).unwrap_or(entry))?
        .unwrap_or_default())
}

fn called(known: &[RoleView], typed: &str) -> Vec<String> {
    known.iter().filter(|role| role.is_called(typed)).map(|role| role.name.to_string()).collect()
}
