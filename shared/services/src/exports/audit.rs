//! The auditor's files: the log, and who had access on a day.

use std::slice::Chunks;

use chrono::{NaiveDate, SecondsFormat};
use futures_util::{StreamExt, TryStreamExt, stream};
use serde_json::json;
use staffroom_rules::{
    filter::EventFilter,
    policy::{AccessView, Caller, EventView},
    profile::Profile,
    value::StaffId,
    window::Bound,
};
use staffroom_store::Chunk;

use super::{Csv, Sheet, sheet::joined};
use crate::{Result, Services, staff::log_chunk};

const HISTORIES_AT_ONCE: usize = 32;

pub(super) struct LogSheet<'a> {
    pub filter: &'a EventFilter,
    pub before: Option<String>,
}

impl Sheet for LogSheet<'_> {
    fn heading(&self) -> Vec<&str> {
        "at action staff_id name email subject actor actor_name via via_id reason changes"
            .split(' ')
            .collect()
    }

    async fn add_rows(
        &mut self,
        csv: &mut Csv,
        services: &Services,
        caller: &Caller,
    ) -> Result<bool> {
        let chunk = log_chunk(
            services,
            caller,
            self.filter,
            self.before.take(),
            Chunk::<EventView>::LONGEST,
        )
        .await?;
        for (_, event) in chunk.rows {
            let (name, email) = event.about.map(|person| (person.name, person.email)).unzip();
            csv.row([
                event.at.to_rfc3339_opts(SecondsFormat::AutoSi, true),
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
        self.before = chunk.more_after;
        Ok(self.before.is_some())
    }
}

pub(super) struct AccessSheet<'a> {
    pub day: NaiveDate,
    pub people: Chunks<'a, StaffId>,
}

impl Sheet for AccessSheet<'_> {
    fn heading(&self) -> Vec<&str> {
        vec!["id", "first_name", "last_name", "email", "roles"]
    }

    async fn add_rows(
        &mut self,
        csv: &mut Csv,
        services: &Services,
        caller: &Caller,
    ) -> Result<bool> {
        let profiles =
            services.store.profiles_to_show(self.people.next().unwrap_or_default()).await?;
        let (day, day_ends) = (self.day, Bound::Date(self.day).end(caller.moment().zone));
        let could_have = |profile: &Profile| {
            profile.times.created_at < day_ends && caller.person(profile).is_some()
        };
        let views =
            Vec::from_iter(profiles.into_iter().filter(could_have).map(|profile| async move {
                let history = services.store.whole_history(&profile).await?;
                Result::Ok(caller.view_access(profile, &history, day))
            }));
        let views: Vec<_> = stream::iter(views).buffered(HISTORIES_AT_ONCE).try_collect().await?;
        for AccessView { id, first_name, last_name, email, roles, .. } in
            views.into_iter().flatten()
        {
            csv.row([id.to_string(), first_name, last_name, email.to_string(), joined(roles)])?;
        }
        Ok(self.people.len() > 0)
    }
}
