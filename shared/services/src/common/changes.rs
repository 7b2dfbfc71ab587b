//! Finding the profile that a request names, and the changes that the system makes by itself.

use std::sync::Arc;

use staffroom_rules::{
    announcement::Announcement,
    lifecycle::{Change, Settled},
    profile::{MailProblemKind, Profile},
    value::{Actor, Email, StaffId},
};
use staffroom_store::{Lane, Transaction, retry::until_uncontended};

use crate::{Result, Services};

impl Services {
    pub(crate) async fn existing(&self, id: &str) -> Result<Profile> {
        let id = StaffId::parse(id).ok_or(StaffId::NOT_FOUND)?;
        Ok(self.store.profiles_to_show(&[id]).await?.pop().ok_or(StaffId::NOT_FOUND)?)
    }

    /// Adds a change that no caller's catalog comes with. Few of those concern another system.
    pub(crate) async fn apply(
        &self,
        transaction: &mut Transaction,
        change: &Change,
        lane: Lane,
    ) -> Result<()> {
        let catalog = match Announcement::may_follow(change) || change.may_concern_connectors() {
            true => self.store.catalog().await?,
            false => Arc::default(),
        };
        transaction.apply(change, &catalog, lane)
    }

    /// Records any boundary that a profile has passed, and returns it as it now stands.
    pub async fn settle(&self, id: StaffId) -> Result<Option<Settled>> {
        self.amend(id, |_| {}).await
    }

    /// Records a bounce or complaint about mail sent to `to` for a profile.
    pub async fn report_mail_problem(
        &self,
        id: StaffId,
        to: &Email,
        kind: MailProblemKind,
        detail: &str,
    ) -> Result<()> {
        self.amend(id, |change| change.mail_went_wrong(to, kind, detail)).await.map(drop)
    }

    /// A change that the system makes.
    pub(crate) async fn amend(
        &self,
        id: StaffId,
        amend: impl Fn(&mut Change),
    ) -> Result<Option<Settled>> {
        self.amend_in(Lane::Bulk, id, |change, _| {
            amend(change);
            Ok(())
        })
        .await
    }

    /// As [`Self::amend`], together with whatever else `amend` writes.
    pub(crate) async fn amend_in(
        &self,
        lane: Lane,
        id: StaffId,
        amend: impl Fn(&mut Change, &mut Transaction) -> Result<()>,
    ) -> Result<Option<Settled>> {
        until_uncontended(|_| async {
            let Some(stored) = self.store.profile(id).await? else { return Ok(None) };
            let mut change = Change::begin(stored, Actor::System, self.moment());
            let mut transaction = Transaction::default();
            amend(&mut change, &mut transaction)?;
            self.apply(&mut transaction, &change, lane).await?;
            self.store.commit(transaction).await?;
            Ok(Some(change.profile().clone()))
        })
        .await
    }
}
