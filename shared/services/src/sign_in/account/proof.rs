//! Asking someone who is signed in to prove who they are, in case the browser was left open.

use chrono::TimeDelta;
use staffroom_rules::{
    Instant, Refusal,
    lifecycle::{LinkKind, Methods, Settled},
    provider::Kind,
    request::{Faults, Sent},
    value::Password,
};
use staffroom_store::{Session, retry::until_uncontended};

use super::{Account, LiveSession, TIME_TO_SET_UP};
use crate::{
    Error, Result, Services,
    sign_in::{Device, codes::TypedCode, requests::Proof},
    token::Token,
};

/// How long a passkey, a sign-in at a provider or a mailed link stands in for what would be typed.
const FRESH_FOR: TimeDelta = TimeDelta::minutes(5);

/// What someone must give now.
#[derive(Default)]
pub struct Asked {
    pub password: bool,
    pub code: bool,
    /// One of these must come first.
    pub first: Option<Methods>,
    /// A mailed link would do in their place.
    pub link: bool,
}

impl Asked {
    /// `None` for someone who is asked for no password.
    pub(super) fn take(
        &self,
        field: &str,
        typed: Option<Password>,
        faults: &mut Faults,
    ) -> Option<Password> {
        faults.retain(|name| self.password || name != field);
        typed.filter(|_| self.password)
    }

    pub(super) fn is_met(&self) -> std::result::Result<(), Refusal> {
        match &self.first {
            None => Ok(()),
            Some(methods) if methods.providers.is_empty() => Err(methods.refusal()),
            Some(methods) => {
                Err(Refusal::ProviderRequired(t!(proof_too_old, providers = methods.names())))
            }
        }
    }
}

impl LiveSession {
    pub(in crate::sign_in) fn own(&self) -> Settled {
        self.stored.at(self.holder.moment())
    }

    pub fn methods_to_prove(&self) -> Methods {
        self.holder.catalog().methods_to_prove(&self.own())
    }

    pub fn methods_to_sign_in(&self) -> Methods {
        self.holder.catalog().methods_to_sign_in(&self.own())
    }

    pub fn has_password(&self) -> bool {
        self.stored.credentials.password.is_some()
    }

    pub fn has_app(&self) -> bool {
        self.stored.credentials.second_factor.is_some()
    }

    /// The password, or what stands in for it.
    pub fn asked_for_password(&self) -> Asked {
        let (methods, catalog) = (self.methods_to_prove(), self.holder.catalog());
        if self.has_fresh_passkey()
            || (!methods.password && self.is_fresh(self.session.proved_at()))
        {
            return Asked::default();
        }
        if methods.password {
            return Asked { password: true, ..Asked::default() };
        }
        // Google never asks anyone to sign in again. Whoever has a better way must use that.
        let link = !(methods.passkey || methods.providers.is_empty())
            && self.stored.mailbox.email_verified
            && catalog.linked_to(&self.stored).all(|it| it.registration.kind == Kind::Google);
        Asked { first: Some(methods), link, ..Asked::default() }
    }

    /// That, and their second factor.
    pub fn asked(&self) -> Asked {
        let step = self.holder.catalog().second_step(&self.own());
        if self.has_fresh_passkey() {
            Asked::default()
        } else if step.passkey && !step.code {
            Asked {
                first: Some(Methods { passkey: true, ..Methods::default() }),
                ..Asked::default()
            }
        } else {
            Asked {
                code: step.code && !self.has_just_used_last_code(),
                ..self.asked_for_password()
            }
        }
    }

    /// They have no other to give, and must be able to set up a new app.
    fn has_just_used_last_code(&self) -> bool {
        let signed_in_at =
            self.session.renewal.as_ref().map_or(self.session.created_at, |it| it.at);
        self.session.factors.had_recovery_code
            && self.holder.moment().now - signed_in_at <= TIME_TO_SET_UP
            && self.stored.credentials.second_factor.iter().all(|it| it.recovery_codes.is_empty())
    }

