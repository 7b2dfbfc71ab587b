//! One row of a preview.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::{Column, Question, RowEffect, Statement};
use crate::{
    Refusal,
    event::{Diffs, extend_diffs, sponsors_in},
    lifecycle::Change,
    policy::Caller,
    profile::Details,
    request::Object,
    value::{StaffId, text::echo},
    wording,
};

pub(super) const INVALID: &str = "invalid";
const ERASED: &str = "This person has been erased.";
/// A file can have a fault in each of a million cells.
const MOST_FAULTY_CELLS: usize = 10;
/// More than any list or object of a profile holds.
const MOST_ITEMS: usize = 100;

crate::named! {
    pub enum RowAction {
        Create,
        Update,
        Unchanged,
        Error,
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct RowError {
    /// The member at fault, such as `email` or `fields.phone`. Empty if it is the row as a whole.
    pub field: String,
    /// That member's heading as the file spells it.
    pub column: String,
    /// The code that the same refusal has in a problem, such as `invalid` or `email_taken`.
    pub code: String,
    pub message: String,
}

impl RowError {
    pub(super) fn new(columns: &[Column], field: &str, code: &str, message: impl ToString) -> Self {
        let column = columns.iter().find(|column| column.member == field);
        Self {
            field: field.to_owned(),
            column: column.map_or(field, |column| &column.heading).to_owned(),
            code: code.to_owned(),
            message: message.to_string(),
        }
    }

    pub fn of_row(code: &str, message: &str) -> Self {
        Self::new(&[], "", code, message)
    }

    /// An error for each fault that `refusal` names. One that names no member is put on `field`.
    pub fn all_in(refusal: &Refusal, columns: &[Column], field: &str) -> Vec<Self> {
        let error = |field, message: &str| Self::new(columns, field, refusal.code(), message);
        match refusal {
            Refusal::Invalid(faults) => {
                faults.iter().map(|fault| error(&fault.field, &fault.message)).collect()
            }
            Refusal::Conflict(conflict) if conflict.is_about_email() => {
                vec![error("email", &refusal.to_string())]
            }
            Refusal::PasswordNeeded => vec![error(
                field,
                "Since the preview, this row has come to make an owner. Preview it again, and give your password.",
            )],
            Refusal::Stale => vec![error(
                field,
                "This profile has changed since the preview, so the row was not applied.",
            )],
            _ => vec![error(field, &refusal.to_string())],
        }
    }
}

/// Whether someone who was selected on a page is to be part of its bulk action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Pick {
    Ticked,
    LeftOut,
}

/// As stored. [`RowView`] is what a caller may see of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BatchRow {
    pub(super) line: u32,
    pub(super) action: RowAction,
    pub(super) staff_id: Option<StaffId>,
    pub(super) values: Object,
    pub(super) changes: Diffs,
    pub(super) effects: Vec<RowEffect>,
    pub(super) mails: usize,
    pub(super) errors: Vec<RowError>,
    /// The file's text under each column.
    pub(super) cells: Vec<String>,
    /// The profile's entity tag at the preview. In a bulk action, a tag of the suspension that was ticked.
    pub(super) etag: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) grants_ownership: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) leaver: bool,
    /// Whether a leaver's suspension is all that this update holds.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) only_suspends: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) pick: Option<Pick>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) note: Option<Note>,
    /// The id that someone new is to get. Format 2 chose it on applying.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) adds: Option<StaffId>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) spill: Vec<String>,
    /// In a run, unless applying the row would do nothing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) statement: Option<Box<Statement>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) question: Option<Question>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) takes_access: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_return: bool,
}

/// What applying a file's row leaves on record, even if it changes nobody.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Note {
    OwnerNotEnded,
    /// It asks for what a bulk action did, which must then not be undone.
    DecidesUndo,
    /// A feed has heard something new.
    Remembers,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Row)]
