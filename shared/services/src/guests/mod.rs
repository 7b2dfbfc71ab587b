//! A sponsor's own people, and the approval that some of them need.

mod approvals;
mod chasing;
mod inviting;
mod pasted;

pub use approvals::Verdict;
use chrono_tz::Tz;
pub use inviting::{Admitted, Plan};
pub use pasted::{PastedGuest, read_pasted};
use staffroom_rules::{
    Instant,
    filter::{Sponsor, StaffFilter},
    input::GuestCommand,
    policy::{Caller, GuestView},
    profile::ApiStatus,
    search::{Search, fold},
    value::StaffId,
};

use crate::{Result, Services};

/// A profile can be a hundred times the size of what a sponsor sees of it.
const PROFILES_AT_ONCE: usize = 500;

const MOST_NAMED: usize = 10;

/// Those of someone's guests who are not suspended, as far as the office may see them.
#[derive(Default)]
pub struct Guests {
    pub count: usize,
    pub first_few: Vec<(StaffId, String)>,
}

impl Services {
    /// `id`, if anyone has been their guest. It may be read before it is known who is asking.
    pub async fn as_sponsor(&self, id: &str) -> Result<Option<StaffId>> {
        let Some(id) = StaffId::parse(id) else { return Ok(None) };
        Ok(self.store.has_had_guests(id).await?.then_some(id))
    }

    /// With a caller who can tell whether a change leaves those guests without a sponsor.
    pub async fn guests_of(
        &self,
        caller: &Caller,
        sponsor: Option<StaffId>,
    ) -> Result<(Guests, Caller)> {
        let Some(id) = sponsor.filter(|_| caller.may_view_staff().is_ok()) else {
            return Ok((Guests::default(), caller.clone()));
        };
        let index = self.index().await?;
        let filter = StaffFilter { sponsor: Some(Sponsor::Is(id)), ..StaffFilter::default() };
        let found = caller.find(&index, &filter)?.only(|it| it.status() != ApiStatus::Suspended);
        let first_few =
            found.entries().take(MOST_NAMED).map(|it| (it.id(), it.full_name())).collect();
        Ok((Guests { count: found.count(), first_few }, caller.knowing_guests(&index)))
    }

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

    /// For any command but a new address, which may need approval. Gives the guest as they were if
    /// they are now another's.
    pub async fn act_on_guest(
        &self,
        caller: &Caller,
        id: &str,
        command: &GuestCommand,
    ) -> Result<GuestView> {
        caller.is_person()?;
        self.as_caller(caller, |caller| async move {
            let (stored, caller) =
                tokio::try_join!(self.existing(id), self.with_sponsor(&caller, command.sponsor()))?;
            let saved =
                self.save_as(&caller, caller.act_on_guest(stored.clone(), command)?).await?;
            Ok(caller.guest(saved).or_else(|_| caller.guest(stored))?)
        })
        .await
    }
}

fn order(guest: &GuestView, zone: Tz) -> (bool, Instant, String, StaffId) {
    let is_gone = guest.status == ApiStatus::Suspended && guest.renewable_until.is_none();
    let ends = guest.last_day.as_ref().map_or(Instant::MAX_UTC, |day| day.end(zone));
    (is_gone, ends, fold(&guest.last_name), guest.id)
}
