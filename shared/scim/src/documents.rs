//! Users and groups as SCIM shows them.

use scim_v2::schema_urns::{ENTERPRISE_USER, GROUP, LIST_RESPONSE, USER};
use serde_json::{Value, json};
use staffroom_rules::{
    policy::{Caller, RoleView, UserView},
    value::{RoleName, Scope, StaffId},
};

use crate::STAFFROOM_USER;

/// Makes documents for one caller.
#[derive(Clone, Copy)]
pub struct Documents<'a> {
    pub caller: &'a Caller,
    pub base_url: &'a str,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub id: StaffId,
    /// `None` leaves the member as an id alone.
    pub name: Option<String>,
}

impl Documents<'_> {
    pub fn user(&self, user: &UserView) -> Value {
        let staff = &user.staff;
        let field = |name| {
            let value = staff.fields.get(name)?;
            Some(value.as_str().map_or_else(|| value.to_string(), str::to_owned))
        };
        let work = |value: String| json!([{"value": value, "type": "work", "primary": true}]);
        // Everyone has a role, so the one for people with no other would never let the list empty.
        let roles = staff.roles.iter().filter(|role| role.as_str() != RoleName::GENERAL);
        let groups = staff.roles.iter().map(|role| {
            json!({"value": role, "display": self.caller.role_label(role), "$ref": self.location("Groups", role)})
        });
        let scopes: Vec<_> = staff.scopes.iter().map(Scope::as_str).collect();
        let mut document = without_blanks(json!({
            "id": staff.id,
            "externalId": user.external_id,
            "userName": user.user_name,
            "name": without_blanks(json!({"givenName": staff.first_name, "familyName": staff.last_name})),
            "displayName": staff.full_name(),
            "preferredLanguage": staff.language,
            "active": user.active,
            "emails": work(staff.email.to_string()),
            "phoneNumbers": field("phone").map(work),
            "title": field("job_title"),
            "roles": roles.map(|role| json!({"value": role})).collect::<Value>(),
            "groups": groups.collect::<Value>(),
            ENTERPRISE_USER: without_blanks(json!({
                "department": field("department"),
                "employeeNumber": field("employee_number"),
            })),
            STAFFROOM_USER: without_blanks(json!({
                "accessFrom": staff.access_from,
                "accessUntil": staff.access_until,
                "scopes": scopes.join("; "),
            })),
            "meta": {
                "resourceType": "User",
                "created": staff.created_at,
                "lastModified": user.modified_at,
                "location": self.location("Users", staff.id),
            },
        }));
        let extensions =
            [ENTERPRISE_USER, STAFFROOM_USER].into_iter().filter(|urn| document.get(urn).is_some());
        document["schemas"] = [USER].into_iter().chain(extensions).collect();
        document
    }

    pub fn group(&self, role: &RoleView, members: &[Member]) -> Value {
        let members = members.iter().map(|Member { id, name }| match name {
            Some(name) => json!({"value": id, "display": name, "$ref": self.location("Users", id)}),
            None => json!({"value": id}),
        });
        let mut document = without_blanks(json!({
            "schemas": [GROUP],
            "id": role.name,
            "externalId": role.external_id,
            "displayName": role.label,
            "meta": {"resourceType": "Group", "location": self.location("Groups", &role.name)},
        }));
        document["members"] = members.collect();
        document
    }

    pub fn location(&self, endpoint: &str, id: impl std::fmt::Display) -> String {
        format!("{}/scim/v2/{endpoint}/{id}", self.base_url)
    }
}

/// A page of `total` resources, that leaves out the first `skip`.
pub fn list(total: usize, skip: usize, resources: Vec<Value>) -> Value {
    let mut list = json!({
        "schemas": [LIST_RESPONSE],
        "totalResults": total,
        "startIndex": skip + 1,
        "itemsPerPage": resources.len(),
    });
    list["Resources"] = resources.into();
    list
}

fn without_blanks(mut object: Value) -> Value {
    if let Value::Object(members) = &mut object {
        members.retain(|_, value| match value {
            Value::Null => false,
            Value::String(text) => !text.is_empty(),
            Value::Array(entries) => !entries.is_empty(),
            Value::Object(members) => !members.is_empty(),
            _ => true,
        });
    }
    object
}
