//! What people do to their own account. Each function takes the session that asks.

mod proof;
mod providers;
mod second_factor;
mod sessions;

use std::ops::Deref;

pub use proof::Asked;
pub use providers::OwnProvider;
pub use second_factor::TIME_TO_SET_UP;
pub use sessions::SessionView;
use staffroom_languages::Language;
use staffroom_rules::{
    Refusal,
    input::OwnChanges,
    lifecycle::{Change, Settled},
    oidc::SignedIn,
    policy::{Caller, SessionHolder},
    profile::Profile,
    request::Sent,
    sign_ins::Method,
    value::Actor,
};
use staffroom_store::{Counter, Lane, Session, TokenHash, Transaction, retry::until_uncontended};

use crate::{
    Error, Result, Services,
    sign_in::{Device, codes::TypedCode, passwords, requests::PasswordChange},
    token::Token,
};

/// A person's session, which may still owe a second factor. It can set one up, and little else.
#[derive(Clone)]
pub struct LiveSession {
    pub holder: SessionHolder,
    pub(crate) token: Token,
    pub(crate) session: Session,
    pub(crate) stored: Profile,
}

/// A session that owes none.
pub struct Account {
    pub caller: Caller,
    live: LiveSession,
}

impl Deref for Account {
    type Target = LiveSession;

    fn deref(&self) -> &LiveSession {
        &self.live
    }
}

impl LiveSession {
    pub fn account(&self) -> Result<Account> {
        Ok(Account { caller: self.holder.caller()?.clone(), live: self.clone() })
    }

    pub fn signed_in(&self) -> SignedIn {
        let mut id = TokenHash::of(&["signed in", self.token.expose()]).0;
        id.truncate(16);
        SignedIn { at: self.session.authenticated_at(), id }
    }

    pub(super) fn into_caller(self) -> Result<Caller> {
        let caller = self.holder.caller()?;
        caller.meets_password_rule()?;
        Ok(caller.clone())
    }
}

impl Services {
    /// Ends every other session. Every browser but this one loses its own count of failures.
    pub async fn change_password(
        &self,
        account: &Account,
        sent: &Sent<PasswordChange>,
        device: &Device,
    ) -> Result<()> {
        account.methods_to_sign_in().by_password()?;
        let (PasswordChange { current_password, new_password }, mut faults) = sent.open();
        let asked = account.asked_for_password();
        let current = asked.take("current_password", current_password, &mut faults);
        let new = faults.finish_with(new_password)?;
        asked.is_met()?;
        self.check_own_password(account, "current_password", current, device).await?;
        let hash = passwords::accept_new("new_password", new, &account.stored.details).await?;
        let changed = self
            .change_own(account, |change, transaction| {
                change.change_password(hash.clone());
                transaction.clear_count(&Counter::of_email(&change.profile().details.email));
                Ok(())
            })
            .await?;
        if device.token.is_some()
            && let Err(error) = self.remember_browser(&changed, device).await
        {
            tracing::warn!(%error, "a browser that changed its password was not remembered");
        }
        Ok(())
    }

    pub async fn change_own_details(
        &self,
        account: &Account,
        sent: &Sent<OwnChanges>,
    ) -> Result<()> {
        let OwnChanges(edit) = sent.accept(Some)?;
        let choose = |change: &mut Change, _: &mut Transaction| {
            edit.language.into_iter().for_each(|language| change.choose_language(language));
            Ok(())
        };
        let saved = self.change_own(account, choose).await?;
        Language::reader_has(saved.details.language);
        Ok(())
    }

    pub async fn ask_for_verification(&self, account: &Account) -> Result<()> {
        self.change_own(account, |change, _| Ok(change.ask_for_verification()?)).await.map(drop)
    }

    /// Saves `edit`. This session outlives an edit that ends them all.
    pub(super) async fn change_own(
        &self,
        account: &LiveSession,
        edit: impl Fn(&mut Change, &mut Transaction) -> Result<()>,
    ) -> Result<Settled> {
        self.change_own_with(account, None, edit).await
    }

    /// The same, using up a `code` that was typed on that device.
    pub(super) async fn change_own_with(
        &self,
        account: &LiveSession,
        code: Option<(&TypedCode, &Device)>,
        edit: impl Fn(&mut Change, &mut Transaction) -> Result<()>,
    ) -> Result<Settled> {
        let edit = &edit;
        let save = Box::pin(until_uncontended(|tried| async move {
            let LiveSession { holder, token, session, stored } = if tried == 0 {
                account.clone()
            } else {
                self.live_session(&account.token).await?
            };
            let had = stored.credentials.clone();
            let mut change = Change::begin(stored, Actor::Staff(holder.id()), holder.moment());
            let mut transaction = Transaction::default();
            if let Some((code, _)) = code {
                self.spend_code(&mut change, code).await?;
            }
            edit(&mut change, &mut transaction)?;
            transaction.apply(&change, holder.catalog(), Lane::Urgent)?;
            let profile = change.profile();
            let (generation, has) = (&profile.sessions.generation, &profile.credentials);
            // Setting one up takes a code from the app, or unlocking the passkey.
            let mut factors = session.factors;
            factors.had_code |= has.second_factor.is_some() && had.second_factor.is_none();
            if has.passkeys.len() > had.passkeys.len() {
                factors.passkey_at = Some(holder.moment().now);
            }
            let keeps_tokens =
                *generation == session.generation || change.effect().spared_session.is_some();
            let session = Session {
                generation: *generation,
                keeps_tokens_from: keeps_tokens
                    .then(|| session.keeps_tokens_from.unwrap_or(session.generation)),
                factors,
                ..session
            };
            transaction.replace_session(holder.id(), &token.session_key(), &session)?;
            self.store.commit(transaction).await?;
            Ok(change.profile().clone())
        }));
        let Some((_, device)) = code else { return save.await };
        match self.judge_code(account.holder.id(), (Method::Session, device), save).await {
            Err(Error::Refused(wrong @ (Refusal::InvalidCode | Refusal::AppDisabled))) => {
                Err(Refusal::invalid("code", wrong.to_string()).into())
            }
            outcome => outcome,
        }
    }
}
