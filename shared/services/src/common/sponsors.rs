//! Reading the sponsors whom a request or a page names.

use std::collections::BTreeSet;

use staffroom_rules::{
    policy::{Caller, GuestView, Person},
    profile::Profile,
    value::{Email, StaffId, text},
};

use crate::{Result, Services};

impl Services {
    /// `caller`, ready to name this sponsor.
    pub(crate) async fn with_sponsor(
        &self,
        caller: &Caller,
        typed: Option<&str>,
    ) -> Result<Caller> {
        match typed {
            Some(typed) => Box::pin(self.with_sponsors(caller, vec![typed])).await,
            None => Ok(caller.clone()),
        }
    }

    /// Each is an id or an address.
    pub(crate) async fn with_sponsors(&self, caller: &Caller, typed: Vec<&str>) -> Result<Caller> {
        let addresses: BTreeSet<_> =
            typed.iter().filter_map(|one| Email::typed(one).ok()).collect();
        let mut ids: Vec<_> =
            typed.iter().filter_map(|one| StaffId::parse(text::trim(one))).collect();
        ids.extend(self.store.ids_by_email(addresses).await?.into_values());
        Ok(caller.knowing(self.store.profiles(ids).await?.into_values()))
    }

    /// The name and address of their sponsor, if that one `can` help. Otherwise they must ask the office.
    pub(crate) async fn sponsor_to_ask(
        &self,
        profile: &Profile,
        can: fn(&GuestView) -> bool,
    ) -> Result<Option<String>> {
        if let Some(id) = profile.details.sponsor
            && let Some(sponsor) = self.acting_as(id).await?
            && sponsor.guest(profile.clone()).is_ok_and(|guest| can(&guest))
        {
            let (name, email) = (sponsor.name(), sponsor.own_view()?.email);
            return Ok(Some(format!("{name} ({email})")));
        }
        Ok(None)
    }

    /// Those of these sponsors whom `caller` may know by name.
    pub async fn sponsors(&self, caller: &Caller, ids: Vec<StaffId>) -> Result<Vec<Person>> {
        let profiles = self.store.profiles(ids).await?;
        Ok(profiles.values().filter_map(|profile| caller.sponsor(profile)).collect())
    }

    pub async fn sponsor(&self, caller: &Caller, id: Option<StaffId>) -> Result<Option<Person>> {
        Ok(self.sponsors(caller, Vec::from_iter(id)).await?.pop())
    }
}
