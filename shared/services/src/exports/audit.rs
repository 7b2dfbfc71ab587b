//! The auditor's files: the log, and who had access on a day.

use chrono::{NaiveDate, SecondsFormat};
use futures_util::{StreamExt, TryStreamExt, stream};
use serde_json::json;
use staffroom_rules::{
    filter::EventFilter,
    policy::{AccessView, EventView},
    profile::Profile,
    search::Search,
    window::Bound,
};
use staffroom_store::Chunk;

use super::{AT_ONCE, Draft, sheet::joined};
use crate::Result;

const HISTORIES_AT_ONCE: usize = 32;
const LOG_COLUMNS: &str =
    "at action staff_id name email subject actor actor_name via via_id reason changes";

impl Draft<'_> {
    pub(super) async fn write_log(&mut self, filter: &EventFilter) -> Result<()> {
        self.csv.row(LOG_COLUMNS.split(' '))?;
        let (mut before, size) = (None, Chunk::<EventView>::LONGEST);
        loop {
            let chunk = self.services.log_chunk(self.caller, filter, before, size).await?;
            for (_, event) in chunk.rows {
                let (name, email) = event.about.map(|person| (person.name, person.email)).unzip();
                self.csv.row([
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
            before = chunk.more_after;
            if before.is_none() {
                return Ok(());
            }
            self.show_progress().await?;
        }
    }

    pub(super) async fn write_access(&mut self, day: NaiveDate) -> Result<()> {
        let (services, caller) = (self.services, self.caller);
        let ids = caller.find_in_log(&*services.index().await?, &Search::default())?.ids();
        self.csv.row(["id", "first_name", "last_name", "email", "roles"])?;
        let day_ends = Bound::Date(day).end(caller.moment().zone);
        let could_have = |profile: &Profile| {
            profile.times.created_at < day_ends && caller.person(profile).is_some()
        };
        for (place, ids) in ids.chunks(AT_ONCE).enumerate() {
            let profiles = self.read_chunk(place, ids).await?;
            let views =
                Vec::from_iter(profiles.into_iter().filter(could_have).map(|profile| async move {
                    let history = services.store.whole_history(&profile).await?;
                    Result::Ok(caller.view_access(profile, &history, day))
                }));
            let views: Vec<_> =
                stream::iter(views).buffered(HISTORIES_AT_ONCE).try_collect().await?;
            for view in views.into_iter().flatten() {
                let AccessView { id, first_name, last_name, email, roles, .. } = view;
                self.csv.row([
                    id.to_string(),
                    first_name,
                    last_name,
                    email.to_string(),
                    joined(roles),
                ])?;
            }
        }
        Ok(())
    }
}
