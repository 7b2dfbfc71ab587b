//! An application's logout address and a webhook, which fail as often as AWS does.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::{Arc, Mutex, MutexGuard},
};

use chrono::TimeDelta;
use fastrand::Rng;
use serde_json::Value;
use staffroom_aws::{AddressRule, Post, Response, Sending, Transport};

use super::{
    accounts::{Elsewhere, GRAPH},
    invariant::Invariant,
    model::{Account, Instant, State, Who},
    world::World,
};
use crate::{
    harness::instant,
    oidc::party::{decoded, text},
};

/// Nothing connects to these.
pub const LOGOUT: &str = "https://library.uni.example/logout";
pub const WEBHOOK: &str = "https://doors.uni.example/staffroom";

#[derive(Clone, Default)]
pub struct Receivers(Arc<Mutex<Heard>>);

#[derive(Default)]
pub struct Heard {
    pub has_webhook: bool,
    pub elsewhere: Option<Elsewhere>,
    /// The time, the share of calls that fail, and the dice, as of the step under way.
    pub weather: Option<(Instant, f64, Rng)>,
    /// By each person's id: the events taken in, each with its own id.
    events: BTreeMap<String, Vec<(String, Value)>>,
    owed_events: BTreeMap<Who, Vec<&'static str>>,
    logouts: Vec<Value>,
    /// The people for whom a logout has failed.
    refused: BTreeSet<String>,
    visits: Vec<Visit>,
    failures: usize,
}

/// An ID token that the application was given.
struct Visit {
    claims: Value,
    at: Instant,
    /// Places in the ledger's passes.
    code: usize,
    session: usize,
    is_signed_out: bool,
}

fn claims_of(token: &str) -> Value {
    serde_json::from_slice(&decoded(token.split('.').nth(1).unwrap())).unwrap()
}

impl Receivers {
    pub fn heard(&self) -> MutexGuard<'_, Heard> {
        self.0.lock().unwrap()
    }
}

impl Transport for Receivers {
    fn prepare(
        &self,
        method: &str,
        post: Post,
        _: AddressRule,
        _: usize,
    ) -> staffroom_aws::Result<Sending> {
        if let Heard { elsewhere: Some(elsewhere), weather: Some(weather), .. } = &mut *self.heard()
            && post.address.starts_with(GRAPH)
        {
            return Ok(Box::pin(std::future::ready(Ok(elsewhere.answer(method, &post, weather)))));
        }
        let status = self.heard().answer(&post);
        let asks_for_rest = self.heard().weather.as_mut().unwrap().2.f64() < 0.2;
        let retry_after = asks_for_rest.then(|| "30".to_owned());
        Ok(Box::pin(async move { Ok(Response { status, retry_after, body: Vec::new() }) }))
    }
}

impl Heard {
    /// Only what is too young to be given up fails, or a first try of a logout.
    fn answer(&mut self, post: &Post) -> u16 {
        let (now, share, dice) = self.weather.as_mut().unwrap();
        let (now, is_down) = (*now, dice.f64() < *share * 4.0);
        let is_young = |since: Instant| now - since < TimeDelta::hours(23);
        if post.address == LOGOUT {
            let logout = claims_of(&post.body);
            let visit = self.visits.iter().find(|visit| visit.claims["sid"] == logout["sid"]);
            if is_down
                && (self.refused.insert(text(&logout, "sub").to_owned())
                    || visit.is_some_and(|visit| is_young(visit.at)))
            {
                self.failures += 1;
                return 503;
            }
            self.logouts.push(logout);
            return 200;
        }
        let event: Value = serde_json::from_str(&post.body).unwrap();
        if is_down && is_young(instant(text(&event, "timestamp"))) {
            self.failures += 1;
            return 503;
        }
        let (_, id) = post.headers.iter().find(|(name, _)| *name == "webhook-id").unwrap();
        let taken = self.events.entry(text(&event["data"], "id").to_owned()).or_default();
        if taken.last().is_none_or(|(last, _)| last != id) {
            let is_new = taken.iter().all(|(earlier, _)| earlier != id);
            Invariant::Told.require(is_new, || format!("{event} came again after a later event"));
            taken.push((id.clone(), event));
        }
        200
    }

    pub fn note_save(&mut self, before: Option<&Account>, after: &Account) {
        let is_in = |one: &Account| one.state == State::Active;
        let owed = [
            ("staff.created", before.is_none()),
            ("staff.access_started", is_in(after) && !before.is_some_and(is_in)),
            ("staff.access_ended", !is_in(after) && before.is_some_and(is_in)),
            ("staff.erased", after.is_erased && before.is_some_and(|one| !one.is_erased)),
        ];
        let owed = owed.into_iter().filter(|(_, is_owed)| *is_owed && self.has_webhook);
        self.owed_events.entry(after.who).or_default().extend(owed.map(|(kind, _)| kind));
    }

    pub fn note_visit(&mut self, id_token: &str, at: Instant, code: usize, session: usize) {
        self.visits.push(Visit {
            claims: claims_of(id_token),
            at,
            code,
            session,
            is_signed_out: false,
        });
    }

    pub fn note_sign_out(&mut self, session: usize) {
        let visits = self.visits.iter_mut().filter(|visit| visit.session == session);
        visits.for_each(|visit| visit.is_signed_out = true);
    }
}

impl World {
    pub fn audit_receivers(&mut self) {
        let receivers = self.receivers.clone();
        let mut heard = receivers.heard();
        for (who, owed) in &heard.owed_events {
            let taken = heard.events.get(&self.ledger.ids[*who]).map_or(&[][..], Vec::as_slice);
            let mut kinds = taken.iter().map(|(_, event)| text(event, "type"));
            let has_all = owed.iter().all(|owed| kinds.any(|kind| kind == *owed));
            let status = self.ledger.saved(*who).state.status();
            let is_current = taken.last().is_none_or(|(_, last)| last["data"]["status"] == status);
            Invariant::Told.require(has_all && is_current, || {
                format!("person {who} is {status} and is owed {owed:?}, but there came {taken:#?}")
            });
            taken.iter().for_each(|_| self.count("events checked"));
        }
        // A visit is remembered for 90 days.
        let since = self.app.now() - TimeDelta::days(89);
        for visit in heard.visits.iter().filter(|visit| visit.at > since) {
            let code = &self.ledger.passes[visit.code];
            if visit.is_signed_out || self.ledger.saved(code.holder).session_era > *code.eras.end()
            {
                let ends_it = |logout: &Value| match logout.get("sid") {
                    Some(sid) => *sid == visit.claims["sid"],
                    None => {
                        logout["sub"] == visit.claims["sub"]
                            && logout["iat"].as_i64() >= Some(visit.at.timestamp())
                    }
                };
                Invariant::Told.require(heard.logouts.iter().any(ends_it), || {
                    format!("no logout came for pass {}", visit.code)
                });
                self.count("logouts checked");
            }
        }
        (0..std::mem::take(&mut heard.failures))
            .for_each(|_| self.count("calls to a receiver that was down"));
    }
}
