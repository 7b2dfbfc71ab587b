//! Back-channel logout: telling applications that someone's sessions have ended.
//!
//! Logouts start in the urgent lane, even when the clock causes them. Those for an application that
//! has just been slow move to the bulk lane, so that it cannot keep holding up mail.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use chrono::TimeDelta;
use futures_util::future::join_all;
use serde_json::json;
use staffroom_aws::FormPost;
use staffroom_rules::{
    Instant,
    oidc::{ClientId, Ended, Logout},
    value::StaffId,
};
use staffroom_store::{Context, Job, Lane};
use tokio::time;
use uuid::Uuid;

use super::SigningKeys;
use crate::{Error, Result, Services};

const EVENT: &str = "http://schemas.openid.net/event/backchannel-logout";
const TOKEN_LIFETIME: TimeDelta = TimeDelta::minutes(2);
const GIVE_UP_AFTER: TimeDelta = TimeDelta::days(1);
const SLOW: Duration = Duration::from_secs(1);
const STAYS_SLOW_FOR: TimeDelta = TimeDelta::minutes(1);

fn timeout(lane: Lane) -> Duration {
    Duration::from_secs(if lane == Lane::Urgent { 2 } else { 10 })
}

/// What a runner keeps between logouts.
#[derive(Clone)]
pub(crate) struct Logouts {
    services: Services,
    keys: SigningKeys,
    slow_until: Arc<Mutex<HashMap<ClientId, Instant>>>,
}

#[derive(PartialEq, Eq)]
enum Call {
    Answered,
    TooSlowForThisLane,
}

impl Logouts {
    pub fn new(services: Services, keys: SigningKeys) -> Self {
        Self { services, keys, slow_until: Arc::default() }
    }

    /// A visit is forgotten once its application has answered, so another try calls only the rest.
    pub(crate) async fn send(&self, job: &Job, id: StaffId, ended: &Ended) -> Result<()> {
        let (store, clock) = (&self.services.store, &self.services.clock);
        let logouts = ended.logouts(store.visits(id).await?, job.owed_since);
        let calls = join_all(logouts.iter().map(|logout| self.log_out(job.lane, id, logout))).await;
        if calls.iter().any(|call| matches!(call, Ok(Call::TooSlowForThisLane))) {
            return store
                .save_job(&Job { lane: Lane::Bulk, ..job.clone() }.queued(clock.now()))
                .await;
        }
        match calls.into_iter().find_map(Result::err) {
            Some(error) if clock.now() - job.owed_since < GIVE_UP_AFTER => return Err(error),
            Some(error) => tracing::error!(staff_id = %id, %error, "a logout was given up"),
            None => {}
        }
        store.finish_job(job).await
    }

    async fn log_out(&self, lane: Lane, id: StaffId, logout: &Logout) -> Result<Call> {
        let store = &self.services.store;
        let application = store.application(logout.client_id).await?;
        let address =
            application.and_then(|found| found.application.registration.backchannel_logout_uri);
        if let Some(address) = address
            && self.call(lane, &address, id, logout).await? == Call::TooSlowForThisLane
        {
            return Ok(Call::TooSlowForThisLane);
        }
        for visit in &logout.visits {
            store.forget_visit(id, visit).await?;
        }
        Ok(Call::Answered)
    }

    async fn call(&self, lane: Lane, address: &str, id: StaffId, logout: &Logout) -> Result<Call> {
        let (now, client_id) = (self.services.clock.now(), logout.client_id);
        let is_slow = self.slow_until().get(&client_id).is_some_and(|until| now < *until);
        if is_slow && lane == Lane::Urgent {
            return Ok(Call::TooSlowForThisLane);
        }
        let token = self.logout_token(id, logout, now).await?;
        let doing = format!("log out of the application {client_id}");
        let request = FormPost::new(address, format!("logout_token={token}"), &doing)?;
        let started = time::Instant::now();
        let reply = time::timeout(timeout(lane), request.send()).await;
        if started.elapsed() > SLOW {
            self.slow_until().insert(client_id, now + STAYS_SLOW_FOR);
        }
        match reply {
            Err(_) if lane == Lane::Urgent => Ok(Call::TooSlowForThisLane),
            reply => match reply.trying(&doing)?? {
                200..300 => Ok(Call::Answered),
                status => Err(Error::Unavailable(format!("could not {doing}: status {status}"))),
            },
        }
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

    fn slow_until(&self) -> MutexGuard<'_, HashMap<ClientId, Instant>> {
        self.slow_until.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
