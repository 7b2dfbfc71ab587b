//! The questions about later terms and the last days of roles, which the staff form folds away.

use askama::{Template, filters::HtmlSafe};
use chrono_tz::Tz;
use serde_json::{Value, json};
use staffroom_rules::{
    Refusal, policy::StaffView, profile::MOST_LATER_WINDOWS, request::Object, value::text,
    window::Bound,
};
use staffroom_web::{Choice, Form};

/// The saved last day of someone who has later terms, to notice it being brought forward.
const WAS_UNTIL: &str = "was_until";
pub const LATER_TERMS: &str = "later_terms";

#[derive(Template)]
#[template(path = "views/later_terms.html")]
pub struct LaterTerms<'a> {
    pub form: &'a Form,
}

impl HtmlSafe for LaterTerms<'_> {}

impl LaterTerms<'_> {
    fn asks(&self) -> bool {
        self.form.get(LATER_TERMS).is_some() || self.form.error_in(LATER_TERMS).is_some()
    }

    fn answers(&self) -> [Choice; 2] {
        [
            Choice::new("remove", "Remove them").hint("They are leaving."),
            Choice::new("keep", "Keep them").hint("They come back for their next term."),
        ]
    }
}

#[derive(Template)]
#[template(path = "views/role_ends.html")]
pub struct RoleEnds<'a> {
    pub form: &'a Form,
    pub roles: Vec<Choice>,
}

impl HtmlSafe for RoleEnds<'_> {}

fn term_names(number: usize) -> [String; 2] {
    [format!("later_from_{number}"), format!("later_until_{number}")]
}

fn end_name(role: &str) -> String {
    format!("roles_until.{role}")
}

fn filled<'a>(form: &'a Form, name: &str) -> Option<&'a str> {
    Some(text::trim(form.value(name))).filter(|typed| !typed.is_empty())
}

fn later_windows(form: &Form) -> Vec<Value> {
    let rows =
        (1..=MOST_LATER_WINDOWS).map(|number| term_names(number).map(|name| filled(form, &name)));
    let rows = rows.filter(|ends| *ends != [None, None]);
    rows.map(|[from, until]| json!({"access_from": from, "access_until": until})).collect()
}

fn roles_until(form: &Form) -> Object {
    let end = |role: &str| Some((role.to_owned(), filled(form, &end_name(role))?.into()));
    form.ticked("roles").into_iter().flatten().filter_map(end).collect()
}

pub fn fill(form: &mut Form, person: &StaffView) {
    for (number, term) in (1..).zip(&person.later_windows) {
        for (name, day) in term_names(number).iter().zip([&term.access_from, &term.access_until]) {
            day.iter().for_each(|day| form.add(name, day));
        }
    }
    if let Some(day) = person.access_until.as_ref().filter(|_| !person.later_windows.is_empty()) {
        form.add(WAS_UNTIL, day);
    }
    person.roles_until.iter().for_each(|(role, day)| form.add(&end_name(role.as_str()), day));
}

/// What a form did not ask about is left out, and so kept.
pub fn members(form: &Form, zone: Tz) -> Result<Object, Refusal> {
    let mut body = Object::new();
    if form.get(&term_names(1)[0]).is_some() {
        let closes = |name| Bound::parse(form.value(name)).ok().map(|day| day.end(zone));
        let ends_sooner =
            closes("access_until").zip(closes(WAS_UNTIL)).is_some_and(|(new, old)| new < old);
        let mut later = later_windows(form);
        match form.value(LATER_TERMS) {
            "remove" if ends_sooner => later.clear(),
            "" if ends_sooner && !later.is_empty() => {
                let question =
                    "You brought the last day forward. Say what happens to their later terms.";
                return Err(Refusal::invalid(LATER_TERMS, question));
            }
            _ => {}
        }
        body.insert("later_windows".to_owned(), later.into());
    }
    if form.pairs().iter().any(|(name, _)| name.starts_with(&end_name(""))) {
        body.insert("roles_until".to_owned(), roles_until(form).into());
    }
    Ok(body)
}
