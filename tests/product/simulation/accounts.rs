//! A directory that lags and fails, and whose accounts must come to match their people.

use std::collections::BTreeMap;

use chrono::TimeDelta;
use fastrand::Rng;
use serde_json::Value;
use staffroom_aws::{Post, Response};

use super::{
    intent::Intent,
    invariant::Invariant,
    model::{Account, Instant, State, Who},
    world::World,
};
use crate::connectors::directory::{Api, Call, Directory, Fault};

/// Nothing connects to it.
pub const GRAPH: &str = "https://graph.uni.example";

pub struct Elsewhere {
    pub directory: Directory,
    /// By each account's id: whether it was disabled from the start, and whose it is, if anyone's.
    truth: BTreeMap<String, (bool, Option<Who>)>,
    /// To whom each was last linked.
    links: BTreeMap<String, Who>,
}

impl Elsewhere {
    pub fn new() -> Self {
        let mut directory = Directory::new(Api::Graph, GRAPH);
        directory.lag = TimeDelta::seconds(30);
        Self { directory, truth: BTreeMap::new(), links: BTreeMap::new() }
    }

    pub fn answer(
        &mut self,
        method: &str,
        post: &Post,
        (now, share, dice): &mut (Instant, f64, Rng),
    ) -> Response {
        let faults = [Fault::Down, Fault::Throttling, Fault::LostReply, Fault::ListsNobody];
        self.directory.fault = dice.choice(faults).filter(|_| dice.f64() < *share * 2.0);
        let bearer =
            post.headers.iter().find(|(name, _)| *name == "authorization").map_or("", |it| &it.1);
        let call = Call::new(method, &post.address[GRAPH.len()..], bearer, post.body.clone());
        let reply = self.directory.answer(&call, *now);
        for id in self.directory.writes.drain(..) {
            Invariant::Accounts
                .require(self.links.contains_key(&id), || format!("{id} is linked to nobody"));
        }
        self.directory.exchanges.clear();
        let retry_after = reply.retry_after.map(str::to_owned);
        Response { status: reply.status, retry_after, body: reply.body.to_string().into() }
    }

    /// Most people get an account, some find a stranger's at their address, and some a disabled one.
    pub fn note_save(&mut self, after: &Account, stored: &Value, dice: &mut Rng) {
        let (details, text) =
            (&stored["details"], |value: &Value| value.as_str().unwrap().to_owned());
        let is_free = self.directory.users.iter().all(|user| user.login != after.details.email);
        if stored["version"] == 1 && is_free {
            let holder = Some(after.who).filter(|_| dice.f64() < 0.85);
            let name = match holder {
                Some(_) => {
                    format!("{} {}", text(&details["first_name"]), text(&details["last_name"]))
                }
                None => "Rita Rector".to_owned(),
            };
            let (id, is_disabled) =
                (self.directory.add(&after.details.email, &name), dice.f64() < 0.15);
            self.directory.user(&id).is_disabled = is_disabled;
            self.truth.insert(id, (is_disabled, holder));
        }
        if let Some(id) = stored.pointer("/accounts/0/link/made/id").map(text) {
            Invariant::Accounts
                .require(self.truth[&id].1.is_some(), || format!("{id} is a stranger's"));
            self.links.insert(id, after.who);
        }
    }
}

impl World {
    pub async fn connect(&mut self, pass: usize) {
        self.receivers.heard().elsewhere = Some(Elsewhere::new());
        let id = self.alone(Intent::AddConnector { pass }).await.unwrap().ok()["id"].take();
        let id = id.as_str().unwrap().to_owned();
        self.alone(Intent::StartConnector { pass, id }).await.unwrap().ok();
    }

    pub fn audit_accounts(&mut self) {
        let receivers = self.receivers.clone();
        let mut heard = receivers.heard();
        let Some(Elsewhere { directory, truth, links }) = &mut heard.elsewhere else { return };
        for (id, who) in links.iter() {
            let (one, is_disabled) =
                (self.ledger.saved(*who).clone(), directory.user(id).is_disabled);
            let has_started = one.has_accepted || !one.finished.is_empty();
            let must_be_disabled = match one.state {
                State::Suspended => true,
                State::Waiting if has_started => true,
                State::Waiting => continue,
                State::Invited | State::Active => truth[id].0,
            };
            Invariant::Accounts.require(is_disabled == must_be_disabled, || {
                format!(
                    "person {who} is {:?}, and {id} is not so: {}",
                    one.state,
                    self.ledger.stored(*who)["accounts"]
                )
            });
            self.count(if is_disabled {
                "closed accounts checked"
            } else {
                "open accounts checked"
            });
        }
    }
}
