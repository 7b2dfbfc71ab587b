//! The institution-wide log.

use std::{
    collections::{HashMap, HashSet},
    mem::{Discriminant, discriminant},
    sync::Mutex,
};

use chrono::NaiveDate;
use staffroom_rules::{
    Instant, Moment,
    event::{Event, EventAction, Via},
    filter::EventFilter,
    policy::{Caller, EventView, Person},
    search::{Search, fold},
    value::{Actor, Email, StaffId},
};
use staffroom_store::{Chunk, is_event_key};
use uuid::Uuid;

use crate::{
    Result, Services,
    paging::{Page, Paging, USUAL_LIMIT},
};

/// So many events of one kind are shown singly.
const MOST_UNFOLDED: usize = 3;
/// For one page, which then ends. The next has a line for the rest.
const MOST_FOLDED: usize = 10_000;

pub struct LogLine {
    /// The latest, if the line stands for several.
    pub event: EventView,
    pub fold: Option<Fold>,
}

pub struct Fold {
    pub events: usize,
    pub people: HashSet<StaffId>,
    pub since: Instant,
}

/// What is folded together: a batch, or one thing that Staffroom or a program did on one day.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Batch(Uuid),
    Routine(Option<StaffId>, Discriminant<EventAction>, NaiveDate),
}

impl Kind {
    fn of(caller: &Caller, via: Option<Via>, (actor, action, at): Deed) -> Option<Self> {
        let is_key = |id| caller.catalog().key_names().any(|(key, _)| key == id);
        let day = Moment { now: at, ..caller.moment() }.today();
        let routine = Self::Routine(actor.staff_id(), discriminant(&action), day);
        via.map(|via| Self::Batch(via.id))
            .or(actor.staff_id().is_none_or(is_key).then_some(routine))
    }
}

type Deed = (Actor, EventAction, Instant);

/// The events of each kind that have been read, each with its place in the log.
type Seen = HashMap<Kind, Vec<(String, StaffId, Instant)>>;

impl Services {
    pub async fn log(
        &self,
        caller: &Caller,
        filter: &EventFilter,
        paging: Paging,
    ) -> Result<Page<EventView>> {
        caller.may_read_log()?;
        paging.fill(is_event_key, |before, size| self.log_chunk(caller, filter, before, size)).await
    }

    /// The log with one line for a batch, unless `filter` asks for what would be folded.
    pub async fn folded_log(
        &self,
        caller: &Caller,
        filter: &EventFilter,
        paging: Paging,
    ) -> Result<Page<LogLine>> {
        caller.may_read_log()?;
        let folds = filter.staff_id.is_none() && filter.action.is_none() && filter.batch.is_none();
        let covered = match folds && !caller.scopes().is_empty() {
            true => Some(caller.find_in_log(&*self.index().await?, &Search::default())?.ids()),
            false => None,
        };
        let (covered, seen) = (covered.map(HashSet::<_>::from_iter), Mutex::new(Seen::new()));
        // Those that are passed over are only counted, so the people that they name are not read.
        let is_passed_over = |place: &str, event: &Event| {
            let is_covered = |id: &_| covered.as_ref().is_none_or(|ids| ids.contains(id));
            let id = event.staff_id().filter(|id| folds && is_covered(id) && caller.sees(event))?;
            let kind = Kind::of(caller, event.via, (event.actor, event.action, event.at))?;
            let mut seen = seen.lock().ok()?;
            let has_room = seen.values().map(Vec::len).sum::<usize>() < MOST_FOLDED;
            let alike = seen.entry(kind).or_default();
            alike.push((place.to_owned(), id, event.at));
            Some(alike.len() > MOST_UNFOLDED && has_room)
        };
        let read = |before, size| {
            let is_passed_over = &is_passed_over;
            async move {
                let mut chunk = self.store.events(filter, before, size).await?;
                chunk.rows.retain(|(place, event)| {
                    filter.matches(event) && is_passed_over(place, event) != Some(true)
                });
                let Chunk { rows, more_after } = self.view_events(caller, chunk, None).await?;
                let rows = rows.into_iter().map(|(place, event)| (place.clone(), (place, event)));
                Ok(Chunk { rows: rows.collect(), more_after })
            }
        };
        let Page { items, next_cursor } = paging.fill(is_event_key, read).await?;
        let mut seen = seen.into_inner().unwrap_or_default();
        if let Some((last, _)) = items.last().filter(|_| next_cursor.is_some()) {
            seen.values_mut().for_each(|alike| alike.retain(|(place, ..)| place >= last));
        }
        let line = |(place, event): (String, EventView)| {
            let kind = Kind::of(caller, event.via, (event.actor, event.action, event.at));
            let alike = kind.filter(|_| event.staff_id.is_some()).and_then(|kind| seen.get(&kind));
            let Some(alike) = alike.filter(|alike| alike.len() > MOST_UNFOLDED) else {
                return Some(LogLine { event, fold: None });
            };
            let people = alike.iter().map(|(_, id, _)| *id).collect();
            let fold = Fold { events: alike.len(), people, since: alike.last()?.2 };
            (alike.first()?.0 == place).then_some(LogLine { event, fold: Some(fold) })
        };
        Ok(Page { items: items.into_iter().filter_map(line).collect(), next_cursor })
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

    /// The feeds and API keys that have this name, revoked keys included.
    pub async fn programs_in_log(&self, caller: &Caller, typed: &str) -> Result<Vec<StaffId>> {
        let revoked = EventFilter { action: Some(EventAction::KeyRevoked), ..Default::default() };
        let revoked = self.log(caller, &revoked, Paging::first(200)).await?.items;
        let revoked = revoked.iter().filter_map(|event| {
            Some((
                StaffId::parse(event.changes.get("id")?.from.as_str()?)?,
                event.subject.as_ref()?,
            ))
        });
        let keys = caller.catalog().key_names();
        let feeds = caller.catalog().feeds.iter().map(|feed| (feed.id, &feed.name));
        let named = keys.chain(feeds).chain(revoked).filter(|(_, name)| fold(name) == fold(typed));
        Ok(named.map(|(id, _)| id).collect())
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
