//! Starting and ending sessions, and finding who is calling.

use chrono::TimeDelta;
use staffroom_rules::{
    Instant, Refusal, catalog::Catalog, policy::Caller, profile::Profile, value::StaffId,
};
use staffroom_store::{Session, retry::until_uncontended};

use super::{account::Account, browsers::describe_browser, guesses::Device};
use crate::{Result, Services, token::Token};

pub const SESSION_LIFETIME: TimeDelta = TimeDelta::hours(12);

pub struct NewSession {
    pub token: Token,
    pub expires_at: Instant,
}

impl Services {
    /// The session is of the generation that was read, so a suspension since then has killed it.
    pub(crate) async fn start_session(
        &self,
        profile: &Profile,
        device: &Device,
    ) -> Result<NewSession> {
        let (token, now) = (Token::for_holder(profile.id)?, self.clock.now());
        let session = Session {
            generation: profile.session_generation,
            created_at: now,
            expires_at: now + SESSION_LIFETIME,
            browser: describe_browser(&device.user_agent),
        };
        let note_use = async {
            if profile.use_is_recorded(self.moment()) {
                return Ok(());
            }
            self.store.set_last_sign_in(profile.id, now).await
        };
        let hash = token.hash();
        tokio::try_join!(self.store.put_session(profile.id, &hash, &session), note_use)?;
        Ok(NewSession { token, expires_at: session.expires_at })
    }

    pub async fn sign_out(&self, token: &Token) -> Result<()> {
        match token.holder() {
            Some(holder) => self.remove_session(holder, &token.hash()).await,
            None => Ok(()),
        }
    }

    pub async fn caller(&self, token: &Token) -> Result<Caller> {
        let Account { caller, .. } = self.account(token).await?;
        caller.meets_second_factor_rule()?;
        Ok(caller)
    }

    /// Unlike [`Self::caller`], lets in someone who has yet to set up a second factor that they need.
    pub async fn account(&self, token: &Token) -> Result<Account> {
        let holder = token.holder().ok_or(Refusal::NotSignedIn)?;
        let found = self.store.session(holder, &token.hash()).await?;
        let (session, stored, catalog) = found.ok_or(Refusal::NotSignedIn)?;
        let caller = self.holder_of(&session, stored.clone(), catalog)?;
        Ok(Account { caller, token: token.clone(), session, stored })
    }

    pub(crate) fn holder_of(
        &self,
        session: &Session,
        profile: Profile,
        catalog: Catalog,
    ) -> Result<Caller> {
        let moment = self.moment();
        if moment.now >= session.expires_at {
            return Err(Refusal::NotSignedIn.into());
        }
        Ok(Caller::new(profile, session.generation, catalog, moment)?)
    }

    pub(crate) async fn refresh(&self, caller: &Caller) -> Result<Caller> {
        self.on_behalf_of(caller.id(), caller.session_generation()).await
    }

    /// The permissions that someone or a key has now, for work that they asked for in `session_generation`.
    pub async fn on_behalf_of(&self, id: StaffId, session_generation: u64) -> Result<Caller> {
        let (profile, catalog) = self.store.profile_and_catalog(id).await?;
        Ok(match profile {
            Some(profile) => Caller::new(profile, session_generation, catalog, self.moment())?,
            None => Caller::of_key(catalog, |key| key.id == id, self.moment())?,
        })
    }
}

impl Services {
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
}
