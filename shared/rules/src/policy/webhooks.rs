//! Who may add and delete webhooks.

use serde_json::{Value, json};
use strum::IntoEnumIterator;
use uuid::Uuid;

use super::{Caller, CatalogChange, allow_if};
use crate::{
    Result,
    address::{self, Loopback},
    event::{Event, EventAction, Subject},
    input::WebhookRequest,
    request::Sent,
    webhook::{Subscription, Topic, Webhook},
};

impl Caller {
    pub fn may_manage_webhooks(&self) -> Result<()> {
        allow_if(self.is_owner(), "Only an owner can see or change webhooks.")
    }

    pub fn add_webhook(
        &self,
        id: Uuid,
        sent: &Sent<WebhookRequest>,
        loopback: Loopback,
    ) -> Result<(CatalogChange, Webhook)> {
        self.may_manage_webhooks()?;
        let (WebhookRequest { url, events }, mut faults) = sent.open();
        let url = faults.check("url", url, |typed| address::for_calls(&typed, loopback));
        let (url, events) =
            (faults.finish_with(url)?, events.unwrap_or_else(|| Topic::iter().collect()));
        let mut catalog = self.next_catalog();
        self.may_grant_lasting_access()?;
        catalog.webhooks.push(Subscription { webhook: id, events: events.clone() });
        let created_at = self.moment.now;
        let webhook =
            Webhook { id, url, events, created_at, stopped_at: None, failing_since: None };
        let (subject, members) =
            (Subject::Webhook(webhook.host()), json!({"events": webhook.events}));
        let event = self.catalog_event(EventAction::WebhookAdded, subject, &Value::Null, &members);
        Ok((CatalogChange { catalog, event }, webhook))
    }

    pub fn delete_webhook(&self, webhook: &Webhook) -> Result<CatalogChange> {
        self.may_manage_webhooks()?;
        let mut catalog = self.next_catalog();
        catalog.webhooks.retain(|other| other.webhook != webhook.id);
        let subject = Subject::Webhook(webhook.host());
        let event = Event::new(self.moment.now, EventAction::WebhookDeleted, self.actor(), subject);
        Ok(CatalogChange { catalog, event: Some(event) })
    }
}
