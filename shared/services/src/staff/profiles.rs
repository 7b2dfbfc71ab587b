//! Reading and changing one profile.

use std::convert::Infallible;

use futures_util::future::OptionFuture;
use staffroom_rules::{
    batch::RowEffect,
    input::{Command, NewProfile},
    lifecycle::{Action, Change, Settled},
    policy::{Caller, StaffView},
    profile::Profile,
    request::Sent,
    value::StaffId,
};
use staffroom_store::{Lane, Transaction};
use uuid::Uuid;

use crate::{Result, Services};

/// What a save would do.
pub struct Outcome {
    /// `None` for someone new.
    pub before: Option<StaffView>,
    pub after: StaffView,
    pub effects: Vec<RowEffect>,
}

impl Services {
    pub async fn staff(&self, caller: &Caller, id: &str) -> Result<StaffView> {
        if StaffId::parse(id) == Some(caller.id()) && caller.is_person().is_ok() {
            return Ok(caller.own_view()?);
        }
        caller.may_find_staff()?;
        Ok(caller.view(self.existing(id).await?)?)
    }

    pub async fn create_staff(&self, caller: &Caller, sent: Sent<NewProfile>) -> Result<StaffView> {
        let command = Command::Edit(sent.map(|NewProfile(edit)| edit));
        let Ok(person) = self.save_unless(caller, None, &command, no_objection).await?;
        Ok(person)
    }

    pub async fn act_on_staff(
        &self,
        caller: &Caller,
        id: &str,
        command: &Command,
    ) -> Result<StaffView> {
        if command.action() == Action::Erase {
            return Box::pin(self.erase(caller, id, command)).await;
        }
        let Ok(person) = self.save_unless(caller, Some(id), command, no_objection).await?;
        Ok(person)
    }

    /// Changes the person with this id, or else adds one, unless there is an `objection` to the outcome.
    pub async fn save_unless<T>(
        &self,
        caller: &Caller,
        id: Option<&str>,
        command: &Command,
        objection: impl Fn(&Outcome) -> Option<T>,
    ) -> Result<std::result::Result<StaffView, T>> {
        let (new_id, objection) = (StaffId(Uuid::now_v7()), &objection);
        self.as_caller(caller, |caller| async move {
            caller.may_ever(command.action())?;
            let stored =
                async { OptionFuture::from(id.map(|id| self.existing(id))).await.transpose() };
            let (stored, caller) =
                tokio::try_join!(stored, self.with_sponsor(&caller, command.sponsor()))?;
            let change = match (stored, command) {
                (Some(stored), _) => caller.act_on(stored, command)?,
                (None, Command::Edit(edit)) => caller.create(new_id, edit)?,
                (None, _) => return Err(StaffId::NOT_FOUND.into()),
            };
            let view = |profile: &Settled| caller.view(profile.clone().into_profile());
            let outcome = Outcome {
                before: change.effect().before.map(view).transpose()?,
                after: view(change.profile())?,
                effects: RowEffect::all_of(&caller, &change),
            };
            if let Some(objection) = objection(&outcome) {
                return Ok(Err(objection));
            }
            self.save_as(&caller, change).await?;
            Ok(Ok(outcome.after))
        })
        .await
    }

    pub(super) async fn save(&self, change: &Change) -> Result<()> {
        let mut transaction = Transaction::default();
        self.apply(&mut transaction, change, Lane::Urgent).await?;
        self.store.commit(transaction).await
    }

    pub(crate) async fn save_as(&self, caller: &Caller, change: Change) -> Result<Profile> {
        let mut transaction = Transaction::default();
        transaction.apply_as(caller, &change, Lane::Urgent)?;
        self.store.commit(transaction).await?;
        Ok(change.profile().clone().into_profile())
    }
}

fn no_objection(_: &Outcome) -> Option<Infallible> {
    None
}
