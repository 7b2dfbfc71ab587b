//! What each filter and sort means, said plainly of the profiles that the API shows one by one.
//! The zone is UTC, and every limit is a date, so text compares as time does.

use chrono::{Days, NaiveDate};
use serde_json::Value;
use staffroom_rules::search::fold;

pub struct Walk<'a> {
    pub today: NaiveDate,
    /// As the owner sees them, for what depends on someone whom the caller may not see.
    pub everyone: &'a [Value],
}

fn text<'a>(person: &'a Value, member: &str) -> &'a str {
    person[member].as_str().unwrap_or_default()
}

fn list<'a>(person: &'a Value, member: &str) -> impl Iterator<Item = &'a str> {
    person[member].as_array().unwrap().iter().map(|item| item.as_str().unwrap())
}

/// Each term's first and last day.
fn terms(person: &Value) -> Vec<(&str, &str)> {
    let terms = [person].into_iter().chain(person["later_windows"].as_array().unwrap());
    terms
        .map(|term| (text(term, "access_from"), term["access_until"].as_str().unwrap_or("never")))
        .collect()
}

fn is_suspended(person: &Value) -> bool {
    person["status"] == "user::suspended"
}

/// Terms that touch are one.
fn last_day(person: &Value) -> &str {
    let day_after =
        |day: &str| day.parse::<NaiveDate>().ok().map(|day| (day + Days::new(1)).to_string());
    let joined =
        |until, (from, next)| if day_after(until).as_deref() == Some(from) { next } else { until };
    let terms = terms(person);
    terms[1..].iter().copied().fold(terms[0].1, joined)
}

impl Walk<'_> {
    pub fn keeps(&self, person: &Value, (name, value): (&str, &str), in_fields: bool) -> bool {
        let soon = (self.today + Days::new(15)).to_string();
        match (name, value) {
            ("status", _) => person["status"] == value,
            ("role", _) => list(person, "roles").any(|role| role == value),
            ("scope", _) => list(person, "scopes")
                .any(|scope| format!("{scope}/").starts_with(&format!("{value}/"))),
            ("invitation", _) => person["invitation"]["state"] == value,
            ("starting_before", _) => {
                self.is_waiting(person) && text(person, "access_from") < value
            }
            ("ending_before", _) => last_day(person) < value,
            ("soon", "starting") => self.keeps(person, ("starting_before", &soon), false),
            ("soon", _) => !is_suspended(person) && last_day(person) < soon.as_str(),
            ("access_on", _) => {
                !is_suspended(person)
                    && terms(person).iter().any(|(from, until)| (*from..=*until).contains(&value))
            }
            ("privileged", _) => {
                list(person, "roles")
                    .any(|role| ["admin::owner", "staff::office"].contains(&role))
                    .to_string()
                    == value
            }
            ("left_with_access", _) => {
                let has_access = !is_suspended(person) && !self.is_waiting(person);
                (person["feed"]["has_left"] == true && has_access).to_string() == value
            }
            // Nobody here has one.
            ("account", _) => false,
            ("sponsor", "needed") => {
                let sponsor = self.everyone.iter().find(|one| one["id"] == person["sponsor_id"]);
                let is_unfit = |one: &Value| {
                    is_suspended(one) || self.is_waiting(one) || !one["sponsor_id"].is_null()
                };
                let near = (self.today + Days::new(30)).to_string();
                let ends = terms(person).last().unwrap().1;
                let caps = |one: &Value| last_day(one) <= ends && last_day(one) < near.as_str();
                !is_suspended(person) && sponsor.is_some_and(|one| is_unfit(one) || caps(one))
            }
            ("sponsor", _) => person["sponsor_id"] == value,
            ("q", _) => {
                let own = ["first_name", "last_name", "email"].map(|member| text(person, member));
                let fields = person["fields"].as_object().unwrap().values().filter(|_| in_fields);
                let all = fold(
                    &Vec::from_iter(own.into_iter().chain(fields.flat_map(Value::as_str)))
                        .join(" "),
                );
                let address = text(person, "email").split('@').next().unwrap();
                let words = all.split(' ').chain(address.split(|c: char| c.is_ascii_punctuation()));
                value.split(' ').all(|typed| words.clone().any(|word| word.starts_with(typed)))
            }
            ("mail_problem", _) => {
                !person["mail_problem"].is_null() && person["status"] != "user::suspended"
            }
            _ => panic!("{name} is no filter"),
        }
    }

    fn is_waiting(&self, person: &Value) -> bool {
        !is_suspended(person) && text(person, "access_from") > self.today.to_string().as_str()
    }
}

pub fn sort(people: &mut [&Value], order: &str) {
    people.sort_by_key(|person| {
        let date = match order.trim_start_matches('-') {
            "name" => "",
            "access_until" => terms(person)[0].1,
            member => text(person, member),
        };
        (date, ["last_name", "first_name", "id"].map(|member| fold(text(person, member))))
    });
    if order.starts_with('-') {
        people.reverse();
    }
}
