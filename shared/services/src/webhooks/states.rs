//! Telling a webhook how people stand now: one person, or all whom it has missed.

use staffroom_rules::{
    Refusal,
    announcement::Announcement,
    policy::Caller,
    value::{Email, StaffId},
    webhook::Webhook,
};
use staffroom_store::{Job, Lane, Missed, Task, Transaction, retry::until_uncontended};
use uuid::Uuid;

use crate::{
    Result, Services,
    common::step::Step,
    paging::{Page, Paging},
};

const PEOPLE_IN_A_STEP: usize = 25;

impl Services {
    /// Queues how the holder of `address` stands now, behind their other events.
    pub async fn send_state(&self, caller: &Caller, id: &str, address: &str) -> Result<()> {
        let webhook = self.running_webhook(caller, id).await?;
        let address = Email::typed(address).map_err(|why| Refusal::invalid("email", why))?;
        let nobody = || Refusal::invalid("email", "Nobody has this address.");
        let found = self.store.profile_by_email(&address).await?.ok_or_else(nobody)?;
        self.queue_state(&webhook, found.id, Lane::Urgent).await
    }

    pub async fn missed(&self, caller: &Caller, id: &str, paging: Paging) -> Result<Page<Missed>> {
        self.missed_by(self.webhook(caller, id).await?.id, paging).await
    }

    pub(super) async fn missed_by(&self, id: Uuid, paging: Paging) -> Result<Page<Missed>> {
        let is_key = |key: &str| StaffId::parse(key).is_some();
        paging.fill(is_key, |after, size| self.store.missed(id, after, size)).await
    }

    /// Queues the job that sends the state of everyone whom it has missed.
    pub async fn start_catching_up(&self, caller: &Caller, id: &str) -> Result<()> {
        let task =
            Task::CatchUp { webhook: self.running_webhook(caller, id).await?.id, after: None };
        self.store.save_job(&Job::new(task, Lane::Urgent, self.clock.now())).await
    }

    pub(crate) async fn catch_up(&self, webhook: Uuid, after: Option<String>) -> Result<Step> {
        let Some(stored) = self.store.webhook(webhook).await? else { return Ok(Step::done()) };
        let chunk = self.store.missed(webhook, after, PEOPLE_IN_A_STEP).await?;
        for (_, missed) in &chunk.rows {
            self.queue_state(&stored.webhook, missed.staff_id, Lane::Bulk).await?;
        }
        Ok(Step::leaving(chunk.more_after.map(|last| Task::CatchUp { webhook, after: Some(last) })))
    }

    async fn running_webhook(&self, caller: &Caller, id: &str) -> Result<Webhook> {
        let webhook = self.webhook(caller, id).await?;
        if webhook.stopped_at.is_some() {
            return Err(Refusal::invalid("", "This webhook is stopped. Send a test first.").into());
        }
        Ok(webhook)
    }

    /// They no longer count as missed, unless this is given up too.
    async fn queue_state(&self, webhook: &Webhook, id: StaffId, lane: Lane) -> Result<()> {
        until_uncontended(|_| async {
            let mut writes = Transaction::default();
            writes.forget_missed(webhook.id, id);
            if let Some(stored) = self.store.profile(id).await? {
                // A boundary that has passed is announced by whoever records it, after this.
                let mut profile = stored.at(self.moment());
                profile.version = stored.version;
                let now = self.clock.now();
                writes.announce(
                    &Announcement::of_state(&profile, webhook, Uuid::now_v7(), now),
                    lane,
                )?;
            }
            self.store.commit(writes).await
        })
        .await
    }
}
