//! History as one caller may see it.

use std::collections::{BTreeSet, HashMap};

use chrono::NaiveDate;
use serde::Serialize;
use utoipa::ToSchema;

use super::Caller;
use crate::{
    Instant, Result,
    departures::{Departure, Evidence, Period},
    event::{Diff, Diffs, Event, EventAction, Subject, Via, sponsors_in},
    profile::{Details, Profile},
    sign_ins::SignIn,
    value::{Actor, Email, RoleName, StaffId},
    window::Bound,
};

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Event)]
#[non_exhaustive]
pub struct EventView {
    #[schema(value_type = String, format = DateTime)]
    pub at: Instant,
    pub action: EventAction,
    /// Null for an event about a role, a field, a setting or the whole list.
    pub staff_id: Option<StaffId>,
    /// A profile's or an API key's id, or `system`.
    #[schema(value_type = String)]
    pub actor: Actor,
    /// The name of the API key or feed that `actor` is, even once it is gone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub key_name: Option<String>,
    /// The name of the role, scope, field, setting or API key that changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub subject: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Present if it was a row of an import, a bulk action, a feed's run or a review.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub via: Option<Via>,
    /// By member. One of the institution's own fields is `fields.NAME`.
    #[serde(skip_serializing_if = "Diffs::is_empty")]
    #[schema(value_type = HashMap<String, Diff>)]
    pub changes: Diffs,
    #[serde(skip)]
    pub about: Option<Person>,
    /// `None` for the system, for an API key, and for someone outside the caller's scopes.
    #[serde(skip)]
    pub by: Option<Person>,
    /// Those named in `changes` whom the caller may see.
    #[serde(skip)]
    pub sponsors: Vec<Person>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Person {
    pub id: StaffId,
    pub name: String,
    pub email: Email,
    pub is_fit_to_sponsor: bool,
    pub last_day: Option<Bound>,
}

/// Someone who had access on a day, as they are now called.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AccessView {
    pub id: StaffId,
    pub first_name: String,
    pub last_name: String,
    pub email: Email,
    pub roles: BTreeSet<RoleName>,
}

/// One time that someone's access ended, with them as they are now called.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LeaverView {
    pub id: StaffId,
    pub first_name: String,
    pub last_name: String,
    pub email: Email,
    pub departure: Departure,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = StaffSignIn)]
#[non_exhaustive]
pub struct SignInView {
    pub staff_id: StaffId,
    #[serde(flatten)]
    pub sign_in: SignIn,
    #[serde(skip)]
    pub person: Person,
}

impl Caller {
    /// None, if the caller may not read their history.
    pub fn view_leaver(
        &self,
        stored: &Profile,
        evidence: &Evidence,
        period: Period,
    ) -> Vec<LeaverView> {
        if self.may_read_log().is_err() || self.person(stored).is_none() || stored.is_canary {
            return Vec::new();
        }
        let view = |departure| {
            let Details { first_name, last_name, email, .. } = stored.details.clone();
            LeaverView { id: stored.id, first_name, last_name, email, departure }
        };
        let departures = stored.departures(evidence, &self.catalog.connectors, period, self.moment);
        departures.into_iter().rev().map(view).collect()
    }

    /// `None` if they had none, or the caller may not read their `history`, which is oldest first.
    pub fn view_access(
        &self,
        stored: Profile,
        history: &[Event],
        day: NaiveDate,
    ) -> Option<AccessView> {
        self.may_read_log().ok().and(self.person(&stored))?;
        let roles =
            Some(stored.roles_on(history, day, self.moment)).filter(|roles| !roles.is_empty())?;
        let Details { first_name, last_name, email, .. } = stored.details;
        Some(AccessView { id: stored.id, first_name, last_name, email, roles })
    }

    /// `None` when the caller may see nothing of the event. `people` and `keys` hold whoever else it names.
    pub fn view_event(
        &self,
        event: Event,
        people: &HashMap<StaffId, Profile>,
        keys: &HashMap<StaffId, String>,
    ) -> Option<EventView> {
        self.may_view_staff().or_else(|_| self.may_read_log()).ok()?;
        if !self.sees(&event) {
            return None;
        }
        let own = |id| self.profile().ok().map(|own| &**own).filter(|own| own.id == id);
        let person = |id: StaffId| self.person(people.get(&id).or(own(id))?);
        if let Some(id) = event.concerns()
            && !self.scopes().is_empty()
        {
            person(id)?;
        }
        let visible_field = |id| self.visible_fields().find(|field| field.id == id);
        let staff_id = event.staff_id();
        // The stored history is erased after the profile, in several steps.
        let is_erased = staff_id.and_then(|id| people.get(&id)).is_some_and(|about| about.erased);
        let event = if is_erased { event.erased() } else { event };
        let subject = match event.subject {
            Subject::Field { id, .. } if !self.is_owner() && visible_field(id).is_none() => {
                return None;
            }
            Subject::Field { name, .. }
            | Subject::Review(name)
            | Subject::Role(name)
            | Subject::Setting(name)
            | Subject::Application(name)
            | Subject::Webhook(name)
            | Subject::Provider(name)
            | Subject::Feed(name)
            | Subject::Connector(name)
            | Subject::ApiKey(name) => Some(name),
            Subject::Scope(scope) if !self.covers_scope(&scope) => return None,
            Subject::Scope(scope) => Some(scope.to_string()),
            Subject::Staff(_) | Subject::StaffList => None,
        };
        let mut changes = event.changes;
        let field_changes = event.field_changes.into_iter();
        changes.extend(
            field_changes.filter_map(|(id, diff)| {
                Some((format!("fields.{}", visible_field(id)?.name), diff))
            }),
        );
        Some(EventView {
            at: event.at,
            action: event.action,
            staff_id,
            actor: event.actor,
            key_name: event.actor.staff_id().and_then(|id| keys.get(&id).cloned()),
            subject,
            reason: event.reason.filter(|_| self.may_read_reasons()),
            via: event.via,
            sponsors: sponsors_in(&changes).filter_map(person).collect(),
            changes,
            about: staff_id.and_then(person),
            by: event.actor.staff_id().and_then(person),
        })
    }

    /// False for an edit of hidden fields alone, and for what only owners may know.
    pub fn sees(&self, event: &Event) -> bool {
        if event.is_about_legal_hold() {
            return self.may_set_legal_hold().is_ok();
        }
        event.action != EventAction::Updated
            || !event.changes.is_empty()
            || self.visible_fields().any(|field| event.field_changes.contains_key(&field.id))
    }

    pub fn may_read_sign_ins_of(&self, profile: &Profile) -> Result<()> {
        self.may_read_log()?;
        self.person(profile).map(drop).ok_or(StaffId::NOT_FOUND)
    }

    pub fn view_sign_in(&self, profile: &Profile, sign_in: SignIn) -> Option<SignInView> {
        let person = self.person(profile).filter(|_| !profile.erased)?;
        Some(SignInView { staff_id: person.id, sign_in, person })
    }

    /// What may be said of `profile` where something else names it.
    pub fn person(&self, profile: &Profile) -> Option<Person> {
        let visible = profile.id == self.id() || self.covers(&profile.details.scopes);
        visible.then(|| self.name_of(profile))
    }

    pub(super) fn name_of(&self, profile: &Profile) -> Person {
        Person {
            id: profile.id,
            name: profile.details.full_name(),
            email: profile.details.email.clone(),
            is_fit_to_sponsor: profile.is_fit_to_sponsor(self.moment),
            last_day: profile.at(self.moment).details.last_day(self.moment.zone).cloned(),
        }
    }
}
