//! Webhooks: an owner's use cases, and delivering what changes announce.

mod delivery;
mod signing;
mod states;

use std::collections::HashMap;

use futures_util::future::try_join_all;
use serde::Serialize;
use staffroom_aws::Internet;
use staffroom_rules::{
    Refusal, announcement::Message, input::WebhookRequest, lifecycle::Alert, policy::Caller,
    request::Sent, value::StaffId, webhook::Webhook,
};
pub use staffroom_store::{Delivery, Missed};
use staffroom_store::{Destination, StoredWebhook, Transaction, retry::until_uncontended};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{
    Result, Services,
    common::sealer::context_of_webhook,
    paging::{Page, Paging},
    token::random_bytes,
};

const MOST_SHOWN: usize = 50;

pub struct NewWebhook {
    pub webhook: Webhook,
    pub secret: String,
}

#[derive(Clone, Serialize, ToSchema)]
#[schema(as = Webhook)]
pub struct WebhookView {
    #[serde(flatten)]
    pub webhook: Webhook,
    /// Whether an event about anyone was given up or dropped, and their state has not been sent since.
    pub has_missed: bool,
}

/// A webhook's latest tries, the first of those whom it has missed, and their present names.
pub struct Recent {
    pub deliveries: Vec<Delivery>,
    pub missed: Page<Missed>,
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
                owners_know: false,
                version: 0,
            })?;
            transaction.alert_owners(caller.alert(Alert::WebhookAdded(webhook.host())))?;
            self.store.commit(transaction).await?;
            Ok(NewWebhook { webhook, secret: signing::secret_of(&key) })
        })
        .await
    }

    /// Oldest first.
    pub async fn webhooks(&self, caller: &Caller) -> Result<Vec<WebhookView>> {
        caller.may_manage_webhooks()?;
        let view = async |StoredWebhook { webhook, .. }| {
            Ok(WebhookView { has_missed: self.store.has_missed(webhook.id).await?, webhook })
        };
        try_join_all(Vec::from_iter(self.store.webhooks().await?.into_iter().map(view))).await
    }

    pub async fn webhook(&self, caller: &Caller, id: &str) -> Result<Webhook> {
        Ok(self.stored_webhook(caller, id).await?.webhook)
    }

    pub async fn recent_deliveries(&self, caller: &Caller, webhook: &Webhook) -> Result<Recent> {
        caller.may_manage_webhooks()?;
        let (deliveries, missed) = tokio::try_join!(
            self.store.deliveries(webhook.id, MOST_SHOWN, caller.moment().now),
            self.missed_by(webhook.id, Paging::first(MOST_SHOWN))
        )?;
        let ids = deliveries.iter().filter_map(|delivery| delivery.staff_id);
        let ids = Vec::from_iter(ids.chain(missed.items.iter().map(|missed| missed.staff_id)));
        let profiles = self.store.profiles(ids).await?.into_iter();
        Ok(Recent {
            deliveries,
            missed,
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

    /// Calls it now. After a test that arrives, it is neither stopped nor failing.
    pub async fn test_webhook(&self, caller: &Caller, id: &str) -> Result<Delivery> {
        let (stored, at) = (self.stored_webhook(caller, id).await?, caller.moment().now);
        let message = Message::test(Uuid::now_v7(), at);
        let post = self.signed_post(&stored, &message).await?;
        let fault = self.post(&Internet, post).await.err().map(|fault| fault.why);
        let Message { id: message_id, kind, .. } = message;
        let delivery =
            Delivery { at, message_id, kind, staff_id: None, fault, will_be_retried: false };
        let (to, has_arrived) = (Destination::Webhook(stored.webhook.id), delivery.fault.is_none());
        // While events are waiting, only their own arrival shows that it is well.
        let is_owed = !self.store.tickets(to, 1).await?.is_empty();
        until_uncontended(|_| async {
            let (mut stored, mut transaction) =
                (self.stored_webhook(caller, id).await?, Transaction::default());
            transaction.record_delivery(stored.webhook.id, &delivery)?;
            let webhook = &mut stored.webhook;
            if has_arrived && webhook.stopped_at.or(webhook.failing_since).is_some() {
                webhook.stopped_at = None;
                webhook.failing_since = webhook.failing_since.filter(|_| is_owed);
                stored.owners_know &= is_owed;
                transaction.save_webhook(stored)?;
            }
            self.store.commit(transaction).await
        })
        .await?;
        if has_arrived && is_owed {
            self.store.end_rest(to, self.clock.now()).await?;
        }
        Ok(delivery)
    }

    async fn stored_webhook(&self, caller: &Caller, id: &str) -> Result<StoredWebhook> {
        const NOT_FOUND: Refusal = Refusal::NotFound("webhook");
        caller.may_manage_webhooks()?;
        let id = Uuid::try_parse(id).map_err(|_| NOT_FOUND)?;
        Ok(self.store.webhook(id).await?.ok_or(NOT_FOUND)?)
    }
}
