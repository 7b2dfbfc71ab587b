//! Starting and ending sessions, and finding who is calling.

use chrono::TimeDelta;
use staffroom_languages::Language;
use staffroom_rules::{
    Instant, Refusal, oidc::Ended, policy::Caller, profile::Profile, sign_ins::Factors,
    value::StaffId,
};
use staffroom_store::{Lane, Renewal, Session, TokenHash, Transaction, retry::until_uncontended};

use super::{Device, account::LiveSession};
use crate::{Result, Services, common::lock, token::Token};

pub const SESSION_LIFETIME: TimeDelta = TimeDelta::hours(12);

pub struct NewSession {
    pub token: Token,
    pub expires_at: Instant,
}

/// What a session is given out for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Pages,
    Api,
}

impl Services {
    /// The session is of the generation that was read, so a suspension since then has killed it.
    pub(super) async fn start_session(
        &self,
        profile: &Profile,
        factors: Factors,
        device: &Device,
        used_for: Use,
    ) -> Result<NewSession> {
        let (token, now) = (Token::for_holder(profile.id)?, self.clock.now());
        let session = Session {
            generation: profile.sessions.generation,
            created_at: now,
            expires_at: now + SESSION_LIFETIME,
            browser: device.browser(),
            is_for_pages: used_for != Use::Api,
            confirmed_at: None,
            renewal: None,
            factors,
            keeps_tokens_from: None,
        };
        self.store.put_session(profile.id, &token.session_key(), &session).await?;
        Ok(NewSession { token, expires_at: session.expires_at })
    }

    /// Someone who signs in again keeps this browser's session, and so its applications. `None` if
    /// `earlier` is not a live session of theirs.
    pub(super) async fn renew_session(
        &self,
        profile: &Profile,
        earlier: &Token,
        factors: Factors,
    ) -> Result<Option<NewSession>> {
        if earlier.holder() != Some(profile.id) {
            return Ok(None);
        }
        let (token, now) = (earlier.renewed()?, self.clock.now());
        until_uncontended(|_| async {
            // They have just proved who they are, so a cookie that has been replaced will do.
            let found = self.store.session(profile.id, &earlier.session_key()).await?;
            let Some((session, stored, catalog)) = found else { return Ok(None) };
            if session.generation != profile.sessions.generation
                || self.session_holder(&session, stored, catalog).is_err()
            {
                return Ok(None);
            }
            let session = Session {
                expires_at: now + SESSION_LIFETIME,
                is_for_pages: true,
                confirmed_at: None,
                renewal: Some(Renewal { at: now, token_hash: token.hash().0 }),
                factors,
                ..session
            };
            let key = token.session_key();
            self.store.write(|writes| writes.replace_session(profile.id, &key, &session)).await?;
            Ok(Some(NewSession { token: token.clone(), expires_at: session.expires_at }))
        })
        .await
    }

    pub async fn sign_out(&self, token: &Token) -> Result<()> {
        let Some(holder) = token.holder() else { return Ok(()) };
        self.remove_session(holder, &token.session_key()).await
    }

    /// Whoever holds a bearer token: a person with a session, or a program with a key.
    pub async fn api_caller(&self, token: &Token) -> Result<Caller> {
        if !token.is_api_key() {
            return self.api_session(token).await?.into_caller();
        }
        let (hash, catalog) = (token.hash().0, self.store.catalog_for_api_key().await?);
        let caller = Caller::of_api_key(catalog, |key| key.secret_hash == hash, self.moment())?;
        Box::pin(self.note_key_use(&caller)).await;
        Ok(caller)
    }

    /// At most once a minute, and never at the cost of the request.
    async fn note_key_use(&self, key: &Caller) {
        let (id, now) = (key.id(), key.moment().now);
        let noted = lock(&self.key_uses).get(&id).copied();
        if noted.is_some_and(|at| (now - at).abs() < TimeDelta::minutes(1)) {
            return;
        }
        lock(&self.key_uses).insert(id, now);
        if let Err(error) = self.store.note_key_use(id, now).await {
            tracing::warn!(%error, "the use of an API key was not noted");
        }
    }

    /// Whoever holds a cookie.
    pub async fn caller(&self, token: &Token) -> Result<Caller> {
        self.page_session(token).await?.into_caller()
    }

    pub async fn page_session(&self, token: &Token) -> Result<LiveSession> {
        let live = self.read_session(token, true).await?;
        Ok(LiveSession { holder: live.holder.in_browser(live.session.proved_at()), ..live })
    }

    /// The API never asks for the password again, so a cookie's value must not open it.
    pub async fn api_session(&self, token: &Token) -> Result<LiveSession> {
        let live = self.live_session(token).await?;
        if live.session.is_for_pages { Err(Refusal::NotSignedIn.into()) } else { Ok(live) }
    }

    pub(super) async fn live_session(&self, token: &Token) -> Result<LiveSession> {
        self.read_session(token, false).await
    }

    async fn read_session(&self, token: &Token, is_page: bool) -> Result<LiveSession> {
        let holder = token.holder().ok_or(Refusal::NotSignedIn)?;
        let key = token.session_key();
        let found = self.store.session_for(holder, &key, is_page).await?;
        let is_latest = |(session, ..): &(Session, _, _)| {
            token.hash().0
                == *session.renewal.as_ref().map_or(&key.0, |renewal| &renewal.token_hash)
        };
        let (session, stored, catalog) = found.filter(is_latest).ok_or(Refusal::NotSignedIn)?;
        let holder = self.session_holder(&session, stored.clone(), catalog)?;
        Language::reader_has(stored.details.language);
        Ok(LiveSession { holder, token: token.clone(), session, stored })
    }

    /// Ends a session, and with it the tokens that applications were given in it.
    pub(super) async fn remove_session(&self, holder: StaffId, session: &TokenHash) -> Result<()> {
        let Some((_, profile, _)) = self.store.session(holder, session).await? else {
            return Ok(());
        };
        if !profile.sessions.uses_applications {
            return self.store.delete_session(holder, session).await;
        }
        self.sign_out_of_applications(holder, Some(session), &sid(session)).await
    }

    /// Ends the session that applications know as `named`, and tells them, even if it has expired.
    pub(crate) async fn end_session_named(&self, holder: StaffId, named: &str) -> Result<()> {
        let store = &self.store;
        let (sessions, visits) = tokio::try_join!(store.sessions(holder), store.visits(holder))?;
        let session = sessions.iter().map(|(key, _)| key).find(|key| sid(key) == named);
        if session.is_none() && visits.iter().all(|visit| visit.sid != named) {
            return Ok(());
        }
        self.sign_out_of_applications(holder, session, named).await
    }

    /// Queues the logouts for `sid`, and deletes its session if that is still there.
    async fn sign_out_of_applications(
        &self,
        holder: StaffId,
        session: Option<&TokenHash>,
        sid: &str,
    ) -> Result<()> {
        let end = |transaction: &mut Transaction| {
            session.inspect(|session| transaction.delete_session(holder, session));
            let ended = Ended::Session { sid: sid.to_owned() };
            transaction.owe_logouts(holder, ended, Lane::Urgent, self.clock.now())
        };
        self.store.keep_trying(end).await
    }
}

/// Names a session to applications.
pub(crate) fn sid(session: &TokenHash) -> String {
    Token::presented(&session.0).hash().0
}
