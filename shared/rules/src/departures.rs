//! Each time that someone's access ended, and what every other system did about it, worked out from
//! their history.

use std::{collections::BTreeMap, ops::Range};

use chrono::{NaiveDate, TimeDelta};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{
    Instant, Moment,
    account::AccountState,
    connector::Connector,
    event::{CONNECTOR, Event, EventAction},
    lifecycle::{Change, UNUSED},
    profile::Profile,
    value::Actor,
    webhook::{Topic, Webhook},
    window::{Bound, first_instant},
};

/// Both days are included.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Period {
    pub from: NaiveDate,
    pub until: NaiveDate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SystemKind {
    Application,
    Webhook,
    Connector,
}

/// That an application or a webhook was owed word of the end of someone's access, or has had it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Receipt {
    pub kind: SystemKind,
    pub id: Uuid,
    pub name: String,
    pub owed_since: Instant,
    pub told_at: Option<Instant>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display)]
pub enum Outcome {
    #[strum(to_string = "told")]
    Told,
    #[strum(to_string = "not told")]
    NotTold,
    #[strum(to_string = "no record that it was told")]
    Unrecorded,
    #[strum(to_string = "confirmed closed")]
    Closed,
    #[strum(to_string = "confirmed gone")]
    Gone,
    #[strum(to_string = "disabled, not yet confirmed")]
    Disabled,
    #[strum(to_string = "not closed")]
    NotClosed,
    #[strum(to_string = "not closed, waits for an owner's link")]
    Unconfirmed,
    #[strum(to_string = "no account linked")]
    NoAccount,
}

#[derive(Clone, Debug, Serialize)]
pub struct Notice {
    pub kind: SystemKind,
    pub name: String,
    pub outcome: Outcome,
    pub at: Option<Instant>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Departure {
    pub last_day: NaiveDate,
    pub ended_at: Instant,
    pub returned_at: Option<Instant>,
    pub notices: Vec<Notice>,
}

/// All that is known of one person's departures, beside their profile.
pub struct Evidence<'a> {
    /// Oldest first.
    pub history: &'a [Event],
    pub receipts: &'a [Receipt],
    pub webhooks: &'a [Webhook],
}

impl Period {
    pub fn instants(self, zone: Tz) -> Range<Instant> {
        first_instant(self.from, zone)..Bound::Date(self.until).end(zone)
    }

    fn has(self, day: NaiveDate) -> bool {
        (self.from..=self.until).contains(&day)
    }
}

impl Outcome {
    pub fn is_outstanding(self) -> bool {
        !matches!(self, Self::Told | Self::Closed | Self::Gone | Self::NoAccount)
    }
}

impl Departure {
    pub fn is_complete(&self) -> bool {
        !self.notices.iter().any(|notice| notice.outcome.is_outstanding())
    }
}

/// The last day on which there was access before `at`.
fn day_before(at: Instant, zone: Tz) -> NaiveDate {
    Moment { now: at - TimeDelta::milliseconds(1), zone }.today()
}

impl Profile {
    /// Those whose last day, or whose end here, is in `period`. A last day can be given late.
    pub(crate) fn departures(
        &self,
        evidence: &Evidence,
        connectors: &[Connector],
        period: Period,
        moment: Moment,
    ) -> Vec<Departure> {
        let unrecorded = Change::begin(self.clone(), Actor::System, moment);
        let events = Vec::from_iter(evidence.history.iter().chain(unrecorded.events()));
        let mut departures = Vec::new();
        for (mut departure, return_place) in absences(&events, moment) {
            if period.has(departure.last_day)
                || period.has(day_before(departure.ended_at, moment.zone))
            {
                departure.notices = evidence.told_of(&departure);
                let is_present = departure.returned_at.is_none();
                departure.notices.extend(self.closings(
                    &events[..return_place],
                    connectors,
                    is_present,
                ));
                departures.push(departure);
            }
        }
        departures
    }

