//! Making emailed links, and using them.

use std::sync::Arc;

use chrono::TimeDelta;
use staffroom_languages::Language;
use staffroom_rules::{
    Instant, Refusal,
    catalog::Catalog,
    lifecycle::{Change, Link, LinkKind, Methods, Settled},
    profile::Profile,
    request::Sent,
    sign_ins::{Factors, FirstFactor, Method},
    value::{Actor, Email},
};
use staffroom_store::{Counter, Lane, Transaction, retry::until_uncontended};

use super::{
    Device,
    attempt::BrowserSession,
    passwords,
    requests::LinkPassword,
    sessions::{NewSession, Use},
};
use crate::{
    Error, Result, Services,
    token::{LinkUrl, Token},
};

const RESET_LIFETIME: TimeDelta = TimeDelta::hours(1);
const PROOF_LIFETIME: TimeDelta = TimeDelta::minutes(15);

/// What the holder of a live link may know of its profile.
pub struct LinkHolder {
    pub first_name: String,
    pub email: Email,
    pub has_credentials: bool,
    /// How they can use the link.
    pub methods: Methods,
}

/// A link that has just been used. Only this can be exchanged for a session without a password.
pub struct UsedLink(Settled);

impl UsedLink {
    pub fn holder_has_language(&self) -> bool {
        self.0.details.language.is_some()
    }

    /// A link never stands in for a second factor.
    fn without_a_code(&self) -> Result<&Settled> {
        if self.0.credentials.has_second_factor() {
            Err(Refusal::CodeRequired.into())
        } else {
            Ok(&self.0)
        }
    }
}

impl Services {
    /// Changes nothing, as mail scanners open links.
    pub async fn link_holder(&self, kind: LinkKind, token: &Token) -> Result<LinkHolder> {
        let (change, catalog) = self.open_link(kind, token).await?;
        let profile = change.profile();
        Ok(LinkHolder {
            first_name: profile.details.first_name.clone(),
            email: profile.details.email.clone(),
            has_credentials: profile.has_credentials(),
            methods: methods_to_use(kind, profile, &catalog),
        })
    }

    pub async fn use_link(
        &self,
        kind: LinkKind,
        token: &Token,
        sent: &Sent<LinkPassword>,
        device: &Device,
    ) -> Result<UsedLink> {
        let (opened, catalog) = self.open_link(kind, token).await?;
        methods_to_use(kind, opened.profile(), &catalog).by_password()?;
        let password = sent.accept(|it| it.password)?;
        let profile = opened.profile();
        let new_password = if kind == LinkKind::Reset || !profile.has_credentials() {
            Some(passwords::accept_new("password", password, &profile.details).await?)
        } else {
            let address = profile.details.email.as_str();
            self.check_password(address, Some(profile), password, device).await?;
            None
        };
        until_uncontended(|_| async {
            // Hashing takes long enough for the link to have died.
            let (mut change, catalog) = self.open_link(kind, token).await?;
            match (kind, &new_password) {
                (LinkKind::Reset, Some(hash)) => change.reset_password(hash.clone()),
                (_, Some(hash)) => change.confirm(hash.clone(), kind),
                (_, None) => change.verify_email(),
            }
            let mut transaction = Transaction::default();
            transaction.apply(&change, &catalog, Lane::Urgent)?;
            transaction.clear_count(&Counter::of_email(&change.profile().details.email));
            self.store.commit(transaction).await?;
            Ok(UsedLink(change.profile().clone()))
        })
        .await
    }

    pub async fn sign_in_by_link(&self, used: UsedLink) -> Result<NewSession> {
        let (profile, device) = (used.without_a_code()?, &Device::default());
        let session =
            self.start_session(profile, Factors::of(FirstFactor::Password), device, Use::Api);
        Ok(tokio::try_join!(session, self.note_sign_in(profile.id, Method::Link, device))?.0)
    }

