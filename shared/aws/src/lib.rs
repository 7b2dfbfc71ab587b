//! Every AWS service but the table. Nothing here knows of profiles: it sends a message, sets a
//! timer, keeps a file or reads a secret.

mod config;
mod environment;
mod error;
mod post;
mod s3;
mod scheduler;
mod secrets_manager;
mod ses;
mod sqs;

pub use aws_types::SdkConfig;
pub use config::{behavior_version, config, lambda_config};
pub use environment::{SettingError, Source};
pub use error::{Error, Result};
pub use post::{AddressRule, Internet, Post, Response, Sending, Transport};
pub use s3::{Files, Upload};
pub use scheduler::{ScheduleSettings, Schedules};
pub use secrets_manager::Secret;
pub use ses::{Message, Sent, Ses};
pub use sqs::MessageQueue;
