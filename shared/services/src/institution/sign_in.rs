//! Adding, changing and deleting identity providers, and the rule for invitations.

use futures_util::future::OptionFuture;
use staffroom_rules::{
    catalog::{InvitationRule, SignInRule},
    input::{IdentityProviderRequest, InvitationChanges, SignInChanges},
    lifecycle::Alert,
    policy::Caller,
    provider::Provider,
    request::Sent,
};
use uuid::Uuid;

use crate::{Result, Services, common::sealer::context_of_provider};

impl Services {
    pub async fn add_provider(
        &self,
        caller: &Caller,
        sent: &Sent<IdentityProviderRequest>,
    ) -> Result<Provider> {
        let id = Uuid::now_v7();
        self.as_caller(caller, |caller| async move { self.save_provider(&caller, id, sent).await })
            .await
    }

    pub async fn edit_provider(
        &self,
        caller: &Caller,
        id: &str,
        sent: &Sent<IdentityProviderRequest>,
    ) -> Result<Provider> {
        self.as_caller(caller, |caller| async move {
            self.save_provider(&caller, caller.provider(id)?.id, sent).await
        })
        .await
    }

    pub async fn delete_provider(&self, caller: &Caller, id: &str) -> Result<()> {
        self.as_caller(caller, |caller| async move {
            let about = Alert::ProviderDeleted(caller.provider(id)?.registration.name.clone());
            self.save_catalog(&caller, &caller.delete_provider(id)?, Some(about)).await
        })
        .await
    }

    pub async fn set_invitation_rule(
        &self,
        caller: &Caller,
        sent: &Sent<InvitationChanges>,
    ) -> Result<InvitationRule> {
        self.change_catalog(caller, |caller| caller.set_invitation_rule(sent)).await
    }

    pub async fn set_sign_in_rule(
        &self,
        caller: &Caller,
        sent: &Sent<SignInChanges>,
    ) -> Result<SignInRule> {
        self.change_catalog(caller, |caller| caller.set_sign_in_rule(sent)).await
    }

    async fn save_provider(
        &self,
        caller: &Caller,
        id: Uuid,
        sent: &Sent<IdentityProviderRequest>,
    ) -> Result<Provider> {
        let (edit, context) =
            (caller.edit_provider(id, sent, self.settings.loopback())?, context_of_provider(id));
        let sealed =
            edit.new_secret.as_ref().map(|secret| self.sealer.seal(&context, secret.as_bytes()));
        let sealed = OptionFuture::from(sealed).await.transpose()?;
        let (change, provider) = caller.save_provider(edit, sealed)?;
        if change.event.is_some() {
            let is_new = caller.providers()?.iter().all(|held| held.id != id);
            let about = if is_new { Alert::ProviderAdded } else { Alert::ProviderChanged };
            let about = about(provider.registration.name.clone());
            self.save_catalog(caller, &change, Some(about)).await?;
        }
        Ok(provider)
    }
}