    pub async fn sign_in_browser_by_link(
        &self,
        used: UsedLink,
        device: &Device,
    ) -> Result<BrowserSession> {
        let chosen = Factors::of(FirstFactor::Password);
        self.start_browser_session(used.without_a_code()?, Method::Link, chosen, device).await
    }

    /// Gives the browser that chose a password its own count, so that a stranger who goes on
    /// guessing cannot keep it out. Returns the token for its cookie.
    pub async fn remember_browser_of(
        &self,
        used: &UsedLink,
        device: &Device,
    ) -> Result<Option<Token>> {
        self.remember_browser(&used.0, device).await
    }

    /// Whether [`Self::renew_invitation`] would take this link.
    pub async fn may_renew(&self, token: &Token) -> Result<bool> {
        match self.renewable(token).await {
            Err(Error::Refused(Refusal::DeadLink)) => Ok(false),
            found => found.map(|_| true),
        }
    }

    /// It goes to the same address, and takes one of the hour's three mails.
    pub async fn renew_invitation(&self, token: &Token) -> Result<()> {
        let link = self.renewable(token).await?;
        self.queue_answer(link.staff_id, link.generation).await
    }

    async fn renewable(&self, token: &Token) -> Result<Link> {
        let (link, change, catalog) = self.follow(token).await?;
        let (profile, now) = (change.profile(), change.moment().now);
        let is_renewable = link.has_merely_run_out(profile, now)
            && profile.may_renew_invitation(&catalog, self.settings.invitation_lifetime, now);
        is_renewable.then_some(link).ok_or(Refusal::DeadLink.into())
    }

    pub(super) async fn open_link(
        &self,
        kind: LinkKind,
        token: &Token,
    ) -> Result<(Change, Arc<Catalog>)> {
        let (link, change, catalog) = self.follow(token).await?;
        let opens = link.opens(kind, change.profile(), change.moment());
        opens.then_some((change, catalog)).ok_or(Refusal::DeadLink.into())
    }

    async fn follow(&self, token: &Token) -> Result<(Link, Change, Arc<Catalog>)> {
        let link = self.store.link(&token.hash()).await?.ok_or(Refusal::DeadLink)?;
        let (stored, catalog) = self.store.profile_and_catalog(link.staff_id).await?;
        let change = Change::begin(
            stored.ok_or(Refusal::DeadLink)?,
            Actor::Staff(link.staff_id),
            self.moment(),
        );
        Language::reader_has(change.profile().details.language);
        Ok((link, change, catalog))
    }

    /// Stores the hash of a new token. Its lifetime starts now, so call this only on sending.
    pub(crate) async fn mint_link(
        &self,
        profile: &Profile,
        kind: LinkKind,
    ) -> Result<(Link, LinkUrl)> {
        let expires_at = self.clock.now()
            + match kind {
                LinkKind::Reset => RESET_LIFETIME,
                LinkKind::Proof => PROOF_LIFETIME,
                LinkKind::Invitation | LinkKind::Verification => self.settings.invitation_lifetime,
            };
        self.mint_link_until(profile, kind, expires_at).await
    }

    pub(crate) async fn mint_link_until(
        &self,
        profile: &Profile,
        kind: LinkKind,
        expires_at: Instant,
    ) -> Result<(Link, LinkUrl)> {
        let token = Token::random()?;
        let link =
            Link { staff_id: profile.id, kind, generation: profile.links.generation, expires_at };
        self.store.put_link(&token.hash(), &link).await?;
        Ok((link, LinkUrl(format!("{}{}/{}", self.settings.base_url, kind.path(), token.expose()))))
    }
}

/// A link alone gives an account only to someone who has no credentials, or resets a password.
pub(super) fn methods_to_use(kind: LinkKind, profile: &Settled, catalog: &Catalog) -> Methods {
    match kind {
        LinkKind::Reset => Methods { passkey: false, ..catalog.methods_to_sign_in(profile) },
        LinkKind::Proof => Methods::default(),
        _ if profile.has_credentials() => catalog.methods_to_prove(profile),
        _ => catalog.methods_to_accept(profile),
    }
}
