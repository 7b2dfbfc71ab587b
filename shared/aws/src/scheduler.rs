//! EventBridge Scheduler: one-shot schedules that wake the `boundary` function.

use aws_sdk_scheduler::{
    Client,
    error::ProvideErrorMetadata,
    types::{
        ActionAfterCompletion, DeadLetterConfig, FlexibleTimeWindow, FlexibleTimeWindowMode,
        RetryPolicy, Target,
    },
};
use aws_types::SdkConfig;
use chrono::{DateTime, Utc};

use crate::{Result, SettingError, Source, error::Context};

#[derive(Clone, Debug)]
pub struct ScheduleSettings {
    pub group: String,
    pub role_arn: String,
    pub boundary_arn: String,
    pub dead_letter_arn: String,
}

impl ScheduleSettings {
    pub fn read(source: Source) -> std::result::Result<Self, SettingError> {
        Ok(Self {
            group: source.text("STAFFROOM_SCHEDULE_GROUP")?,
            role_arn: source.text("STAFFROOM_SCHEDULE_ROLE_ARN")?,
            boundary_arn: source.text("STAFFROOM_BOUNDARY_ARN")?,
            dead_letter_arn: source.text("STAFFROOM_DEAD_LETTER_ARN")?,
        })
    }
}

#[derive(Clone)]
pub struct Schedules {
    client: Client,
    settings: ScheduleSettings,
}

impl Schedules {
    pub fn new(aws: &SdkConfig, settings: ScheduleSettings) -> Self {
        Self { client: Client::new(aws), settings }
    }

    /// `input` is the function's event. A schedule that has this name already is left as it is.
    pub async fn create(&self, name: &str, at: DateTime<Utc>, input: &str) -> Result<()> {
        let retries = RetryPolicy::builder()
            .maximum_retry_attempts(10)
            .maximum_event_age_in_seconds(3600)
            .build();
        let target = Target::builder()
            .arn(&self.settings.boundary_arn)
            .role_arn(&self.settings.role_arn)
            .input(input)
            .retry_policy(retries)
            .dead_letter_config(
                DeadLetterConfig::builder().arn(&self.settings.dead_letter_arn).build(),
            );
        let exact = FlexibleTimeWindow::builder().mode(FlexibleTimeWindowMode::Off);
        let request = self
            .client
            .create_schedule()
            .group_name(&self.settings.group)
            .name(name)
            .schedule_expression(at.format("at(%Y-%m-%dT%H:%M:%S)").to_string())
            .flexible_time_window(exact.build().trying("build a schedule")?)
            .action_after_completion(ActionAfterCompletion::Delete)
            .target(target.build().trying("build a schedule")?);
        match request.send().await {
            Err(error) if error.code() == Some("ConflictException") => Ok(()),
            outcome => outcome.map(drop).trying("create a schedule"),
        }
    }

    pub async fn delete(&self, name: &str) -> Result<()> {
        let request = self.client.delete_schedule().group_name(&self.settings.group).name(name);
        match request.send().await {
            Err(error) if error.code() == Some("ResourceNotFoundException") => Ok(()),
            outcome => outcome.map(drop).trying("delete a schedule"),
        }
    }
}
