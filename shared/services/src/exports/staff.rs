//! The staff list as a file.

use chrono::SecondsFormat;
use serde_json::Value;
use staffroom_rules::{
    Instant,
    catalog::{FIXED_COLUMNS, LATER_COLUMNS},
    filter::StaffFilter,
    index::Sort,
    policy::{FieldView, StaffView},
    profile::Term,
    sign_ins::FactorKind,
};

use super::{Draft, sheet::joined};
use crate::Result;

const PEOPLE_AT_ONCE: usize = 500;
/// An import reads the `LATER_COLUMNS`.
const ADDED_COLUMNS: [&str; 7] = [
    LATER_COLUMNS[0],
    LATER_COLUMNS[1],
    LATER_COLUMNS[2],
    "last_signed_in_at",
    "second_factor",
    LATER_COLUMNS[3],
    "stage",
];

pub(crate) fn later_columns(fields: &[FieldView]) -> Vec<&'static str> {
    untaken(LATER_COLUMNS, fields)
}

/// Those whose names no field has taken, as its own name or as its label.
pub(crate) fn untaken<const N: usize>(
    columns: [&'static str; N],
    fields: &[FieldView],
) -> Vec<&'static str> {
    let letters = |name: &str| name.to_lowercase().replace(['_', '-', ' '], "");
    let taken: Vec<_> = fields
        .iter()
        .flat_map(|field| [&field.name, &field.label])
        .map(|name| letters(name))
        .collect();
    columns.into_iter().filter(|name| !taken.contains(&letters(name))).collect()
}

impl Draft<'_> {
    pub(super) async fn start_staff(&mut self, filter: &StaffFilter, sort: Sort) -> Result<()> {
        let index = self.services.index().await?;
        let found = self.caller.find(&index, filter)?;
        let people = found.slice(sort, None, found.count()).people;
        self.place.people_left = people.iter().map(|one| one.id).collect();
        let fields = self.caller.fields();
        let added = untaken(ADDED_COLUMNS, &fields);
        self.place.added_columns = added.iter().map(ToString::to_string).collect();
        let names = fields.iter().map(|field| field.name.as_str());
        self.row(FIXED_COLUMNS.into_iter().chain(names).chain(added))
    }

    pub(super) async fn add_staff(&mut self) -> Result<()> {
        let (caller, fields) = (self.caller, self.caller.fields());
        let profiles = self.next_people(PEOPLE_AT_ONCE).await?.into_iter();
        let mut people = profiles.filter_map(|profile| caller.view(profile).ok());
        people.try_for_each(|person| self.add_person(&person, &fields))
    }

    fn add_person(&mut self, person: &StaffView, fields: &[FieldView]) -> Result<()> {
        let time = |at: Instant| at.to_rfc3339_opts(SecondsFormat::AutoSi, true);
        let fixed: [String; FIXED_COLUMNS.len()] = [
            person.id.to_string(),
            person.first_name.clone(),
            person.last_name.clone(),
            person.email.to_string(),
            person.status.to_string(),
            joined(&person.roles),
            joined(&person.scopes),
            joined(&person.access_from),
            joined(&person.access_until),
            joined(person.activated_at.map(time)),
            joined(person.suspended_at.map(time)),
            time(person.created_at),
        ];
        let fields = fields.iter().map(|field| match person.fields.get(&field.name) {
            Some(Value::String(text)) => text.clone(),
            other => joined(other),
        });
        let term =
            |term: &Term| format!("{}/{}", joined(&term.access_from), joined(&term.access_until));
        let later: [String; ADDED_COLUMNS.len()] = [
            joined(person.later_windows.iter().map(term)),
            joined(person.roles_until.iter().map(|(role, day)| format!("{role}={day}"))),
            joined(person.sponsor_id),
            joined(person.last_signed_in_at.map(time)),
            joined(
                person
                    .second_factors
                    .iter()
                    .chain(person.second_factors.is_empty().then_some(&FactorKind::None)),
            ),
            joined(person.language),
            if person.erased { "Erased" } else { person.stage.in_words() }.to_owned(),
        ];
        let added = ADDED_COLUMNS.map(|name| self.place.added_columns.iter().any(|it| it == name));
        let later = added.into_iter().zip(later).filter(|(is_added, _)| *is_added);
        self.row(fixed.into_iter().chain(fields).chain(later.map(|(_, cell)| cell)))
    }
}
