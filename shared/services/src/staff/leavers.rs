//! The report of leavers: when their access ended, and what every other system did about it.

use std::{cmp::Reverse, collections::HashSet};

use chrono::TimeDelta;
use futures_util::{StreamExt, TryStreamExt, future::try_join_all, stream};
use staffroom_rules::{
    departures::{Evidence, Period},
    event::{Event, EventAction},
    filter::EventFilter,
    policy::{Caller, LeaverView},
    profile::Profile,
    search::Search,
    value::StaffId,
};
use staffroom_store::Chunk;

use crate::{
    Result, Services,
    paging::{Page, Paging},
};

const HISTORIES_AT_ONCE: usize = 16;

impl Services {
    /// A page is of people, each of whom may have left more than once.
    pub async fn leavers(
        &self,
        caller: &Caller,
        period: Period,
        paging: Paging,
    ) -> Result<Page<LeaverView>> {
        let Page { items, next_cursor } =
            paging.slice(self.likely_leavers(caller, period).await?).await?;
        let profiles = self.store.profiles_to_show(&items).await?;
        Ok(Page { items: self.departures_of(caller, profiles, period).await?, next_cursor })
    }

    /// The latest first. The log misses a last day that was given late, or is not yet on record.
    pub(crate) async fn likely_leavers(
        &self,
        caller: &Caller,
        period: Period,
    ) -> Result<Vec<StaffId>> {
        caller.may_read_log()?;
        let during = period.instants(self.settings.zone);
        let logged = [EventAction::Suspended, EventAction::Inactivated].map(|action| {
            let (since, before) = (Some(during.start), Some(during.end + TimeDelta::seconds(1)));
            let filter =
                EventFilter { action: Some(action), since, before, ..EventFilter::default() };
            async move {
                let read = |before| self.store.events(&filter, before, Chunk::<Event>::LONGEST);
                let events = Chunk::gather(read).await?.into_iter().filter(|it| filter.matches(it));
                Result::Ok(Vec::from_iter(
                    events.filter_map(|it| Some((Reverse(it.at), it.staff_id()?))),
                ))
            }
        });
        let (logged, index) = tokio::try_join!(try_join_all(logged), self.index())?;
        let (mut logged, visible) =
            (logged.concat(), caller.find_in_log(&index, &Search::default())?);
        logged.sort();
        let mut unlisted: HashSet<_> = visible.ids().into_iter().collect();
        let ids = logged.into_iter().map(|(_, id)| id).chain(visible.ended_within(&during).ids());
        Ok(ids.filter(|id| unlisted.remove(id)).collect())
    }

    pub(crate) async fn departures_of(
        &self,
        caller: &Caller,
        profiles: Vec<Profile>,
        period: Period,
    ) -> Result<Vec<LeaverView>> {
        let webhooks =
            &Vec::from_iter(self.store.webhooks().await?.into_iter().map(|it| it.webhook));
        let views = Vec::from_iter(profiles.into_iter().map(|profile| async move {
            let (history, receipts) = tokio::try_join!(
                self.store.whole_history(&profile),
                self.store.receipts(profile.id)
            )?;
            let evidence = Evidence { history: &history, receipts: &receipts, webhooks };
            Result::Ok(caller.view_leaver(&profile, &evidence, period))
        }));
        stream::iter(views).buffered(HISTORIES_AT_ONCE).try_concat().await
    }
}
