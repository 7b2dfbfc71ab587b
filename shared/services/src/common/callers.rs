//! What someone may do now, whenever it was that they asked.

use std::sync::Arc;

use staffroom_rules::{
    Refusal,
    catalog::Catalog,
    policy::{Caller, SessionHolder},
    profile::Profile,
    value::StaffId,
};
use staffroom_store::{Session, retry::until_uncontended};

use crate::{Result, Services};

impl Services {
    pub(crate) fn session_holder(
        &self,
        session: &Session,
        profile: Profile,
        catalog: Arc<Catalog>,
    ) -> Result<SessionHolder> {
        let moment = self.moment();
        if moment.now >= session.expires_at {
            return Err(Refusal::NotSignedIn.into());
        }
        let caller = Caller::new(profile, session.generation, catalog, moment)?;
        Ok(SessionHolder::new(caller, session.factors)?)
    }

    /// The permissions that someone, a key or a feed has now, for work that they asked for in `session_generation`.
    pub async fn on_behalf_of(&self, id: StaffId, session_generation: u64) -> Result<Caller> {
        let (profile, catalog) = self.store.profile_and_catalog(id).await?;
        Ok(match profile {
            Some(profile) => Caller::new(profile, session_generation, catalog, self.moment())?,
            None if catalog.feed(id).is_some() => {
                Caller::of_feed(catalog, |it| it.id == id, self.moment())?
            }
            None => Caller::of_api_key(catalog, |key| key.id == id, self.moment())?,
        })
    }

    /// What someone could do if they signed in now.
    pub(crate) async fn acting_as(&self, id: StaffId) -> Result<Option<Caller>> {
        let (profile, catalog) = self.store.profile_and_catalog(id).await?;
        Ok(profile.and_then(|profile| Caller::of(profile, catalog, self.moment())))
    }

    /// As [`until_uncontended`]. The change that won may have been to the caller, so each further
    /// try starts by asking again what they may do.
    pub(crate) async fn as_caller<T, F: Future<Output = Result<T>>>(
        &self,
        caller: &Caller,
        attempt: impl Fn(Caller) -> F,
    ) -> Result<T> {
        let attempt = &attempt;
        until_uncontended(|tried| async move {
            attempt(if tried == 0 { caller.clone() } else { self.refresh(caller).await? }).await
        })
        .await
    }

    async fn refresh(&self, caller: &Caller) -> Result<Caller> {
        let now = self.on_behalf_of(caller.id(), caller.session_generation()).await?;
        Ok(now.with_password_given(caller.password_given()))
    }
}
