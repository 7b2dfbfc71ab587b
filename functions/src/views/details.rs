//! A profile's details, for the office's page and for the person's own.

use askama::{Template, filters::HtmlSafe};
use serde_json::Value;
use staffroom_rules::{
    catalog::FieldKind,
    policy::{Caller, FieldView, Person, StaffView},
    profile::InvitationState,
    window::parse_date,
    wording,
};
use staffroom_services::{Result, Services};

use super::{
    join, roles, scopes,
    sign_ins::factor_in_words,
    standing::{ended_early, invitation_tag},
    terms,
};

#[derive(Template)]
#[template(path = "views/details.html")]
pub struct Details(Vec<DetailRow>);

struct DetailRow {
    label: String,
    value: String,
    note: String,
}

impl HtmlSafe for Details {}

impl Details {
    pub async fn load(services: &Services, caller: &Caller, person: &StaffView) -> Result<Self> {
        Ok(Self::of(caller, person, services.sponsor(caller, person.sponsor_id).await?.as_ref()))
    }

    pub fn of(caller: &Caller, person: &StaffView, sponsor: Option<&Person>) -> Self {
        let zone = caller.moment().zone;
        let row = |label: &str, value: String, note: String| DetailRow {
            label: label.to_owned(),
            value,
            note,
        };
        let note_if = |shown: bool, note: &str| if shown { note.to_owned() } else { String::new() };
        let [from, until] =
            [(&person.access_from, t!(no_start_date)), (&person.access_until, t!(no_end_date))]
                .map(|(end, otherwise)| {
                    end.as_ref().map_or(otherwise.to_owned(), |end| wording::bound(end, zone))
                });
        let closes = person
            .last_day
            .as_ref()
            .map(|day| t!(access_closes, ending = wording::ending_with_zone(day.end(zone), zone)));
        let ended = ended_early(person, zone).map(|at| wording::ending_with_zone(at, zone));
        let closes = ended.map(|when| format!("Access ended earlier, {when}")).or(closes);
        let role_ends =
            person.roles_until.iter().map(|(role, day)| terms::role_until(caller, role, day));
        let expiry = person.invitation.expires_at.map(|at| {
            let ending = wording::ending(at, zone);
            match person.invitation.state {
                InvitationState::Expired => t!(link_expired, ending),
                _ => t!(link_expires, ending),
            }
        });
        // Having none matters only to someone who has rights here.
        let has_rights = caller.catalog().privileged_roles().any(|it| person.roles.contains(it));
        let scopes = match person.scopes[..] {
            [] if has_rights => Some(t!(whole_institution).to_owned()),
            [] => None,
            _ => Some(scopes::in_full(caller, &person.scopes)),
        };
        let mut rows = vec![
            row(
                t!(email_address),
                if person.erased { "Erased".to_owned() } else { person.email.to_string() },
                note_if(!person.email_verified && !person.erased, t!(not_verified)),
            ),
            row(t!(roles), roles::labels(caller, &person.roles), join(role_ends, "; ")),
            row(t!(first_day), from, String::new()),
            row(t!(last_day), until, closes.unwrap_or_default()),
        ];
        if let Some(scopes) = scopes {
            rows.insert(2, row(t!(scopes), scopes, String::new()));
        }
        if let Some(personal) = &person.personal_email {
            let note = "Their invitation goes here. It is deleted when they accept".to_owned();
            rows.insert(1, row("Personal address", personal.to_string(), note));
        }
        if !person.later_windows.is_empty() {
            let later = person.later_windows.iter().map(|term| terms::long(&term.window(), zone));
            rows.push(row(t!(later_terms), join(later, "\n"), String::new()));
        }
        rows.extend(person.sponsor_id.map(|_| match sponsor {
            Some(Person { name, email, is_fit_to_sponsor: true, last_day, .. }) => {
                let closes = person.last_day.as_ref().map(|day| day.end(zone));
                let leaves = last_day.as_ref().filter(|day| {
                    person.id != caller.id() && closes.is_none_or(|closes| day.end(zone) <= closes)
                });
                let leaves = leaves
                    .map(|day| format!(". Their own last day is {}", wording::bound(day, zone)));
                row(t!(sponsor), name.clone(), format!("{email}{}", leaves.unwrap_or_default()))
            }
            Some(Person { name, .. }) => {
                row(t!(sponsor), name.clone(), t!(sponsor_unfit).to_owned())
            }
            None => row(t!(sponsor), "Someone outside your scopes".to_owned(), String::new()),
        }));
        let language = person.language.filter(|_| person.id != caller.id());
        rows.extend(language.map(|it| row(t!(language), it.name().to_owned(), String::new())));
        rows.extend(person.feed.iter().map(|feed| row(t!(feed), feed.name.clone(), String::new())));
        let invitation = invitation_tag(person.invitation.state).text;
        rows.push(row(t!(invitation), invitation, expiry.unwrap_or_default()));
        let last = person.last_signed_in_at.map(|at| wording::time(at, zone));
        rows.extend(last.map(|time| row(t!(last_signed_in), time, String::new())));
        if !person.identity_providers.is_empty() {
            let names = person.identity_providers.iter().map(|provider| &provider.name);
            rows.push(row(t!(signs_in_with), join(names, ", "), String::new()));
        }
        if !person.second_factors.is_empty() {
            let kinds = person.second_factors.iter().map(|kind| factor_in_words(*kind));
            rows.push(row(t!(second_factor), join(kinds, ", "), String::new()));
        }
        rows.extend(caller.fields().iter().filter_map(|field| {
            let value = field_in_words(field, person.fields.get(&field.name)?);
            Some(row(&field.label, value, String::new()))
        }));
        Self(rows)
    }
}

/// A value without JSON's quotation marks.
pub fn plain(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

pub fn field_in_words(field: &FieldView, value: &Value) -> String {
    let text = plain(value);
    parse_date(&text).ok().filter(|_| field.kind == FieldKind::Date).map_or(text, wording::date)
}
