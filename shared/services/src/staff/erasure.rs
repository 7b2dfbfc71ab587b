//! Erasing a profile, with the rest of the table that says who it was about.

use futures_util::future::OptionFuture;
use staffroom_rules::{
    input::Command,
    policy::{Caller, StaffView},
    value::StaffId,
};
use staffroom_store::{HistoryErasure, Job, Lane, Task, Transaction, retry::until_uncontended};
use strum::IntoEnumIterator;

use super::Holding;
use crate::{Result, Services};

impl Services {
    /// All is gone when this returns: in one transaction, if one read shows the whole history.
    /// A job goes over it again, for a request that was cut short.
    pub(super) async fn erase(
        &self,
        caller: &Caller,
        id: &str,
        command: &Command,
    ) -> Result<StaffView> {
        self.as_caller(caller, |caller| async move {
            caller.may_manage_staff()?;
            let staff_id = StaffId::parse(id).ok_or(StaffId::NOT_FOUND)?;
            let rest = caller.may_erase().is_ok().then(|| self.rest_to_erase(staff_id));
            let (stored, rest) = tokio::join!(self.existing(id), OptionFuture::from(rest));
            let stored = stored?;
            // The profile may have been saved between the two reads.
            let rest = rest.and_then(Result::ok).flatten().filter(|rest| {
                rest.more_after.is_none() && rest.up_to_version == Some(stored.version)
            });
            let change = caller.act_on(stored, command)?;
            let mut transaction = Transaction::default();
            transaction.apply_as(&caller, &change, Lane::Urgent)?;
            transaction.forget_layouts(staff_id);
            let is_whole = rest.is_some_and(|rest| transaction.join(rest.writes).is_ok());
            self.store.commit(transaction).await?;
            if !is_whole && let Err(error) = self.finish_erasure(staff_id).await {
                tracing::warn!(%error, "the rest of an erasure is left to its job");
            }
            Ok(caller.view(change.profile().clone().into_profile())?)
        })
        .await
    }

    /// The first events of the history, the sign-ins, the unsent mails, and what webhooks have yet
    /// to be told. `None` if those do not fit in one transaction.
    async fn rest_to_erase(&self, id: StaffId) -> Result<Option<HistoryErasure>> {
        let (mut erasure, (sign_ins, is_all), mails, outbox) = tokio::try_join!(
            self.store.history_erasure(id, None),
            self.store.sign_in_erasure(id),
            self.unsent_mails(id),
            self.store.outbox_erasure(id)
        )?;
        mails.iter().for_each(|job| erasure.writes.finish_job(job));
        let fits = |mut rest: Vec<_>| {
            rest.push(sign_ins);
            rest.into_iter().all(|writes| erasure.writes.join(writes).is_ok())
        };
        Ok((is_all && outbox.is_some_and(fits)).then_some(erasure))
    }

    /// One may hold an earlier address.
    pub(super) async fn unsent_mails(&self, id: StaffId) -> Result<Vec<Job>> {
        let is_theirs =
            |task: &Task| matches!(task, Task::Mail { staff_id, .. } if *staff_id == id);
        self.store.jobs_where(self.clock.now(), is_theirs).await
    }

    pub(crate) async fn finish_erasure(&self, id: StaffId) -> Result<()> {
        for holding in Holding::iter() {
            while !until_uncontended(|_| Box::pin(self.erase_holding(holding, id))).await? {}
        }
        Ok(())
    }
}
