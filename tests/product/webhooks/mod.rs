//! Webhooks, delivered to real servers on loopback.

mod delivering;
mod events;
mod failing;
mod managing;

use std::ops::Deref;

use aws_lc_rs::hmac;
use axum::http::StatusCode;
use base64::{Engine, prelude::BASE64_STANDARD as BASE64};
use serde_json::{Value, json};

use crate::{
    harness::{App, Receiver, column},
    oidc::party::text,
};

pub struct Hook {
    pub id: String,
    secret: String,
    receiver: Receiver,
}

impl Deref for Hook {
    type Target = Receiver;

    fn deref(&self) -> &Receiver {
        &self.receiver
    }
}

impl Hook {
    pub async fn register(app: &App) -> Self {
        Self::register_with(app, json!({})).await
    }

    pub async fn register_with(app: &App, mut body: Value) -> Self {
        let receiver = Receiver::start().await;
        body["url"] = json!(receiver.address);
        let added = app.owner().await.post("/api/v1/webhooks", body).await.has_status(201).json();
        Self {
            id: text(&added, "id").to_owned(),
            secret: text(&added, "secret").to_owned(),
            receiver,
        }
    }

    fn page(&self, rest: &str) -> String {
        format!("/settings/webhooks/{}{rest}", self.id)
    }

    pub fn answer(&self, status: u16) {
        self.answers.send_replace(Some(StatusCode::from_u16(status).unwrap()));
    }

    /// The bodies that have come since this was last asked, each with its `webhook-id`.
    pub fn take(&self) -> Vec<Value> {
        let key = BASE64.decode(self.secret.strip_prefix("whsec_").unwrap()).unwrap();
        let key = hmac::Key::new(hmac::HMAC_SHA256, &key);
        let mut events = Vec::new();
        for (headers, body) in self.take_posts() {
            let [id, time, signature] = ["webhook-id", "webhook-timestamp", "webhook-signature"]
                .map(|name| headers[name].to_str().unwrap());
            let signature = BASE64.decode(signature.strip_prefix("v1,").unwrap()).unwrap();
            hmac::verify(&key, format!("{id}.{time}.{body}").as_bytes(), &signature).unwrap();
            let mut event: Value = serde_json::from_str(&body).unwrap();
            event["webhook-id"] = json!(id);
            events.push(event);
        }
        events
    }

    fn types(&self) -> Vec<String> {
        column(&self.take(), "type")
    }
}
