//! Calling other people's servers, so that a slow one holds up as little as can be.
//!
//! A server gets two seconds in the urgent lane. If it takes more than one, its calls move to the
//! bulk lane for a minute, where it gets ten. If it takes those too, it is not called for a minute.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
    time::Duration,
};

use chrono::TimeDelta;
use staffroom_aws::{AddressRule, Internet, Post, Transport};
use staffroom_rules::{
    Instant, Parsed,
    address::{self, Loopback},
    request::Object,
};
use staffroom_store::{Job, Lane};
use tokio::time;
use uuid::Uuid;

use super::lock;
use crate::{Result, Services};

pub(crate) const SLOW: Duration = Duration::from_secs(1);
const REMEMBERED_FOR: TimeDelta = TimeDelta::minutes(1);
const LONGEST_FAULT: usize = 300;
const REFUSED: &str = "Staffroom does not call such an address";
/// A sign-in can take five calls, and its function has 29 seconds.
const FETCH_TIME: Duration = Duration::from_secs(5);
const LARGEST_FETCH: usize = 512 * 1024;

/// What a runner keeps between calls.
#[derive(Clone)]
pub(crate) struct Calls {
    transport: Arc<dyn Transport>,
    slowness: Arc<Mutex<HashMap<Uuid, Slowness>>>,
}

#[derive(Clone, Copy)]
struct Slowness {
    until: Instant,
    is_silent: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Called {
    Arrived,
    /// With the reply's status, if there was one.
    Failed(String, Option<u16>),
    /// It has just been silent, so it was not called.
    Rested,
    TooSlowForThisLane,
}

impl Default for Calls {
    fn default() -> Self {
        Self::by(Arc::new(Internet))
    }
}

impl Calls {
    pub fn by(transport: Arc<dyn Transport>) -> Self {
        Self { transport, slowness: Arc::default() }
    }

    /// Why `receiver` is not to be called now in this lane, if so.
    pub fn excuse(&self, receiver: Uuid, lane: Lane, now: Instant) -> Option<Called> {
        let slowness =
            lock(&self.slowness).get(&receiver).copied().filter(|slow| now < slow.until)?;
        match lane {
            Lane::Urgent => Some(Called::TooSlowForThisLane),
            Lane::Bulk => slowness.is_silent.then_some(Called::Rested),
        }
    }

    pub async fn post(
        &self,
        services: &Services,
        receiver: Uuid,
        lane: Lane,
        post: Post,
    ) -> Called {
        let failed = |mut fault: String| {
            fault.truncate(fault.floor_char_boundary(LONGEST_FAULT));
            Called::Failed(fault, None)
        };
        let Some(rule) = rule_for(services, &post.address) else {
            return failed(REFUSED.to_owned());
        };
        let sending = match self.transport.prepare(post, rule) {
            Ok(sending) => sending,
            Err(error) => return failed(error.to_string()),
        };
        let (started, seconds) = (time::Instant::now(), if lane == Lane::Urgent { 2 } else { 10 });
        let reply = time::timeout(Duration::from_secs(seconds), sending).await;
        if started.elapsed() > SLOW {
            let (until, is_silent) =
                (services.clock.now() + REMEMBERED_FOR, reply.is_err() && lane == Lane::Bulk);
            lock(&self.slowness).insert(receiver, Slowness { until, is_silent });
        }
        match reply {
            Ok(Ok(200..300)) => Called::Arrived,
            Ok(Ok(status)) => {
                Called::Failed(format!("it answered with the status {status}"), Some(status))
            }
            Ok(Err(error)) => failed(error.to_string()),
            Err(_) if lane == Lane::Urgent => Called::TooSlowForThisLane,
            Err(_) => failed(format!("it did not answer within {seconds} seconds")),
        }
    }
}

/// The address is checked again, as the rule may be stricter than when it was registered.
fn rule_for(services: &Services, address: &str) -> Option<AddressRule> {
    let loopback = services.settings.loopback();
    address::for_calls(address, loopback).ok()?;
    Some(match loopback {
        Loopback::Allowed => |address| Loopback::Allowed.allows(address),
        Loopback::Refused => |address| Loopback::Refused.allows(address),
    })
}

impl Services {
    pub(crate) async fn move_to_bulk_lane(&self, job: &Job) -> Result<()> {
        self.store.save_job(&Job { lane: Lane::Bulk, ..job.clone() }.queued(self.clock.now())).await
    }

    /// A call that someone is waiting for. Gives the status and the JSON object, or what went wrong.
    pub(crate) async fn fetch_json(&self, mut post: Post) -> Parsed<(u16, Object)> {
        let rule = rule_for(self, &post.address).ok_or(REFUSED)?;
        post.headers.push(("accept", "application/json".to_owned()));
        let fetched =
            time::timeout(FETCH_TIME, Box::pin(Internet.fetch(post, rule, LARGEST_FETCH))).await;
        let fetched = fetched
            .map_err(|_| format!("it did not answer within {} seconds", FETCH_TIME.as_secs()))?;
        let (status, body) = fetched.map_err(|error| {
            tracing::warn!(%error, "a server could not be reached");
            "there is no connection to it, or its certificate is not trusted"
        })?;
        match serde_json::from_slice(&body) {
            Ok(object) => Ok((status, object)),
            Err(_) if status == 200 => Err("its answer is not JSON, or is too large".to_owned()),
            Err(_) => Ok((status, Object::new())),
        }
    }
}
