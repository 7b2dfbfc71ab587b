//! SQS: messages that wake the `deliver` function.

use std::time::Duration;

use aws_sdk_sqs::Client;
use aws_types::SdkConfig;

use crate::{Result, SettingError, Source, error::Context};

#[derive(Clone)]
pub struct MessageQueue {
    client: Client,
    url: String,
}

impl MessageQueue {
    pub const LONGEST_DELAY: Duration = Duration::from_mins(15);

    pub fn new(aws: &SdkConfig, url: String) -> Self {
        Self { client: Client::new(aws), url }
    }

    pub fn read(aws: &SdkConfig, source: Source) -> std::result::Result<Self, SettingError> {
        Ok(Self::new(aws, source.text("STAFFROOM_QUEUE")?))
    }

    pub async fn send(&self, body: String, delay: Duration) -> Result<()> {
        let seconds = i32::try_from(delay.as_secs()).trying("delay a message")?;
        let request = self.client.send_message().queue_url(&self.url).message_body(body);
        request.delay_seconds(seconds).send().await.trying("queue a message").map(drop)
    }
}
