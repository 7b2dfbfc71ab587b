//! What a passkey is shown for: signing in, an emailed link, or proof in a session.

use staffroom_rules::{
    Refusal,
    lifecycle::{LinkKind, Settled},
    sign_ins::{Factors, FirstFactor, Method},
};
use staffroom_store::{Lane, Transaction, retry::until_uncontended};

use super::{Answer, ceremony::someone_elses};
use crate::{
    Result, Services,
    sign_in::{BrowserSession, Device, LiveSession, SignIn, links::methods_to_use},
    token::Token,
};

impl Services {
    /// Alone, or as the second factor of the sign-in that has this `challenge`.
    pub async fn sign_in_by_passkey(
        &self,
        answer: &Answer<'_>,
        challenge: Option<&Token>,
        device: &Device,
    ) -> Result<SignIn> {
        let (stored, catalog) =
            tokio::try_join!(self.holder_of_passkey(answer, device), self.store.catalog())?;
        let first = match challenge {
            None => FirstFactor::Passkey,
            Some(token) => {
                let (id, challenge) = self.open_challenge(token).await?;
                if id != stored.id {
                    return Err(someone_elses().into());
                }
                if challenge.generation != stored.sessions.generation {
                    return Err(Refusal::NotSignedIn.into());
                }
                let mut transaction = Transaction::default();
                transaction.use_challenge(id, &token.hash());
                self.store.commit(transaction).await?;
                challenge.first
            }
        };
        let is_allowed = |profile: &Settled| match first {
            FirstFactor::Passkey => catalog.methods_to_sign_in(profile).by_passkey(),
            FirstFactor::Password | FirstFactor::Provider(_) => Ok(()),
        };
        let profile = self.allowed_in(&stored, (first.method(), device), is_allowed).await?;
        let admission = self.admit_active((&stored, &catalog), profile, self.with_passkey(first));
        self.sign_in_admitted(admission.await?, device).await
    }

    /// An invitee makes a passkey, and is signed in. Anyone else shows theirs, to verify their address.
    pub async fn use_link_by_passkey(
        &self,
        (kind, token): (LinkKind, &Token),
        answer: &Answer<'_>,
        device: &Device,
    ) -> Result<Option<BrowserSession>> {
        let holder = self.open_link(kind, token).await?.0.profile().clone();
        let made = match holder.has_credentials() {
            false => Some(self.made_passkey(holder.id, answer, (None, device)).await?),
            true if self.holder_of_passkey(answer, device).await?.id == holder.id => None,
            true => return Err(someone_elses().into()),
        };
        let saved = until_uncontended(|_| async {
            let (mut change, catalog) = self.open_link(kind, token).await?;
            methods_to_use(kind, change.profile(), &catalog).by_passkey()?;
            match (made.clone(), change.profile().has_credentials()) {
                (Some(passkey), false) => change.add_passkey(passkey, Some(kind))?,
                (None, true) => change.verify_email(),
                _ => return Err(Refusal::DeadLink.into()),
            }
            self.store.write(|writes| writes.apply(&change, &catalog, Lane::Urgent)).await?;
            Ok(change.profile().clone())
        });
        let (profile, shown) = (Box::pin(saved).await?, self.with_passkey(FirstFactor::Passkey));
        if made.is_none() {
            return Ok(None);
        }
        self.start_browser_session(&profile, Method::Link, shown, device).await.map(Some)
    }

    pub async fn prove_by_passkey(
        &self,
        account: &LiveSession,
        answer: &Answer<'_>,
        device: &Device,
    ) -> Result<()> {
        if self.holder_of_passkey(answer, device).await?.id != account.holder.id() {
            return Err(someone_elses().into());
        }
        self.amend_session(&account.token, |it| it.factors.passkey_at = Some(self.clock.now()))
            .await
    }

    fn with_passkey(&self, first: FirstFactor) -> Factors {
        Factors { passkey_at: Some(self.clock.now()), ..Factors::of(first) }
    }
}
