//! What one row of HR's file says, before it is known whom it is about.

use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Question, QuestionKind};
use crate::{
    Moment, Refusal,
    batch::{
        Column, LEAVER, RoleNames, RowError, TypedRow,
        cells::{CellReader, STATUS},
        row::INVALID,
    },
    hr::{self, EMAIL, FIRST_NAME, FROM, LAST_NAME, LATER, ROLES, SCOPES, SPONSOR, UNTIL},
    input::ProfileEdit,
    policy::Caller,
    profile::{
        LANGUAGE, PERSONAL_EMAIL,
        feed::{GONE, PROTECTED_ROLES, day_in, final_day_in, value_in},
    },
    request::{Object, Sent},
    value::{
        Email,
        text::{self, quoted, without_zeros},
    },
};

/// A value in a column of statuses, roles or scopes to which the layout gives no meaning.
#[derive(Clone, Debug)]
pub struct Unmatched {
    pub about: QuestionKind,
    /// As a layout knows it.
    pub heading: String,
    pub value: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Statement {
    /// 0 for someone who is missing from the file.
    pub(super) line: u32,
    /// Blank if it cannot be trusted.
    pub(super) number: String,
    /// Null where HR gives no value. A member that is absent says nothing.
    pub(super) said: Object,
    /// With any of these, the row can do nothing but end access.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) faults: Vec<RowError>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) question: Option<Question>,
    /// Kept only to show beside a fault.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) cells: Vec<String>,
    /// What stands under the number's heading in a row whose cells have slipped.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub(super) likely_number: String,
    /// For a leaver: what another row says of someone present who has the same number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) rival: Option<Object>,
    /// For a leaver: another row has the same name and address, and is about someone present.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_listed_again: bool,
    /// For someone new: what the layout gives where HR says nothing.
    #[serde(skip_serializing_if = "Object::is_empty")]
    pub(super) defaults: Object,
}

impl Unmatched {
    /// A role's own name or label needs no matching.
    pub fn is_unclear(&self, roles: &RoleNames) -> bool {
        self.about != QuestionKind::Roles || roles.check(&self.value).is_err()
    }
}

impl Statement {
    /// `caller` is the feed. With `one_name`, a blank last name means that they have none.
    pub fn all_in(
        caller: &Caller,
        columns: &[Column],
        rows: Vec<(TypedRow, Vec<Unmatched>)>,
        one_name: bool,
    ) -> Vec<Self> {
        let reader = StatementReader { caller, columns, cells: CellReader::new(caller), one_name };
        let mut all =
            Vec::from_iter(rows.into_iter().map(|(row, unmatched)| reader.read(row, &unmatched)));
        let mut present = HashMap::new();
        for (place, one) in all.iter().enumerate().filter(|(_, it)| !it.is_gone()) {
            present.entry(without_zeros(&one.number).to_owned()).or_insert(place);
        }
        present.remove("");
        for place in 0..all.len() {
            let first = present.get(without_zeros(&all[place].number)).filter(|it| **it != place);
            let Some((line, said)) = first.map(|it| (all[*it].line, all[*it].said.clone())) else {
                continue;
            };
            let one = &mut all[place];
            if one.is_gone() {
                one.rival = Some(said);
            } else {
                let message = format!("Line {line} has the same employee number.");
                one.faults.push(RowError::new(columns, &Column::of_number(), "repeated", message));
                // The end of one post must not end someone whom the first row keeps on.
                one.said.retain(|member, _| ![UNTIL, LATER].contains(&member.as_str()));
            }
        }
        let who = |it: &Self| {
            Some(json!([it.email()?, it.said.get(FIRST_NAME), it.said.get(LAST_NAME)]).to_string())
        };
        let (left, stay): (Vec<_>, Vec<_>) =
            all.iter_mut().partition(|it| it.has_left(caller.moment()));
        let stay: HashSet<_> = stay.into_iter().filter_map(|it| who(it)).collect();
        for one in left {
            one.is_listed_again = who(one).is_some_and(|who| stay.contains(&who));
        }
        all
    }

