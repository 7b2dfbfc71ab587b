//! Webhooks: telling other systems when someone is added, changed, let in, shut out or erased.

use serde::{Deserialize, Serialize};
use url::Url;
use utoipa::ToSchema;
use uuid::Uuid;

use crate::Instant;

crate::named! {
    #[schema(as = WebhookEvent)]
    pub enum Topic {
        #[serde(rename = "staff.created")]
        #[strum(to_string = "staff.created")]
        Created,
        #[serde(rename = "staff.updated")]
        #[strum(to_string = "staff.updated")]
        Updated,
        #[serde(rename = "staff.access_started")]
        #[strum(to_string = "staff.access_started")]
        AccessStarted,
        #[serde(rename = "staff.access_ended")]
        #[strum(to_string = "staff.access_ended")]
        AccessEnded,
        #[serde(rename = "staff.erased")]
        #[strum(to_string = "staff.erased")]
        Erased,
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = WebhookRegistration)]
pub struct Webhook {
    pub id: Uuid,
    pub url: String,
    pub events: Vec<Topic>,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Instant,
    /// When the receiver answered 410, which asks for no more.
    #[schema(value_type = Option<String>, format = DateTime)]
    pub stopped_at: Option<Instant>,
    /// Since when an event has been failing to arrive. Null again once all have.
    #[serde(default)]
    #[schema(value_type = Option<String>, format = DateTime)]
    pub failing_since: Option<Instant>,
}

/// As much of a webhook as a change needs to know. The catalog holds it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Subscription {
    pub webhook: Uuid,
    pub events: Vec<Topic>,
}

impl Webhook {
    pub fn host(&self) -> String {
        let url = Url::parse(&self.url).ok();
        url.and_then(|url| Some(url.host_str()?.to_owned())).unwrap_or_default()
    }
}
