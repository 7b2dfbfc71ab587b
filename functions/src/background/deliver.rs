//! Woken by the queue to call one webhook, application or connector's system with what the outbox holds for it.

use serde::Deserialize;
use staffroom_services::{Result, jobs::Deliverer};

/// As much of SQS's event as is read.
#[derive(Deserialize)]
pub struct Event {
    #[serde(rename = "Records")]
    records: Vec<Record>,
}

#[derive(Deserialize)]
struct Record {
    /// A destination's name.
    body: String,
}

pub async fn handle(deliverer: &Deliverer, event: Event) -> Result<()> {
    for Record { body } in event.records {
        match body.parse() {
            Ok(to) => deliverer.deliver(to).await?,
            Err(()) => tracing::warn!("a message named no destination"),
        }
    }
    Ok(())
}