    pub fn number(&self) -> &str {
        if self.number.is_empty() { &self.likely_number } else { &self.number }
    }

    pub fn email(&self) -> Option<Email> {
        Email::parse(value_in(&self.said, EMAIL).as_str()?).ok()
    }

    pub fn sponsor(&self) -> Option<&str> {
        value_in(&self.said, SPONSOR).as_str()
    }

    pub(super) fn is_gone(&self) -> bool {
        *value_in(&self.said, GONE) == true
    }

    /// Neither this nor [`Self::is_gone`] holds if the status is unknown.
    pub(super) fn is_present(&self) -> bool {
        self.said.get(GONE) == Some(&Value::Null)
    }

    /// For a file that lacks a column which says who has left.
    pub fn doubt_presence(&mut self) {
        self.said.retain(|member, value| member != GONE || !value.is_null());
    }

    pub(super) fn has_left(&self, Moment { now, zone }: Moment) -> bool {
        let last_day = final_day_in(value_in(&self.said, UNTIL), value_in(&self.said, LATER));
        let first_day = day_in(value_in(&self.said, FROM));
        // One from before their first day is an error, and may be left over from an earlier post.
        self.is_gone()
            || last_day.is_some_and(|day| {
                day.end(zone) <= now && first_day.is_none_or(|it| it.start(zone) < day.end(zone))
            })
    }
}

struct StatementReader<'a> {
    caller: &'a Caller,
    columns: &'a [Column],
    cells: CellReader<'a>,
    one_name: bool,
}

