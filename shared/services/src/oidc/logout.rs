//! Back-channel logout: telling applications that someone's sessions have ended.
//!
//! Logouts start in the urgent lane, even when the clock causes them.

use chrono::TimeDelta;
use futures_util::future::join_all;
use serde_json::json;
use staffroom_aws::Post;
use staffroom_rules::{
    Instant,
    oidc::{ClientId, Ended, Logout},
    profile::Profile,
    value::StaffId,
};
use staffroom_store::{Job, Lane, LastLogout, Task, Transaction};
use uuid::Uuid;

use super::SigningKeys;
use crate::{
    Error, Result, Services,
    common::calls::{Called, Calls},
};

const EVENT: &str = "http://schemas.openid.net/event/backchannel-logout";
const TOKEN_LIFETIME: TimeDelta = TimeDelta::minutes(2);
const GIVE_UP_AFTER: TimeDelta = TimeDelta::days(1);
/// Their jobs and the next of these fit in one transaction.
const PROFILES_AT_ONCE: usize = 90;

pub(crate) struct Logouts<'a> {
    pub services: &'a Services,
    pub keys: &'a SigningKeys,
    pub calls: &'a Calls,
}

impl Logouts<'_> {
    /// A visit is forgotten once its application has answered, so another try calls only the rest.
    pub async fn send(&self, job: &Job, id: StaffId, ended: &Ended) -> Result<()> {
        let Services { store, clock, .. } = self.services;
        let logouts = ended.logouts(store.visits(id).await?, job.owed_since);
        let calls =
            join_all(logouts.iter().map(|logout| self.log_out(job.lane, id, ended, logout))).await;
        // Only an application's own failure is ever given up on.
        let calls = calls.into_iter().collect::<Result<Vec<_>>>()?;
        if calls.contains(&Called::TooSlowForThisLane) {
            return self.services.move_to_bulk_lane(job).await;
        }
        for (logout, called) in logouts.iter().zip(calls).filter(|(_, it)| *it != Called::Arrived) {
            let why = if let Called::Failed(why, _) = called {
                why
            } else {
                "it is not answering".to_owned()
            };
            let error = format!("could not log out of the application {}: {why}", logout.client_id);
            if clock.now() - job.owed_since < GIVE_UP_AFTER || job.failures == 0 {
                return Err(Error::Unavailable(error));
            }
            tracing::error!(staff_id = %id, %error, "a logout was given up");
        }
        store.finish_job(job).await
    }

    async fn log_out(
        &self,
        lane: Lane,
        id: StaffId,
        ended: &Ended,
        logout: &Logout,
    ) -> Result<Called> {
        let store = &self.services.store;
        let registration =
            store.application(logout.client_id).await?.map(|found| found.application.registration);
        if registration.as_ref().is_some_and(|registration| ended.spares(registration)) {
            return Ok(Called::Arrived);
        }
        if let Some(address) =
            registration.and_then(|registration| registration.backchannel_logout_uri)
        {
            let called = self.call(lane, address, id, logout).await?;
            if called != Called::Arrived {
                return Ok(called);
            }
        }
        for visit in &logout.visits {
            store.forget_visit(id, visit).await?;
        }
        Ok(Called::Arrived)
    }

    async fn call(
        &self,
        lane: Lane,
        address: String,
        id: StaffId,
        logout: &Logout,
    ) -> Result<Called> {
        let (at, client_id) = (self.services.clock.now(), logout.client_id);
        if let Some(excuse) = self.calls.excuse(client_id.0, lane, at) {
            return Ok(excuse);
        }
        let body = format!("logout_token={}", self.logout_token(id, logout, at).await?);
        let headers = vec![("content-type", "application/x-www-form-urlencoded".to_owned())];
        let called = self
            .calls
            .post(self.services, client_id.0, lane, Post { address, headers, body })
            .await;
        let fault = match &called {
            Called::Arrived => None,
            Called::Failed(why, _) => Some(why.clone()),
            Called::Rested | Called::TooSlowForThisLane => return Ok(called),
        };
        if let Err(error) =
            self.services.store.note_logout(client_id, &LastLogout { at, fault }).await
        {
            tracing::warn!(%client_id, %error, "a logout was not noted");
        }
        Ok(called)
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
        job: &Job,
        client_id: ClientId,
        after: Option<StaffId>,
    ) -> Result<()> {
        let (store, moment) = (&self.store, self.moment());
        let (found, index) = tokio::try_join!(store.application(client_id), self.index())?;
        let registration = found.map(|found| found.application.registration);
        let Some(registration) = registration.filter(|it| it.backchannel_logout_uri.is_some())
        else {
            return store.finish_job(job).await;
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
                    moment.now,
                )?;
            }
        }
        transaction.finish_job(job);
        if let Some(after) = more_after {
            let next = Task::Narrowed { client_id, after: Some(after) };
            transaction.save_job(&Job::new(next, Lane::Urgent, moment.now))?;
        }
        store.commit(transaction).await
    }
}
