//! The setting that suspends unused accounts. The sweep carries it out.

use chrono::{NaiveDate, TimeDelta};
use staffroom_rules::{
    catalog::UnusedRule,
    input::UnusedAccountsChange,
    lifecycle::UnusedStage,
    policy::{Caller, StaffView, UnusedAccountsView},
    request::Sent,
};

use crate::{Result, Services};

/// Those who have been warned, soonest first, each with their last day to sign in.
#[derive(Default)]
pub struct Warned {
    pub people: Vec<(StaffView, NaiveDate)>,
    pub has_more: bool,
}

impl Services {
    pub async fn set_unused_accounts(
        &self,
        caller: &Caller,
        sent: &Sent<UnusedAccountsChange>,
    ) -> Result<UnusedAccountsView> {
        self.change_catalog(caller, |caller| caller.set_unused_accounts(sent)).await
    }

    pub async fn warned(&self, caller: &Caller, most: usize) -> Result<Warned> {
        caller.unused_accounts()?;
        let Some(rule) = self.store.catalog().await?.unused_rule else {
            return Ok(Warned::default());
        };
        let moment = caller.moment();
        let latest = moment.now + TimeDelta::days(2 * i64::from(UnusedRule::WARNING_DAYS));
        let markers =
            self.store.unused_accounts(UnusedStage::WarnedUntil(latest), most + 1).await?;
        let ids: Vec<_> = markers.rows.iter().map(|(_, id)| *id).take(most).collect();
        let mut profiles = self.store.profiles(ids.clone()).await?;
        let people = ids.iter().filter_map(|id| {
            let profile = profiles.remove(id)?.settled(moment);
            let last_chance = profile.last_chance(rule)?;
            Some((caller.view(profile.into_profile()).ok()?, last_chance))
        });
        Ok(Warned { people: people.collect(), has_more: markers.rows.len() > most })
    }
}
