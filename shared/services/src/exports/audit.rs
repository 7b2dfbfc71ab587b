//! The auditor's files: the log, sign-ins, who had access on a day, and who has left.

use chrono::{NaiveDate, SecondsFormat};
use futures_util::{StreamExt, TryStreamExt, stream};
use serde_json::json;
use staffroom_rules::{
    Instant,
    departures::{Period, SystemKind},
    filter::{EventFilter, SignInFilter},
    policy::{AccessView, LeaverView, SignInView},
    profile::Profile,
    search::Search,
    window::Bound,
};

use super::{Draft, sheet::joined};
use crate::Result;

const EVENTS_AT_ONCE: usize = 1000;
const PEOPLE_AT_ONCE: usize = 256;
const HISTORIES_AT_ONCE: usize = 32;
const LOG_COLUMNS: &str =
    "at action staff_id name email subject actor actor_name via via_id reason changes";

const LEAVER_COLUMNS: &str = "id first_name last_name email last_day ended_at returned_at applications webhooks connectors complete";

pub(super) fn exactly(at: Instant) -> String {
    at.to_rfc3339_opts(SecondsFormat::AutoSi, true)
}

impl Draft<'_> {
    pub(super) fn start_log(&mut self) -> Result<()> {
        self.row(LOG_COLUMNS.split(' '))
    }

    pub(super) async fn add_log(&mut self, filter: &EventFilter) -> Result<()> {
        let before = self.place.log_before.take();
        let chunk = self.services.log_chunk(self.caller, filter, before, EVENTS_AT_ONCE).await?;
        for (_, event) in chunk.rows {
            let (name, email) = event.about.map(|person| (person.name, person.email)).unzip();
            self.row([
                exactly(event.at),
                event.action.to_string(),
                joined(event.staff_id),
                joined(name),
                joined(email),
                joined(event.subject),
                event.actor.staff_id().map_or("system".to_owned(), |id| id.to_string()),
                joined(event.by.map(|person| person.name).or(event.key_name)),
                joined(event.via.map(|via| via.kind)),
                joined(event.via.map(|via| via.id)),
                joined(event.reason),
                joined((!event.changes.is_empty()).then(|| json!(event.changes))),
            ])?;
        }
        self.place.log_before = chunk.more_after;
        Ok(())
    }

    pub(super) fn start_sign_ins(&mut self) -> Result<()> {
        self.row("at staff_id name email method outcome application address browser".split(' '))
    }

    pub(super) async fn add_sign_ins(&mut self, filter: &SignInFilter) -> Result<()> {
        let before = self.place.log_before.take();
        let chunk =
            self.services.sign_in_chunk(self.caller, filter, before, EVENTS_AT_ONCE).await?;
        for (_, SignInView { sign_in, person, .. }) in chunk.rows {
            self.row([
                exactly(sign_in.at),
                person.id.to_string(),
                person.name,
                person.email.to_string(),
                sign_in.method.to_string(),
                sign_in.outcome.to_string(),
                joined(sign_in.application),
                joined(sign_in.address),
                joined(sign_in.browser),
            ])?;
        }
        self.place.log_before = chunk.more_after;
        Ok(())
    }

    pub(super) async fn start_leavers(&mut self, period: Period) -> Result<()> {
        self.place.people_left = self.services.likely_leavers(self.caller, period).await?;
        self.row(LEAVER_COLUMNS.split(' '))
    }

    pub(super) async fn add_leavers(&mut self, period: Period) -> Result<()> {
        let profiles = self.next_people(PEOPLE_AT_ONCE).await?;
        for leaver in self.services.departures_of(self.caller, profiles, period).await? {
            let LeaverView { id, first_name, last_name, email, departure, .. } = leaver;
            let about = |kind| {
                joined(departure.notices.iter().filter(|notice| notice.kind == kind).map(|it| {
                    format!("{}: {} {}", it.name, it.outcome, joined(it.at.map(exactly)))
                        .trim_end()
                        .to_owned()
                }))
            };
            self.row([
                id.to_string(),
                first_name,
                last_name,
                email.to_string(),
                departure.last_day.to_string(),
                exactly(departure.ended_at),
                joined(departure.returned_at.map(exactly)),
                about(SystemKind::Application),
                about(SystemKind::Webhook),
                about(SystemKind::Connector),
                departure.is_complete().to_string(),
            ])?;
        }
        Ok(())
    }

    pub(super) async fn start_access(&mut self) -> Result<()> {
        let index = self.services.index().await?;
        self.place.people_left = self.caller.find_in_log(&index, &Search::default())?.ids();
        self.row(["id", "first_name", "last_name", "email", "roles"])
    }

    pub(super) async fn add_access(&mut self, day: NaiveDate) -> Result<()> {
        let (services, caller) = (self.services, self.caller);
        let day_ends = Bound::Date(day).end(caller.moment().zone);
        let could_have = |profile: &Profile| {
            profile.times.created_at < day_ends && caller.person(profile).is_some()
        };
        let profiles = self.next_people(PEOPLE_AT_ONCE).await?;
        let views =
            Vec::from_iter(profiles.into_iter().filter(could_have).map(|profile| async move {
                let history = services.store.whole_history(&profile).await?;
                Result::Ok(caller.view_access(profile, &history, day))
            }));
        let views: Vec<_> = stream::iter(views).buffered(HISTORIES_AT_ONCE).try_collect().await?;
        for view in views.into_iter().flatten() {
            let AccessView { id, first_name, last_name, email, roles, .. } = view;
            self.row([id.to_string(), first_name, last_name, email.to_string(), joined(roles)])?;
        }
        Ok(())
    }
}
