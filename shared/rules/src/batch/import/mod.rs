//! What each row of a file will do.

mod applying;
mod filling;
mod identity;
mod leavers;

use std::collections::HashMap;

pub use applying::Decisions;
use filling::Filler;
pub use filling::{Guesses, Trust};
use identity::Suspects;
use serde_json::{Value, json};

use super::{
    BatchRow, Column, Doubt, RowAction, RowEffect, RowError, TypedRow,
    cells::{CellReader, STATUS},
    has_lost_letters,
    row::{INVALID, Note, core_values},
};
use crate::{
    Conflict, Refusal,
    catalog::LATER_COLUMNS,
    event::{self, diff_objects},
    input::Command,
    lifecycle::Settled,
    policy::Caller,
    profile::{ApiStatus, Details, Identity, PERSONAL_EMAIL, Profile},
    request::{Object, Sent, Tagged},
    value::{Email, RoleName, StaffId},
    wording,
};

const NAMES: [&str; 2] = ["first_name", "last_name"];
const NOT_THE_LEAVER: &str = "This address belongs to someone with another name, who has no access now. If this is the same person, give their id in a column named id. If not, free the address by changing it on their profile.";

/// What is stored about the ids, addresses and employee numbers that some rows name.
#[derive(Debug, Default)]
pub struct Known {
    pub profiles: HashMap<StaffId, Profile>,
    pub holders: HashMap<Email, StaffId>,
    /// Those who may have each number.
    pub numbered: HashMap<String, Vec<StaffId>>,
}

/// Previews the rows of one file, in order.
pub struct Importer<'a> {
    caller: Caller,
    /// The file's, and then any that the defaults need.
    columns: Vec<Column>,
    reader: CellReader<'a>,
    filler: Filler,
    /// The line on which each address and each person was first met.
    addresses: HashMap<Email, u32>,
    people: HashMap<StaffId, u32>,
    suspects: Suspects,
}

