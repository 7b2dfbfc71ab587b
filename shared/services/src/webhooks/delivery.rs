//! Delivering one person's events to each webhook, oldest first and one at a time.
//!
//! Every announcement has a job, but any job sends whatever is next for its person. So an event
//! that was stuck behind another goes as soon as that one has, without waiting for its own job.

use std::time::Duration;

use chrono::TimeDelta;
use futures_util::future::join_all;
use staffroom_rules::{
    announcement::{Announcement, Message},
    value::StaffId,
};
use staffroom_store::{
    Delivery, Job, Lease, Outbox, StoredWebhook, Transaction, retry::until_uncontended,
};
use tokio::time::Instant;
use uuid::Uuid;

use crate::{
    Error, Result, Services,
    common::calls::{Called, Calls, SLOW},
};

const GIVE_UP_AFTER: TimeDelta = TimeDelta::days(3);
/// Far longer than a call can take.
const LEASE_LASTS: TimeDelta = TimeDelta::minutes(1);
const MOST_STEPS: usize = 20;
/// A receiver's way of asking for no more.
const GONE: u16 = 410;

#[derive(Clone, Copy)]
pub(crate) struct Deliveries<'a> {
    pub services: &'a Services,
    pub calls: &'a Calls,
    pub job: &'a Job,
    pub staff_id: StaffId,
}

/// Why a webhook's events stop for now.
enum Pause {
    TooSlowForThisLane,
    /// Another job has the lease, and will go on to this event.
    Behind,
    Waiting(String),
}

