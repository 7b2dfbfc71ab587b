//! Seeing where one is signed in, and ending it.

use std::cmp::Reverse;

use serde::Serialize;
use staffroom_rules::{Instant, Refusal};
use staffroom_store::TokenHash;
use utoipa::ToSchema;

use super::Account;
use crate::{Result, Services, common::device::browser_in_words, sign_in::sid};

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Session)]
pub struct SessionView {
    /// Names the session, and cannot be used as its token.
    pub id: String,
    /// As the browser or program described itself, like `Firefox on Windows`.
    pub browser: String,
    /// Whether this is the session that asked.
    pub current: bool,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Instant,
    #[schema(value_type = String, format = DateTime)]
    pub expires_at: Instant,
}

impl Services {
    /// This one first, then the newest.
    pub async fn own_sessions(&self, account: &Account) -> Result<Vec<SessionView>> {
        let (caller, token) = (&account.caller, &account.token);
        let (stored, current) = (self.store.sessions(caller.id()).await?, token.session_key());
        let live = stored.into_iter().filter(|(_, session)| {
            session.generation == caller.session_generation()
                && caller.moment().now < session.expires_at
        });
        let mut sessions: Vec<_> = live
            .map(|(hash, session)| SessionView {
                current: hash == current,
                id: hash.0,
                browser: browser_in_words(session.browser.as_deref()),
                created_at: session.created_at,
                expires_at: session.expires_at,
            })
            .collect();
        sessions.sort_by_key(|session| Reverse((session.current, session.created_at)));
        Ok(sessions)
    }

    pub async fn end_session(&self, account: &Account, id: &str) -> Result<()> {
        let sessions = self.own_sessions(account).await?;
        let ending = sessions.into_iter().find(|session| session.id == id);
        let ending = ending.ok_or(Refusal::NotFound("session, or it has already ended"))?;
        self.remove_session(account.caller.id(), &TokenHash(ending.id)).await
    }

    /// One write, however many there are.
    pub async fn end_other_sessions(&self, account: &Account) -> Result<()> {
        self.change_own(account, |change, _| {
            change.end_sessions(sid(&account.token.session_key()));
            Ok(())
        })
        .await?;
        Ok(())
    }
}
