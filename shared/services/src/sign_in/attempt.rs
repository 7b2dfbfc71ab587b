//! Signing in: a password or a provider, and then the second factor of whoever has one.

use chrono::TimeDelta;
use futures_util::future::OptionFuture;
use staffroom_languages::Language;
use staffroom_rules::{
    Refusal,
    catalog::Catalog,
    lifecycle::{Change, SecondStep, Settled},
    policy::GuestView,
    profile::{Profile, StoredStatus},
    provider::{Provider, ProviderName},
    request::Sent,
    sign_ins::{Factors, FirstFactor, Method, Outcome},
    value::{Actor, Email, StaffId},
};
use staffroom_store::{Challenge, Lane, Transaction, retry::until_uncontended};

use super::{
    Device,
    codes::TypedCode,
    requests::{Credentials, FirstCode},
    sessions::{NewSession, Use},
};
use crate::{Result, Services, token::Token};

pub const TIME_FOR_A_CODE: TimeDelta = TimeDelta::minutes(10);

/// How far a browser has got.
pub enum SignIn {
    Done(BrowserSession),
    /// The password or the provider was enough so far. This token goes with the second factor.
    NeedsMore(Token, SecondStep),
}

pub struct BrowserSession {
    pub session: NewSession,
    /// For the cookie by which this browser is known next time.
    pub browser: Option<Token>,
    pub has_no_recovery_codes: bool,
}

pub(super) enum Admission {
    Granted(Settled, Factors),
    NeedsMore(Settled, FirstFactor, SecondStep),
}

impl Services {
    pub async fn sign_in(&self, sent: &Sent<Credentials>, device: &Device) -> Result<NewSession> {
        match self.admit(sent, device).await? {
            Admission::Granted(profile, factors) => {
                let session = self.start_session(&profile, factors, device, Use::Api);
                let noted = self.note_sign_in(profile.id, Method::Password, device);
                Ok(tokio::try_join!(session, noted)?.0)
            }
            Admission::NeedsMore(.., step) if step.code => Err(Refusal::CodeRequired.into()),
            Admission::NeedsMore(..) => Err(Refusal::PasskeyNeeded.into()),
        }
    }

    pub async fn sign_in_browser(
        &self,
        sent: &Sent<Credentials>,
        device: &Device,
    ) -> Result<SignIn> {
        self.sign_in_admitted(self.admit(sent, device).await?, device).await
    }

    pub(super) async fn sign_in_admitted(
        &self,
        admission: Admission,
        device: &Device,
    ) -> Result<SignIn> {
        match admission {
            Admission::Granted(profile, factors) => Ok(SignIn::Done(
                self.start_browser_session(&profile, factors.first.method(), factors, device)
                    .await?,
            )),
            Admission::NeedsMore(profile, first, step) => {
                let token = Token::for_holder(profile.id)?;
                let challenge = Challenge {
                    generation: profile.sessions.generation,
                    first,
                    expires_at: self.clock.now() + TIME_FOR_A_CODE,
                };
                self.store.put_challenge(profile.id, &token.hash(), &challenge).await?;
                Ok(SignIn::NeedsMore(token, step))
            }
        }
    }

    /// [`Refusal::NotSignedIn`] if that sign-in is over.
    pub async fn second_step(&self, token: &Token) -> Result<SecondStep> {
        let (id, _) = self.open_challenge(token).await?;
        let (profile, catalog) = self.store.profile_and_catalog(id).await?;
        Ok(catalog.second_step(&profile.ok_or(Refusal::NotSignedIn)?.settled(self.moment())))
    }

    pub async fn provider_names(&self) -> Result<Vec<ProviderName>> {
        Ok(self.store.catalog().await?.providers.iter().map(Provider::name).collect())
    }

    /// [`Refusal::NotSignedIn`] means that they must start again with their password.
    pub async fn answer_challenge(
        &self,
        token: &Token,
        sent: &Sent<FirstCode>,
        device: &Device,
    ) -> Result<BrowserSession> {
        let (id, Challenge { generation, first, .. }) = self.open_challenge(token).await?;
        let (code, method) = (sent.accept(|it| it.code)?, first.method());
        let profile =
            self.admit_by_code(id, generation, &code, Some(token), (method, device)).await?;
        self.start_browser_session(&profile, method, code.after(first), device).await
    }

    pub(super) async fn start_browser_session(
        &self,
        profile: &Profile,
        method: Method,
        factors: Factors,
        device: &Device,
    ) -> Result<BrowserSession> {
        let session = async {
            if let Some(earlier) = &device.session {
                if let Some(renewed) = self.renew_session(profile, earlier, factors).await? {
                    return Ok(renewed);
                }
                // Its cookie is about to be replaced, so signing out would never reach its applications.
                self.sign_out(earlier).await?;
            }
            self.start_session(profile, factors, device, Use::Pages).await
        };
        let (session, browser, ()) = tokio::try_join!(
            Box::pin(session),
            self.remember_browser(profile, device),
            Box::pin(self.note_sign_in(profile.id, method, device))
        )?;
        let mut apps =
            profile.credentials.second_factor.iter().filter(|_| factors.had_recovery_code);
        let has_no_recovery_codes = apps.any(|app| app.recovery_codes.is_empty());
        Ok(BrowserSession { session, browser, has_no_recovery_codes })
    }