impl StatementReader<'_> {
    fn read(&self, row: TypedRow, unmatched: &[Unmatched]) -> Statement {
        let mut statement = Statement { line: row.line, ..Statement::default() };
        let cell = |member: &str| {
            let place = self.columns.iter().position(|column| column.member == member);
            place.and_then(|place| row.cells.get(place)).map_or("", |(text, _)| text.as_str())
        };
        let number = cell(&Column::of_number());
        let is_gone = [LEAVER, "user::suspended"].contains(&cell(STATUS));
        if let Some(problem) = &row.problem {
            let texts = row.cells.iter().map(|(text, _)| text).chain(&row.spill);
            let address = [cell(EMAIL)].into_iter().chain(texts.map(String::as_str));
            let address = address.filter_map(|text| Email::typed(text).ok()).next();
            statement.said.extend(address.map(|address| (EMAIL.to_owned(), json!(address))));
            statement.likely_number = text::shortened(number, 200);
            statement.faults.push(RowError::of_row(INVALID, problem));
        } else {
            match text::name(number, "Enter an employee number.") {
                Ok(number) => statement.number = number,
                Err(why) => statement.faults.push(self.fault(&Column::of_number(), why)),
            }
            statement.said.insert(GONE.to_owned(), Value::Null);
            for (column, cell) in self.columns.iter().zip(&row.cells) {
                self.read_cell(column, cell, unmatched, &mut statement);
            }
            self.tidy(&mut statement);
        }
        if is_gone {
            statement.said.insert(GONE.to_owned(), true.into());
        }
        if !statement.faults.is_empty() && row.problem.is_none() {
            let shown = |(column, (text, _)): (&Column, &(String, _))| match &*column.member {
                PERSONAL_EMAIL => String::new(),
                _ => text::echo(text),
            };
            statement.cells = self.columns.iter().zip(&row.cells).map(shown).collect();
        }
        statement
    }

    fn read_cell(
        &self,
        column: &Column,
        (text, problem): &(String, Option<String>),
        unmatched: &[Unmatched],
        statement: &mut Statement,
    ) {
        let member = column.member.as_str();
        let is_its = |it: &&Unmatched| it.about.to_string() == member;
        if let Some(it) =
            unmatched.iter().filter(is_its).find(|it| it.is_unclear(&self.cells.roles))
        {
            return self.ask(it, statement);
        }
        let field = column
            .field_name()
            .map(|name| self.caller.editable_fields().find(|field| field.name == name));
        if member == STATUS || field == Some(None) {
            return;
        }
        let value = match problem.clone().map_or_else(|| self.cells.read(column, text, None), Err) {
            // A language that we lack is no blank, which would clear theirs.
            Ok(None) if member == LANGUAGE && !text.is_empty() => return,
            Ok(value) => value.unwrap_or_default(),
            Err(why) => return statement.faults.push(self.fault(member, why)),
        };
        // A field's value is judged only if it is news, as a choice may have been withdrawn since.
        let (member, value) = match field.flatten() {
            Some(field) => {
                (hr::member_of(field.id), field.parse_value(&value).map_or(value, |it| json!(it)))
            }
            None => (member.to_owned(), value),
        };
        statement.said.insert(member, value);
    }

    fn ask(&self, Unmatched { about, heading, value }: &Unmatched, statement: &mut Statement) {
        let code = match about {
            QuestionKind::Roles => "unknown_role",
            QuestionKind::Scopes => "unknown_scope",
            QuestionKind::Status | QuestionKind::Person => "unknown_status",
        };
        let named = if value.is_empty() { "a blank".to_owned() } else { quoted(value) };
        let message =
            format!("It is not known what {named} means, so this row waits for an answer.");
        statement.faults.push(RowError::new(self.columns, &about.to_string(), code, message));
        let id = format!("value:{heading}:{}", text::echo(&value.to_lowercase()));
        statement.question.get_or_insert(Question { id, about: *about });
        if *about == QuestionKind::Status {
            statement.doubt_presence();
        }
    }

    /// Gives each value one spelling, so that only a real change is news.
    fn tidy(&self, Statement { said, faults, .. }: &mut Statement) {
        let is_blank = |said: &Object, member| value_in(said, member).is_null();
        if self.one_name && is_blank(said, FIRST_NAME) != is_blank(said, LAST_NAME) {
            let name = said.insert(LAST_NAME.to_owned(), "".into()).filter(|it| !it.is_null());
            said.extend(name.map(|name| (FIRST_NAME.to_owned(), name)));
        }
        // Nobody is without these, and no scopes would be no limit.
        let needed = [FIRST_NAME, LAST_NAME, EMAIL, SCOPES];
        said.retain(|member, value| !value.is_null() || !needed.contains(&member.as_str()));
        // The column of later terms is made only if some row has one.
        if said.contains_key(UNTIL) && faults.iter().all(|fault| fault.field != LATER) {
            said.entry(LATER).or_insert(Value::Null);
        }

        let typed = [FIRST_NAME, LAST_NAME, EMAIL, PERSONAL_EMAIL, SCOPES];
        let body = typed.into_iter().filter_map(|member| said.remove_entry(member));
        let (edit, found) = Sent::<ProfileEdit>::from(Object::from_iter(body)).open();
        let parsed = [
            edit.first_name.map(Value::from),
            edit.last_name.map(Value::from),
            edit.email.map(|it| json!(it)),
            edit.personal_email.map(|it| json!(it)),
            edit.scopes.map(|mut scopes| {
                scopes.sort();
                json!(scopes)
            }),
        ];
        said.extend(
            typed.into_iter().zip(parsed).filter_map(|(it, value)| Some((it.into(), value?))),
        );
        let found = found.finish().err();
        faults.extend(found.iter().flat_map(|it: &Refusal| RowError::all_in(it, self.columns, "")));

        let Some(roles) = said.remove(ROLES) else { return };
        let mut roles: Vec<_> = serde_json::from_value(roles).unwrap_or_default();
        roles.sort();
        roles.dedup();
        let parts: (Vec<_>, Vec<_>) =
            roles.into_iter().partition(|role| self.caller.may_give(role));
        for (member, roles) in [(ROLES, parts.0), (PROTECTED_ROLES, parts.1)] {
            said.insert(member.to_owned(), json!(Some(roles).filter(|it| !it.is_empty())));
        }
    }

    fn fault(&self, member: &str, message: String) -> RowError {
        RowError::new(self.columns, member, INVALID, message)
    }
}
