//! Back-channel logout: telling applications that someone's sessions have ended.

use chrono::TimeDelta;
use futures_util::future::join_all;
use serde_json::json;
use staffroom_aws::{Post, Transport};
use staffroom_rules::{
    Instant,
    departures::{Receipt, SystemKind},
    oidc::{ClientId, Ended, Logout},
    profile::Profile,
    value::StaffId,
};
use staffroom_store::{
    Destination, Lane, LastLogout, Outgoing, Priority, Task, Ticket, Transaction,
};
use uuid::Uuid;

use super::SigningKeys;
use crate::{
    Result, Services,
    common::{
        calls::{Fault, Outcome},
        step::Step,
    },
};

const EVENT: &str = "http://schemas.openid.net/event/backchannel-logout";
const TOKEN_LIFETIME: TimeDelta = TimeDelta::minutes(2);
const GIVE_UP_AFTER: TimeDelta = TimeDelta::days(1);
/// Their messages and tickets fit in one transaction with the job.
const PROFILES_AT_ONCE: usize = 45;

/// One message of the outbox. Which sessions it ends is worked out at each try, so that a late
/// logout spares those that have begun since.
pub(crate) struct Logouts<'a> {
    pub services: &'a Services,
    pub keys: &'a SigningKeys,
    pub transport: &'a dyn Transport,
    pub message: &'a Outgoing,
    pub ended: &'a Ended,
}

impl Logouts<'_> {
    /// Gives each application that is owed a logout a message of its own, and says which those
    /// are. Harmless twice.
    pub async fn pass_on(&self, tickets: &[Ticket]) -> Result<Vec<Destination>> {
        let Outgoing { staff_id, owed_since, .. } = *self.message;
        let priority = tickets.first().map_or(Priority::ByHand, |ticket| ticket.priority);
        let mut passed_to = Vec::new();
        for logouts in self.owed().await?.chunk_by(|one, other| one.client_id == other.client_id) {
            let client_id = logouts[0].client_id;
            self.note(client_id, None).await?;
            if self.address_for(client_id, logouts).await?.is_some() {
                let to = Destination::Application(client_id);
                let message = Outgoing::logout(to, staff_id, self.ended.clone(), owed_since);
                self.services
                    .store
                    .keep_trying(|writes| writes.owe(message.clone(), priority))
                    .await?;
                passed_to.push(to);
            }
        }
        Ok(passed_to)
    }

    /// A visit is forgotten once its application has answered, so another try calls only for the rest.
    pub async fn send(&self, client_id: ClientId) -> Result<Outcome> {
        let mut logouts = self.owed().await?;
        logouts.retain(|logout| logout.client_id == client_id);
        let Some(address) = self.address_for(client_id, &logouts).await? else {
            return Ok(Outcome::Dropped);
        };
        let calls = join_all(logouts.iter().map(|logout| self.call(&address, logout))).await;
        let Some(fault) =
            calls.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().next()
        else {
            return Ok(Outcome::Arrived);
        };
        let Outgoing { staff_id, owed_since, retry, .. } = *self.message;
        if self.services.clock.now() - owed_since < GIVE_UP_AFTER || retry.is_none() {
            return Ok(Outcome::Failed(fault));
        }
        tracing::error!(%staff_id, %client_id, why = fault.why, "a logout was given up");
        Ok(Outcome::GivenUp(fault))
    }

    /// In order of application.
    async fn owed(&self) -> Result<Vec<Logout>> {
        let visits = self.services.store.visits(self.message.staff_id).await?;
        Ok(self.ended.logouts(visits, self.message.owed_since))
    }

    /// `None` if it needs no call. One that takes no logouts need not be remembered either.
    async fn address_for(&self, id: ClientId, logouts: &[Logout]) -> Result<Option<String>> {
        let found = self.services.store.application(id).await?;
        let registration = found.map(|found| found.application.registration);
        if registration.as_ref().is_some_and(|registration| self.ended.spares(registration)) {
            return Ok(None);
        }
        let address = registration.and_then(|registration| registration.backchannel_logout_uri);
        for logout in logouts.iter().filter(|_| address.is_none()) {
            self.forget(logout).await?;
        }
        Ok(address)
    }

    /// For the report of leavers, if all their sessions have ended.
    async fn note(&self, client_id: ClientId, told_at: Option<Instant>) -> Result<()> {
        let (store, Outgoing { staff_id, owed_since, .. }) = (&self.services.store, self.message);
        if !matches!(self.ended, Ended::AllBefore(_)) {
            return Ok(());
        }
        let Some(found) = store.application(client_id).await? else { return Ok(()) };
        let (kind, name) = (SystemKind::Application, found.application.registration.name);
        let receipt = Receipt { kind, id: client_id.0, name, owed_since: *owed_since, told_at };
        store.keep_trying(|writes| writes.save_receipt(*staff_id, &receipt)).await
    }

    async fn forget(&self, logout: &Logout) -> Result<()> {
        for visit in &logout.visits {
            self.services.store.forget_visit(self.message.staff_id, visit).await?;
        }
        Ok(())
    }

    async fn call(&self, address: &str, logout: &Logout) -> Result<Option<Fault>> {
        let (services, client_id) = (self.services, logout.client_id);
        let at = services.clock.now();
        let token = self.logout_token(self.message.staff_id, logout, at).await?;
        let post = Post {
            address: address.to_owned(),
            headers: vec![("content-type", "application/x-www-form-urlencoded".to_owned())],
            body: format!("logout_token={token}"),
        };
        let fault = services.post(self.transport, post).await.err();
        let last = LastLogout { at, fault: fault.as_ref().map(|fault| fault.why.clone()) };
        if let Err(error) = services.store.note_logout(client_id, &last).await {
            tracing::warn!(%client_id, %error, "a logout was not noted");
        }
        if fault.is_none() {
            self.note(client_id, Some(at)).await?;
            self.forget(logout).await?;
        }
        Ok(fault)
    }

    async fn logout_token(&self, id: StaffId, logout: &Logout, now: Instant) -> Result<String> {
        let mut claims = json!({
            "iss": self.services.settings.base_url,
            "aud": logout.client_id,
            "sub": id,
            "iat": now.timestamp(),
            "exp": (now + TOKEN_LIFETIME).timestamp(),
            "jti": Uuid::now_v7(),
            "events": {EVENT: {}},
        });
        if let Some(sid) = &logout.sid {
            claims["sid"] = sid.as_str().into();
        }
        self.keys.sign("logout+jwt", &claims, now).await
    }
}