#[non_exhaustive]
pub struct RowView {
    /// The file's line, from 1. In a bulk action, the person's place in the selection. In a run, 0
    /// for someone who is missing.
    pub line: u32,
    pub action: RowAction,
    /// The profile that the row was matched to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub staff_id: Option<StaffId>,
    /// The members of create, as they will stand. `scopes` and `fields` only where the row gives
    /// them. A row with errors has what was read from the file, cut short if it is very long.
    #[schema(value_type = Object)]
    pub values: Object,
    /// What an update changes, by member.
    #[schema(value_type = std::collections::BTreeMap<String, crate::event::Diff>)]
    pub changes: Diffs,
    pub effects: Vec<RowEffect>,
    /// A leaver's row can have errors and still be an update: then it only suspends them.
    pub errors: Vec<RowError>,
    /// Whether the file marks the person as gone or disabled.
    pub leaver: bool,
    /// Present if a row of a run waits for an answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub question: Option<Question>,
    #[serde(skip)]
    pub cells: Vec<String>,
    #[serde(skip)]
    pub spill: Vec<String>,
    #[serde(skip)]
    pub is_left_out: bool,
}

impl RowView {
    pub fn sponsors(&self) -> impl Iterator<Item = StaffId> {
        let given = self.values.get("sponsor_id").and_then(|id| StaffId::parse(id.as_str()?));
        sponsors_in(&self.changes).chain(given)
    }
}

impl BatchRow {
    pub(super) fn new(line: u32, action: RowAction, mut values: Object) -> Self {
        // These values are only ever shown, and may not have been checked.
        if matches!(action, RowAction::Error | RowAction::Unchanged) {
            values.values_mut().for_each(shorten);
        }
        Self {
            line,
            action,
            staff_id: None,
            values,
            changes: Diffs::new(),
            effects: Vec::new(),
            mails: 0,
            errors: Vec::new(),
            cells: Vec::new(),
            etag: None,
            grants_ownership: false,
            leaver: false,
            only_suspends: false,
            pick: None,
            note: None,
            adds: None,
            spill: Vec::new(),
            statement: None,
            question: None,
            takes_access: false,
            is_return: false,
        }
    }

    /// This row with what `change` does. The change must have begun from a settled profile.
    pub(super) fn doing(self, caller: &Caller, change: &Change) -> Self {
        let mut changes = Diffs::new();
        for event in change.events().iter().filter(|_| change.stored().is_some()) {
            extend_diffs(&mut changes, event.changes.clone());
            changes.extend(caller.visible_fields().filter_map(|field| {
                Some((
                    Column::member_of_field(&field.name),
                    event.field_changes.get(&field.id)?.clone(),
                ))
            }));
        }
        let effects = RowEffect::all_of(caller, change);
        let grants_ownership = change.effect().grants_ownership()
            || (change.profile().details.is_owner() && effects.contains(&RowEffect::CanReactivate));
        Self { changes, effects, mails: change.mails().len(), grants_ownership, ..self }
    }

    pub(super) fn note_effect(&mut self, effect: RowEffect) {
        if !self.effects.contains(&effect) {
            self.effects.push(effect);
        }
    }

    /// Erasure does not reach stored rows, so it is done to them as they are read.
    pub fn erased(mut self) -> Self {
        (self.changes, self.cells, self.spill, self.question) = Default::default();
        let names = [("first_name", "Erased"), ("last_name", "person")];
        self.values =
            names.into_iter().map(|(name, word)| (name.to_owned(), word.into())).collect();
        self.errors.iter_mut().for_each(|error| ERASED.clone_into(&mut error.message));
        self
    }

    pub fn refused(self, mut errors: Vec<RowError>) -> Self {
        let owner_not_ended = Refusal::OWNER_NOT_ENDED.to_string();
        let note =
            errors.iter().any(|it| it.message == owner_not_ended).then_some(Note::OwnerNotEnded);
        abridge(&mut errors);
        let nothing = Self::new(self.line, RowAction::Error, self.values);
        Self {
            errors,
            note,
            staff_id: self.staff_id,
            cells: self.cells,
            spill: self.spill,
            adds: self.adds,
            leaver: self.leaver,
            ..nothing
        }
    }

    pub fn action(&self) -> RowAction {
        self.action
    }

    pub fn staff_id(&self) -> Option<StaffId> {
        self.staff_id
    }

    /// Whoever it changes or adds.
    pub fn person(&self) -> Option<StaffId> {
        self.staff_id.or(self.adds)
    }

    pub fn question(&self) -> Option<&Question> {
        self.question.as_ref()
    }

    /// Whether applying it leaves anything to put back.
    pub fn is_undoable(&self) -> bool {
        self.is_work() || self.note == Some(Note::Remembers)
    }

    pub fn pick(&self) -> Option<Pick> {
        self.pick
    }

    pub fn values(&self) -> &Object {
        &self.values
    }

