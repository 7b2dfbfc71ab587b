//! What this server tells a client about itself. A field that the caller may not see is left out.

use scim_v2::schema_urns::{
    ENTERPRISE_USER, GROUP, RESOURCE_TYPE, SCHEMA, SERVICE_PROVIDER_CONFIG, USER,
};
use serde_json::{Value, json};
use staffroom_languages::Language;
use staffroom_rules::{Result, value::RoleName};

use crate::{Documents, Query, STAFFROOM_USER};

impl Documents<'_> {
    pub fn configuration(&self) -> Value {
        json!({
            "schemas": [SERVICE_PROVIDER_CONFIG],
            "patch": {"supported": true},
            "filter": {"supported": true, "maxResults": Query::LARGEST_COUNT},
            "bulk": {"supported": false, "maxOperations": 0, "maxPayloadSize": 0},
            "changePassword": {"supported": false},
            "sort": {"supported": false},
            "etag": {"supported": false},
            "authenticationSchemes": [{
                "type": "oauthbearertoken",
                "name": "API key",
                "description": "A bearer token that an owner creates under Settings > API keys.",
                "primary": true,
            }],
            "meta": {
                "resourceType": "ServiceProviderConfig",
                "location": format!("{}/scim/v2/ServiceProviderConfig", self.base_url),
            },
        })
    }

    pub fn resource_types(&self) -> Vec<Value> {
        let extensions =
            [ENTERPRISE_USER, STAFFROOM_USER].map(|urn| json!({"schema": urn, "required": false}));
        let types =
            [("User", "A member of staff", USER, &extensions[..]), ("Group", "A role", GROUP, &[])];
        Vec::from(types.map(|(name, description, schema, extensions)| {
            json!({
                "schemas": [RESOURCE_TYPE],
                "id": name,
                "name": name,
                "description": description,
                "endpoint": format!("/{name}s"),
                "schema": schema,
                "schemaExtensions": extensions,
                "meta": {"resourceType": "ResourceType", "location": self.location("ResourceTypes", name)},
            })
        }))
    }

    pub fn schemas(&self) -> Result<Vec<Value>> {
        let enterprise = [
            self.field("department", text("department", "The field Department")),
            self.field("employee_number", text("employeeNumber", "The field Employee number")),
        ];
        // A date or an instant, so neither can be a dateTime. The suggested values show both forms.
        let staffroom = vec![
            text("accessFrom", "The first day, or the instant at which access starts")
                .suggesting(["2020-09-01", "2020-09-01T08:00:00Z"]),
            text("accessUntil", "The last day, or the instant at which access ends")
                .suggesting(["2099-08-31", "2099-08-31T17:00:00Z"]),
            text("scopes", "Data access scopes with semicolons between, like london/law; leeds"),
        ];
        let members = vec![
            text("value", "The user's id").mutability("immutable"),
            reference("User").mutability("immutable"),
            text("display", "The user's name").mutability("readOnly"),
        ];
        let group = vec![
            text("displayName", "The role's label").required().with("uniqueness", "server"),
            list_of("members", "Those who hold the role", members),
        ];
        Ok(vec![
            self.schema(USER, "User", self.user_attributes()?),
            self.schema(
                ENTERPRISE_USER,
                "EnterpriseUser",
                enterprise.into_iter().flatten().collect(),
            ),
            self.schema(STAFFROOM_USER, "StaffroomUser", staffroom),
            self.schema(GROUP, "Group", group),
        ])
    }

    fn user_attributes(&self) -> Result<Vec<Attribute>> {
        let roles = self.caller.roles()?.into_iter().map(|role| role.name);
        let roles =
            roles.filter(|role| self.caller.may_give(role) && role.as_str() != RoleName::GENERAL);
        let role = text("value", "The role's name or label")
            .suggesting(roles.map(|role| role.to_string()));
        let name = vec![
            text("givenName", "First name").required(),
            text("familyName", "Last name. Someone with one name has none"),
        ];
        let groups =
            [text("value", "The group's id"), reference("Group"), text("display", "Its label")];
        let groups = Vec::from(groups.map(|part| part.mutability("readOnly")));
        let always = [
            text("userName", "The email address, until it is given")
                .required()
                .with("uniqueness", "server"),
            complex("name", "Both names", name).required(),
            text("displayName", "Both names together").mutability("readOnly"),
            text("preferredLanguage", "The language of their pages and mail")
                .suggesting(Language::all().map(Language::code)),
            text("active", "False while they are suspended").with("type", "boolean"),
            work_list("emails", "The one address that they sign in with").required(),
            list_of("roles", "Their roles, other than staff::general", vec![role]),
            list_of("groups", "All their roles", groups).mutability("readOnly"),
        ];
        let fields = [
            self.field("job_title", text("title", "The field Job title")),
            self.field("phone", work_list("phoneNumbers", "The field Phone")),
        ];
        Ok(always.into_iter().chain(fields.into_iter().flatten()).collect())
    }

    fn field(&self, name: &str, attribute: Attribute) -> Option<Attribute> {
        let field = self.caller.field(name).ok()?;
        Some(if field.editable { attribute } else { attribute.mutability("readOnly") })
    }

    fn schema(&self, urn: &str, name: &str, attributes: Vec<Attribute>) -> Value {
        json!({
            "schemas": [SCHEMA],
            "id": urn,
            "name": name,
            "attributes": Attribute::all(attributes),
            "meta": {"resourceType": "Schema", "location": self.location("Schemas", urn)},
        })
    }
}

struct Attribute(Value);

impl Attribute {
    fn all(attributes: Vec<Self>) -> Value {
        attributes.into_iter().map(|attribute| attribute.0).collect()
    }

    fn with(mut self, characteristic: &str, value: impl Into<Value>) -> Self {
        self.0[characteristic] = value.into();
        self
    }

    fn required(self) -> Self {
        self.with("required", true)
    }

    fn mutability(self, mutability: &str) -> Self {
        self.with("mutability", mutability)
    }

    fn suggesting(self, values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        self.with("canonicalValues", Value::from_iter(values))
    }
}

fn text(name: &str, description: &str) -> Attribute {
    Attribute(json!({
        "name": name,
        "description": description,
        "type": "string",
        "multiValued": false,
        "required": false,
        "caseExact": false,
        "mutability": "readWrite",
        "returned": "default",
        "uniqueness": "none",
    }))
}

fn reference(to: &str) -> Attribute {
    text("$ref", "Its address").with("type", "reference").with("referenceTypes", [to])
}

fn complex(name: &str, description: &str, parts: Vec<Attribute>) -> Attribute {
    text(name, description).with("type", "complex").with("subAttributes", Attribute::all(parts))
}

fn list_of(name: &str, description: &str, parts: Vec<Attribute>) -> Attribute {
    complex(name, description, parts).with("multiValued", true)
}

/// A list of which one entry is stored.
fn work_list(name: &str, description: &str) -> Attribute {
    let parts = vec![
        text("value", description).required(),
        text("type", "Always work").suggesting(["work"]),
        text("primary", "Always true").with("type", "boolean").suggesting(["true"]),
    ];
    list_of(name, description, parts)
}