impl Deliveries<'_> {
    pub async fn send(&self, id: Uuid) -> Result<()> {
        let store = &self.services.store;
        let outbox = store.outbox(self.staff_id).await?;
        let mut finished = Transaction::default();
        if let Some(own) = outbox.announcements.iter().find(|announcement| announcement.id == id) {
            let pauses =
                join_all(own.to.iter().map(|to| self.drain(to.webhook, own, outbox.clone()))).await;
            let pauses = Vec::from_iter(pauses.into_iter().filter_map(Result::transpose));
            if pauses.iter().any(|pause| matches!(pause, Ok(Pause::TooSlowForThisLane))) {
                return self.services.move_to_bulk_lane(self.job).await;
            }
            let is_behind = !pauses.is_empty();
            for pause in pauses {
                if let Pause::Waiting(why) = pause? {
                    return Err(Error::Unavailable(why));
                }
            }
            if is_behind {
                return store
                    .save_job(&self.job.clone().put_off(self.services.clock.now() + LEASE_LASTS))
                    .await;
            }
            finished.finish_announcement(own);
        }
        finished.finish_job(self.job);
        store.commit(finished).await
    }

    /// Sends what it can. `None` if `own` needs no more of this webhook.
    async fn drain(
        &self,
        webhook: Uuid,
        own: &Announcement,
        mut outbox: Outbox,
    ) -> Result<Option<Pause>> {
        let store = &self.services.store;
        let Some(to) = store.webhook(webhook).await? else { return Ok(None) };
        if to.webhook.stopped_at.is_some() {
            return self.drop_up_to(webhook, own).await.map(|()| None);
        }
        let mut spent = Duration::ZERO;
        let mut pause = Pause::Waiting("it has more events than one job sends".to_owned());
        let is_owed = |lease: &Lease| {
            own.messages_for(webhook).iter().any(|message| !lease.done.contains(&message.id))
        };
        let mut lease = outbox.lease(webhook);
        for _ in 0..MOST_STEPS {
            let all = outbox.messages_for(webhook);
            let Some((from, next)) =
                all.iter().find(|(_, message)| !lease.done.contains(&message.id))
            else {
                return Ok(None);
            };
            // The runner's next jobs are waiting, so this one goes behind them.
            if spent > SLOW {
                return Ok(Some(Pause::TooSlowForThisLane));
            }
            match self.try_one(&to, &mut lease, from, next).await {
                Ok(Tried::Stopped) => return self.drop_up_to(webhook, own).await.map(|()| None),
                Ok(Tried::Paused(why)) => {
                    pause = why;
                    break;
                }
                Ok(Tried::Done(took)) => spent += took,
                Err(Error::Contended) => {}
                Err(error) => return Err(error),
            }
            outbox = store.outbox(self.staff_id).await?;
            lease = outbox.lease(webhook);
        }
        Ok(is_owed(&lease).then_some(match pause {
            Pause::Waiting(why) => {
                Pause::Waiting(format!("could not call the webhook {webhook}: {why}"))
            }
            pause => pause,
        }))
    }

    /// Earlier events go too: one that waits for another webhook must not come after a restart.
    async fn drop_up_to(&self, webhook: Uuid, own: &Announcement) -> Result<()> {
        let Services { store, clock, .. } = self.services;
        until_uncontended(|_| async {
            let outbox = store.outbox(self.staff_id).await?;
            let mut lease = outbox.lease(webhook);
            let earlier = outbox.announcements.iter().take_while(|other| other.id != own.id);
            let dropped = earlier.chain([own]).flat_map(|from| from.messages_for(webhook));
            let owed = Vec::from_iter(
                dropped.map(|message| message.id).filter(|id| !lease.done.contains(id)),
            );
            lease.done.extend(owed);
            store.write(|writes| writes.save_lease(self.staff_id, &mut lease, clock.now())).await
        })
        .await
    }

    async fn try_one(
        &self,
        to: &StoredWebhook,
        lease: &mut Lease,
        from: &Announcement,
        message: &Message,
    ) -> Result<Tried> {
        let (Self { services, job, staff_id, .. }, webhook) = (*self, to.webhook.id);
        let post = services.signed_post(to, message).await?;
        let at = services.clock.now();
        match self.calls.excuse(webhook, job.lane, at) {
            Some(Called::TooSlowForThisLane) => {
                return Ok(Tried::Paused(Pause::TooSlowForThisLane));
            }
            Some(_) => return Ok(Tried::Paused(Pause::Waiting("it is not answering".to_owned()))),
            None => {}
        }
        if lease.held.as_ref().is_some_and(|(holder, until)| *holder != job.id && at < *until) {
            return Ok(Tried::Paused(Pause::Behind));
        }
        let mut giving_back = Transaction::default();
        lease.held = Some((job.id.clone(), at + LEASE_LASTS));
        services.store.write(|taking| taking.save_lease(staff_id, lease, at)).await?;

        let started = Instant::now();
        let called = self.calls.post(services, webhook, job.lane, post).await;
        let (step, fault) = match called {
            Called::Arrived => (Tried::Done(started.elapsed()), None),
            Called::Failed(why, Some(GONE)) => (Tried::Stopped, Some(why)),
            Called::Failed(why, _) if at - from.made_at >= GIVE_UP_AFTER => {
                tracing::error!(%webhook, %staff_id, why, "an event was given up");
                (Tried::Done(started.elapsed()), Some(why))
            }
            Called::Failed(why, _) => (Tried::Paused(Pause::Waiting(why.clone())), Some(why)),
            Called::Rested | Called::TooSlowForThisLane => {
                (Tried::Paused(Pause::TooSlowForThisLane), Some("it was slow to answer".to_owned()))
            }
        };
        let will_be_retried = matches!(step, Tried::Paused(_));
        lease.held = None;
        lease.done.extend((!will_be_retried).then(|| message.id.clone()));
        giving_back.save_lease(staff_id, lease, at)?;
        let (message_id, kind) = (message.id.clone(), message.kind.clone());
        giving_back.record_delivery(
            webhook,
            &Delivery { at, message_id, kind, staff_id: Some(staff_id), fault, will_be_retried },
        )?;
        if matches!(step, Tried::Stopped) {
            let mut stopped = to.clone();
            stopped.webhook.stopped_at = Some(at);
            giving_back.save_webhook(stopped)?;
        }
        match services.store.commit(giving_back).await {
            // Another job has heard the same.
            Err(Error::Contended) if matches!(step, Tried::Stopped) => Ok(step),
            saved => saved.map(|()| step),
        }
    }
}

enum Tried {
    /// With how long the call took.
    Done(Duration),
    Stopped,
    Paused(Pause),
}
