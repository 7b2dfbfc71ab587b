//! Whom a row is about. Numbers and addresses are both reused, so neither alone is a person.

use serde_json::json;

use super::{Planner, Question, QuestionKind, Statement};
use crate::{
    batch::has_lost_letters,
    hr::{self, FIRST_NAME, FROM, LAST_NAME},
    policy::digest,
    profile::{FeedRecord, Identity, Profile, feed::value_in},
    request::Object,
    search::fold,
    value::text::without_zeros,
};

pub(super) enum Found<'a> {
    Nobody,
    /// The feed knows them, or takes them on.
    Person(&'a Profile),
    /// Another number or another feed has taken this row's place.
    Elsewhere,
    Doubt(&'a Profile, Question),
}

/// How much of what a row says is true of someone, the most telling first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Likeness {
    name: bool,
    one_name: bool,
    address: bool,
    hire_date: bool,
}

impl Likeness {
    /// A row with nothing in common does not keep them from being missing.
    pub fn is_any(self) -> bool {
        self.one_name || self.address || self.hire_date
    }

    /// Enough to end them by, whatever the row's number is.
    pub fn is_close(self) -> bool {
        self.name && self.address
    }
}

/// `known` as `said` describes them. A name that has lost letters says nothing.
fn described(said: &Object, known: &Identity) -> Identity {
    let mut identity = hr::identity_in(said, known.clone());
    let Identity { first_name, last_name, .. } = &mut identity;
    for (name, held) in [(first_name, &known.first_name), (last_name, &known.last_name)] {
        if has_lost_letters(name) {
            name.clone_from(held);
        }
    }
    identity
}

