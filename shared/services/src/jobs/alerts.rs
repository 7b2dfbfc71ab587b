//! Telling every owner.

use staffroom_rules::{
    lifecycle::{Mail, OwnerAlert},
    value::RoleName,
};
use staffroom_store::{Job, Lane, Task, Transaction};

use super::Runner;
use crate::{Result, common::step::Step};

/// With the end of the job, these fit one transaction.
const MAILS_AT_ONCE: usize = 90;

impl Runner {
    /// Each owner gets a job of their own, so that one who cannot be reached holds up no other.
    pub(super) async fn alert_owners(&self, alert: &OwnerAlert, lane: Lane) -> Result<Step> {
        let (store, moment) = (&self.services.store, self.services.moment());
        let ids = self.services.index().await?.everyone(moment).holding(&RoleName::owner()).ids();
        let owners = store.profiles_to_show(&ids).await?.into_iter();
        let told = owners.map(|owner| owner.settled(moment)).filter(|owner| alert.is_for(owner));
        let mut transaction = Transaction::default();
        for (count, owner) in (1..).zip(told) {
            let task =
                Task::Mail { staff_id: owner.id, mail: Mail::ToOwner { alert: alert.clone() } };
            transaction.save_job(&Job::new(task, lane, moment.now))?;
            if count % MAILS_AT_ONCE == 0 {
                store.commit(std::mem::take(&mut transaction)).await?;
            }
        }
        Ok(Step::done().with(transaction))
    }
}
