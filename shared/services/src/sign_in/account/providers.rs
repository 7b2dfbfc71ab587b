//! Linking and unlinking one's accounts at identity providers.

use staffroom_rules::{
    Conflict, Refusal,
    provider::{Provider, ProviderName},
    request::Sent,
};

use super::{Account, LiveSession};
use crate::{
    Result, Services,
    sign_in::{Device, Intent, requests::Proof},
};

/// A provider that someone may use.
pub struct OwnProvider {
    pub provider: ProviderName,
    pub is_linked: bool,
    /// What the provider calls their account.
    pub label: Option<String>,
    pub may_unlink: bool,
}

impl Account {
    pub fn providers(&self) -> Vec<OwnProvider> {
        let (allowed, catalog) = (self.methods_to_sign_in(), self.caller.catalog());
        let own = |provider: &Provider| {
            let link = self.stored.link_at(provider);
            (link.is_some() || allowed.by_provider(provider.id).is_ok()).then(|| OwnProvider {
                provider: provider.name(),
                is_linked: link.is_some(),
                label: link.and_then(|link| link.label.clone()),
                may_unlink: link.is_some() && self.can_do_without(provider),
            })
        };
        catalog.providers.iter().filter_map(own).collect()
    }

    fn can_do_without(&self, provider: &Provider) -> bool {
        let own = self.caller.catalog().methods_in(&self.own());
        own.password
            || own.passkey
            || self.methods_to_prove().providers.iter().any(|other| other.id != provider.id)
    }
}

impl LiveSession {
    /// A session that owes anything else must see to that first.
    pub fn may_link(&self, id: &str) -> Result<()> {
        match self.holder.caller() {
            Ok(_) | Err(Refusal::LinkRequired) => {}
            Err(owed) => return Err(owed.into()),
        }
        Ok(self.methods_to_sign_in().by_provider(self.holder.catalog().provider(id)?.id)?)
    }
}

impl Services {
    /// Takes their proof. The intent then makes the link.
    pub async fn start_linking(
        &self,
        account: &LiveSession,
        id: &str,
        sent: &Sent<Proof>,
        device: &Device,
    ) -> Result<Intent> {
        account.may_link(id)?;
        self.prove_now(account, sent, device).await?;
        Ok(Intent::to_link(account))
    }

    /// Ends every other session.
    pub async fn unlink_provider(
        &self,
        account: &Account,
        id: &str,
        sent: &Sent<Proof>,
        device: &Device,
    ) -> Result<()> {
        let provider = account.caller.catalog().provider(id)?;
        account.stored.link_at(provider).ok_or(Provider::NOT_FOUND)?;
        if !account.can_do_without(provider) {
            return Err(Conflict::LastWayIn.into());
        }
        let code = self.prove_again(account, sent, device).await?;
        self.change_own_with(account, code.as_ref().zip(Some(device)), |change, _| {
            change.unlink(provider);
            // Two unlinkings at once must not make an invitee of them.
            change.profile().has_credentials().then_some(()).ok_or(Conflict::LastWayIn.into())
        })
        .await
        .map(drop)
    }
}
