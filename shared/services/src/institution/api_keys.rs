//! API keys. A secret is shown once, and only its hash is stored.

use staffroom_rules::{
    input::NewApiKey,
    lifecycle::Alert,
    policy::{ApiKeyView, Caller},
    request::Sent,
    value::StaffId,
};
use staffroom_store::Transaction;
use uuid::Uuid;

use crate::{Result, Services, token::Token};

impl Services {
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
