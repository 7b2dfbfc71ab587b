//! Planning each row of a run, and later applying it to the profile as it then stands.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{
    Statement,
    hearing::{Hearing, body_of},
    identity::Found,
};
use crate::{
    Conflict, Refusal, Result,
    batch::{
        BatchRow, Column, Defaults, RowAction, RowEffect, RowError,
        row::{INVALID, Note, core_values},
    },
    catalog::Feed,
    event::EventAction,
    hr::{EMAIL, FROM, ROLES, SCOPES, UNTIL},
    lifecycle::Change,
    policy::{Caller, digest},
    profile::{
        FeedRecord, PERSONAL_EMAIL, Profile,
        feed::{GONE, PROTECTED_ROLES, day_in, value_in},
    },
    request::Object,
    value::StaffId,
    wording,
};

pub struct Planner<'a> {
    /// The feed, knowing the sponsors whom the rows name.
    pub caller: &'a Caller,
    pub feed: &'a Feed,
    pub columns: &'a [Column],
    pub defaults: &'a Defaults,
    /// Each question about a person that has been answered, and whether they are the same.
    pub answers: &'a [(String, bool)],
    /// Those whom the last run that was applied listed for sure.
    pub listed_before: &'a BTreeSet<StaffId>,
}

pub struct Planned {
    pub row: BatchRow,
    /// Whom it keeps from being missing.
    pub names: Option<StaffId>,
    /// Whom it lists as present, with no doubt of who they are.
    pub lists: Option<StaffId>,
}

