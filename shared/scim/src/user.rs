//! What a request asks of a user. Attributes that are not stored, or are read-only, are passed over.

use scim_v2::schema_urns::ENTERPRISE_USER;
use serde_json::{Value, json};
use staffroom_languages::Language;
use staffroom_rules::{
    Refusal, Result,
    lifecycle::Action,
    policy::{Caller, UserEdit, UserView},
    request::Object,
    value::{Email, RoleName, text},
};

use crate::{
    Request, STAFFROOM_USER,
    attribute::{EXTENSIONS, as_strs, boolean, entries, line, member, significant, simple},
    fault,
    operation::{Operation, Verb},
    roles,
};

/// The JSON API's members, and the attributes that they come from.
const ATTRIBUTES: [(&str, &str); 9] = [
    ("first_name", "name.givenName"),
    ("last_name", "name.familyName"),
    ("email", "emails"),
    ("access_from", "accessFrom"),
    ("access_until", "accessUntil"),
    ("fields.job_title", "title"),
    ("fields.phone", "phoneNumbers"),
    ("fields.department", "department"),
    ("fields.employee_number", "employeeNumber"),
];

/// Names each faulty value by its attribute.
pub fn in_scim_terms(mut refusal: Refusal) -> Refusal {
    if let Refusal::Invalid(errors) = &mut refusal {
        for error in errors {
            if let Some((_, attribute)) = ATTRIBUTES.iter().find(|(name, _)| *name == error.field) {
                error.field = (*attribute).to_owned();
            }
        }
    }
    refusal
}

/// A request that deactivates `current` is never refused here: its faults are noted in the edit.
pub fn read_user(
    caller: &Caller,
    current: Option<&UserView>,
    request: &Request,
) -> Result<UserEdit> {
    let held = current.into_iter().flat_map(|user| &user.staff.roles).map(RoleName::to_string);
    let held: Vec<_> = held.collect();
    let edit = UserEdit { is_whole: request.is_whole, ..UserEdit::default() };
    let faults = request.faults.clone();
    let all = Vec::from_iter(caller.roles()?.into_iter().map(|role| role.name));
    let roles = [held.clone(), Vec::new(), all.iter().map(RoleName::to_string).collect()];
    let mut draft = Draft { caller, current, request, members: Object::new(), roles, edit, faults };
    request.operations.iter().for_each(|operation| draft.apply(operation));
    let missing = request.is_whole.then(|| draft.complete().err()).flatten();

    let Draft { mut edit, mut members, roles: [mut roles, from_none, from_all], faults, .. } =
        draft;
    let is_named = |role: &RoleName| {
        let name = role.to_string();
        name != RoleName::GENERAL && from_none.contains(&name) == from_all.contains(&name)
    };
    edit.roles_named = all.into_iter().filter(is_named).collect();
    if roles != held {
        if roles.is_empty() {
            roles.push(RoleName::GENERAL.to_owned());
        }
        members.insert("roles".to_owned(), roles.into());
    }
    edit.profile = members.into();
    for fault in faults.into_iter().chain(missing) {
        if current.is_none() || !edit.deactivates() {
            return Err(fault);
        }
        edit.note(fault.to_string());
    }
    Ok(edit)
}

struct Draft<'a> {
    caller: &'a Caller,
    current: Option<&'a UserView>,
    request: &'a Request,
    /// As the JSON API takes them.
    members: Object,
    /// What the request makes of their roles, of none and of all. Where the last two agree, it has spoken.
    roles: [Vec<String>; 3],
    edit: UserEdit,
    faults: Vec<Refusal>,
}

