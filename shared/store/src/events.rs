//! History: with each profile in the order it was saved, and by time: all together, for each
//! actor and for each action.

use futures_util::future::try_join;
use staffroom_rules::{
    event::{Event, EventAction},
    filter::EventFilter,
    profile::Profile,
    value::{Actor, StaffId},
};
use uuid::Uuid;

use crate::{
    Chunk, Result, Store, Transaction,
    profiles::partition_of,
    schema::{DUE, INVITATIONS, LISTS},
    table::{Expect, Item, Key, Range, time_key},
};

const LOG: &str = "log";
/// How many events are read at a time while looking for a cursor's place.
const SEARCH_STEP: usize = 500;
pub(crate) const PREFIX: &str = "event#";

/// Whether this could be a place in the log.
pub fn is_event_key(key: &str) -> bool {
    let parts = key.strip_prefix(PREFIX).and_then(|rest| rest.split_once('#'));
    parts.is_some_and(|(time, id)| time.parse::<u64>().is_ok() && Uuid::try_parse(id).is_ok())
}

/// The version of the profile that was saved with the event that has this key.
pub(crate) fn version_in(key: &str) -> Option<u64> {
    key.strip_prefix(PREFIX)?.split_once('#')?.0.parse().ok()
}

fn key_of(id: StaffId, version: u64, place: usize) -> Key {
    Key::new(partition_of(id), format!("{PREFIX}{version:010}#{place}"))
}

fn log_of_actor(actor: Actor) -> String {
    actor.staff_id().map_or_else(|| "by#system".to_owned(), |id| format!("by#{id}"))
}

fn log_of_action(action: EventAction) -> String {
    format!("did#{action}")
}

impl Item {
    pub(crate) fn is_event(&self) -> bool {
        self.text(LISTS.partition_key) == LOG
    }

    /// This event's item, at the same place in the logs of its actor and its action.
    pub(crate) fn listed(self, event: &Event) -> Self {
        let place = self.text(LISTS.sort_key).to_owned();
        self.indexed(DUE, &log_of_actor(event.actor), place.clone()).indexed(
            INVITATIONS,
            &log_of_action(event.action),
            place,
        )
    }
}

impl Transaction {
    pub(crate) fn record_history(&mut self, profile: &Profile, events: &[Event]) -> Result<()> {
        events.iter().enumerate().try_for_each(|(place, event)| {
            self.record_under(key_of(profile.id, profile.version, place), event)
        })
    }

    /// Records an event that is about no one profile.
    pub fn record(&mut self, event: &Event) -> Result<()> {
        self.record_under(Key::of("event", Uuid::now_v7()), event)
    }

    /// Adds to someone's history without changing them.
    pub fn record_about(&mut self, profile: &Profile, event: &Event) -> Result<()> {
        // After the events of that version, whose places are digits.
        let sort = format!("{PREFIX}{:010}#x{}", profile.version, Uuid::now_v7());
        self.record_under(Key::new(partition_of(profile.id), sort), event)
    }

    fn record_under(&mut self, key: Key, event: &Event) -> Result<()> {
        // Version 7 ids rise within a process, which keeps the events of one instant in order.
        let place_in_log = format!("{PREFIX}{}#{}", time_key(event.at), Uuid::now_v7());
        self.put(
            Item::new(key, event)?.indexed(LISTS, LOG, place_in_log).listed(event),
            Expect::Anything,
        );
        Ok(())
    }
}

impl Store {
    /// Newest first. Narrows by date, and by person, actor or action. The rest of `filter` is left to the caller.
    pub async fn events(
        &self,
        filter: &EventFilter,
        before: Option<String>,
        size: usize,
    ) -> Result<Chunk<Event>> {
        if let Some(id) = filter.staff_id {
            return self.history(id, before, size).await;
        }
        let at = |at| format!("{PREFIX}{}", time_key(at));
        let whole = Range {
            index: Some(LISTS),
            partition: LOG.to_owned(),
            above: filter.since.map(at),
            below: before.into_iter().chain(filter.before.map(at)).min(),
            descending: true,
        };
        let (index, partition) = match (filter.actor, filter.action) {
            (Some(actor @ Actor::Staff(_)), _) | (Some(actor), None) => (DUE, log_of_actor(actor)),
            (_, Some(action)) => (INVITATIONS, log_of_action(action)),
            (None, None) => return self.query(whole, size).await,
        };
        let part = self.query(Range { index: Some(index), partition, ..whole.clone() }, size);
        // Until the upgrade has been through them, the events of format 1 are in the whole log alone.
        match try_join(self.is_upgraded(), part).await? {
            (true, part) => Ok(part),
            (false, _) => self.query(whole, size).await,
        }
    }

    /// Whoever added this person.
    pub async fn creator(&self, id: StaffId) -> Result<Option<Actor>> {
        Ok(self.get::<Event>(key_of(id, 1, 0)).await?.map(|event| event.actor))
    }

    /// Oldest first, as far as this version of the profile.
    pub async fn whole_history(&self, profile: &Profile) -> Result<Vec<Event>> {
        let below = Some(format!("{PREFIX}{:010}", profile.version + 1));
        self.documents(Range { below, ..Range::with_prefix(partition_of(profile.id), PREFIX) })
            .await
    }

    /// Each event goes by its place in the log. Its own key holds the profile's version, and a
    /// cursor made of that would show how often hidden fields have changed.
    async fn history(
        &self,
        id: StaffId,
        before: Option<String>,
        size: usize,
    ) -> Result<Chunk<Event>> {
        let (mut rows, mut after, mut sought) = (Vec::new(), None, before);
        loop {
            let range = Range { descending: true, ..Range::with_prefix(partition_of(id), PREFIX) };
            let wanted = if sought.is_some() { size.max(SEARCH_STEP) } else { size };
            let chunk = self.query_items(range.after(after), wanted).await?;
            for (_, item) in chunk.rows {
                let place = item.text(LISTS.sort_key);
                if sought.is_none() {
                    rows.push((place.to_owned(), item.document()?));
                }
                sought.take_if(|sought| sought == place);
            }
            after = chunk.more_after;
            if after.is_none() || !rows.is_empty() {
                let more_after = after.and(rows.last().map(|(place, _)| place.clone()));
                return Ok(Chunk { rows, more_after });
            }
        }
    }
}