impl Planner<'_> {
    /// `near` has whoever has or had the row's number, in this feed or in the field, or its address.
    pub fn plan(&self, mut statement: Statement, near: &[&Profile], new_id: StaffId) -> Planned {
        let near = Vec::from_iter(
            near.iter().copied().filter(|it| !it.erased && self.is_near(&statement, it)),
        );
        let (is_gone, email) = (statement.is_gone(), statement.email());
        let holder =
            near.iter().find(|it| Some(&it.details.email) == email.as_ref()).map(|it| it.id);
        let taken = || self.errors_in(&[Conflict::EmailTaken.into()]);
        let alone = |row| Planned { row, names: None, lists: None };
        match self.find(&statement, &near) {
            Found::Elsewhere => {
                let row = self.shown(&statement, RowAction::Unchanged);
                alone(BatchRow { effects: vec![RowEffect::Superseded], ..row })
            }
            Found::Nobody
                if statement.has_left(self.caller.moment()) && !statement.number.is_empty() =>
            {
                alone(BatchRow { leaver: true, ..self.shown(&statement, RowAction::Unchanged) })
            }
            Found::Nobody => {
                if holder.is_some() && !statement.number.is_empty() {
                    statement.faults.extend(taken());
                }
                let row = self.adding(statement, new_id);
                Planned { names: None, lists: row.adds, row }
            }
            Found::Person(profile) => {
                let is_news = |it: &FeedRecord| it.said.get(EMAIL) != statement.said.get(EMAIL);
                if holder.is_some_and(|id| id != profile.id)
                    && self.record(profile).is_none_or(is_news)
                {
                    statement.faults.extend(taken());
                }
                let names = Some(profile.id);
                Planned {
                    row: self.changing(statement, profile),
                    names,
                    lists: names.filter(|_| !is_gone),
                }
            }
            Found::Doubt(profile, question) => {
                let (likeness, record) =
                    (self.likeness(&statement.said, profile), self.record(profile));
                let is_alike = likeness.is_any();
                let message = self.doubt_about(&statement, profile);
                if let Some(record) = record.filter(|_| likeness.is_close()) {
                    statement.number.clone_from(&record.number);
                }
                let is_known = record.is_some_and(|it| statement.has(&it.number));
                statement.faults =
                    vec![RowError::of_row(Conflict::DifferentPerson.into(), &message)];
                statement.question = Some(question);
                let row = match is_known && is_alike {
                    true => self.changing(statement, profile),
                    false => BatchRow {
                        staff_id: Some(profile.id),
                        ..self.in_error(&statement, Vec::new())
                    },
                };
                Planned { row, names: (is_alike && !is_gone).then_some(profile.id), lists: None }
            }
        }
    }

    /// For someone whom no row names. `None` if they are no longer this feed's to shut out.
    pub fn missing(&self, profile: &Profile) -> Option<BatchRow> {
        let number = self.record(profile).filter(|it| !it.has_let_go())?.number.clone();
        let said = Object::from_iter([(GONE.to_owned(), true.into())]);
        let mut row = self.changing(Statement { number, said, ..Statement::default() }, profile);
        (row.leaver, row.values) = (false, core_values(&profile.details));
        row.effects.push(RowEffect::Missing);
        Some(row)
    }

    /// What someone needs to know to say whether the row is about `profile`.
    fn doubt_about(&self, statement: &Statement, profile: &Profile) -> String {
        let (details, moment) = (&profile.details, self.caller.moment());
        let record = self.record(profile);
        let number = record.map(|it| it.number.clone());
        let number = number.or_else(|| self.caller.catalog().number_of(&details.fields));
        let shared = match number.is_some_and(|it| statement.has(&it)) {
            true => "employee number",
            false => "address",
        };
        let hired = |day: &Value| day_in(day).map(|day| wording::bound(&day, moment.zone));
        let days =
            (hired(value_in(&statement.said, FROM)), record.and_then(|it| hired(it.heard(FROM))));
        let dates = match days {
            (Some(now), Some(was)) if now != was => {
                format!(" Its hire date is {now}, and theirs {was}.")
            }
            _ => String::new(),
        };
        let has_left = profile.at(moment).suspension().is_some();
        format!(
            "This row has the {shared} of {} ({}){}, but may be about someone else, so it waits for an answer.{dates}",
            details.full_name(),
            details.email,
            if has_left { ", who has no access now" } else { "" },
        )
    }

    /// The index only suggests who is.
    fn is_near(&self, statement: &Statement, profile: &Profile) -> bool {
        let (record, feed) = (profile.feed.as_deref(), self.feed.id);
        let former = record.iter().flat_map(|it| &it.former).filter(|it| it.feed == feed);
        self.record(profile).is_some_and(|it| statement.has(&it.number))
            || former.into_iter().any(|it| statement.has(&it.number))
            || self
                .caller
                .catalog()
                .number_of(&profile.details.fields)
                .is_some_and(|it| statement.has(&it))
            || Some(&profile.details.email) == statement.email().as_ref()
    }

    fn adding(&self, mut statement: Statement, id: StaffId) -> BatchRow {
        if statement.faults.is_empty() && !statement.is_present() {
            let why = "The file lacks a column that says who has left, so it adds nobody.";
            statement.faults.push(RowError::of_row(INVALID, why));
        }
        if !statement.faults.is_empty() {
            return self.in_error(&statement, Vec::new());
        }
        let Defaults { roles, scopes, access_from, access_until, .. } = self.defaults;
        let (roles, protected): (Vec<_>, Vec<_>) =
            roles.iter().partition(|it| self.caller.may_give(it));
        let defaults = [
            (ROLES, json!(roles)),
            (PROTECTED_ROLES, json!(protected)),
            (SCOPES, json!(scopes)),
            (FROM, json!(access_from)),
            (UNTIL, json!(access_until)),
        ];
        let is_given = |value: &Value| !value.is_null() && *value != json!([]);
        statement.defaults.extend(
            defaults.into_iter().filter(|it| is_given(&it.1)).map(|it| (it.0.into(), it.1)),
        );
        match statement.add(self.caller, id) {
            Ok(Hearing { change, refusals }) => {
                let mut row = self.shown(&statement, RowAction::Create);
                row.values.extend(core_values(&change.profile().details));
                let (errors, statement) = (self.errors_in(&refusals), Some(statement.into()));
                BatchRow { errors, statement, adds: Some(id), ..row.doing(self.caller, &change) }
            }
            Err(refusal) => self.in_error(&statement, vec![refusal]),
        }
    }

    fn changing(&self, statement: Statement, stored: &Profile) -> BatchRow {
        let profile = stored.at(self.caller.moment()).into_profile();
        let (staff_id, etag) = (Some(stored.id), Some(tag_of(stored)));
        let Hearing { change, refusals } = match statement.hear(self.caller, profile) {
            Ok(hearing) => hearing,
            Err(refusal) => {
                return BatchRow { staff_id, ..self.in_error(&statement, vec![refusal]) };
            }
        };
        let is_leaver = statement.is_gone();
        let mut row = if refusals.is_empty() && (is_leaver || statement.faults.is_empty()) {
            let values = core_values(&change.profile().details);
            BatchRow::new(statement.line, RowAction::Unchanged, values)
        } else if is_leaver {
            BatchRow {
                errors: self.errors_in(&refusals),
                ..self.shown(&statement, RowAction::Error)
            }
        } else {
            self.in_error(&statement, refusals)
        };
        if change.events().iter().any(|event| event.action != EventAction::NotApplied) {
            let takes_access = change.effect().takes_access();
            let is_return = change.effect().was(|it| it.is_long_gone(self.caller.moment().now))
                && change.profile().suspension().is_none();
            row = BatchRow {
                action: RowAction::Update,
                takes_access,
                is_return,
                ..row.doing(self.caller, &change)
            };
        }
        let is_news = row.is_work() || change.profile().feed != stored.feed;
        BatchRow {
            staff_id,
            leaver: is_leaver,
            etag: etag.filter(|_| is_news),
            note: is_news.then_some(Note::Remembers),
            statement: is_news.then(|| statement.into()),
            ..row
        }
    }

    fn in_error(&self, statement: &Statement, refusals: Vec<Refusal>) -> BatchRow {
        let Statement { faults, question, cells, .. } = statement.clone();
        let errors = [faults, self.errors_in(&refusals)].concat();
        BatchRow {
            errors,
            question,
            cells,
            leaver: statement.is_gone(),
            ..self.shown(statement, RowAction::Error)
        }
    }

    /// A row with HR's own values. A run is kept for longer than a personal address may be.
    fn shown(&self, statement: &Statement, action: RowAction) -> BatchRow {
        let mut said = statement.said.clone();
        let may_have_slipped = !statement.likely_number.is_empty()
            && self.columns.iter().any(|column| column.member == PERSONAL_EMAIL);
        said.retain(|member, value| {
            !(member == PERSONAL_EMAIL || value.is_null() || (member == EMAIL && may_have_slipped))
        });
        BatchRow::new(statement.line, action, body_of(self.caller, said))
    }

    fn errors_in(&self, refusals: &[Refusal]) -> Vec<RowError> {
        refusals.iter().flat_map(|refusal| RowError::all_in(refusal, self.columns, "")).collect()
    }
}

