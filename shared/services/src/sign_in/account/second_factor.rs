//! Setting up, replacing and removing one's second factor.

use chrono::TimeDelta;
use staffroom_rules::{Conflict, Refusal, profile::SecondFactor, request::Sent, value::Sealed};
use staffroom_store::{Counter, Setup};

use super::{Account, LiveSession};
use crate::{
    Result, Services,
    sign_in::{
        Device,
        codes::{AppSecret, AppSetup, RecoveryCodes, context_of_app_secret},
        requests::{FirstCode, Proof},
    },
};

pub const TIME_TO_SET_UP: TimeDelta = TimeDelta::minutes(15);

impl Services {
    /// Nothing changes until [`Self::finish_setup`], so a factor that they have goes on working.
    pub async fn start_setup(
        &self,
        account: &LiveSession,
        sent: &Sent<Proof>,
        device: &Device,
    ) -> Result<AppSetup> {
        account.may_set_up_second_factor()?;
        self.prove_now(account, sent, device).await?;
        let (id, secret) = (account.holder.id(), AppSecret::random()?);
        let setup = Setup {
            secret: self.sealer.seal(&context_of_app_secret(id), &secret.0).await?,
            expires_at: self.clock.now() + TIME_TO_SET_UP,
        };
        self.store.put_setup(id, &account.token.session_key(), &setup).await?;
        Ok(secret.setup(&self.settings.institution, &account.stored.details.email))
    }

    /// What [`Self::start_setup`] gave this session.
    pub async fn setup_in_progress(&self, account: &LiveSession) -> Result<AppSetup> {
        let (secret, _) = self.secret_being_set_up(account).await?;
        Ok(secret.setup(&self.settings.institution, &account.stored.details.email))
    }

    /// Takes a code from the new app. Ends every other session.
    pub async fn finish_setup(
        &self,
        account: &LiveSession,
        sent: &Sent<FirstCode>,
    ) -> Result<RecoveryCodes> {
        let code = sent.accept(|it| it.code)?;
        let (secret, sealed) = self.secret_being_set_up(account).await?;
        let wrong = t!(scan_wrong_code);
        let last_step = secret
            .step_of(&code, self.clock.now())
            .ok_or_else(|| Refusal::invalid("code", wrong))?;
        let (id, codes) = (account.holder.id(), RecoveryCodes::random()?);
        let factor = SecondFactor {
            secret: sealed,
            last_step,
            recovery_codes: codes.hashes(id),
            wrong_codes: 0,
        };
        self.change_own(account, |change, transaction| {
            // The same form sent twice must not replace the codes that the first reply showed.
            let present = change.profile().credentials.second_factor.as_ref();
            if present.is_some_and(|set| set.secret == factor.secret) {
                return Err(Conflict::SetupNotStarted.into());
            }
            change.set_second_factor(factor.clone());
            transaction.finish_setup(id, &account.token.session_key());
            transaction.clear_count(&Counter::of_codes(id));
            Ok(())
        })
        .await?;
        Ok(codes)
    }

    pub async fn remove_second_factor(
        &self,
        account: &Account,
        sent: &Sent<Proof>,
        device: &Device,
    ) -> Result<()> {
        account.has_second_factor()?;
        if account.caller.needs_second_factor() && !account.caller.has_passkey() {
            return Err(Conflict::SecondFactorNeeded.into());
        }
        let code = self.prove_again(account, sent, device).await?;
        self.change_own_with(account, code.as_ref().zip(Some(device)), |change, _| {
            Ok(change.remove_second_factor()?)
        })
        .await?;
        Ok(())
    }

    pub async fn replace_recovery_codes(
        &self,
        account: &Account,
        sent: &Sent<Proof>,
        device: &Device,
    ) -> Result<RecoveryCodes> {
        account.has_second_factor()?;
        let code = self.prove_again(account, sent, device).await?;
        let codes = RecoveryCodes::random()?;
        self.change_own_with(account, code.as_ref().zip(Some(device)), |change, _| {
            Ok(change.replace_recovery_codes(codes.hashes(account.caller.id()))?)
        })
        .await?;
        Ok(codes)
    }

    async fn secret_being_set_up(&self, account: &LiveSession) -> Result<(AppSecret, Sealed)> {
        let id = account.holder.id();
        let setup = self.store.setup(id, &account.token.session_key()).await?;
        let Setup { secret, .. } = setup
            .filter(|setup| self.clock.now() < setup.expires_at)
            .ok_or(Conflict::SetupNotStarted)?;
        Ok((self.open_app_secret(id, &secret).await?, secret))
    }
}

impl LiveSession {
    pub(in crate::sign_in) fn may_set_up_second_factor(&self) -> Result<()> {
        if let Err(owed @ Refusal::LinkRequired) = self.holder.caller() {
            return Err(owed.into());
        }
        Ok(self
            .holder
            .catalog()
            .may_set_up_second_factor(&self.own(), self.session.factors.first)?)
    }

    fn has_second_factor(&self) -> Result<()> {
        self.stored.credentials.second_factor.as_ref().ok_or(Conflict::NoSecondFactor)?;
        Ok(())
    }
}
