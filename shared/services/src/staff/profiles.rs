//! Reading and changing one profile.

use staffroom_rules::{
    lifecycle::{Action, Change},
    members::Object,
    policy::{Caller, Command, StaffView},
    profile::{MailProblemKind, Profile},
    value::{Actor, Email, StaffId},
};
use staffroom_store::{Lane, Transaction, retry::until_uncontended};
use uuid::Uuid;

use crate::{Result, Services};

impl Services {
    pub async fn staff(&self, caller: &Caller, id: &str) -> Result<StaffView> {
        if StaffId::parse(id) == Some(caller.id()) && caller.is_person().is_ok() {
            return Ok(caller.own_view()?);
        }
        caller.may_manage_staff()?;
        Ok(caller.view(self.existing(id).await?)?)
    }

    pub async fn create_staff(&self, caller: &Caller, body: &Object) -> Result<StaffView> {
        let id = StaffId(Uuid::now_v7());
        self.as_caller(caller, |caller| async move {
            self.save_as(&caller, caller.create(id, body.clone())?).await
        })
        .await
    }

    pub async fn act_on_staff(
        &self,
        caller: &Caller,
        id: &str,
        command: &Command,
    ) -> Result<StaffView> {
        if command.action == Action::Erase {
            return Box::pin(self.erase(caller, id, command)).await;
        }
        self.as_caller(caller, |caller| async move {
            caller.may_manage_staff()?;
            let change = caller.act_on(self.existing(id).await?, command.clone())?;
            self.save_as(&caller, change).await
        })
        .await
    }

    /// Records any boundary that a profile has passed, and returns it as it now stands.
    pub async fn settle(&self, id: StaffId) -> Result<Option<Profile>> {
        self.amend(id, |_, _| Ok(())).await
    }

    /// Records a bounce or complaint about mail sent to `to` for a profile.
    pub async fn report_mail_problem(
        &self,
        id: StaffId,
        to: &Email,
        kind: MailProblemKind,
        detail: &str,
    ) -> Result<()> {
        self.amend(id, |change, _| {
            change.mail_went_wrong(to, kind, detail);
            Ok(())
        })
        .await?;
        Ok(())
    }

    /// A change that the system makes, together with whatever else `amend` writes.
    pub(crate) async fn amend(
        &self,
        id: StaffId,
        amend: impl Fn(&mut Change, &mut Transaction) -> Result<()>,
    ) -> Result<Option<Profile>> {
        until_uncontended(|_| async {
            let Some(stored) = self.store.profile(id).await? else { return Ok(None) };
            let mut change = Change::begin(stored, Actor::System, self.moment());
            let mut transaction = Transaction::default();
            amend(&mut change, &mut transaction)?;
            transaction.apply(&change, Lane::Bulk)?;
            self.store.commit(transaction).await?;
            Ok(Some(change.profile().clone()))
        })
        .await
    }

    pub(crate) async fn save(&self, change: &Change) -> Result<()> {
        let mut transaction = Transaction::default();
        transaction.apply(change, Lane::Urgent)?;
        self.store.commit(transaction).await
    }

    async fn save_as(&self, caller: &Caller, change: Change) -> Result<StaffView> {
        let mut transaction = Transaction::default();
        transaction.apply_as(caller, &change, Lane::Urgent)?;
        self.store.commit(transaction).await?;
        Ok(caller.view(change.profile().clone())?)
    }

    pub(crate) async fn existing(&self, id: &str) -> Result<Profile> {
        let id = StaffId::parse(id).ok_or(StaffId::NOT_FOUND)?;
        Ok(self.store.profile(id).await?.ok_or(StaffId::NOT_FOUND)?)
    }
}