    /// How each connector's account stood after `events`.
    fn closings(
        &self,
        events: &[&Event],
        connectors: &[Connector],
        is_present: bool,
    ) -> Vec<Notice> {
        let notice = |name: &str, outcome, at| Notice {
            kind: SystemKind::Connector,
            name: name.to_owned(),
            outcome,
            at,
        };
        let mut notices = BTreeMap::new();
        for event in events {
            let Some((id, name)) = event.connector.zip(event.changes.get(CONNECTOR)) else {
                continue;
            };
            let (outcome, at) = match event.action {
                EventAction::AccountClosed => (Outcome::Closed, Some(event.at)),
                EventAction::AccountGone => (Outcome::Gone, Some(event.at)),
                EventAction::AccountDisabled => (Outcome::Disabled, Some(event.at)),
                EventAction::AccountUnconfirmed => (Outcome::Unconfirmed, None),
                EventAction::AccountUnlinked | EventAction::AccountNotFound => {
                    (Outcome::NoAccount, None)
                }
                _ => (Outcome::NotClosed, None),
            };
            notices.insert(id, notice(name.to.as_str().unwrap_or_default(), outcome, at));
        }
        for connector in connectors {
            let unlinked = || notice(&connector.name, Outcome::NoAccount, None);
            let notice = notices.entry(connector.id).or_insert_with(unlinked);
            notice.name.clone_from(&connector.name);
            // What was confirmed when they last left says nothing of this time.
            let state = self.account_at(connector).and_then(|account| account.state());
            let is_closed = state.is_none_or(|state| state == AccountState::Closed);
            if is_present && !is_closed && matches!(notice.outcome, Outcome::Closed | Outcome::Gone)
            {
                (notice.outcome, notice.at) = (Outcome::NotClosed, None);
            }
        }
        notices.into_values().collect()
    }
}

/// Each with the place in `events` at which it was over. Someone who is suspended only as unused has
/// not left until their last day ends, or something else suspends them.
fn absences(events: &[&Event], Moment { now, zone }: Moment) -> Vec<(Departure, usize)> {
    let (mut absences, mut until) = (Vec::<(Departure, usize)>::new(), None::<Instant>);
    let leaving = |ends, ended_at| {
        let last_day = day_before(ends, zone);
        (Departure { last_day, ended_at, returned_at: None, notices: Vec::new() }, events.len())
    };
    let mut unused_since = None;
    for place in 0..=events.len() {
        let at = events.get(place).map_or(now, |event| event.at);
        if let Some(ends) = until.filter(|ends| *ends <= at) {
            absences.extend(unused_since.take().map(|since| leaving(ends, since)));
        }
        let Some(event) = events.get(place) else { break };
        if let Some(diff) = event.changes.get("access_until") {
            until = diff.to.as_str().and_then(|day| Some(Bound::parse(day).ok()?.end(zone)));
        }
        let is_waiting = |next: &&Event| (next.action, next.at) == (EventAction::Inactivated, at);
        let is_unused = event.actor == Actor::System && event.reason.as_deref() == Some(UNUSED);
        let open = absences.last_mut().filter(|(it, _)| it.returned_at.is_none());
        match (event.action, open) {
            (EventAction::Suspended, None) if is_unused => unused_since = Some(at),
            (EventAction::Suspended | EventAction::Inactivated, None) => {
                let ends = until.map_or(at, |ends| ends.min(at));
                absences.push(leaving(ends, unused_since.take().unwrap_or(at)));
            }
            (EventAction::Activated | EventAction::Reactivated, open) => {
                unused_since = None;
                let open = open.filter(|_| !events.get(place + 1).is_some_and(is_waiting));
                if let Some((departure, over)) = open {
                    (departure.returned_at, *over) = (Some(at), place);
                }
            }
            _ => {}
        }
    }
    absences
}

impl Evidence<'_> {
    fn told_of(&self, Departure { ended_at, returned_at, .. }: &Departure) -> Vec<Notice> {
        let mut notices = BTreeMap::new();
        for webhook in self.webhooks {
            if webhook.events.contains(&Topic::AccessEnded) && webhook.created_at <= *ended_at {
                let (kind, outcome) = (SystemKind::Webhook, Outcome::Unrecorded);
                notices
                    .insert(webhook.id, Notice { kind, name: webhook.host(), outcome, at: None });
            }
        }
        let during = *ended_at..=returned_at.unwrap_or(Instant::MAX_UTC);
        let mut receipts =
            Vec::from_iter(self.receipts.iter().filter(|it| during.contains(&it.owed_since)));
        // The first time that it was told comes last, and stands.
        receipts.sort_by_key(|receipt| receipt.told_at.map(std::cmp::Reverse));
        for Receipt { kind, id, name, told_at, .. } in receipts {
            let outcome = if told_at.is_some() { Outcome::Told } else { Outcome::NotTold };
            notices.insert(*id, Notice { kind: *kind, name: name.clone(), outcome, at: *told_at });
        }
        notices.into_values().collect()
    }
}
