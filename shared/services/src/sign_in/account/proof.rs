//! Asking someone who is signed in to prove who they are, in case the browser was left open.

use chrono::TimeDelta;
use staffroom_rules::{
    Refusal,
    lifecycle::Methods,
    request::{Faults, Sent},
    value::Password,
};
use staffroom_store::{Session, retry::until_uncontended};

use super::{Account, LiveSession};
use crate::{
    Error, Result, Services,
    sign_in::{codes::TypedCode, requests::Proof, throttle::Device},
    token::Token,
};

/// How long a sign-in at a provider stands in for typing a password.
const FRESH_FOR: TimeDelta = TimeDelta::minutes(5);

impl LiveSession {
    pub fn methods_to_prove(&self) -> Methods {
        self.holder.catalog().methods_to_prove(&self.stored.at(self.holder.moment()))
    }

    pub fn methods_to_sign_in(&self) -> Methods {
        self.holder.catalog().methods_to_sign_in(&self.stored.at(self.holder.moment()))
    }

    pub fn has_password(&self) -> bool {
        self.stored.credentials.password.is_some()
    }

    /// Whether they have no password to give, and must first go to their provider.
    pub fn must_visit_provider(&self) -> bool {
        !self.methods_to_prove().password
            && self.holder.moment().now - self.session.proved_at() > FRESH_FOR
    }

    /// `None` for someone who has no password to give.
    pub(super) fn if_asked(
        &self,
        field: &str,
        typed: Option<Password>,
        faults: &mut Faults,
    ) -> Option<Password> {
        let is_asked = self.methods_to_prove().password;
        faults.retain(|name| is_asked || name != field);
        typed.filter(|_| is_asked)
    }
}

impl Services {
    /// Lets this session grant lasting access for a while.
    pub async fn give_password_again(
        &self,
        account: &Account,
        field: &str,
        typed: &str,
        device: &Device,
    ) -> Result<()> {
        let typed = Password::parse(typed).map_err(|why| Refusal::invalid(field, why))?;
        self.prove(account, field, Some(typed), device).await?;
        self.record_proof(&account.token).await
    }

    pub(in crate::sign_in) async fn record_proof(&self, session: &Token) -> Result<()> {
        until_uncontended(|_| async {
            let LiveSession { holder, token, session, .. } = self.live_session(session).await?;
            let session = Session { confirmed_at: Some(self.clock.now()), ..session };
            let key = token.session_key();
            self.store.write(|writes| writes.replace_session(holder.id(), &key, &session)).await
        })
        .await
    }

    /// Also returns the code that someone with a second factor must give, for the change to use up.
    pub(super) async fn prove_again(
        &self,
        account: &LiveSession,
        sent: &Sent<Proof>,
        device: &Device,
    ) -> Result<Option<TypedCode>> {
        let (Proof { password, code }, mut faults) = sent.open();
        let password = account.if_asked("password", password, &mut faults);
        let has_factor = account.stored.credentials.second_factor.is_some();
        let code = has_factor.then(|| faults.require("code", code, TypedCode::MISSING)).flatten();
        faults.finish()?;
        self.prove(account, "password", password, device).await?;
        Ok(code)
    }

    /// A wrong password is a fault in that field: the session is still good.
    pub(super) async fn prove(
        &self,
        account: &LiveSession,
        field: &str,
        typed: Option<Password>,
        device: &Device,
    ) -> Result<()> {
        let (stored, methods) = (&account.stored, account.methods_to_prove());
        let Some(typed) = typed else {
            return match (methods.password || account.must_visit_provider(), methods.password) {
                (false, _) => Ok(()),
                (true, false) if !methods.providers.is_empty() => Err(Refusal::ProviderRequired(format!(
                    "It is over five minutes since you showed who you are. Continue with {} first.",
                    methods.names()
                ))
                .into()),
                (true, _) => Err(methods.refusal().into()),
            };
        };
        match self.check_password(stored.details.email.as_str(), Some(stored), typed, device).await
        {
            Err(Error::Refused(Refusal::InvalidCredentials)) => {
                Err(Refusal::invalid(field, "This is not your password.").into())
            }
            outcome => outcome,
        }
    }
}
