//! Sending a webhook one event, and keeping track of how it is doing.

use chrono::TimeDelta;
use staffroom_aws::Transport;
use staffroom_rules::{
    announcement::{Announcement, Message},
    departures::{Receipt, SystemKind},
    lifecycle::{Alert, OwnerAlert},
};
use staffroom_store::{
    Delivery, Missed, StoredWebhook, Transaction,
    retry::{unless_overtaken, until_uncontended},
};

use crate::{Result, Services, common::calls::Outcome};

const GIVE_UP_AFTER: TimeDelta = TimeDelta::days(3);
const TELL_OWNERS_AFTER: TimeDelta = TimeDelta::hours(1);
/// A receiver's way of asking for no more.
const GONE: Option<u16> = Some(410);

impl Services {
    /// Sends the event at that place in the announcement. `to` is `None` once it has been deleted.
    pub(crate) async fn send_event(
        &self,
        transport: &dyn Transport,
        to: Option<&StoredWebhook>,
        (from, place): (&Announcement, usize),
        writes: &mut Transaction,
    ) -> Result<Outcome> {
        let Some(to) = to else { return Ok(Outcome::Dropped) };
        let (webhook, staff_id, at) = (to.webhook.id, from.staff_id, self.clock.now());
        let missed = Missed { staff_id, at: from.made_at };
        let message = from.messages_for(webhook).into_iter().nth(place);
        let ended_at = message.as_ref().and_then(|message| message.ended_at);
        let receipt = |told_at| {
            let (kind, name) = (SystemKind::Webhook, to.webhook.host());
            ended_at.map(|owed_since| Receipt { kind, id: webhook, name, owed_since, told_at })
        };
        let Some(message) = message.filter(|_| to.webhook.stopped_at.is_none()) else {
            receipt(None).map_or(Ok(()), |it| writes.save_receipt(staff_id, &it))?;
            return writes.note_missed(webhook, missed, at).map(|()| Outcome::Dropped);
        };
        let outcome = match self.post(transport, self.signed_post(to, &message).await?).await {
            Ok(()) => Outcome::Arrived,
            Err(fault) if fault.status == GONE || at - from.made_at >= GIVE_UP_AFTER => {
                tracing::error!(%webhook, %staff_id, why = fault.why, "an event was given up");
                writes.note_missed(webhook, missed, at)?;
                Outcome::GivenUp(fault)
            }
            Err(fault) => Outcome::Failed(fault),
        };
        let told_at = outcome.fault().is_none().then(|| self.clock.now());
        receipt(told_at).map_or(Ok(()), |it| writes.save_receipt(staff_id, &it))?;
        let Message { id: message_id, kind, .. } = message;
        let (fault, will_be_retried) =
            (outcome.fault().map(|it| it.why.clone()), matches!(outcome, Outcome::Failed(_)));
        let staff_id = Some(staff_id);
        let delivery = Delivery { at, message_id, kind, staff_id, fault, will_be_retried };
        writes.record_delivery(webhook, &delivery).map(|()| outcome)
    }

    /// After a round of calls. It is failing until one arrives and no retry is in sight.
    pub(crate) async fn note_health(
        &self,
        read: StoredWebhook,
        outcomes: &[Outcome],
        has_retries: bool,
    ) -> Result<()> {
        let faults = Vec::from_iter(outcomes.iter().filter_map(Outcome::fault));
        let is_gone = faults.iter().any(|fault| fault.status == GONE);
        let is_well = !has_retries && outcomes.iter().any(|it| matches!(it, Outcome::Arrived));
        let (now, read) = (self.clock.now(), &read);
        let note = |mut stored: StoredWebhook, writes: &mut Transaction| {
            let webhook = &mut stored.webhook;
            match (webhook.stopped_at, webhook.failing_since, faults.is_empty()) {
                (None, ..) if is_gone => {
                    webhook.stopped_at = Some(now);
                    let about = Alert::WebhookStopped(webhook.host());
                    writes.alert_owners(OwnerAlert::by_system(about, now))?;
                }
                (_, None, false) => webhook.failing_since = Some(now),
                (_, Some(_), true) if is_well => {
                    (webhook.failing_since, stored.owners_know) = (None, false);
                }
                _ => return Ok(()),
            }
            writes.save_webhook(stored)
        };
        until_uncontended(|tried| async move {
            let stored = match tried {
                0 => Some(read.clone()),
                _ => self.store.webhook(read.webhook.id).await?,
            };
            self.store.write(|writes| stored.map_or(Ok(()), |stored| note(stored, writes))).await
        })
        .await
    }

    /// Tells the owners, once, of each webhook that has been failing for an hour.
    pub async fn sweep_webhooks(&self) -> Result<()> {
        for mut stored in self.store.webhooks().await? {
            let is_news = !stored.owners_know && stored.webhook.stopped_at.is_none();
            let is_long = |since: &_| is_news && self.clock.now() - *since >= TELL_OWNERS_AFTER;
            let Some(since) = stored.webhook.failing_since.filter(is_long) else { continue };
            let alert = OwnerAlert::by_system(Alert::WebhookFailing(stored.webhook.host()), since);
            stored.owners_know = true;
            let tell = |writes: &mut Transaction| {
                writes.save_webhook(stored)?;
                writes.alert_owners(alert)
            };
            unless_overtaken(self.store.write(tell).await)?;
        }
        Ok(())
    }
}