impl Draft<'_> {
    fn apply(&mut self, operation: &Operation) {
        let outcome = self.try_to_apply(operation);
        self.faults.extend(outcome.err());
    }

    /// Checks that a POST or PUT has the required attributes.
    fn complete(&mut self) -> Result<()> {
        let Self { edit, members, request, current, .. } = self;
        let user_name = edit.user_name.as_deref().ok_or_else(|| request.needs("userName"))?;
        // Some clients send the address as the user name alone.
        if Email::parse(user_name).is_ok() {
            let email = current.map_or(user_name, |user| user.staff.email.as_str());
            members.entry("email").or_insert(email.into());
        }
        if members.contains_key("first_name") && !members.contains_key("last_name") {
            members.insert("one_name".to_owned(), true.into());
        }
        let required = [ATTRIBUTES[0], ATTRIBUTES[2]];
        let missing = required.iter().find(|(name, _)| !members.contains_key(*name));
        missing.map_or(Ok(()), |(_, attribute)| Err(request.needs(attribute)))
    }

    fn try_to_apply(&mut self, operation: &Operation) -> Result<()> {
        let value = operation.new_value();
        match as_strs(&operation.path)[..] {
            ["name" | ENTERPRISE_USER | STAFFROOM_USER] => self.apply_to_parts(operation)?,
            ["username"] => {
                self.edit.user_name =
                    Some(line("userName", value)?.ok_or_else(|| self.request.needs("userName"))?);
            }
            ["externalid"] => self.edit.external_id = Some(line("externalId", value)?),
            ["active"] if self.edit.deactivates() => {}
            ["active"] if operation.verb == Verb::Remove => self.edit.active = Some(None),
            ["active"] if value.is_null() => {}
            ["active"] => {
                let active = boolean(&simple(value))
                    .ok_or_else(|| Refusal::invalid("active", "This must be true or false."))?;
                self.edit.active = Some(Some(active));
            }
            ["name", "givenname"] => self.set_required("first_name", "name.givenName", value)?,
            ["name", "familyname"] => self.set_family_name(simple(value)),
            ["emails"] | ["emails", "value"] => {
                let current = self.current.map(|user| json!(user.staff.email));
                let held = self.members.get("email").cloned().or(current);
                if held.is_some() && leaves_address(operation) {
                    return Ok(());
                }
                match work_value(operation, held, entries(value).first())? {
                    Some(Value::Null) if self.request.is_whole => {}
                    Some(email) => self.set_required("email", "emails", &email)?,
                    None => {}
                }
            }
            ["phonenumbers"] | ["phonenumbers", "value"] => {
                let current = self.current.and_then(|user| user.staff.fields.get("phone"));
                let drafted = self.members.get("fields").and_then(|fields| fields.get("phone"));
                if let Some(phone) = work_value(operation, drafted.or(current).cloned(), None)? {
                    self.set_field("phone", &phone);
                }
            }
            ["roles"] | ["roles", "value"] => {
                for roles in &mut self.roles {
                    *roles = roles::after(self.caller, roles, operation)?;
                }
            }
            // Passing over this would leave a role that the directory believes to be gone.
            ["groups"] | ["groups", "value"] if operation.verb == Verb::Remove => {
                return Err(fault(
                    "mutability",
                    "groups is read-only. Remove the user from the group's members instead.",
                ));
            }
            ["preferredlanguage"] => self.set_language(&simple(value)),
            ["title"] => self.set_field("job_title", value),
            [ENTERPRISE_USER, "department"] => self.set_field("department", value),
            [ENTERPRISE_USER, "employeenumber"] => self.set_field("employee_number", value),
            // Adding nothing must not take a limit away.
            [STAFFROOM_USER, _] if operation.verb == Verb::Add && entries(value).is_empty() => {}
            [STAFFROOM_USER, "accessfrom"] => self.set("access_from", simple(value)),
            [STAFFROOM_USER, "accessuntil"] => self.set("access_until", simple(value)),
            [STAFFROOM_USER, "scopes"] => self.apply_to_scopes(operation)?,
            _ => {}
        }
        Ok(())
    }

    /// Parts that the value leaves out are kept. No value at all removes every part.
    fn apply_to_parts(&mut self, operation: &Operation) -> Result<()> {
        let whole = &operation.path[0];
        let parts = match operation.new_value() {
            Value::Object(parts) => parts.clone(),
            Value::Null => {
                let extension = EXTENSIONS.iter().find(|(urn, _)| urn == whole);
                let (_, names) = extension.ok_or_else(|| self.request.needs(whole))?;
                names.iter().map(|name| ((*name).to_owned(), Value::Null)).collect()
            }
            _ => return Err(Refusal::invalid(whole, "This must be an object.")),
        };
        for (name, value) in parts {
            let path = vec![whole.clone(), name.to_lowercase()];
            self.apply(&Operation { verb: operation.verb, path, filter: None, value });
        }
        Ok(())
    }

    /// No scopes means unrestricted, which only removing the whole attribute may bring about.
    fn apply_to_scopes(&mut self, operation: &Operation) -> Result<()> {
        let Operation { verb, filter, value, .. } = operation;
        if filter.is_some() || (*verb == Verb::Remove && !value.is_null()) {
            let message = "This is one text, so a part of it cannot be chosen. Replace it with the scopes that they keep.";
            return Err(Refusal::invalid("scopes", message));
        }
        let Value::String(list) = value else {
            self.set("scopes", value.clone());
            return Ok(());
        };
        let scopes: Vec<_> =
            list.split([';', ',']).map(text::trim).filter(|scope| !scope.is_empty()).collect();
        if !scopes.is_empty() {
            self.set("scopes", scopes.into());
        } else if self.current.is_none_or(|user| !user.staff.scopes.is_empty()) {
            let message = "This is blank, and someone with no scopes is unrestricted. If you mean that, leave the attribute out of a POST, or send null.";
            return Err(Refusal::invalid("scopes", message));
        }
        Ok(())
    }

    fn set(&mut self, name: &str, value: Value) {
        self.members.insert(name.to_owned(), value);
    }

    /// A blank one is how a directory says that someone has one name.
    fn set_family_name(&mut self, name: Value) {
        self.members.retain(|member, _| member != "last_name" && member != "one_name");
        match name.is_null() || name.as_str().is_some_and(|name| text::trim(name).is_empty()) {
            true => self.set("one_name", true.into()),
            false => self.set("last_name", name),
        }
    }

    /// Directories send this for everyone, so it is never a fault: a language that we lack, or one for
    /// someone whom the caller may not edit, is passed over.
    fn set_language(&mut self, wanted: &Value) {
        let language = wanted.as_str().and_then(Language::best_in);
        let may_edit = self.current.is_none_or(|user| user.staff.offers(Action::Edit));
        if may_edit && (language.is_some() || wanted.is_null()) {
            self.set("language", json!(language));
        }
    }

    fn set_required(&mut self, name: &str, attribute: &str, value: &Value) -> Result<()> {
        let value = Some(simple(value)).filter(|value| !value.is_null());
        self.set(name, value.ok_or_else(|| self.request.needs(attribute))?);
        Ok(())
    }

    /// A field that the caller may not see is one more attribute that is not stored, and one that
    /// they may not edit is read-only.
    fn set_field(&mut self, name: &str, value: &Value) {
        let Ok(field) = self.caller.field(name) else { return };
        let value = match simple(value) {
            Value::String(typed) => self.caller.field_value_of_text(name, &typed),
            other => other,
        };
        let held = self.current.and_then(|user| user.staff.fields.get(name));
        if field.editable {
            self.members.entry("fields").or_insert(json!({}))[name] = value;
        } else if *held.unwrap_or(&Value::Null) != value {
            self.edit.note_field();
        }
    }
}

