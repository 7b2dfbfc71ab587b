//! API keys. A secret is shown once, and only its hash is stored.

use staffroom_rules::{
    catalog::Catalog,
    input::NewApiKey,
    lifecycle::{Alert, OwnerAlert},
    policy::{ApiKeyView, Caller},
    request::Sent,
    value::StaffId,
};
use staffroom_store::Transaction;
use uuid::Uuid;

use crate::{Result, Services, token::Token};

impl Services {
    /// Oldest first.
    pub async fn api_keys(&self, caller: &Caller) -> Result<Vec<ApiKeyView>> {
        let (mut keys, uses) = (caller.api_keys()?, self.store.key_uses().await?);
        keys.iter_mut().for_each(|key| key.last_used_at = uses.get(&key.id).copied());
        Ok(keys)
    }

    /// For the sweep.
    pub(crate) async fn warn_of_keys(&self, catalog: &Catalog) -> Result<()> {
        let (moment, mut latest) = (self.moment(), None);
        while let Some((change, alert)) = latest.as_ref().unwrap_or(catalog).key_warning(moment) {
            let mut transaction = Transaction::default();
            transaction.replace_catalog(&change)?;
            transaction.alert_owners(OwnerAlert::by_system(alert, moment.now))?;
            self.store.commit(transaction).await?;
            latest = Some(change.catalog);
        }
        Ok(())
    }

    pub async fn create_api_key(
        &self,
        caller: &Caller,
        sent: &Sent<NewApiKey>,
    ) -> Result<(ApiKeyView, Token)> {
        let (id, secret) = (StaffId(Uuid::now_v7()), Token::for_api_key()?);
        let hash = &secret.hash().0;
        let create = |caller: Caller| async move {
            let (change, key) = caller.create_api_key(id, hash.clone(), sent)?;
            let mut transaction = Transaction::default();
            transaction.save_catalog(&caller, &change)?;
            transaction.save_api_key_name(key.id, &key.name)?;
            transaction.alert_owners(caller.alert(Alert::KeyCreated(key.name.clone())))?;
            self.store.commit(transaction).await?;
            Ok(key)
        };
        Ok((self.as_caller(caller, create).await?, secret))
    }

    pub async fn revoke_api_key(&self, caller: &Caller, id: &str) -> Result<ApiKeyView> {
        self.change_catalog(caller, |caller| caller.revoke_api_key(id)).await
    }
}
