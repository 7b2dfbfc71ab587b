//! Attributes' names, which have no letter case and may or may not carry their schema.

use scim_v2::schema_urns::{ENTERPRISE_USER, GROUP, USER};
use serde_json::Value;
use staffroom_rules::{Refusal, Result, value::text};

use crate::STAFFROOM_USER;

/// Each extension, with the attributes that are stored.
pub const EXTENSIONS: [(&str, &[&str]); 2] = [
    (ENTERPRISE_USER, &["department", "employeenumber"]),
    (STAFFROOM_USER, &["accessfrom", "accessuntil", "scopes"]),
];

/// The members that lead to an attribute: an extension's URN if it has one, then names in lower case.
pub type Steps = Vec<String>;

pub fn steps(name: &str) -> Steps {
    let name = name.trim().to_lowercase();
    let within = |urn: &str| match name.strip_prefix(&urn.to_lowercase())? {
        "" => Some(""),
        rest => rest.strip_prefix([':', '.']),
    };
    let extension = EXTENSIONS.iter().find_map(|(urn, names)| {
        Some((*urn, within(urn).or(names.contains(&name.as_str()).then_some(name.as_str()))?))
    });
    let (urn, rest) = match extension {
        Some((urn, rest)) => (Some(urn), rest),
        None => (None, within(USER).or_else(|| within(GROUP)).unwrap_or(&name)),
    };
    let names = rest.split('.').filter(|_| !rest.is_empty());
    urn.into_iter().chain(names).map(str::to_owned).collect()
}

pub fn as_strs(steps: &[String]) -> Vec<&str> {
    steps.iter().map(String::as_str).collect()
}

/// Null if there is none.
pub fn member<'a>(object: &'a Value, name: &str) -> &'a Value {
    let found = object.as_object().and_then(|object| {
        object.iter().find_map(|(key, value)| key.eq_ignore_ascii_case(name).then_some(value))
    });
    found.unwrap_or(&Value::Null)
}

/// The values of a list, which some clients send bare when there is only one.
pub fn entries(value: &Value) -> &[Value] {
    match value {
        Value::Array(entries) => entries,
        Value::Null => &[],
        one => std::slice::from_ref(one),
    }
}

/// The `value` of a complex attribute, or a simple one itself.
pub fn significant(entry: &Value) -> &Value {
    if entry.is_object() && !member(entry, "value").is_null() {
        member(entry, "value")
    } else {
        entry
    }
}

/// A simple value, which older versions of Entra ID wrap as `[{"value": ...}]`.
pub fn simple(value: &Value) -> Value {
    match entries(value) {
        [one] => match significant(one) {
            Value::Number(number) => number.to_string().into(),
            other => other.clone(),
        },
        [] => Value::Null,
        _ => value.clone(),
    }
}

/// Entra ID sends `"True"` and `"False"`.
pub fn boolean(value: &Value) -> Option<bool> {
    value.as_bool().or_else(|| value.as_str()?.trim().to_ascii_lowercase().parse().ok())
}

/// One line of text, or `None` for a blank.
pub fn line(attribute: &str, value: &Value) -> Result<Option<String>> {
    let parsed = match simple(value) {
        Value::Null => Ok(None),
        Value::String(typed) if text::trim(&typed).is_empty() => Ok(None),
        Value::String(typed) => text::name(&typed, "").map(Some),
        _ => Err("This must be text.".to_owned()),
    };
    parsed.map_err(|message| Refusal::invalid(attribute, message))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_name_leads_to_one_place() {
        for name in ["name.givenName", "NAME.GIVENNAME", &format!("{USER}:name.givenName")] {
            assert_eq!(steps(name), ["name", "givenname"]);
        }
        let urn = ENTERPRISE_USER.to_uppercase();
        for name in ["department", &format!("{urn}:department"), &format!("{urn}.Department")] {
            assert_eq!(steps(name), [ENTERPRISE_USER, "department"]);
        }
        assert_eq!(steps(&urn), [ENTERPRISE_USER]);
        assert_ne!(steps("urn:example:2.0:User:department").last().unwrap(), "department");
    }
}
