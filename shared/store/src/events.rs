//! History: with each profile in the order it was saved, and all together by time.

use staffroom_rules::{event::Event, filter::EventFilter, profile::Profile};
use uuid::Uuid;

use crate::{
    Chunk, Result, Store, Transaction,
    profiles::partition_of,
    schema::LISTS,
    table::{Expect, Item, Key, Range, time_key},
};

const LOG: &str = "log";
pub(crate) const PREFIX: &str = "event#";

pub fn is_event_key(key: &str) -> bool {
    key.strip_prefix(PREFIX).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
}

/// The version of the profile that was saved with the event that has this key.
pub(crate) fn version_in(key: &str) -> Option<u64> {
    key.strip_prefix(PREFIX)?.split_once('#')?.0.parse().ok()
}

impl Transaction {
    pub(crate) fn record_history(&mut self, profile: &Profile, events: &[Event]) -> Result<()> {
        events.iter().enumerate().try_for_each(|(place, event)| {
            let key = Key::new(
                partition_of(profile.id),
                format!("{PREFIX}{:010}#{place}", profile.version),
            );
            self.record_under(key, event)
        })
    }

    /// Records an event that is about no one profile.
    pub fn record(&mut self, event: &Event) -> Result<()> {
        self.record_under(Key::of("event", Uuid::now_v7()), event)
    }

    fn record_under(&mut self, key: Key, event: &Event) -> Result<()> {
        // Version 7 ids rise within a process, which keeps the events of one instant in order.
        let place_in_log = format!("{PREFIX}{}#{}", time_key(event.at), Uuid::now_v7());
        self.put(Item::new(key, event)?.indexed(LISTS, LOG, place_in_log), Expect::Anything);
        Ok(())
    }
}

impl Store {
    /// Newest first. Narrows by person or by date; the rest of `filter` is left to the caller.
    pub async fn events(
        &self,
        filter: &EventFilter,
        before: Option<String>,
        size: usize,
    ) -> Result<Chunk<Event>> {
        let range = match filter.staff_id {
            Some(id) => Range { descending: true, ..Range::with_prefix(partition_of(id), PREFIX) }
                .after(before),
            None => {
                let at = |at| format!("{PREFIX}{}", time_key(at));
                Range {
                    index: Some(LISTS),
                    partition: LOG.to_owned(),
                    above: filter.since.map(at),
                    below: before.into_iter().chain(filter.before.map(at)).min(),
                    descending: true,
                }
            }
        };
        self.query(range, size).await
    }
}