    fn has_fresh_passkey(&self) -> bool {
        self.session.factors.passkey_at.is_some_and(|at| self.is_fresh(at))
    }

    fn is_fresh(&self, at: Instant) -> bool {
        self.holder.moment().now - at <= FRESH_FOR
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
        self.check_own_password(account, field, Some(typed), device).await?;
        self.record_proof(&account.token).await
    }

    pub async fn ask_for_proof_link(&self, account: &LiveSession) -> Result<()> {
        if !account.asked_for_password().link {
            return Err(Refusal::Forbidden(t!(proof_not_by_link)).into());
        }
        self.change_own(account, |change, _| Ok(change.ask_for_proof_link()?)).await.map(drop)
    }

    /// It works only in a session of the person whom it was mailed to.
    pub async fn open_proof_link(&self, account: &LiveSession, token: &Token) -> Result<()> {
        let (change, _) = self.open_link(LinkKind::Proof, token).await?;
        let asked = account.asked_for_password();
        let is_theirs = change.profile().id == account.holder.id()
            && (asked.link || (asked.first.is_none() && !asked.password));
        is_theirs.then_some(()).ok_or(Refusal::DeadLink.into())
    }

    pub async fn use_proof_link(&self, account: &LiveSession, token: &Token) -> Result<()> {
        self.open_proof_link(account, token).await?;
        self.change_own(account, |change, _| {
            let is_unused = change.profile().links.generation == account.stored.links.generation;
            is_unused.then(|| change.use_proof_link()).ok_or(Refusal::DeadLink.into())
        })
        .await?;
        self.record_proof(&account.token).await
    }

    pub(in crate::sign_in) async fn record_proof(&self, session: &Token) -> Result<()> {
        self.amend_session(session, |session| session.confirmed_at = Some(self.clock.now())).await
    }

    pub(in crate::sign_in) async fn amend_session(
        &self,
        token: &Token,
        amend: impl Fn(&mut Session),
    ) -> Result<()> {
        until_uncontended(|_| async {
            let LiveSession { holder, mut session, .. } = self.live_session(token).await?;
            amend(&mut session);
            let key = token.session_key();
            self.store.write(|writes| writes.replace_session(holder.id(), &key, &session)).await
        })
        .await
    }

    /// Also returns any code that they must give, for the change to use up.
    pub(in crate::sign_in) async fn prove_again(
        &self,
        account: &LiveSession,
        sent: &Sent<Proof>,
        device: &Device,
    ) -> Result<Option<TypedCode>> {
        let ((Proof { password, code }, mut faults), asked) = (sent.open(), account.asked());
        let password = asked.take("password", password, &mut faults);
        let code = asked.code.then(|| faults.require("code", code, t!(enter_code))).flatten();
        faults.finish()?;
        asked.is_met()?;
        self.check_own_password(account, "password", password, device).await?;
        Ok(code)
    }

    /// For a step that changes nothing yet.
    pub(in crate::sign_in) async fn prove_now(
        &self,
        account: &LiveSession,
        sent: &Sent<Proof>,
        device: &Device,
    ) -> Result<()> {
        if let Some(code) = self.prove_again(account, sent, device).await? {
            self.change_own_with(account, Some((&code, device)), |_, _| Ok(())).await?;
        }
        Ok(())
    }

    /// A wrong password is a fault in that field: the session is still good.
    pub(super) async fn check_own_password(
        &self,
        LiveSession { stored, .. }: &LiveSession,
        field: &str,
        typed: Option<Password>,
        device: &Device,
    ) -> Result<()> {
        let Some(typed) = typed else { return Ok(()) };
        match self.check_password(stored.details.email.as_str(), Some(stored), typed, device).await
        {
            Err(Error::Refused(Refusal::InvalidCredentials)) => {
                Err(Refusal::invalid(field, t!(password_wrong)).into())
            }
            outcome => outcome,
        }
    }
}
