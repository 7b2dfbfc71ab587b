//! A row as a line of the table.

use serde_json::Value;
use staffroom_rules::{
    batch::{Column, RowAction, RowEffect, RowError, RowView},
    event::Diff,
    policy::{Caller, Person},
    value::text::shortened,
    wording,
};

use super::consequences;
use crate::views::history::{changes_in_words, member_label};

/// A bad cell can be a whole page of text.
pub const LONGEST_SHOWN: usize = 200;

pub struct Line {
    pub row: RowView,
    pub name: String,
    pub email: String,
    pub facts: Vec<String>,
    pub faults: Vec<Fault>,
    /// Each with whether it is grave.
    pub tags: Vec<(&'static str, bool)>,
}

pub struct Fault {
    pub column: String,
    pub cell: String,
    pub message: String,
}

impl Line {
    pub fn new(
        caller: &Caller,
        row: RowView,
        columns: &[Column],
        reactivates: bool,
        sponsors: &[Person],
    ) -> Self {
        let text =
            |member| shorten(row.values.get(member).and_then(Value::as_str).unwrap_or_default());
        let fault = |error: &RowError| {
            let cell =
                columns.iter().zip(&row.cells).find(|(column, _)| column.member == error.field);
            let column = match columns.is_empty() {
                true => String::new(),
                false if error.column == error.field => member_label(caller, &error.field),
                false => error.column.clone(),
            };
            let has_one_name =
                error.field == "last_name" && cell.is_some_and(|(_, cell)| cell.is_empty());
            let hint = if has_one_name {
                " If they have only one name, say so under Match the columns."
            } else {
                ""
            };
            let cell =
                cell.map(|(_, cell)| shorten(cell)).filter(|cell| !error.message.contains(cell));
            Fault { column, cell: cell.unwrap_or_default(), message: error.message.clone() + hint }
        };
        let lifted = reactivates && row.effects.contains(&RowEffect::CanReactivate);
        let tag = |effect: &RowEffect| match effect {
            RowEffect::StaysSuspended if lifted => ("Reactivated", false),
            _ => (consequences::tag(*effect), consequences::is_grave(*effect)),
        };
        let gone = (row.leaver && !row.effects.contains(&RowEffect::Leaver)).then_some(
            match row.staff_id {
                None if row.action == RowAction::Unchanged => ("Leaver, not invited", false),
                _ => ("Marked as gone", false),
            },
        );
        Self {
            name: wording::full_name(&text("first_name"), &text("last_name")),
            email: text("email"),
            facts: facts(caller, &row, sponsors),
            faults: row.errors.iter().map(fault).collect(),
            tags: row.effects.iter().map(tag).chain(gone).collect(),
            row,
        }
    }

    pub fn can_be_ticked(&self) -> bool {
        self.row.is_left_out || self.row.action == RowAction::Update
    }

    /// The class that colours its result.
    pub fn tone(&self) -> &'static str {
        match self.row.action {
            RowAction::Create => "good",
            RowAction::Update => "wait",
            RowAction::Unchanged => "",
            RowAction::Error => "bad",
        }
    }
}

/// What an update changes, or what a new person has besides a name and an address.
fn facts(caller: &Caller, row: &RowView, sponsors: &[Person]) -> Vec<String> {
    let mut changes = row.changes.clone();
    if row.action == RowAction::Create {
        let fields = row.values.get("fields").and_then(Value::as_object).into_iter().flatten();
        let fields = fields.map(|(name, value)| (Column::member_of_field(name), value));
        let is_shown = |member: &str| {
            !matches!(member, "first_name" | "last_name" | "one_name" | "email" | "fields")
        };
        let members = row.values.iter().filter(|(member, _)| is_shown(member));
        let given = members.map(|(member, value)| (member.clone(), value)).chain(fields);
        let given = given.filter(|(_, value)| !value.is_null());
        changes.extend(
            given.map(|(member, value)| (member, Diff { from: Value::Null, to: value.clone() })),
        );
    }
    changes_in_words(caller, &changes, sponsors)
}

fn shorten(text: &str) -> String {
    shortened(text, LONGEST_SHOWN)
}
