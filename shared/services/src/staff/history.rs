//! A profile's history.

use std::collections::BTreeSet;

use futures_util::future::try_join_all;
use staffroom_rules::{
    event::{Event, EventAction, ViaKind, sponsors_in},
    filter::EventFilter,
    policy::{Caller, EventView, StaffView},
    profile::Profile,
    value::StaffId,
};
use staffroom_store::{Chunk, is_event_key};
use uuid::Uuid;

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
        caller.may_find_staff()?;
        let (subject, newest) = record.0?;
        caller.may_see(&subject)?;
        if caller.may_view_staff().is_err() {
            return Ok((caller.view(subject)?, Page::empty()));
        }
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
        let causes = |history: &mut Vec<Event>| {
            history.drain(..last_return(history).unwrap_or_default());
            history.retain(|event| event.action == EventAction::Suspended);
        };
        self.picked_events(caller, ids, |one| one.suspension().is_some(), causes).await
    }

    /// The first things that stand in the way of undoing `batch` for each of these people.
    pub async fn changes_since(
        &self,
        caller: &Caller,
        ids: Vec<StaffId>,
        batch: Uuid,
    ) -> Result<Vec<EventView>> {
        let since = |history: &mut Vec<Event>| {
            let own = history.iter().rposition(|it| it.via.is_some_and(|via| via.id == batch));
            history.drain(..own.map_or(history.len(), |at| at + 1));
            history.retain(Event::stops_undo);
            // Another batch's change can be undone, or has been, and one by hand cannot.
            history.sort_by_key(|event| event.via.is_some());
            history.truncate(3);
        };
        self.picked_events(caller, ids, |_| true, since).await
    }

    async fn picked_events(
        &self,
        caller: &Caller,
        ids: Vec<StaffId>,
        is_wanted: fn(&Profile) -> bool,
        pick: impl Fn(&mut Vec<Event>),
    ) -> Result<Vec<EventView>> {
        caller.may_manage_staff()?;
        let (profiles, pick) = (self.store.profiles(ids).await?.into_values(), &pick);
        let wanted = profiles.filter(|one| caller.may_see(one).is_ok() && is_wanted(one));
        let picked = wanted.map(|profile| async move {
            let mut history = self.store.whole_history(&profile).await?;
            pick(&mut history);
            Result::Ok(history)
        });
        let events = try_join_all(Vec::from_iter(picked)).await?.into_iter().flatten();
        let events =
            Chunk { rows: events.map(|event| (String::new(), event)).collect(), more_after: None };
        Ok(self.view_events(caller, events, None).await?.into_values())
    }

    /// Reads the people and keys that `events` name, unless they are the caller or `subject`.
    pub(super) async fn view_events(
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
}
