//! Signing a message as Standard Webhooks says.

use aws_lc_rs::hmac;
use base64::{Engine, prelude::BASE64_STANDARD as BASE64};
use staffroom_aws::Post;
use staffroom_rules::announcement::Message;
use staffroom_store::StoredWebhook;

use crate::{Result, Services, common::sealer::context_of_webhook};

/// As receivers' libraries take it.
pub(super) fn secret_of(key: &[u8]) -> String {
    format!("whsec_{}", BASE64.encode(key))
}

impl Services {
    pub(super) async fn signed_post(&self, to: &StoredWebhook, message: &Message) -> Result<Post> {
        let key = self.sealer.open(&context_of_webhook(to.webhook.id), &to.secret).await?;
        // Receivers compare it with their own clocks, so it is the real time even when ours stands still.
        let timestamp = chrono::Utc::now().timestamp();
        let signed = format!("{}.{timestamp}.{}", message.id, message.body);
        let signature = hmac::sign(&hmac::Key::new(hmac::HMAC_SHA256, &key), signed.as_bytes());
        let headers = vec![
            ("content-type", "application/json".to_owned()),
            ("webhook-id", message.id.clone()),
            ("webhook-timestamp", timestamp.to_string()),
            ("webhook-signature", format!("v1,{}", BASE64.encode(signature))),
        ];
        Ok(Post { address: to.webhook.url.clone(), headers, body: message.body.clone() })
    }
}
