//! Who may register applications, and what an application is told about a person.

use std::collections::BTreeSet;

use chrono::TimeDelta;
use serde::Serialize;
use serde_json::{Value, json};

use super::{Caller, allow_if};
use crate::{
    Conflict, Instant, Result,
    address::Loopback,
    event::{Event, EventAction, Subject, diff_objects},
    input::{ApplicationChanges, SecretReplacement},
    lifecycle::{Alert, OwnerAlert},
    oidc::{Application, ClientId, Registration},
    request::Sent,
    value::{Email, Feature, RoleName, Scope, StaffId},
};

/// The same in an ID token, at the userinfo endpoint and on introspection.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Claims {
    pub sub: StaffId,
    pub name: String,
    pub given_name: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub family_name: String,
    /// Many applications trust an address whatever `email_verified` says, so this is a verified one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub email: Option<Email>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub preferred_username: Option<Email>,
    pub email_verified: bool,
    pub roles: Vec<RoleName>,
    pub groups: Vec<RoleName>,
    pub features: BTreeSet<Feature>,
    pub scopes: Vec<Scope>,
}

impl Claims {
    pub const NAMES: [&str; 11] = [
        "sub",
        "name",
        "given_name",
        "family_name",
        "email",
        "email_verified",
        "preferred_username",
        "roles",
        "groups",
        "features",
        "scopes",
    ];
}

impl Caller {
    pub fn may_manage_applications(&self) -> Result<()> {
        allow_if(self.is_owner(), "Only an owner can see or change applications.")
    }

    pub fn add_application(
        &self,
        client_id: ClientId,
        sent: &Sent<ApplicationChanges>,
        loopback: Loopback,
    ) -> Result<(Application, Event)> {
        self.may_manage_applications()?;
        let registration = Registration::default().with(sent, &self.catalog, loopback)?;
        self.may_grant_lasting_access()?;
        let application = Application { client_id, registration, created_at: self.moment.now };
        let mut event = self.application_event(EventAction::ApplicationAdded, &application);
        event.changes = diff_objects(&Value::Null, &json!(application.registration));
        event.changes.remove("name");
        Ok((application, event))
    }

    /// The event is `None` if nothing differs.
    pub fn edit_application(
        &self,
        application: &mut Application,
        sent: &Sent<ApplicationChanges>,
        loopback: Loopback,
    ) -> Result<(Option<Event>, Option<OwnerAlert>)> {
        self.may_manage_applications()?;
        sent.expects(Some(&*application))?;
        let before = application.registration.clone();
        let after = before.clone().with(sent, &self.catalog, loopback)?;
        let mut alert = None;
        let is_new = |now: &Option<String>, then| now.is_some() && now != then;
        if after.redirect_uris.iter().any(|address| !before.redirect_uris.contains(address))
            || is_new(&after.url, &before.url)
            || is_new(&after.backchannel_logout_uri, &before.backchannel_logout_uri)
        {
            self.may_grant_lasting_access()?;
            alert = Some(self.alert(Alert::ApplicationChanged(after.name.clone())));
        }
        let subject = Subject::Application(after.name.clone());
        let event = self.catalog_event(
            EventAction::ApplicationUpdated,
            subject,
            &json!(before),
            &json!(after),
        );
        application.registration = after;
        Ok((event, alert))
    }

    /// Also says until when the old one works.
    pub fn replace_secret(
        &self,
        application: &Application,
        sent: &Sent<SecretReplacement>,
    ) -> Result<(Event, Instant)> {
        self.may_manage_applications()?;
        if application.registration.public {
            return Err(Conflict::NoSecret.into());
        }
        let hours = sent.accept(Some)?.keep_old_hours.unwrap_or_default();
        self.may_grant_lasting_access()?;
        let mut event = self.application_event(EventAction::ApplicationSecretReplaced, application);
        event.changes = diff_objects(&Value::Null, &json!({"keep_old_hours": hours}));
        Ok((event, self.moment.now + TimeDelta::hours(hours.into())))
    }

    pub fn may_use(&self, application: &Registration) -> bool {
        self.profile().is_ok_and(|profile| application.admits(&profile.details.roles))
    }

    /// Whether they may use it, and have been allowed to ever since this version of their profile.
    pub fn has_kept_use_of(&self, application: &Registration, since: u64) -> bool {
        let mut left =
            self.profile().into_iter().flat_map(|own| own.sessions.role_losses.since(since + 1));
        self.may_use(application) && left.all(|roles| application.admits(roles))
    }

    pub fn has_verified_address(&self) -> bool {
        self.profile().is_ok_and(|profile| profile.mailbox.email_verified)
    }

    pub fn delete_application(&self, application: &Application) -> Result<Event> {
        self.may_manage_applications()?;
        Ok(self.application_event(EventAction::ApplicationDeleted, application))
    }

    pub fn claims(&self) -> Result<Claims> {
        let profile = self.profile()?;
        let details = &profile.details;
        let email = profile.mailbox.email_verified.then(|| details.email.clone());
        Ok(Claims {
            sub: self.id(),
            name: details.full_name(),
            given_name: details.first_name.clone(),
            family_name: details.last_name.clone(),
            preferred_username: email.clone(),
            email,
            groups: details.roles.clone(),
            email_verified: profile.mailbox.email_verified,
            roles: details.roles.clone(),
            features: self.features().clone(),
            scopes: details.scopes.clone(),
        })
    }

    pub fn access_closes(&self) -> Option<Instant> {
        self.profile().ok()?.details.closes(self.moment.zone)
    }

    /// When the roles in [`Self::claims`] next stop being true.
    pub fn next_role_end(&self) -> Option<Instant> {
        self.profile().ok()?.details.role_ends(self.moment.zone).min()
    }

    pub fn uses_applications(&self) -> bool {
        self.profile().is_ok_and(|profile| profile.sessions.uses_applications)
    }

    fn application_event(&self, action: EventAction, application: &Application) -> Event {
        let subject = Subject::Application(application.registration.name.clone());
        Event::new(self.moment.now, action, self.actor(), subject)
    }
}
