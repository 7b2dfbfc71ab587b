//! Webhooks: an owner's use cases, and delivering what changes announce.

mod delivery;
mod signing;

use std::collections::HashMap;

pub(crate) use delivery::Deliveries;
use staffroom_rules::{
    Refusal,
    announcement::{Announcement, Message},
    input::WebhookRequest,
    lifecycle::Alert,
    policy::Caller,
    request::Sent,
    value::{Email, StaffId},
    webhook::Webhook,
};
pub use staffroom_store::Delivery;
use staffroom_store::{Lane, StoredWebhook, Transaction, retry::until_uncontended};
use uuid::Uuid;

use crate::{
    Result, Services,
    common::{
        calls::{Called, Calls},
        sealer::context_of_webhook,
    },
    token::random_bytes,
};

const MOST_SHOWN: usize = 50;

pub struct NewWebhook {
    pub webhook: Webhook,
    pub secret: String,
}

/// A webhook's latest tries, and the present names of those whom they were about.
pub struct Recent {
    pub deliveries: Vec<Delivery>,
    pub names: HashMap<StaffId, String>,
}

impl Services {
    pub async fn add_webhook(
        &self,
        caller: &Caller,
        sent: &Sent<WebhookRequest>,
    ) -> Result<NewWebhook> {
        let id = Uuid::now_v7();
        self.as_caller(caller, |caller| async move {
            let (change, webhook) = caller.add_webhook(id, sent, self.settings.loopback())?;
            let key = random_bytes::<32>()?;
            let secret = self.sealer.seal(&context_of_webhook(id), &key).await?;
            let mut transaction = Transaction::default();
            transaction.save_catalog(&caller, &change)?;
            transaction.save_webhook(StoredWebhook {
                webhook: webhook.clone(),
                secret,
                version: 0,
            })?;
            transaction.alert_owners(caller.alert(Alert::WebhookAdded(webhook.host())))?;
            self.store.commit(transaction).await?;
            Ok(NewWebhook { webhook, secret: signing::secret_of(&key) })
        })
        .await
    }

    /// Oldest first.
    pub async fn webhooks(&self, caller: &Caller) -> Result<Vec<Webhook>> {
        caller.may_manage_webhooks()?;
        Ok(self.store.webhooks().await?.into_iter().map(|stored| stored.webhook).collect())
    }

    pub async fn webhook(&self, caller: &Caller, id: &str) -> Result<Webhook> {
        Ok(self.stored_webhook(caller, id).await?.webhook)
    }

    pub async fn recent_deliveries(&self, caller: &Caller, webhook: &Webhook) -> Result<Recent> {
        caller.may_manage_webhooks()?;
        let deliveries = self.store.deliveries(webhook.id, MOST_SHOWN, caller.moment().now).await?;
        let ids = Vec::from_iter(deliveries.iter().filter_map(|delivery| delivery.staff_id));
        let profiles = self.store.profiles(ids).await?.into_iter();
        Ok(Recent {
            deliveries,
            names: profiles.map(|(id, profile)| (id, profile.details.full_name())).collect(),
        })
    }

    /// What it has yet to be sent is dropped.
    pub async fn delete_webhook(&self, caller: &Caller, id: &str) -> Result<()> {
        self.as_caller(caller, |caller| async move {
            let webhook = self.webhook(&caller, id).await?;
            let mut transaction = Transaction::default();
            transaction.save_catalog(&caller, &caller.delete_webhook(&webhook)?)?;
            transaction.delete_webhook(webhook.id);
            self.store.commit(transaction).await
        })
        .await
    }

    /// Calls it now. A test that arrives starts a webhook that had been stopped.
    pub async fn test_webhook(&self, caller: &Caller, id: &str) -> Result<Delivery> {
        let (stored, at) = (self.stored_webhook(caller, id).await?, caller.moment().now);
        let message = Message::test(Uuid::now_v7(), at);
        let post = self.signed_post(&stored, &message).await?;
        let fault = match Calls::default().post(self, stored.webhook.id, Lane::Bulk, post).await {
            Called::Failed(why, _) => Some(why),
            _ => None,
        };
        let Message { id: message_id, kind, .. } = message;
        let delivery =
            Delivery { at, message_id, kind, staff_id: None, fault, will_be_retried: false };
        until_uncontended(|_| async {
            let (mut stored, mut transaction) =
                (self.stored_webhook(caller, id).await?, Transaction::default());
            transaction.record_delivery(stored.webhook.id, &delivery)?;
            if delivery.fault.is_none() && stored.webhook.stopped_at.take().is_some() {
                transaction.save_webhook(stored)?;
            }
            self.store.commit(transaction).await
        })
        .await?;
        Ok(delivery)
    }

    /// Queues how the holder of `address` stands now, behind their other events.
    pub async fn send_state(&self, caller: &Caller, id: &str, address: &str) -> Result<()> {
        let webhook = self.webhook(caller, id).await?;
        if webhook.stopped_at.is_some() {
            return Err(Refusal::invalid("", "This webhook is stopped. Send a test first.").into());
        }
        let address = Email::typed(address).map_err(|why| Refusal::invalid("email", why))?;
        let nobody = || Refusal::invalid("email", "Nobody has this address.");
        let found = self.store.profile_by_email(&address).await?.ok_or_else(nobody)?;
        until_uncontended(|_| async {
            let stored = self.store.profile(found.id).await?.ok_or_else(nobody)?;
            // A boundary that has passed is announced by whoever records it, after this.
            let mut profile = stored.at(self.moment());
            profile.version = stored.version;
            let state =
                Announcement::of_state(&profile, &webhook, Uuid::now_v7(), self.clock.now());
            self.store.write(|transaction| transaction.announce(&state, Lane::Urgent)).await
        })
        .await
    }

    async fn stored_webhook(&self, caller: &Caller, id: &str) -> Result<StoredWebhook> {
        const NOT_FOUND: Refusal = Refusal::NotFound("webhook");
        caller.may_manage_webhooks()?;
        let id = Uuid::try_parse(id).map_err(|_| NOT_FOUND)?;
        Ok(self.store.webhook(id).await?.ok_or(NOT_FOUND)?)
    }
}
