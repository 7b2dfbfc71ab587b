//! What a connector keeps beside its settings, which are in the catalog, and its accounts, which are
//! in profiles.

use std::collections::HashMap;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use staffroom_rules::{
    Conflict, Instant,
    account::{Account, Remote, Trouble},
    connector::Connector,
    profile::Profile,
    value::StaffId,
};
use uuid::Uuid;

use crate::{
    Chunk, Result, Store, TokenHash, Transaction,
    table::{Expect, Item, Key, Range},
};

const SIGHTING: &str = "seen#";
const UNTOLD: &str = "untold#";
/// Each night's comparison writes again those that are still there.
const SIGHTINGS_KEPT_FOR: TimeDelta = TimeDelta::days(3);

/// A connector's comparison with its system.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Survey {
    pub version: u64,
    pub stage: SurveyStage,
    pub began_at: Instant,
    /// Rises each time that it begins.
    pub number: u64,
    /// The number and the start of the last one whose listing was whole.
    pub listed: Option<(u64, Instant)>,
    pub fault: Option<SurveyFault>,
}

impl Survey {
    pub fn has_listed(&self) -> bool {
        self.listed.is_some_and(|(number, _)| number == self.number)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SurveyStage {
    /// The system's accounts, from this cursor, after so many pages.
    Listing(Option<String>, u32),
    /// Staffroom's people, from this place in the staff list.
    People(Option<String>),
    #[default]
    Done,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SurveyFault {
    pub trouble: Trouble,
    pub detail: String,
    pub since: Instant,
    pub owners_know: bool,
}

/// An account that was listed, and is linked to nobody.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sighting {
    /// Only its id, unless it is a stray, so that erasure need not look here.
    pub remote: Remote,
    /// It is enabled, and matches no profile.
    pub is_stray: bool,
    pub survey: u64,
}

/// A trouble of which the owners have yet to be mailed.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Untold {
    pub trouble: Trouble,
    /// `None` for the survey.
    pub staff_id: Option<StaffId>,
}

fn partition(connector: Uuid) -> String {
    format!("connector#{connector}")
}

fn survey_key(connector: Uuid) -> Key {
    Key::new(partition(connector), "survey")
}

fn claim_key((connector, place, remote_id): (Uuid, u32, &str)) -> Key {
    Key::of("account", TokenHash::of(&[&format!("{connector}/{place}"), remote_id]).0)
}

fn sightings_of(connector: &Connector) -> String {
    format!("{SIGHTING}{}#", connector.place)
}

fn sightings_at(connector: &Connector, address: &str) -> String {
    format!("{}{}#", sightings_of(connector), TokenHash::of(&[&address.to_lowercase()]).0)
}

fn sighting_key(connector: &Connector, address: &str, remote_id: &str) -> Key {
    let sort = sightings_at(connector, address) + &TokenHash::of(&[remote_id]).0;
    Key::new(partition(connector.id), sort)
}

fn untold_key(connector: Uuid, Untold { trouble, staff_id }: Untold) -> Key {
    let about = staff_id.map(|id| id.to_string()).unwrap_or_default();
    Key::new(partition(connector), format!("{UNTOLD}{trouble}#{about}"))
}

impl Store {
    pub async fn survey(&self, connector: Uuid) -> Result<Option<Survey>> {
        self.get(survey_key(connector)).await
    }

    /// To whom each of these accounts is linked, if to anyone.
    pub async fn account_holders(
        &self,
        connector: &Connector,
        mut remote_ids: Vec<String>,
    ) -> Result<HashMap<String, StaffId>> {
        remote_ids.sort();
        remote_ids.dedup();
        let key = |id: &String| claim_key((connector.id, connector.place, id));
        let keys = Vec::from_iter(remote_ids.iter().map(key));
        let found = self.get_many(&keys).await?;
        let holder = |(id, key)| found.get(key).map(|holder| Some((id, holder?))).transpose();
        remote_ids.into_iter().zip(&keys).filter_map(holder).collect()
    }

    pub async fn sightings_at(
        &self,
        connector: &Connector,
        address: &str,
        most: usize,
    ) -> Result<Vec<Sighting>> {
        let prefix = sightings_at(connector, address);
        self.first(Range::with_prefix(partition(connector.id), &prefix), most).await
    }

    pub async fn sightings(
        &self,
        connector: &Connector,
        after: Option<String>,
        size: usize,
    ) -> Result<Chunk<Sighting>> {
        let range = Range::with_prefix(partition(connector.id), &sightings_of(connector));
        self.query(range.after(after), size).await
    }

    pub async fn untold(&self, connector: Uuid) -> Result<Vec<Untold>> {
        self.documents(Range::with_prefix(partition(connector), UNTOLD)).await
    }
}

/// Whether this could be a place among the sightings of `connector`.
pub fn is_sighting_key(connector: &Connector, key: &str) -> bool {
    key.strip_prefix(&sightings_of(connector)).is_some_and(|rest| rest < "~")
}

impl Transaction {
    /// Writes over the version that was read.
    pub fn save_survey(&mut self, connector: Uuid, mut survey: Survey) -> Result<()> {
        survey.version += 1;
        self.put_version(Item::new(survey_key(connector), &survey)?, survey.version);
        Ok(())
    }

    pub fn delete_survey(&mut self, connector: Uuid) {
        self.delete(survey_key(connector), Expect::Anything);
    }

    pub fn save_sighting(
        &mut self,
        connector: &Connector,
        address: &str,
        sighting: &Sighting,
        now: Instant,
    ) -> Result<()> {
        let item = Item::new(sighting_key(connector, address, &sighting.remote.id), sighting)?;
        self.put(item.expiring(now + SIGHTINGS_KEPT_FOR), Expect::Anything);
        Ok(())
    }

    /// A stray is kept under its login.
    pub fn forget_stray(&mut self, connector: &Connector, remote: &Remote) {
        self.delete(sighting_key(connector, &remote.login, &remote.id), Expect::Anything);
    }

    pub fn note_untold(&mut self, connector: Uuid, untold: Untold, now: Instant) -> Result<()> {
        // No sweep looks at a connector that has been deleted.
        let item = Item::new(untold_key(connector, untold), &untold)?;
        self.put(item.expiring(now + TimeDelta::days(30)), Expect::Anything);
        Ok(())
    }

    pub fn forget_untold(&mut self, connector: Uuid, untold: Untold) {
        self.delete(untold_key(connector, untold), Expect::Anything);
    }

    /// One profile to an account.
    pub(crate) fn claim_accounts(
        &mut self,
        before: Option<&Profile>,
        after: &Profile,
    ) -> Result<()> {
        let [old, new] = [before, Some(after)].map(|profile| {
            Vec::from_iter(
                profile.into_iter().flat_map(|it| &it.accounts).filter_map(Account::claim),
            )
        });
        for gone in old.iter().filter(|claim| !new.contains(claim)) {
            self.delete(claim_key(*gone), Expect::Anything);
        }
        for claim in new.iter().filter(|claim| !old.contains(claim)) {
            self.put(
                Item::new(claim_key(*claim), &after.id)?,
                Expect::Free(Conflict::AccountTaken),
            );
        }
        Ok(())
    }
}
