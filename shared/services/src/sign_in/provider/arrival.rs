//! What follows once a provider has said who someone is.

use staffroom_rules::{
    Refusal,
    catalog::Catalog,
    lifecycle::{Change, LinkKind, Settled},
    oidc::Parameters,
    profile::Profile,
    provider::{Assertion, Provider},
    sign_ins::{Factors, FirstFactor, Method, Outcome},
    value::Actor,
};
use staffroom_store::{Lane, retry::until_uncontended};

use super::{Discovery, Return, intent::IntentKind};
use crate::{
    Result, Services,
    sign_in::{Account, BrowserSession, Device, LiveSession, SignIn, links::methods_to_use},
    token::Token,
};

pub enum Arrival {
    SignedIn(SignIn),
    Accepted(BrowserSession),
    Verified,
    Linked,
    Proved,
    Tried(Box<Trial>),
}

/// What an owner learns from trying a provider. Nobody is linked or signed in by it.
pub struct Trial {
    pub account: Account,
    pub provider: Provider,
    pub assertion: Assertion,
}

impl Services {
    /// `given` is the query with which the browser came back.
    pub async fn arrive(
        &self,
        discovery: &Discovery,
        visit: &Return,
        given: Parameters<'_>,
        device: &Device,
    ) -> Result<Arrival> {
        let catalog = self.store.catalog().await?;
        let provider = catalog.provider(&visit.provider)?;
        if provider.registration.issuer != visit.issuer {
            return Err(provider
                .failed("has been changed here since you went there. Try again")
                .into());
        }
        let assertion =
            self.assertion(discovery, provider, visit, given).await.inspect_err(|error| {
                tracing::warn!(provider = %provider.id, %error, "a sign-in at a provider failed");
            })?;
        match &visit.intent.purpose {
            IntentKind::SignIn => {
                Box::pin(self.sign_in_through(&catalog, provider, &assertion, device)).await
            }
            IntentKind::EmailedLink { kind, token } => {
                self.use_link_by(provider, &assertion, *kind, &Token::presented(token), device)
                    .await
            }
            IntentKind::Link { session, generation } => {
                let account = self.same_session(session, device).await?;
                account.methods_to_sign_in().by_provider(provider.id)?;
                // Their proof was of credentials that have changed since.
                if account.session.generation != *generation {
                    return Err(Refusal::NotSignedIn.into());
                }
                self.change_own(&account, |change, _| {
                    change.link(provider, assertion.link.clone(), None);
                    Ok(())
                })
                .await?;
                if account.holder.caller().is_err() {
                    // The session that owed this link began another way, and so is over.
                    return Box::pin(self.sign_in_through(&catalog, provider, &assertion, device))
                        .await;
                }
                Ok(Arrival::Linked)
            }
            IntentKind::Proof { session } => {
                let account = self.same_session(session, device).await?;
                account.methods_to_prove().by_provider(provider.id)?;
                is_own(&account.stored, provider, &assertion)?;
                self.record_proof(&account.token).await.map(|()| Arrival::Proved)
            }
            IntentKind::Trial { session } => {
                let account = self.same_session(session, device).await?.account()?;
                account.caller.may_manage_sign_in()?;
                Ok(Arrival::Tried(Trial { account, provider: provider.clone(), assertion }.into()))
            }
        }
    }

    async fn sign_in_through(
        &self,
        catalog: &Catalog,
        provider: &Provider,
        assertion: &Assertion,
        device: &Device,
    ) -> Result<Arrival> {
        let stored = self.holder_of(provider, assertion, device).await?;
        let is_allowed =
            |profile: &Settled| catalog.methods_to_sign_in(profile).by_provider(provider.id);
        let profile =
            self.allowed_in(&stored, (Method::IdentityProvider, device), is_allowed).await?;
        Box::pin(self.learn_from(assertion, &profile)).await?;
        let shown = Factors::of(self.through(provider, assertion));
        let admission = self.admit_active((&stored, catalog), profile, shown).await?;
        Ok(Arrival::SignedIn(self.sign_in_admitted(admission, device).await?))
    }

    fn through(&self, provider: &Provider, assertion: &Assertion) -> FirstFactor {
        FirstFactor::Provider(provider.session_from(assertion, self.clock.now()))
    }

