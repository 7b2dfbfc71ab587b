//! Reading and defining the institution's own fields.

use serde::Serialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::{Caller, CatalogChange, allow_if};
use crate::{
    Refusal, Result,
    catalog::{Audience, FIXED_COLUMNS, Field, FieldKind},
    event::{Event, EventAction, Subject},
    input::FieldDefinition,
    request::Sent,
    search::fold,
    value::{self, RoleName},
};

/// Not those of later members, which a program may have used for its own fields before.
const BUILT_IN_LABELS: [&str; 7] =
    ["First name", "Last name", "Email address", "Roles", "Scopes", "First day", "Last day"];

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Field)]
#[non_exhaustive]
pub struct FieldView {
    pub name: String,
    pub label: String,
    #[serde(rename = "type")]
    pub kind: FieldKind,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<String>,
    /// `anyone`, `staff`, `admin` or exact roles.
    #[schema(value_type = Vec<String>)]
    pub visible_by: Vec<Audience>,
    #[schema(value_type = Vec<String>)]
    pub editable_by: Vec<Audience>,
    /// Whether the caller may change this field's value on a profile.
    #[serde(skip)]
    pub editable: bool,
}

impl Caller {
    /// The fields that exist for this caller, in the order they were defined.
    pub fn fields(&self) -> Vec<FieldView> {
        self.visible_fields().map(|field| self.view_field(field)).collect()
    }

    pub fn field(&self, name: &str) -> Result<FieldView> {
        self.visible_field(name).map(|field| self.view_field(field))
    }

    /// The JSON that text typed for a field stands for.
    pub fn field_value_of_text(&self, name: &str, typed: &str) -> Value {
        self.visible_field(name).map_or_else(|_| typed.into(), |field| field.value_of_text(typed))
    }

    pub fn put_field(
        &self,
        name: &str,
        sent: &Sent<FieldDefinition>,
    ) -> Result<(CatalogChange, FieldView)> {
        self.may_define_roles()?;
        let roles = self.held_roles();
        let before = self.catalog.fields.iter().find(|field| field.name == name);
        allow_if(
            before.is_none_or(|field| field.is_visible_to(roles)),
            "You cannot use this name for a field. Choose another.",
        )?;
        sent.expects(before.map(|field| self.view_field(field)).as_ref())?;
        let field = self.read_field(name, before, sent)?;
        allow_if(
            before
                .is_none_or(|before| before.is_editable_by(roles) || !field.is_editable_by(roles)),
            "You cannot give yourself the right to edit a field.",
        )?;

        let mut catalog = self.next_catalog();
        match catalog.fields.iter_mut().find(|held| held.id == field.id) {
            Some(held) => *held = field.clone(),
            None => {
                catalog.fields.push(field.clone());
                catalog.next_field_id.0 += 1;
            }
        }
        let action =
            if before.is_some() { EventAction::FieldUpdated } else { EventAction::FieldCreated };
        let event = self.field_event(action, &field, before, Some(&field));
        Ok((CatalogChange { catalog, event }, self.view_field(&field)))
    }

    /// The roles in `audience`, and those of them by which any manager could let an account of
    /// their own see what most staff cannot.
    pub fn roles_in(&self, audience: &Audience) -> [Vec<&RoleName>; 2] {
        let all = Vec::from_iter(self.catalog.roles.iter().filter(|(it, _)| audience.includes(it)));
        let is_secret = !audience.includes(&RoleName::general());
        let open = all.iter().filter(|(_, role)| is_secret && !role.is_protected());
        [all.iter().map(|(name, _)| *name).collect(), open.map(|(name, _)| *name).collect()]
    }

    pub fn may_delete_fields(&self) -> Result<()> {
        self.may_define_roles()?;
        allow_if(self.is_owner(), "Only an owner can delete a field.")
    }