/// What the finding of a person rested on.
fn tag_of(profile: &Profile) -> String {
    match &profile.feed {
        Some(record) => digest(&json!([record.feed, record.number, record.identity(profile)])),
        None => digest(&json!(profile.present_identity())),
    }
}

impl BatchRow {
    /// The change that this row of a run makes now. With a `refusal` that saving it met, only what
    /// ends access is left.
    pub fn follow(
        &self,
        caller: &Caller,
        stored: Option<Profile>,
        refusal: Option<&Refusal>,
    ) -> Result<Change> {
        let mut statement = self.statement.clone().ok_or(Conflict::ChangedSince)?;
        statement.faults.extend(refusal.into_iter().flat_map(|it| RowError::all_in(it, &[], "")));
        if let Some(id) = self.adds.filter(|_| refusal.is_none()) {
            return Ok(statement.add(caller, id)?.change);
        }
        let (stored, feed) = (stored.ok_or(StaffId::NOT_FOUND)?, caller.as_feed()?.id);
        let is_known = stored.record_of(feed).is_some_and(|it| statement.has(&it.number));
        if !(is_known && statement.is_gone()) && self.etag != Some(tag_of(&stored)) {
            return Err(Conflict::ChangedSince.into());
        }
        Ok(statement.hear(caller, stored)?.change)
    }

    /// The id or address of the sponsor whom it names.
    pub fn sponsor(&self) -> Option<&str> {
        match &self.statement {
            Some(statement) => statement.sponsor(),
            None => self.values.get("sponsor_id")?.as_str(),
        }
    }
}
