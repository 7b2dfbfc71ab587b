//! Changing the roles, scopes and fields.

use staffroom_rules::{
    Conflict, Refusal,
    input::{FieldDefinition, RoleChanges, ScopeLabel},
    lifecycle::Alert,
    policy::{Caller, CatalogChange, FieldView, RoleView, ScopeView},
    request::Sent,
    value::RoleName,
};
use staffroom_store::Transaction;

use crate::{Error, Result, Services};

impl Services {
    pub async fn put_role(
        &self,
        caller: &Caller,
        name: &str,
        sent: &Sent<RoleChanges>,
    ) -> Result<RoleView> {
        self.change_catalog(caller, |caller| caller.put_role(name, sent)).await
    }

    /// First stops the role being given, then looks for holders, so that none can slip in between.
    pub async fn delete_role(&self, caller: &Caller, name: &str) -> Result<()> {
        let role = &caller.deletable_role(name)?;
        if !caller.is_retiring(role)
            && let Some(in_use) = self.use_of(role).await?
        {
            return Err(in_use.into());
        }
        self.as_caller(caller, |caller| async move {
            if !caller.is_retiring(role) {
                self.save_catalog(&caller, &caller.set_retiring(name, true)?, None).await?;
                return Err(Error::Contended);
            }
            if let Some(in_use) = self.use_of(role).await? {
                self.save_catalog(&caller, &caller.set_retiring(name, false)?, None).await?;
                return Err(in_use.into());
            }
            self.save_catalog(&caller, &caller.delete_role(name)?, None).await
        })
        .await
    }

    pub async fn put_scope(
        &self,
        caller: &Caller,
        path: &str,
        sent: &Sent<ScopeLabel>,
    ) -> Result<ScopeView> {
        caller.may_define_roles()?;
        let index = &*self.index().await?;
        self.change_catalog(caller, |caller| {
            let (change, scope) = caller.put_scope(index, path, sent)?;
            let view = caller.after(&change).listed_scope(index, scope.as_str())?;
            Ok((change, view))
        })
        .await
    }

    pub async fn delete_scope(&self, caller: &Caller, path: &str) -> Result<()> {
        caller.may_define_roles()?;
        let index = &*self.index().await?;
        self.change_catalog(caller, |caller| Ok((caller.delete_scope(index, path)?, ()))).await
    }

    pub async fn put_field(
        &self,
        caller: &Caller,
        name: &str,
        sent: &Sent<FieldDefinition>,
    ) -> Result<FieldView> {
        self.change_catalog(caller, |caller| caller.put_field(name, sent)).await
    }

    pub async fn delete_field(&self, caller: &Caller, name: &str) -> Result<()> {
        self.change_catalog(caller, |caller| Ok((caller.delete_field(name)?, ()))).await
    }

    /// For the sweep. Until it is done, every request reads the whole of an earlier format's catalog.
    pub async fn stamp_catalog(&self) -> Result<()> {
        self.store.stamp_catalog().await
    }

    pub(super) async fn change_catalog<T>(
        &self,
        caller: &Caller,
        change: impl Fn(&Caller) -> std::result::Result<(CatalogChange, T), Refusal>,
    ) -> Result<T> {
        let change = &change;
        self.as_caller(caller, |caller| async move {
            let (change, outcome) = change(&caller)?;
            self.save_catalog(&caller, &change, None).await?;
            Ok(outcome)
        })
        .await
    }

    /// An application that was left with no role would admit everyone.
    async fn use_of(&self, role: &RoleName) -> Result<Option<Conflict>> {
        let (index, applications) = tokio::try_join!(self.index(), self.store.applications())?;
        let is_held = index.everyone(self.moment()).holding(role).count() > 0;
        let is_named =
            applications.iter().any(|found| found.application.registration.roles.contains(role));
        Ok(is_held
            .then_some(Conflict::RoleInUse)
            .or(is_named.then_some(Conflict::RoleNamedByApplication)))
    }

    pub(super) async fn save_catalog(
        &self,
        caller: &Caller,
        change: &CatalogChange,
        alert: Option<Alert>,
    ) -> Result<()> {
        let mut transaction = Transaction::default();
        transaction.save_catalog(caller, change)?;
        alert.map_or(Ok(()), |about| transaction.alert_owners(caller.alert(about)))?;
        self.store.commit(transaction).await
    }
}