    async fn admit(&self, sent: &Sent<Credentials>, device: &Device) -> Result<Admission> {
        let (typed, password, code) = sent.accept(|it| Some((it.email?, it.password?, it.code)))?;

        // What is not an address gets the same reply as an unknown one.
        let email = Email::typed(&typed).ok();
        let found =
            OptionFuture::from(email.as_ref().map(|email| self.store.profile_by_email(email)));
        let (stored, catalog) = tokio::join!(found, self.store.catalog());
        let (stored, catalog) = (stored.transpose()?.flatten(), catalog?);
        let address = email.map_or(typed, |email| email.to_string());
        self.check_password(&address, stored.as_ref(), password, device).await?;
        let stored = stored.ok_or(Refusal::InvalidCredentials)?;
        let is_allowed = |profile: &Settled| catalog.may_sign_in_by_password(profile);
        let (how, shown) = ((Method::Password, device), Factors::of(FirstFactor::Password));
        let profile = self.allowed_in(&stored, how, is_allowed).await?;
        match (self.admit_active((&stored, &catalog), profile, shown).await?, code) {
            (Admission::NeedsMore(profile, _, step), Some(code)) if step.code => {
                let generation = profile.sessions.generation;
                let admitted = self.admit_by_code(profile.id, generation, &code, None, how);
                Ok(Admission::Granted(admitted.await?, code.after(shown.first)))
            }
            (admission, _) => Ok(admission),
        }
    }

    /// The profile of someone who has proved who they are, if they are active and `method` is
    /// allowed them. A refusal says what they may be told, and goes on their record.
    pub(super) async fn allowed_in(
        &self,
        stored: &Profile,
        (method, device): (Method, &Device),
        is_allowed: impl FnOnce(&Settled) -> std::result::Result<(), Refusal>,
    ) -> Result<Settled> {
        let profile = stored.at(self.moment());
        let note = |outcome| self.note_failure(Some(profile.id), method, outcome, device);
        if profile.standing != StoredStatus::Active {
            return Err(tokio::join!(self.not_active(&profile), note(Outcome::NotActive))
                .0?
                .into());
        }
        if let Err(refusal) = is_allowed(&profile) {
            note(Outcome::NotAllowed).await;
            return Err(refusal.into());
        }
        Ok(profile)
    }

    pub(super) async fn not_active(&self, profile: &Settled) -> Result<Refusal> {
        Language::reader_has(profile.details.language);
        let sponsor = self.sponsor_to_ask(profile, GuestView::can_be_kept).await?;
        Ok(profile.not_active(sponsor.as_deref(), self.moment()))
    }

    pub(super) async fn admit_active(
        &self,
        (stored, catalog): (&Profile, &Catalog),
        profile: Settled,
        shown: Factors,
    ) -> Result<Admission> {
        if catalog.needs_second_step(&profile, &shown) {
            let step = catalog.second_step(&profile);
            return Ok(Admission::NeedsMore(profile, shown.first, step));
        }
        let is_first_with_factor =
            shown.first.provider().is_some_and(|began| began.had_second_factor)
                && !profile.credentials.had_mfa_checked;
        if *profile != *stored || profile.usage.unused_warning.is_some() || is_first_with_factor {
            let saved = self.amend(profile.id, |change| {
                change.record_use();
                if is_first_with_factor {
                    change.record_providers_factor();
                }
            });
            // An edit may have put off the first day since it was read, which ends no session.
            let present = saved.await?.ok_or(Refusal::InvalidCredentials)?.at(self.moment());
            if present.standing != StoredStatus::Active {
                return Err(self.not_active(&present).await?.into());
            }
        }
        Ok(Admission::Granted(profile, shown))
    }

    /// For someone whose password was right in session `generation`.
    async fn admit_by_code(
        &self,
        id: StaffId,
        generation: u64,
        code: &TypedCode,
        challenge: Option<&Token>,
        how: (Method, &Device),
    ) -> Result<Settled> {
        let spend = until_uncontended(|tried| async move {
            let (stored, catalog) = tokio::try_join!(self.store.profile(id), self.store.catalog())?;
            let stored = stored.ok_or(Refusal::NotSignedIn)?;
            let mut change = Change::begin(stored, Actor::Staff(id), self.moment());
            let profile = change.profile();
            if profile.sessions.generation != generation || profile.standing != StoredStatus::Active
            {
                return Err(Refusal::NotSignedIn.into());
            }
            if catalog.needs_second_step(profile, &Factors { had_code: true, ..Factors::default() })
            {
                return Err(Refusal::PasskeyNeeded.into());
            }
            self.spend_code(&mut change, code).await?;
            change.record_use();
            let mut transaction = Transaction::default();
            transaction.apply(&change, &catalog, Lane::Urgent)?;
            if let Some(token) = challenge {
                if tried > 0 {
                    self.open_challenge(token).await?;
                }
                transaction.use_challenge(id, &token.hash());
            }
            self.store.commit(transaction).await?;
            Ok(change.profile().clone())
        });
        self.judge_code(id, how, Box::pin(spend)).await
    }

    pub(super) async fn open_challenge(&self, token: &Token) -> Result<(StaffId, Challenge)> {
        let id = token.holder().ok_or(Refusal::NotSignedIn)?;
        let challenge = self.store.challenge(id, &token.hash()).await?;
        let live = challenge.filter(|challenge| self.clock.now() < challenge.expires_at);
        Ok((id, live.ok_or(Refusal::NotSignedIn)?))
    }
}
