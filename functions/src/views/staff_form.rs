//! The questions that Add Staff and Edit share, and how their answers become a request's body.

use askama::{Template, filters::HtmlSafe};
use serde_json::Value;
use staffroom_rules::{
    Refusal,
    catalog::FieldKind,
    index::Index,
    policy::{Caller, FieldView, Person, StaffView},
    request::Object,
};
use staffroom_web::{Choice, Control, Form};

use super::{
    details::plain,
    roles, scopes, split_list,
    terms_form::{self, LaterTerms, RoleEnds},
};

/// What the form first showed, so that a sponsor who stays need not be looked up.
const SPONSOR_WAS: &str = "sponsor_was";

#[derive(Template)]
#[template(path = "views/staff_form.html")]
pub struct StaffForm<'a> {
    form: &'a Form,
    /// False on one's own profile, whose roles, dates and scopes someone else must change.
    sets_access: bool,
    /// Whether they have yet to accept an invitation.
    is_new: bool,
    sets_hold: bool,
    roles: Vec<Choice>,
    role_ends: RoleEnds<'a>,
    later_terms: LaterTerms<'a>,
    zone: &'static str,
    /// `None` while the institution has none.
    scopes: Option<Control<'a>>,
    fields: Vec<Control<'a>>,
}

impl HtmlSafe for StaffForm<'_> {}

impl<'a> StaffForm<'a> {
    pub fn new(
        caller: &Caller,
        index: &Index,
        form: &'a Form,
        person: Option<&StaffView>,
    ) -> Result<Self, Refusal> {
        let (roles, listed) = (roles::to_give(caller)?, scopes::choices(caller, index)?);
        let scopes = form.checkboxes("scopes", "Scopes", &listed);
        let scopes = (!listed.is_empty()).then(|| match caller.scopes() {
            [] => scopes.optional().hint("Where they belong. With none, only those who manage everyone can see them, and any rights that they have cover everyone."),
            _ => scopes.hint("Where they belong. Choose one or more."),
        });
        Ok(Self {
            form,
            sets_access: person.is_none_or(|person| person.id != caller.id()),
            is_new: person.is_none_or(|person| !person.has_accepted),
            sets_hold: person.is_some_and(|person| person.legal_hold.is_some()),
            role_ends: RoleEnds { form, roles: roles.clone() },
            later_terms: LaterTerms { form },
            roles,
            zone: caller.moment().zone.name(),
            scopes,
            fields: caller
                .fields()
                .iter()
                .filter(|field| field.editable)
                .map(|field| control(form, field))
                .collect(),
        })
    }
}

fn control<'a>(form: &'a Form, field: &FieldView) -> Control<'a> {
    let (name, label) = (&format!("fields.{}", field.name), &field.label);
    let control = match field.kind {
        FieldKind::Text => form.input(name, label),
        FieldKind::Number => form.input(name, label).attribute("inputmode", "decimal"),
        FieldKind::Date => form.date(name, label),
        FieldKind::Choice => {
            let choices = field.choices.iter().map(|choice| Choice::new(choice, choice));
            form.select_or_blank(name, label, "None", &choices.collect::<Vec<_>>())
        }
    };
    control.optional()
}

/// The form of someone as they are saved.
pub fn of(person: &StaffView, sponsor: Option<&Person>) -> Form {
    let mut form = dates_of(person).showing(person);
    terms_form::fill(&mut form, person);
    if let Some(id) = person.sponsor_id {
        let shown = sponsor.map_or(id.to_string(), |sponsor| sponsor.email.to_string());
        ["sponsor_id", SPONSOR_WAS].into_iter().for_each(|name| form.add(name, &shown));
    }
    form.add("first_name", &person.first_name);
    form.add("last_name", &person.last_name);
    form.add("email", &person.email);
    person.personal_email.iter().for_each(|address| form.add("personal_email", address));
    person.language.iter().for_each(|language| form.add("language", language));
    form.add("legal_hold", if person.legal_hold == Some(true) { "on" } else { "" });
    form.add("one_name", if person.one_name { "on" } else { "" });
    person.scopes.iter().for_each(|scope| form.add("scopes", scope));
    person.roles.iter().for_each(|role| form.add("roles", role));
    person
        .fields
        .iter()
        .for_each(|(name, value)| form.add(&format!("fields.{name}"), plain(value)));
    form
}

pub fn dates_of(person: &StaffView) -> Form {
    let ends = [("access_from", &person.access_from), ("access_until", &person.access_until)];
    ends.into_iter().filter_map(|(name, end)| Some((name, end.as_ref()?.to_string()))).collect()
}

/// A date that is left blank is no date.
pub fn dates(form: &Form) -> Object {
    let mut dates = form.object(&["access_from", "access_until"]);
    dates
        .values_mut()
        .filter(|date| plain(date).trim().is_empty())
        .for_each(|date| *date = Value::Null);
    dates
}

/// The answers to `views/person.html`.
pub fn person(form: &Form) -> Object {
    let mut body = form.object(&["first_name", "last_name", "email"]);
    body.extend(form.flags(&["one_name"]));
    body
}

pub fn body(caller: &Caller, form: &Form) -> Result<Object, Refusal> {
    let mut body = person(form);
    body.extend(form.object(&["personal_email", "language", "reason"]));
    body.extend(form.flags(&["legal_hold"]));
    body.extend(dates(form));
    body.extend(terms_form::members(form, caller.moment().zone)?);
    if form.value("sponsor_id") != form.value(SPONSOR_WAS) {
        body.extend(form.object(&["sponsor_id"]));
    }
    body.extend(form.lists(&["roles"]));
    body.extend(
        form.ticked("scopes")
            .map(|ticked| ("scopes".to_owned(), ticked.into_iter().flat_map(split_list).collect())),
    );
    let fields = form.pairs().iter().filter_map(|(name, typed)| {
        let name = name.strip_prefix("fields.")?;
        Some((name, caller.field_value_of_text(name, typed)))
    });
    let fields = Object::from_iter(fields.map(|(name, value)| (name.to_owned(), value)));
    body.extend((!fields.is_empty()).then(|| ("fields".to_owned(), fields.into())));
    Ok(body)
}
