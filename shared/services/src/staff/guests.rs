//! A sponsor's own people.

use chrono_tz::Tz;
use staffroom_rules::{
    Instant,
    input::{GuestCommand, NewGuest},
    policy::{Caller, GuestView},
    profile::ApiStatus,
    request::Sent,
    search::{Search, fold},
    value::StaffId,
};
use uuid::Uuid;

use crate::{Result, Services};

/// A profile can be a hundred times the size of what a sponsor sees of it.
const PROFILES_AT_ONCE: usize = 500;

impl Services {
    /// Soonest end first. Those whom nothing more can be done for come last.
    pub async fn guests(&self, caller: &Caller, search: &Search) -> Result<Vec<GuestView>> {
        caller.is_person()?;
        let index = self.index().await?;
        // In no field, as a sponsor sees none.
        let ids =
            index.everyone(caller.moment()).guests_of(caller.id()).searched(search, &[]).ids();
        self.guests_among(caller, &ids).await
    }

    /// As [`Self::guests`], but only those among `ids`.
    pub async fn guests_among(&self, caller: &Caller, ids: &[StaffId]) -> Result<Vec<GuestView>> {
        caller.is_person()?;
        let mut guests = Vec::new();
        for ids in ids.chunks(PROFILES_AT_ONCE) {
            let stored = self.store.profiles(ids.to_vec()).await?;
            guests.extend(stored.into_values().filter_map(|guest| caller.guest(guest).ok()));
        }
        guests.sort_by_cached_key(|guest| order(guest, caller.moment().zone));
        Ok(guests)
    }

    pub async fn guest(&self, caller: &Caller, id: &str) -> Result<GuestView> {
        Ok(caller.guest(self.existing(id).await?)?)
    }

    pub async fn invite_guest(&self, caller: &Caller, sent: &Sent<NewGuest>) -> Result<GuestView> {
        let id = StaffId(Uuid::now_v7());
        self.as_caller(caller, |caller| async move {
            let change = caller.invite_guest(id, sent)?;
            Ok(caller.guest(self.save_as(&caller, change).await?)?)
        })
        .await
    }

    pub async fn act_on_guest(
        &self,
        caller: &Caller,
        id: &str,
        command: &GuestCommand,
    ) -> Result<GuestView> {
        caller.is_person()?;
        self.as_caller(caller, |caller| async move {
            let change = caller.act_on_guest(self.existing(id).await?, command)?;
            Ok(caller.guest(self.save_as(&caller, change).await?)?)
        })
        .await
    }
}

fn order(guest: &GuestView, zone: Tz) -> (bool, Instant, String, StaffId) {
    let is_gone = guest.status == ApiStatus::Suspended && guest.renewable_until.is_none();
    let ends = guest.last_day.as_ref().map_or(Instant::MAX_UTC, |day| day.end(zone));
    (is_gone, ends, fold(&guest.last_name), guest.id)
}
