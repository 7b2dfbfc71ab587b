//! Linking a profile to an account at an identity provider.

use serde_json::{Value, json};

use super::{Change, LinkKind, Mail};
use crate::{
    event::{Diff, EventAction},
    profile::Profile,
    provider::{Provider, ProviderLink},
};

impl Profile {
    pub fn link_at(&self, provider: &Provider) -> Option<&ProviderLink> {
        self.credentials
            .provider_links
            .iter()
            .find(|link| link.issuer == provider.registration.issuer)
    }

    pub fn is_linked_to(&self, account: &ProviderLink) -> bool {
        self.credentials.provider_links.iter().any(|link| link.is_same_as(account))
    }
}

impl Change {
    /// Replaces any link at that provider, and then ends every session. For an invitee, this is
    /// accepting, which they may do through an `emailed` link.
    pub fn link(&mut self, provider: &Provider, link: ProviderLink, emailed: Option<LinkKind>) {
        if !self.profile.has_credentials() {
            self.accept(emailed);
        }
        if self.profile.link_at(provider).is_some() && !self.profile.is_linked_to(&link) {
            self.profile.sessions.generation += 1;
        }
        self.profile.credentials.provider_links.retain(|other| other.issuer != link.issuer);
        self.profile.credentials.provider_links.push(link);
        self.notify_of_link(provider, true);
    }

    /// Keeps the ids by which a provider now knows an account that is linked already.
    pub fn update_link(&mut self, account: &ProviderLink) {
        let links = self.profile.credentials.provider_links.iter_mut();
        for link in links.filter(|link| link.is_same_as(account) && account.object.is_some()) {
            (link.subject, link.object) = (account.subject.clone(), account.object.clone());
        }
    }

    pub fn record_providers_factor(&mut self) {
        self.profile.credentials.has_used_providers_factor = true;
        self.profile.credentials.had_mfa_checked = true;
    }

    /// Ends every session, as any may have begun there.
    pub fn unlink(&mut self, provider: &Provider) {
        self.profile
            .credentials
            .provider_links
            .retain(|link| link.issuer != provider.registration.issuer);
        self.profile.credentials.never_matched = true;
        self.profile.sessions.generation += 1;
        self.notify_of_link(provider, false);
    }

    fn notify_of_link(&mut self, provider: &Provider, is_linked: bool) {
        let name = provider.registration.name.clone();
        let action =
            if is_linked { EventAction::ProviderLinked } else { EventAction::ProviderUnlinked };
        let diff = Diff { from: Value::Null, to: json!(name) };
        self.record(action).changes.insert("identity_provider".to_owned(), diff);
        self.mails.push(Mail::ProviderLink {
            name,
            id: provider.id,
            is_linked,
            at: self.moment.now,
        });
    }
}