impl Planner<'_> {
    /// `near` has whoever has or had the row's number, in this feed or in the field, or its address.
    pub(super) fn find<'p>(&self, statement: &Statement, near: &[&'p Profile]) -> Found<'p> {
        let has_address = |it: &&Profile| Some(&it.details.email) == statement.email().as_ref();
        let is_numbered =
            |it: &&Profile| self.record(it).is_some_and(|it| statement.has(&it.number));
        if statement.number.is_empty() {
            let known = || near.iter().copied().filter(|it| self.record(it).is_some());
            let is_alike = |it: &&Profile| self.likeness(&statement.said, it).one_name;
            // The names in a row that has slipped are not read, and so agree with anyone's.
            let likeliest =
                known().filter(is_alike).find(has_address).or(known().find(is_numbered));
            return likeliest.map_or(Found::Nobody, Found::Person);
        }
        let open = near.iter().copied().filter(|it| self.answer(statement, it) != Some(false));
        let (holders, others): (Vec<_>, Vec<_>) = open.partition(is_numbered);
        let likeliest = |people: Vec<&'p Profile>| {
            people.into_iter().max_by_key(|it| {
                let is_answered = self.answer(statement, it).is_some();
                (is_answered, self.likeness(&statement.said, it), it.times.created_at)
            })
        };
        let is_left_to_leave = |holder: &&Profile| {
            statement.rival.as_ref().is_none_or(|rival| {
                let own = self.likeness(&statement.said, holder);
                own.is_any()
                    && !self.likeness(rival, holder).name
                    && own > self.likeness(rival, holder)
            })
        };
        if statement.rival.is_some() {
            let holders = holders.into_iter().filter(is_left_to_leave).collect();
            return likeliest(holders).map_or(Found::Elsewhere, Found::Person);
        }
        if let Some(holder) = likeliest(holders) {
            return self.unless(
                statement,
                holder,
                !statement.is_gone() && self.is_another(statement, holder),
            );
        }
        // A newcomer at a known person's address needs no asking about: the address is taken.
        let may_be_them = |it: &&Profile| {
            self.record(it).is_none() || self.likeness(&statement.said, it).one_name
        };
        match likeliest(others.into_iter().filter(may_be_them).collect()) {
            Some(other) => self.first_meeting(statement, other),
            None => Found::Nobody,
        }
    }

    fn first_meeting<'p>(&self, statement: &Statement, profile: &'p Profile) -> Found<'p> {
        let held =
            profile.feed.as_deref().filter(|it| self.caller.catalog().feed(it.feed).is_some());
        let mut former = held.iter().flat_map(|record| &record.former);
        let former = former.rfind(|it| it.feed == self.feed.id && statement.has(&it.number));
        let is_as_before = former.is_some_and(|it| {
            statement.is_gone() || (it.was_present && it.hired == *value_in(&statement.said, FROM))
        });
        let is_ours = self.record(profile).is_some();
        let is_anothers = statement.is_gone() && held.is_some() && !is_ours;
        if is_as_before || is_anothers || statement.is_listed_again {
            return Found::Elsewhere;
        }
        let has_names = [FIRST_NAME, LAST_NAME].iter().all(|it| statement.said.contains_key(*it));
        let present = profile.present_identity();
        let agrees =
            has_names && hr::identity_in(&statement.said, present.clone()).has_name_of(&present);
        self.unless(statement, profile, is_ours || !agrees)
    }

    /// Whether a new name or address, under a number that the feed knows, may be someone else's.
    fn is_another(&self, statement: &Statement, holder: &Profile) -> bool {
        let Some(record) = self.record(holder) else { return true };
        let (known, moment) = (record.identity(holder), self.caller.moment());
        let (now, present) = (described(&statement.said, &known), holder.present_identity());
        let is_unchanged = |it: &Identity| now.has_name_of(it) && now.email == it.email;
        let has_no_break = self.listed_before.contains(&holder.id)
            && record.left_at(moment.zone).is_none_or(|at| moment.now < at);
        // A hire date that cannot be read is an error, which changes nobody.
        let has_hire_date = statement.said.get(FROM).is_none_or(|day| day == record.heard(FROM));
        // With no hire date to go by, a surname alone is too little.
        let is_told_apart = !record.heard(FROM).is_null()
            || now.email == known.email
            || fold(&now.first_name) == fold(&known.first_name);
        // The office may have made the change first.
        !(is_unchanged(&known)
            || is_unchanged(&present)
            || (has_no_break && has_hire_date && is_told_apart && now.shares_a_name_with(&known)))
    }

    fn unless<'p>(
        &self,
        statement: &Statement,
        profile: &'p Profile,
        is_in_doubt: bool,
    ) -> Found<'p> {
        match is_in_doubt && self.answer(statement, profile).is_none() {
            true => {
                let id = statement.question_about(profile);
                Found::Doubt(profile, Question { id, about: QuestionKind::Person })
            }
            false => Found::Person(profile),
        }
    }

    pub(super) fn likeness(&self, said: &Object, profile: &Profile) -> Likeness {
        let record = self.record(profile);
        let known = record.map_or_else(|| profile.present_identity(), |it| it.identity(profile));
        let (now, hired) = (described(said, &known), value_in(said, FROM));
        let is_among =
            |known: &Identity| said.get(hr::EMAIL).is_some_and(|it| it == known.email.as_str());
        Likeness {
            name: now.has_name_of(&known),
            one_name: now.shares_a_name_with(&known),
            address: is_among(&known) || is_among(&profile.present_identity()),
            hire_date: !hired.is_null() && record.is_some_and(|it| it.heard(FROM) == hired),
        }
    }

    pub(super) fn record<'p>(&self, profile: &'p Profile) -> Option<&'p FeedRecord> {
        profile.record_of(self.feed.id)
    }

    /// Whether someone has said that the row is about this person.
    fn answer(&self, statement: &Statement, profile: &Profile) -> Option<bool> {
        let id = (!self.answers.is_empty()).then(|| statement.question_about(profile))?;
        self.answers.iter().find(|(answered, _)| *answered == id).map(|(_, is_same)| *is_same)
    }
}

impl Statement {
    pub(super) fn has(&self, number: &str) -> bool {
        without_zeros(self.number()) == without_zeros(number)
    }

    fn question_about(&self, profile: &Profile) -> String {
        let who = [FIRST_NAME, LAST_NAME, hr::EMAIL, FROM].map(|member| self.said.get(member));
        format!("person:{}", digest(&json!([self.number, who, profile.id])))
    }
}