    /// Keeps the account's ids up to date, and verifies an address that the provider vouches for.
    async fn learn_from(&self, assertion: &Assertion, profile: &Settled) -> Result<()> {
        let learn = |change: &mut Change| {
            let profile = change.profile();
            if profile.is_linked_to(&assertion.link)
                && !profile.mailbox.email_verified
                && assertion.matching_address.as_ref() == Ok(&profile.details.email)
            {
                change.verify_email();
            }
            change.update_link(&assertion.link);
        };
        let mut rehearsal = Change::begin((**profile).clone(), Actor::System, self.moment());
        learn(&mut rehearsal);
        if rehearsal.profile() != profile {
            self.amend(profile.id, learn).await?;
        }
        Ok(())
    }

    /// The stored profile that is linked to this account, or can be linked to it now.
    async fn holder_of(
        &self,
        provider: &Provider,
        assertion: &Assertion,
        device: &Device,
    ) -> Result<Profile> {
        let not_linked = || {
            let provider = &provider.registration.name;
            Refusal::NotLinked(match &assertion.link.label {
                Some(label) => t!(not_linked_as, provider, label),
                None => t!(not_linked, provider),
            })
        };
        until_uncontended(|_| async {
            if let Some(linked) = self.store.profile_linked_to(&assertion.link).await? {
                return Ok(linked);
            }
            let address = assertion.matching_address.as_ref().map_err(|_| not_linked())?;
            let stored = self.store.profile_by_email(address).await?.ok_or_else(not_linked)?;
            // After the profile, so that it knows every role that the profile has.
            let (catalog, id) = (self.store.catalog().await?, stored.id);
            let mut change = Change::begin(stored, Actor::Staff(id), self.moment());
            if !catalog.may_match(change.profile()) {
                return Err(not_linked().into());
            }
            let note =
                |outcome| self.note_failure(Some(id), Method::IdentityProvider, outcome, device);
            if !change.profile().may_hold_links() {
                note(Outcome::NotActive).await;
                return Err(self.not_active(change.profile()).await?.into());
            }
            if let Err(refusal) =
                catalog.methods_to_sign_in(change.profile()).by_provider(provider.id)
            {
                note(Outcome::NotAllowed).await;
                return Err(refusal.into());
            }
            change.link(provider, assertion.link.clone(), None);
            self.store.write(|writes| writes.apply(&change, &catalog, Lane::Urgent)).await?;
            Ok(change.profile().clone().into_profile())
        })
        .await
    }

    async fn use_link_by(
        &self,
        provider: &Provider,
        assertion: &Assertion,
        kind: LinkKind,
        token: &Token,
        device: &Device,
    ) -> Result<Arrival> {
        let through = provider.session_from(assertion, self.clock.now());
        let accepted = until_uncontended(|_| async {
            let (mut change, catalog) = self.open_link(kind, token).await?;
            methods_to_use(kind, change.profile(), &catalog).by_provider(provider.id)?;
            let is_invitee = !change.profile().has_credentials();
            if is_invitee {
                change.link(provider, assertion.link.clone(), Some(kind));
                if through.had_second_factor {
                    change.record_providers_factor();
                }
            } else {
                is_own(change.profile(), provider, assertion)?;
                change.verify_email();
            }
            self.store.write(|writes| writes.apply(&change, &catalog, Lane::Urgent)).await?;
            Ok(is_invitee.then(|| change.profile().clone()))
        });
        let Some(profile) = accepted.await? else { return Ok(Arrival::Verified) };
        let signed_in = self
            .start_browser_session(
                &profile,
                Method::IdentityProvider,
                Factors::of(FirstFactor::Provider(through)),
                device,
            )
            .await?;
        // As good as the password that they would have chosen, for setting up a second factor next.
        self.record_proof(&signed_in.session.token).await?;
        Ok(Arrival::Accepted(signed_in))
    }

    async fn same_session(&self, key: &str, device: &Device) -> Result<LiveSession> {
        let token = device.session.as_ref().filter(|token| token.session_key().0 == key);
        self.page_session(token.ok_or(Refusal::NotSignedIn)?).await
    }
}

fn is_own(profile: &Profile, provider: &Provider, assertion: &Assertion) -> Result<()> {
    let other = || {
        Refusal::ProviderFailed(t!(provider_other_account, provider = provider.registration.name))
    };
    profile.is_linked_to(&assertion.link).then_some(()).ok_or_else(|| other().into())
}
