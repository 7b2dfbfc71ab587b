//! From the text of a spreadsheet's cells to the members that the form would send.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use staffroom_languages::Language;

use super::RoleNames;
use crate::{
    Parsed,
    catalog::{EMPLOYEE_NUMBER, FieldKind, LATER_COLUMNS},
    hr,
    policy::Caller,
    profile::{Details, LANGUAGE, PERSONAL_EMAIL},
    request::Object,
    value::{RoleName, text},
};

const FIELDS: &str = "fields";
pub(super) const STATUS: &str = "status";
/// The status of a row that marks someone as gone.
pub const LEAVER: &str = "leaver";
pub const LIST_SEPARATORS: [char; 6] = [';', ',', '|', '\n', '；', '，'];

/// A column that an import reads.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Column {
    /// `id`, `status`, a member of create, or `fields.` and a field's name.
    pub member: String,
    /// As the file spells it.
    pub heading: String,
}

impl Column {
    pub fn member_of_field(name: &str) -> String {
        format!("{FIELDS}.{name}")
    }

    pub(super) fn of_number() -> String {
        Self::member_of_field(EMPLOYEE_NUMBER)
    }

    /// The heading that the template and the export give it.
    pub fn key(&self) -> &str {
        self.field_name().unwrap_or(&self.member)
    }

    pub(super) fn field_name(&self) -> Option<&str> {
        self.member.strip_prefix(FIELDS)?.strip_prefix('.')
    }

    pub fn is_visible_to(&self, caller: &Caller) -> bool {
        self.field_name().is_none_or(|name| caller.visible_fields().any(|field| field.name == name))
    }

    /// The body that holds these values.
    pub(super) fn nest<'a>(values: impl IntoIterator<Item = (&'a Self, Value)>) -> Object {
        let (mut body, mut fields) = (Object::new(), Object::new());
        for (column, value) in
            values.into_iter().filter(|(column, _)| !["id", STATUS].contains(&&*column.member))
        {
            match column.field_name() {
                Some(name) => fields.insert(name.to_owned(), value),
                None => body.insert(column.member.clone(), value),
            };
        }
        if !fields.is_empty() {
            body.insert(FIELDS.to_owned(), fields.into());
        }
        body
    }
}

/// A row as the file has it.
#[derive(Clone, Debug, Default)]
pub struct TypedRow {
    pub line: u32,
    /// The text under each column, and why it cannot be used, if so.
    pub cells: Vec<(String, Option<String>)>,
    /// A fault of the whole row.
    pub problem: Option<String>,
    /// In a row with too many cells: those that may have slipped out from under their headings.
    pub spill: Vec<String>,
}

/// Gives cells their meaning for one caller.
pub(super) struct CellReader<'a> {
    caller: &'a Caller,
    pub roles: RoleNames,
}

impl<'a> CellReader<'a> {
    pub fn new(caller: &'a Caller) -> Self {
        Self { caller, roles: RoleNames::of(caller) }
    }

    /// `None` for a cell that says nothing, and so keeps what the profile has.
    pub fn read(
        &self,
        column: &Column,
        cell: &str,
        current: Option<&Details>,
    ) -> Parsed<Option<Value>> {
        let clears = cell.eq_ignore_ascii_case("none");
        Ok(Some(match (column.member.as_str(), column.field_name()) {
            _ if cell.is_empty() => return Ok(None),
            // Separators alone must not read as an empty list, which would lift every scope.
            ("roles" | "scopes" | "later_windows" | "roles_until", _)
                if items(cell).next().is_none() =>
            {
                return Ok(None);
            }
            ("access_from" | "access_until", _) if clears => Value::Null,
            (member, _) if clears && LATER_COLUMNS.contains(&member) => Value::Null,
            (PERSONAL_EMAIL, _) if clears => Value::Null,
            // HR knows more languages than we do, and that is no fault of the row.
            (LANGUAGE, _) => return Ok(Language::best_in(cell).map(|it| it.code().into())),
            ("later_windows", _) => items(cell).map(term_in).collect::<Parsed<_>>()?,
            ("roles_until", _) => {
                let ends = items(cell).map(|item| self.role_end_in(item));
                ends.collect::<Parsed<Object>>()?.into()
            }
            ("scopes", _) if clears => Value::Array(Vec::new()),
            ("scopes", _) => items(cell).collect(),
            ("roles", _) => self.roles.all_in(cell)?.iter().map(RoleName::as_str).collect(),
            (_, Some(name)) => self.field_value(name, cell, current),
            _ => cell.into(),
        }))
    }

    fn role_end_in(&self, item: &str) -> Parsed<(String, Value)> {
        let (role, day) = item.rsplit_once('=').ok_or_else(|| {
            format!(
                "{} is not a role and its last day, like Admissions=2031-12-19.",
                text::quoted(item)
            )
        })?;
        let day = Some(text::trim(day)).filter(|day| !day.eq_ignore_ascii_case("none"));
        Ok((self.roles.one(text::trim(role))?.to_string(), day.into()))
    }

    fn field_value(&self, name: &str, cell: &str, current: Option<&Details>) -> Value {
        let Some(field) = self.caller.visible_fields().find(|field| field.name == name) else {
            return cell.into();
        };
        let held = current.and_then(|details| details.fields.get(&field.id));
        match (field.kind, held) {
            // Parsing a long fraction again could move its last digit.
            (_, Some(Value::Number(held))) if held.to_string() == cell => held.clone().into(),
            (_, Some(Value::String(held))) if one_line(held) == cell => held.as_str().into(),
            (FieldKind::Text, Some(held)) if hr::is_as_good_as(&cell.into(), held) => held.clone(),
            (FieldKind::Date, _) if cell == "none" => Value::Null,
            (FieldKind::Choice, _) if !field.choices.iter().any(|choice| choice == cell) => {
                let mut alike = field
                    .choices
                    .iter()
                    .filter(|choice| choice.to_lowercase() == cell.to_lowercase());
                alike.next().filter(|_| alike.next().is_none()).map_or(cell, String::as_str).into()
            }
            _ => field.value_of_text(cell),
        }
    }
}

/// ISO 8601 writes an interval so.
fn term_in(item: &str) -> Parsed<Value> {
    let (from, until) =
        item.split_once('/').filter(|(_, until)| !until.contains('/')).ok_or_else(|| {
            format!("{} is not a term, like 2032-04-19/2032-06-25.", text::quoted(item))
        })?;
    let until = Some(text::trim(until)).filter(|until| !until.is_empty());
    Ok(json!({"access_from": text::trim(from), "access_until": until}))
}

pub(super) fn items(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(LIST_SEPARATORS).map(text::trim).filter(|item| !item.is_empty())
}

/// A line break in a cell is a space.
pub fn one_line(text: &str) -> String {
    let lines = text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
    Vec::from_iter(lines).join(" ")
}

/// Whether a program has put a mark where it could not write a letter.
pub fn has_lost_letters(name: &str) -> bool {
    name.contains(['?', char::REPLACEMENT_CHARACTER])
}