impl Services {
    /// Nothing lists an application's users, so this goes through all whom it does not admit, some at a time.
    pub(crate) async fn follow_narrowing(
        &self,
        client_id: ClientId,
        after: Option<StaffId>,
    ) -> Result<Step> {
        let (store, moment) = (&self.store, self.moment());
        let (found, index) = tokio::try_join!(store.application(client_id), self.index())?;
        let registration = found.map(|found| found.application.registration);
        let Some(registration) = registration.filter(|it| it.backchannel_logout_uri.is_some())
        else {
            return Ok(Step::done());
        };
        let mut transaction = Transaction::default();
        let shut_out = index.everyone(moment).with_roles(|roles| !registration.admits(roles));
        let mut ids = shut_out.only(|person| Some(person.id()) > after).ids();
        let more_after = ids.get(PROFILES_AT_ONCE).and(ids.get(PROFILES_AT_ONCE - 1)).copied();
        ids.truncate(PROFILES_AT_ONCE);
        for stored in store.profiles_to_show(&ids).await? {
            let profile_version = stored.version + 1;
            let Profile { id, details, sessions, .. } = stored.settled(moment).into_profile();
            if sessions.uses_applications && !registration.admits(&details.roles) {
                transaction.owe_logouts(
                    id,
                    Ended::Unless { roles: details.roles, profile_version },
                    Lane::Bulk,
                    moment.now,
                )?;
            }
        }
        let rest = more_after.map(|last| Task::Narrowed { client_id, after: Some(last) });
        Ok(Step::leaving(rest).with(transaction))
    }
}