    pub fn is_work(&self) -> bool {
        matches!(self.action, RowAction::Create | RowAction::Update)
    }

    pub fn only_leaves_note(&self) -> bool {
        self.note.is_some() && !self.is_work()
    }

    /// The row for whoever previewed it. If their [`Caller::fingerprint`] has changed since, nothing is
    /// shown that came from a profile, or that stands under a field now hidden.
    pub fn view(
        mut self,
        caller: &Caller,
        permissions_changed: bool,
        columns: &[Column],
    ) -> RowView {
        if permissions_changed {
            let hidden = |column: &Column| !column.is_visible_to(caller);
            for (column, cell) in
                columns.iter().zip(&mut self.cells).filter(|(column, _)| hidden(column))
            {
                cell.clear();
                self.errors.retain(|error| error.field != column.member);
            }
            self.values = Column::nest(
                columns
                    .iter()
                    .zip(&self.cells)
                    .filter(|(_, cell)| !cell.is_empty())
                    .map(|(column, cell)| (column, cell.as_str().into())),
            );
            (self.staff_id, self.changes, self.effects, self.spill) = Default::default();
        }
        self.into_view()
    }

    /// A row of a run, for someone who sees everyone but maybe not every field.
    pub fn view_in_run(mut self, caller: &Caller, columns: &[Column]) -> RowView {
        let is_shown = |member: &str| {
            Column { member: member.to_owned(), heading: String::new() }.is_visible_to(caller)
        };
        if let Some(fields) = self.values.get_mut("fields").and_then(Value::as_object_mut) {
            fields.retain(|name, _| is_shown(&Column::member_of_field(name)));
        }
        self.changes.retain(|member, _| is_shown(member));
        for error in self.errors.iter_mut().filter(|error| !is_shown(&error.field)) {
            *error = RowError::of_row(&error.code, "A field that you cannot see has a fault.");
        }
        let cells = columns.iter().zip(&mut self.cells);
        cells.filter(|(column, _)| !is_shown(&column.member)).for_each(|(_, cell)| cell.clear());
        self.into_view()
    }

    fn into_view(mut self) -> RowView {
        // Values made from the cells are still whole, as is all that an earlier release stored.
        self.values.values_mut().for_each(shorten);
        abridge(&mut self.errors);
        RowView {
            line: self.line,
            action: self.action,
            staff_id: self.staff_id,
            values: self.values,
            changes: self.changes,
            effects: self.effects,
            errors: self.errors,
            leaver: self.leaver,
            question: self.question,
            cells: self.cells,
            spill: self.spill,
            is_left_out: self.pick == Some(Pick::LeftOut),
        }
    }
}

/// Names the first few faulty cells, and counts the rest.
fn abridge(errors: &mut Vec<RowError>) {
    let mut cells = 0;
    errors.retain_mut(|error| {
        error.message = echo(&error.message);
        let is_of_cell = error.code == INVALID && !error.field.is_empty();
        cells += usize::from(is_of_cell);
        !is_of_cell || cells <= MOST_FAULTY_CELLS
    });
    if cells > MOST_FAULTY_CELLS {
        let more = wording::count(cells - MOST_FAULTY_CELLS, "more fault", "more faults");
        errors.push(RowError::of_row(INVALID, &format!("This row has {more}.")));
    }
}

fn shorten(value: &mut Value) {
    match value {
        Value::String(text) => *text = echo(text),
        Value::Array(items) => {
            items.truncate(MOST_ITEMS);
            items.shrink_to_fit();
            items.iter_mut().for_each(shorten);
        }
        Value::Object(members) => {
            let mut places = 0..;
            members.retain(|_, _| places.next() < Some(MOST_ITEMS));
            members.values_mut().for_each(shorten);
        }
        _ => {}
    }
}

/// The members that every row shows of a person.
pub(super) fn core_values(details: &Details) -> Object {
    let members: [(&str, Value); 6] = [
        ("first_name", json!(details.first_name)),
        ("last_name", json!(details.last_name)),
        ("email", json!(details.email)),
        ("roles", json!(details.roles)),
        ("access_from", json!(details.window.from)),
        ("access_until", json!(details.window.until)),
    ];
    let one_name = details.last_name.is_empty().then_some(("one_name", Value::Bool(true)));
    members.into_iter().chain(one_name).map(|(name, value)| (name.to_owned(), value)).collect()
}