impl<'a> Importer<'a> {
    /// `rows` are all the file's, since one role can show that the others are another system's.
    pub fn new(
        caller: &'a Caller,
        mut columns: Vec<Column>,
        guesses: Guesses,
        rows: &[TypedRow],
    ) -> Self {
        let reader = CellReader::new(caller);
        let filler = Filler::new(&mut columns, guesses, rows, &reader.roles);
        let (addresses, people, suspects) = Default::default();
        Self { caller: caller.clone(), columns, reader, filler, addresses, people, suspects }
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// About the rows previewed so far.
    pub fn doubts(&self) -> Vec<Doubt> {
        self.filler.doubts(&self.reader.roles).into_iter().chain(self.suspects.doubts()).collect()
    }

    /// Whether there were new people, and none of them had a role.
    pub fn lacks_roles(&self) -> bool {
        self.filler.lacks_roles()
    }

    /// The role that someone new gets for this value.
    pub fn role_meant_by(&self, value: &str) -> Option<RoleName> {
        self.filler.granted(value, &self.reader.roles)
    }

    pub fn id_in(&self, typed: &TypedRow) -> Option<StaffId> {
        StaffId::parse(self.cell(typed, "id")?)
    }

    pub fn address_in(&self, typed: &TypedRow) -> Option<Email> {
        Email::typed(self.cell(typed, "email")?).ok()
    }

    pub fn sponsor_in<'t>(&self, typed: &'t TypedRow) -> Option<&'t str> {
        self.cell(typed, "sponsor_id")
    }

    /// `caller` must know the sponsors whom the next rows name.
    pub fn continue_as(&mut self, caller: Caller) {
        self.caller = caller;
    }

    /// `known` must cover the row's id, address and number, and whoever holds those. `new_id` is for
    /// someone whom it adds.
    pub fn preview(&mut self, mut typed: TypedRow, known: &Known, new_id: StaffId) -> BatchRow {
        typed.cells.resize(self.columns.len(), Default::default());
        let address = self.address_in(&typed);
        let found = self.find(&typed, address.as_ref(), known);
        let target = found.as_ref().ok().and_then(Option::as_ref);
        let is_leaver =
            typed.problem.is_none() && self.marks_as_gone(&typed, target.map(|it| &**it));
        if found.is_ok() && typed.problem.is_none() {
            let held = target.map(|profile| profile.details.roles.as_slice());
            self.filler.fill(&mut typed, &self.columns, held, is_leaver, &self.reader.roles);
        }
        let (mut body, mut errors) =
            self.read_cells(&typed, target.map(|profile| &profile.details));
        if let Some(profile) = target {
            self.keep_from_widening(&mut body, &profile.details, is_leaver);
        }
        self.filler.allow_one_name(&mut body, target.map(|profile| &profile.details));
        let mut row = BatchRow::new(typed.line, RowAction::Error, body.clone());

        if let Some(problem) = &typed.problem {
            // Its values may be under the wrong headings, so any other complaint would mislead.
            errors = vec![self.error("", INVALID, problem)];
        } else if is_leaver && matches!(found, Ok(None)) {
            errors = Vec::from_iter(self.cannot_be_told(&typed, address.as_ref(), known));
            row = self.passed_over(typed.line, body);
        } else if let Some(error) =
            target.filter(|_| is_leaver).and_then(|it| self.is_another(&typed, it))
        {
            errors = vec![error];
        } else {
            errors.extend(self.clash(typed.line, address, &found, known));
            if found.is_ok() {
                match self.rehearse(&typed, target, body, new_id) {
                    Ok(rehearsed) => row = rehearsed,
                    Err(more) => {
                        let is_news =
                            |new: &RowError| errors.iter().all(|old| old.field != new.field);
                        errors.extend(more.into_iter().filter(is_news).collect::<Vec<_>>());
                    }
                }
            }
            row.staff_id = target.map(|profile| profile.id);
        }
        if errors.is_empty() {
            self.note_surprises(&typed, target, known, &mut row);
        }
        row.spill = std::mem::take(&mut typed.spill);
        // In a file of errors, a name that was split would pass for one that was given.
        let cell = |(column, (text, _)): (&Column, _)| {
            if target.is_some() && self.filler.is_guessed(&column.member) {
                String::new()
            } else {
                text
            }
        };
        row.cells = self.columns.iter().zip(typed.cells).map(cell).collect();
        errors.sort_by_key(|error| self.position(&error.field).unwrap_or(usize::MAX));
        row.leaver = is_leaver;
        let row = if errors.is_empty() { row } else { row.refused(errors) };
        match target.filter(|_| is_leaver && row.staff_id.is_some()) {
            Some(profile) => self.with_suspension(row, profile),
            None => row,
        }
    }

    /// What a row without errors does that its uploader may not expect.
    fn note_surprises(
        &mut self,
        typed: &TypedRow,
        target: Option<&Settled>,
        known: &Known,
        row: &mut BatchRow,
    ) {
        let Some(profile) = target else {
            if row.action == RowAction::Create && self.numbered(typed, known).next().is_some() {
                self.suspects.twins.push(typed.line);
            }
            return;
        };
        let renames = NAMES.iter().any(|name| row.changes.contains_key(*name));
        if renames
            && self.cell(typed, "id").is_none()
            && self.shares_a_name(typed, profile) == Some(false)
        {
            self.suspects.strangers.push(typed.line);
        }
        let is_blank =
            self.position("access_until").is_some() && self.cell(typed, "access_until").is_none();
        if is_blank && profile.details.window.until.is_some() {
            row.effects.push(RowEffect::KeepsLastDay);
        }
        let is_active = |status: &str| status.parse() == Ok(ApiStatus::Active);
        if profile.suspension().is_some() && self.cell(typed, STATUS).is_some_and(is_active) {
            row.note_effect(RowEffect::StaysSuspended);
        }
    }

    /// Why the row cannot have the person or the address that it names.
    fn clash(
        &mut self,
        line: u32,
        address: Option<Email>,
        found: &Result<Option<Settled>, RowError>,
        known: &Known,
    ) -> Option<RowError> {
        let id = found.as_ref().ok().and_then(Option::as_ref).map(|profile| profile.id);
        let holder = address.as_ref().and_then(|address| known.holders.get(address)).copied();
        let earlier = |first: &mut u32| Some(*first).filter(|first| *first != line);
        let same_address =
            address.and_then(|address| earlier(self.addresses.entry(address).or_insert(line)));
        let same_person = id.and_then(|id| earlier(self.people.entry(id).or_insert(line)));
        if let Some(first) = same_address {
            Some(self.error(
                "email",
                "repeated",
                format!("Line {first} has the same email address."),
            ))
        } else if let Some(first) = same_person {
            Some(self.error(
                self.key_member(),
                "repeated",
                format!("Line {first} is about the same person."),
            ))
        } else if let Err(error) = found {
            Some(error.clone())
        } else {
            (holder.is_some() && holder != id).then(|| self.taken())
        }
    }

    fn read_cells(&self, typed: &TypedRow, current: Option<&Details>) -> (Object, Vec<RowError>) {
        let (mut values, mut errors) = (Vec::new(), Vec::new());
        for (column, (text, problem)) in self.columns.iter().zip(&typed.cells) {
            match problem.clone().map_or_else(|| self.reader.read(column, text, current), Err) {
                Ok(value) => values.extend(value.map(|value| (column, value))),
                Err(message) => errors.push(self.error(&column.member, INVALID, message)),
            }
        }
        (Column::nest(values), errors)
    }

    fn rehearse(
        &self,
        typed: &TypedRow,
        target: Option<&Settled>,
        mut body: Object,
        new_id: StaffId,
    ) -> Result<BatchRow, Vec<RowError>> {
        let (caller, current) = (&self.caller, target.map(|profile| &profile.details));
        let read = |body: &Object| {
            let details = caller.details(target.map(|it| &**it), &body.clone().into(), true);
            details.map_err(|refusal| self.explain(&refusal, current.is_none()))
        };
        let mut details = read(&body)?;
        // An address is not a person: a newcomer must not get a leaver's roles and password.
        if let Some(leaver) =
            target.filter(|profile| profile.suspension().is_some() || profile.is_away())
            && self.cell(typed, "id").is_none()
            && !Identity::of(&details, &leaver.directory.provisioning)
                .has_name_of(&leaver.identity())
        {
            return Err(vec![self.error("email", Conflict::EmailOfLeaver.into(), NOT_THE_LEAVER)]);
        }
        // A name that was guessed or garbled is good enough for someone new, but renames nobody.
        let is_unsure = |member: &&str| {
            self.filler.is_guessed(member) || self.cell(typed, member).is_some_and(has_lost_letters)
        };
        if current.is_some() && NAMES.iter().any(is_unsure) {
            NAMES.into_iter().filter(is_unsure).for_each(|member| drop(body.remove(member)));
            details = read(&body)?;
        }
        let (line, mut values) = (typed.line, self.understood(&details, current, &body));
        // Ending someone between terms gives them a finished term, which sent as it is would be a repeat.
        if let Some(profile) = target.filter(|held| held.past.terms.contains(&details.window))
            && profile.details.window != details.window
        {
            values.insert("access_from".to_owned(), json!(profile.details.window.from));
            values.extend(
                body.get("access_until").map(|day| ("access_until".to_owned(), day.clone())),
            );
        }
        let is_decided =
            |held: &&Settled| caller.decides_undo(held, &Sent::from(body.clone()).members, None);
        let note =
            target.filter(|held| held.undo.is_some()).filter(is_decided).map(|_| Note::DecidesUndo);
        let row = |action| BatchRow { note, ..BatchRow::new(line, action, values.clone()) };
        let rehearsed = match target.map(|profile| profile.clone().into_profile()) {
            // Before any check of permission, as an export holds people whom its maker cannot edit.
            Some(_) if current == Some(&details) => Ok(row(RowAction::Unchanged)),
            Some(profile) => caller
                .act_on(profile.clone(), &Command::Edit(values.clone().into()))
                .and_then(|change| {
                    let etag = Some(caller.view(profile)?.etag());
                    Ok(BatchRow { etag, ..row(RowAction::Update).doing(caller, &change) })
                }),
            None => caller.create(new_id, &body.into()).map(|change| BatchRow {
                adds: Some(new_id),
                ..row(RowAction::Create).doing(caller, &change)
            }),
        };
        rehearsed.map_err(|refusal| {
            RowError::all_in(&refusal, &self.columns, &self.forbidden_member(current, &details))
        })
    }

    /// `details` as the members of create, with no more than the core ones unless `body` gives them.
    fn understood(&self, details: &Details, current: Option<&Details>, body: &Object) -> Object {
        let mut values = core_values(details);
        let members = event::members(details);
        let cuts_later = current.is_some_and(|held| {
            held.window.until == details.window.until && held.later_windows != details.later_windows
        });
        for name in LATER_COLUMNS.into_iter().chain(["scopes", PERSONAL_EMAIL]) {
            if body.contains_key(name) || (name == "later_windows" && cuts_later) {
                values.insert(name.to_owned(), members[name].clone());
            }
        }
        if let Some(Value::Object(given)) = body.get("fields") {
            let fields =
                self.caller.visible_fields().filter(|field| given.contains_key(&field.name));
            let fields =
                fields.map(|field| (field.name.clone(), json!(details.fields.get(&field.id))));
            values.insert("fields".to_owned(), fields.collect());
        }
        values
    }

    fn explain(&self, refusal: &Refusal, is_new: bool) -> Vec<RowError> {
        let mut errors = RowError::all_in(refusal, &self.columns, "");
        for error in
            errors.iter_mut().filter(|error| is_new && self.position(&error.field).is_none())
        {
            let or_else =
                if error.field == "roles" { ", or you can give all new people a role" } else { "" };
            error.message = format!(
                "This row matches nobody. To add someone, the file needs a column “{}”{or_else}.",
                wording::label(&error.field)
            );
        }
        errors
    }

    /// The column to blame when the policy refuses a row.
    fn forbidden_member(&self, current: Option<&Details>, new: &Details) -> String {
        let gives_roles = new.roles.iter().all(|role| self.caller.may_give(role));
        let Some(current) = current else {
            return if gives_roles { "scopes" } else { "roles" }.to_owned();
        };
        let changes = diff_objects(&event::members(current), &event::members(new));
        let suspects = if gives_roles { ["scopes", "roles"] } else { ["roles", "scopes"] };
        let mut changed = suspects
            .into_iter()
            .filter(|member| changes.contains_key(*member))
            .chain(changes.keys().map(String::as_str));
        changed.next().unwrap_or(self.key_member()).to_owned()
    }

    fn key_member(&self) -> &'static str {
        if self.position("id").is_some() { "id" } else { "email" }
    }

    fn position(&self, member: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.member == member)
    }

    fn cell<'t>(&self, typed: &'t TypedRow, member: &str) -> Option<&'t str> {
        let (text, _) = typed.cells.get(self.position(member)?)?;
        Some(text.as_str()).filter(|text| !text.is_empty())
    }

    fn error(&self, member: &str, code: &str, message: impl ToString) -> RowError {
        RowError::new(&self.columns, member, code, message)
    }

    fn taken(&self) -> RowError {
        self.error("email", Conflict::EmailTaken.into(), Conflict::EmailTaken)
    }
}
