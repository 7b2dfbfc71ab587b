use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::{Number, Value};

use crate::{
    Parsed,
    value::{RoleName, text},
    window::parse_date,
    wording,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct FieldId(pub(crate) u32);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Field {
    pub id: FieldId,
    pub name: String,
    pub label: String,
    pub kind: FieldKind,
    pub choices: Vec<String>,
    pub visible_by: Vec<Audience>,
    pub editable_by: Vec<Audience>,
}

crate::named! {
    pub enum FieldKind {
        Text,
        Number,
        Date,
        Choice,
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Audience {
    Anyone,
    Staff,
    Admin,
    #[serde(untagged)]
    Role(RoleName),
}

impl Audience {
    pub(crate) fn parse(typed: &str) -> Parsed<Self> {
        match typed {
            "anyone" => Ok(Self::Anyone),
            "staff" => Ok(Self::Staff),
            "admin" => Ok(Self::Admin),
            _ => RoleName::parse(typed).map(Self::Role).map_err(|_| Self::unknown(typed)),
        }
    }

    pub(crate) fn unknown(typed: &str) -> String {
        format!("{} is not anyone, staff, admin or a role.", text::quoted(typed))
    }

    pub(crate) fn includes(&self, role: &RoleName) -> bool {
        match self {
            Self::Anyone => true,
            Self::Staff => !role.is_admin(),
            Self::Admin => role.is_admin(),
            Self::Role(name) => name == role,
        }
    }
}

impl fmt::Display for Audience {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Anyone => "anyone",
            Self::Staff => "staff",
            Self::Admin => "admin",
            Self::Role(name) => name.as_str(),
        })
    }
}

fn admits(audiences: &[Audience], roles: &[RoleName]) -> bool {
    roles
        .iter()
        .any(|role| role.is_owner() || audiences.iter().any(|audience| audience.includes(role)))
}

impl Field {
    pub(crate) fn is_visible_to(&self, roles: &[RoleName]) -> bool {
        admits(&self.visible_by, roles)
    }

    pub(crate) fn is_editable_by(&self, roles: &[RoleName]) -> bool {
        self.is_visible_to(roles) && admits(&self.editable_by, roles)
    }

    /// Checks a value given for this field. `None` clears it.
    pub(crate) fn parse_value(&self, value: &Value) -> Parsed<Option<Value>> {
        let typed = match (self.kind, value) {
            (_, Value::Null) => return Ok(None),
            (FieldKind::Number, Value::Number(_)) => return Ok(Some(value.clone())),
            (_, Value::String(typed)) => text::note(typed)?,
            (FieldKind::Number, _) => return Err("This must be a number.".to_owned()),
            _ => return Err("This must be text.".to_owned()),
        };
        let Some(typed) = typed else { return Ok(None) };
        let checked = match self.kind {
            FieldKind::Text => typed,
            FieldKind::Number => {
                return Err(format!(
                    "Give a number, like 12 or 0.5, not the text {}.",
                    text::quoted(&typed)
                ));
            }
            FieldKind::Date => parse_date(&typed)?.to_string(),
            FieldKind::Choice if self.choices.contains(&typed) => typed,
            FieldKind::Choice => {
                let choices = self.choices.iter().map(|choice| text::shortened(choice, 60));
                let choices = wording::some_of(choices).unwrap_or_default();
                return Err(format!("Choose one of: {choices}."));
            }
        };
        Ok(Some(checked.into()))
    }

    /// The JSON that a form's or a spreadsheet's text stands for, still to be checked.
    pub(crate) fn value_of_text(&self, typed: &str) -> Value {
        let number =
            (self.kind == FieldKind::Number).then(|| text::trim(typed).parse::<Number>().ok());
        number.flatten().map_or_else(|| typed.into(), Value::Number)
    }
}

/// The field by which a file can name someone, whatever their address is.
pub const EMPLOYEE_NUMBER: &str = "employee_number";

pub(super) fn built_in() -> Vec<Field> {
    let fields = [
        ("job_title", "Job title", Audience::Anyone),
        ("department", "Department", Audience::Anyone),
        ("phone", "Phone", Audience::Anyone),
        (EMPLOYEE_NUMBER, "Employee number", Audience::Admin),
    ];
    (1..)
        .zip(fields)
        .map(|(id, (name, label, audience))| Field {
            id: FieldId(id),
            name: name.to_owned(),
            label: label.to_owned(),
            kind: FieldKind::Text,
            choices: Vec::new(),
            visible_by: vec![audience.clone()],
            editable_by: vec![audience],
        })
        .collect()
}