    pub fn delete_field(&self, name: &str) -> Result<CatalogChange> {
        self.may_delete_fields()?;
        let field = self.visible_field(name)?;
        let mut catalog = self.next_catalog();
        catalog.fields.retain(|held| held.id != field.id);
        Ok(CatalogChange {
            catalog,
            event: self.field_event(EventAction::FieldDeleted, field, Some(field), None),
        })
    }

    fn visible_field(&self, name: &str) -> Result<&Field> {
        self.visible_fields().find(|field| field.name == name).ok_or(Refusal::NotFound("field"))
    }

    fn read_field(
        &self,
        name: &str,
        before: Option<&Field>,
        sent: &Sent<FieldDefinition>,
    ) -> Result<Field> {
        let (FieldDefinition { label, kind, choices, visible_by, editable_by }, mut faults) =
            sent.open();
        if FIXED_COLUMNS.contains(&name) {
            faults
                .reject("name", format!("Every profile already has {name}. Choose another name."));
        } else if !value::text::is_identifier(name) {
            faults.reject(
                "name",
                "Use up to 50 lower-case letters, digits, - or _, like office_room.",
            );
        }
        if let Some(before) = before.filter(|before| kind.is_some_and(|kind| kind != before.kind)) {
            faults.reject(
                "type",
                format!(
                    "This is a {} field, and its values depend on that. Add a new field instead.",
                    before.kind
                ),
            );
        }
        // Labels that an earlier release let through stay until they are changed.
        let new_label = label.as_ref().filter(|label| before.is_none_or(|it| it.label != **label));
        let others = self.catalog.fields.iter().filter(|other| other.name != name);
        let mut taken = others.map(|other| other.label.as_str()).chain(BUILT_IN_LABELS);
        let letters = |label: &str| fold(label).replace(char::is_whitespace, "");
        if new_label.is_some_and(|label| taken.any(|other| letters(other) == letters(label))) {
            faults.reject(
                "label",
                "Profiles have something with this label already. Choose another.",
            );
        }
        let choices = choices.unwrap_or_default();
        match kind {
            _ if faults.has_rejected("choices") => {}
            Some(FieldKind::Choice) if choices.is_empty() => {
                faults.reject("choices", "Give at least one choice.")
            }
            Some(FieldKind::Choice) | None => {}
            Some(_) if !choices.is_empty() => {
                faults.reject("choices", "Only a choice field has choices.")
            }
            Some(_) => {}
        }
        for (member, audiences) in [("visible_by", &visible_by), ("editable_by", &editable_by)] {
            let is_unknown = |it: &&Audience| matches!(it, Audience::Role(name) if !self.catalog.roles.contains_key(name));
            if let Some(unknown) = audiences.iter().flatten().find(is_unknown) {
                faults.reject(member, Audience::unknown(&unknown.to_string()));
            }
        }
        let id = before.map_or(self.catalog.next_field_id, |before| before.id);
        let field = (|| {
            Some(Field {
                id,
                name: name.to_owned(),
                label: label?,
                kind: kind?,
                choices,
                visible_by: visible_by?,
                editable_by: editable_by?,
            })
        })();
        faults.finish_with(field)
    }

    fn view_field(&self, field: &Field) -> FieldView {
        FieldView {
            name: field.name.clone(),
            label: field.label.clone(),
            kind: field.kind,
            choices: field.choices.clone(),
            visible_by: field.visible_by.clone(),
            editable_by: field.editable_by.clone(),
            editable: field.is_editable_by(self.held_roles()),
        }
    }

    fn field_event(
        &self,
        action: EventAction,
        field: &Field,
        before: Option<&Field>,
        after: Option<&Field>,
    ) -> Option<Event> {
        let members = |field: Option<&Field>| {
            field.map_or(Value::Null, |field| json!(self.view_field(field)))
        };
        let subject = Subject::Field { id: field.id, name: field.name.clone() };
        self.catalog_event(action, subject, &members(before), &members(after))
    }
}
