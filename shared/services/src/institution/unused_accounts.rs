//! The setting that suspends unused accounts. The sweep carries it out.

use chrono::{NaiveDate, TimeDelta};
use staffroom_rules::{
    json_reader::Object,
    lifecycle::{Disuse, Dormancy},
    policy::{Caller, DormancyView, StaffView},
};

use crate::{Result, Services};

/// Those who have been warned, soonest first, each with their last day to sign in.
#[derive(Default)]
pub struct Warned {
    pub people: Vec<(StaffView, NaiveDate)>,
    pub has_more: bool,
}

impl Services {
    pub async fn set_dormancy(&self, caller: &Caller, body: &Object) -> Result<DormancyView> {
        self.change_catalog(caller, |caller| caller.set_dormancy(body.clone())).await
    }

    pub async fn warned(&self, caller: &Caller, most: usize) -> Result<Warned> {
        caller.dormancy()?;
        let Some(rule) = self.store.catalog().await?.dormancy else { return Ok(Warned::default()) };
        let moment = caller.moment();
        let latest = moment.now + TimeDelta::days(2 * i64::from(Dormancy::WARNING_DAYS));
        let markers = self.store.disused(Disuse::WarnedUntil(latest), most + 1).await?;
        let ids: Vec<_> = markers.rows.iter().map(|(_, id)| *id).take(most).collect();
        let mut profiles = self.store.profiles(ids.clone()).await?;
        let people = ids.iter().filter_map(|id| {
            let profile = profiles.remove(id)?.settled(moment);
            let last_chance = profile.last_chance(rule)?;
            Some((caller.view(profile).ok()?, last_chance))
        });
        Ok(Warned { people: people.collect(), has_more: markers.rows.len() > most })
    }
}
