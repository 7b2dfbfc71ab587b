//! A profile's history, and the institution-wide log.

use std::collections::BTreeSet;

use futures_util::future::try_join_all;
use staffroom_rules::{
    event::{Event, EventAction, ViaKind, sponsors_in},
    filter::EventFilter,
    policy::{Caller, EventView, Person, StaffView},
    profile::Profile,
    search::Search,
    value::{Email, StaffId},
};
use staffroom_store::{Chunk, is_event_key};

use crate::{
    Result, Services,
    paging::{Page, Paging, USUAL_LIMIT},
};

/// A profile and its newest events, which may be read before it is known who is asking. Nothing
/// comes out of it but through [`Services::staff_with_history`], not even that it is missing.
pub struct Record(Result<(Profile, Result<Chunk<Event>>)>);

fn history_of(id: StaffId) -> EventFilter {
    EventFilter { staff_id: Some(id), ..EventFilter::default() }
}

/// A bulk reactivation that a bulk action ended may have been undone, and then what came before it holds.
fn last_return(history: &[Event]) -> Option<usize> {
    let is_bulk = |event: &Event| event.via.is_some_and(|via| via.kind == ViaKind::BulkAction);
    (0..history.len()).rfind(|&at| {
        let (event, later) = (&history[at], &history[at + 1..]);
        let next = later.iter().find(|next| next.action == EventAction::Suspended);
        event.action == EventAction::Reactivated && !(is_bulk(event) && next.is_some_and(is_bulk))
    })
}

impl Services {
    pub async fn record(&self, id: &str) -> Record {
        let Some(filter) = StaffId::parse(id).map(history_of) else {
            return Record(Err(StaffId::NOT_FOUND.into()));
        };
        let newest = self.store.events(&filter, None, USUAL_LIMIT + 1);
        let (subject, newest) = tokio::join!(self.existing(id), newest);
        Record(subject.map(|subject| (subject, newest)))
    }

    pub async fn staff_with_history(
        &self,
        caller: &Caller,
        record: Record,
        paging: Paging,
    ) -> Result<(StaffView, Page<EventView>)> {
        caller.may_view_staff()?;
        let (subject, newest) = record.0?;
        caller.may_see(&subject)?;
        // Only now, or a failure to read the history would show that the person exists.
        let (subject, newest) = (&subject, &newest?);
        let filter = &history_of(subject.id);
        let read = |before: Option<String>, size| async move {
            let events = match before {
                None => newest.clone(),
                Some(_) => self.store.events(filter, before, size).await?,
            };
            self.view_events(caller, events, Some(subject)).await
        };
        let history = paging.fill(is_event_key, read).await?;
        Ok((caller.view(subject.clone())?, history))
    }

    /// The events behind the present suspension of each of these people, oldest first.
    pub async fn suspensions(&self, caller: &Caller, ids: Vec<StaffId>) -> Result<Vec<EventView>> {
        caller.may_manage_staff()?;
        let profiles = self.store.profiles(ids).await?.into_values();
        let suspended =
            profiles.filter(|one| caller.may_see(one).is_ok() && one.suspension().is_some());
        let causes = suspended.map(|profile| async move {
            let mut history = self.store.whole_history(&profile).await?;
            history.drain(..last_return(&history).unwrap_or_default());
            history.retain(|event| event.action == EventAction::Suspended);
            Result::Ok(history)
        });
        let events = try_join_all(Vec::from_iter(causes)).await?.into_iter().flatten();
        let events =
            Chunk { rows: events.map(|event| (String::new(), event)).collect(), more_after: None };
        Ok(self.view_events(caller, events, None).await?.into_values())
    }

    pub async fn log(
        &self,
        caller: &Caller,
        filter: &EventFilter,
        paging: Paging,
    ) -> Result<Page<EventView>> {
        caller.may_read_log()?;
        paging.fill(is_event_key, |before, size| self.log_chunk(caller, filter, before, size)).await
    }

    /// The first few whom an address or a name could mean in the log's filters.
    pub async fn people_in_log(&self, caller: &Caller, typed: &str) -> Result<Vec<Person>> {
        caller.may_read_log()?;
        if let Ok(email) = Email::typed(typed) {
            let holder = self.store.profile_by_email(&email).await?;
            return Ok(Vec::from_iter(holder.and_then(|profile| caller.person(&profile))));
        }
        let search = Search::parse(typed).ok().filter(|search| !search.is_empty());
        let Some(search) = search else { return Ok(Vec::new()) };
        let mut ids = caller.find_in_log(&*self.index().await?, &search)?.ids();
        ids.truncate(USUAL_LIMIT);
        let profiles = self.store.profiles_to_show(&ids).await?;
        Ok(profiles.iter().filter_map(|profile| caller.person(profile)).collect())
    }

    /// Reads the people and keys that `events` name, unless they are the caller or `subject`.
    async fn view_events(
        &self,
        caller: &Caller,
        events: Chunk<Event>,
        subject: Option<&Profile>,
    ) -> Result<Chunk<EventView>> {
        let is_unread = |id: &StaffId| {
            let is_caller = *id == caller.id() && caller.is_person().is_ok();
            !is_caller && subject.is_none_or(|subject| subject.id != *id)
        };
        let unread = |role: fn(&Event) -> Option<StaffId>| -> BTreeSet<_> {
            events.rows.iter().filter_map(|(_, event)| role(event)).filter(is_unread).collect()
        };
        let actors = unread(|event| event.actor.staff_id());
        let mut named = &actors | &unread(Event::staff_id);
        let sponsors = events.rows.iter().flat_map(|(_, event)| sponsors_in(&event.changes));
        named.extend(sponsors.filter(is_unread));
        let (mut people, keys) =
            tokio::try_join!(self.store.profiles(named), self.store.api_key_names(actors))?;
        people.extend(subject.map(|subject| (subject.id, subject.clone())));
        Ok(events.filter_map(|event| caller.view_event(event, &people, &keys)))
    }

    /// Those of the next `size` events that match `filter` and that the caller may see.
    pub(crate) async fn log_chunk(
        &self,
        caller: &Caller,
        filter: &EventFilter,
        before: Option<String>,
        size: usize,
    ) -> Result<Chunk<EventView>> {
        let events = self.store.events(filter, before, size).await?;
        let matching = events.filter_map(|event| filter.matches(&event).then_some(event));
        self.view_events(caller, matching, None).await
    }
}
