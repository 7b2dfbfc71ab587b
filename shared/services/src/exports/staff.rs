//! The staff list as a file.

use std::slice::Chunks;

use chrono::SecondsFormat;
use serde_json::Value;
use staffroom_rules::{
    Instant,
    catalog::{FIXED_COLUMNS, LATER_COLUMNS},
    policy::{Caller, FieldView, StaffView},
    profile::Term,
    value::StaffId,
};

use super::{AT_ONCE, Csv, Sheet, sheet::joined};
use crate::{Result, Services};

/// An import reads all but the last.
const ADDED_COLUMNS: [&str; 4] =
    [LATER_COLUMNS[0], LATER_COLUMNS[1], LATER_COLUMNS[2], "last_signed_in_at"];

pub(crate) fn later_columns(fields: &[FieldView]) -> Vec<&'static str> {
    untaken(LATER_COLUMNS, fields)
}

/// Those whose names no field has taken, as its own name or as its label.
fn untaken<const N: usize>(columns: [&'static str; N], fields: &[FieldView]) -> Vec<&'static str> {
    let letters = |name: &str| name.to_lowercase().replace(['_', '-', ' '], "");
    let taken: Vec<_> = fields
        .iter()
        .flat_map(|field| [&field.name, &field.label])
        .map(|name| letters(name))
        .collect();
    columns.into_iter().filter(|name| !taken.contains(&letters(name))).collect()
}

pub(super) struct StaffSheet<'a> {
    people: Chunks<'a, StaffId>,
    later_columns: Vec<&'static str>,
    fields: Vec<FieldView>,
}

impl Sheet for StaffSheet<'_> {
    fn heading(&self) -> Vec<&str> {
        let names = self.fields.iter().map(|field| field.name.as_str());
        FIXED_COLUMNS.into_iter().chain(names).chain(self.later_columns.iter().copied()).collect()
    }

    async fn add_rows(
        &mut self,
        csv: &mut Csv,
        services: &Services,
        caller: &Caller,
    ) -> Result<bool> {
        let profiles =
            services.store.profiles_to_show(self.people.next().unwrap_or_default()).await?;
        let mut people = profiles.into_iter().filter_map(|profile| caller.view(profile).ok());
        people.try_for_each(|person| self.add(csv, &person))?;
        Ok(self.people.len() > 0)
    }
}

impl<'a> StaffSheet<'a> {
    pub fn new(ids: &'a [StaffId], fields: Vec<FieldView>) -> Self {
        let later_columns = untaken(ADDED_COLUMNS, &fields);
        Self { people: ids.chunks(AT_ONCE), later_columns, fields }
    }

    fn add(&self, csv: &mut Csv, person: &StaffView) -> Result<()> {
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
        let fields = self.fields.iter().map(|field| match person.fields.get(&field.name) {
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
        ];
        let later =
            ADDED_COLUMNS.iter().zip(later).filter(|(name, _)| self.later_columns.contains(name));
        csv.row(fixed.into_iter().chain(fields).chain(later.map(|(_, cell)| cell)))
    }
}