/// Whether an operation only lists further addresses beside the one that they sign in with.
fn leaves_address(operation: &Operation) -> bool {
    let given = entries(&operation.value);
    let primary = |entry: &Value| boolean(member(entry, "primary"));
    if given.iter().any(|entry| primary(entry) == Some(true)) {
        return false;
    }
    match (operation.verb, &operation.filter) {
        (Verb::Add, None) => true,
        (Verb::Add, Some(_)) => given.iter().any(|entry| primary(entry) == Some(false)),
        (Verb::Replace | Verb::Remove, _) => false,
    }
}

fn is_work(entry: &Value) -> bool {
    member(entry, "type").as_str().is_none_or(|kind| kind.eq_ignore_ascii_case("work"))
}

/// What an operation on a list of addresses or numbers makes of the one that is stored, which is
/// the work one and primary. `None` keeps it. `otherwise` stands in when a new list has no such entry.
fn work_value(
    operation: &Operation,
    held: Option<Value>,
    otherwise: Option<&Value>,
) -> Result<Option<Value>> {
    let held = json!({"value": held, "type": "work", "primary": true});
    if let Some(filter) = operation.filter.as_ref().filter(|filter| !filter.matches(&held)) {
        let is_missing = operation.verb == Verb::Replace && filter.values_named().is_some();
        return if is_missing {
            Err(fault("noTarget", "No entry has the value in this path."))
        } else {
            Ok(None)
        };
    }
    let given = entries(&operation.value);
    let is_primary = |entry: &&Value| boolean(member(entry, "primary")) == Some(true);
    let lowered = |value: &Value| value.as_str().map(str::to_lowercase);
    let is_held = |entry: &&Value| lowered(significant(entry)) == lowered(&held["value"]);
    let mut work = given.iter().filter(|entry| is_work(entry));
    let chosen = given.iter().find(is_primary).or(work.clone().find(is_held)).or(work.next());
    Ok(match operation.verb {
        Verb::Add => chosen.map(simple),
        Verb::Replace => Some(chosen.or(otherwise).map(simple).unwrap_or_default()),
        Verb::Remove => {
            let names_it = given.iter().any(|entry| *significant(entry) == held["value"]);
            (given.is_empty() || names_it).then_some(Value::Null)
        }
    })
}
