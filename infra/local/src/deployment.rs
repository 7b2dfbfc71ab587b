//! Every function, wired to the stand-ins as `infra/template.yaml` wires them to AWS.

use std::{sync::Arc, time::Duration};

use anyhow::{Result, anyhow};
use aws_types::SdkConfig;
use axum::Router;
use chrono_tz::Tz;
use staffroom_aws::{Files, MessageQueue, ScheduleSettings, Schedules};
use staffroom_rules::value::Email;
use staffroom_services::{
    Services,
    clock::Clock,
    jobs::{Deliverer, Runner},
    mail::{MailSettings, Mailer},
    oidc::SigningKeys,
    settings::Settings,
};

use crate::{
    DataFolder, Trigger,
    aws::{BUCKET, LocalAws, QUEUE, REGION, SECRET, SIGNING_KEYS, TABLE, blocking},
    background::Turns,
    controls, gateway,
};

#[derive(Clone, Debug)]
pub struct Options {
    pub base_url: String,
    pub institution: String,
    pub zone: Tz,
    pub clock: Clock,
    /// Mails a second.
    pub ses_rate: Option<f64>,
    pub without: Vec<Trigger>,
}

#[derive(Clone)]
pub struct Deployment {
    pub aws: Arc<LocalAws>,
    pub services: Services,
    pub files: Files,
    pub keys: SigningKeys,
    pub runner: Runner,
    pub deliverer: Deliverer,
    pub(crate) folder: DataFolder,
    pub(crate) without: Arc<[Trigger]>,
    pub(crate) turns: Arc<Turns>,
}

impl Deployment {
    /// Nothing runs by itself until [`Self::run_in_background`].
    pub async fn open(folder: &DataFolder, options: Options) -> Result<Self> {
        Self::open_with(folder, options, |config| config).await
    }

    /// With the last word on how the SDK's clients are configured.
    pub async fn open_with(
        folder: &DataFolder,
        options: Options,
        adjust: fn(SdkConfig) -> SdkConfig,
    ) -> Result<Self> {
        let Options { base_url, institution, zone, clock, ses_rate, without } = options;
        let (path, inbox_clock) = (folder.path().to_owned(), clock.clone());
        let aws = blocking(move || LocalAws::open(&path, &inbox_clock)).await?;
        let config = adjust(aws.sdk_config(&base_url));
        let settings = Settings {
            table: TABLE.to_owned(),
            base_url,
            institution,
            zone,
            former_zone: None,
            invitation_lifetime: Settings::USUAL_INVITATION_LIFETIME,
            secret_id: Some(SECRET.to_owned()),
            bucket: Some(BUCKET.to_owned()),
        };
        let services = Services::new(&config, settings, clock);
        let files = Files::new(&config, BUCKET.to_owned());
        let keys = SigningKeys::new(&config, SIGNING_KEYS.to_owned(), 1);
        let sender = Email::parse("staffroom@example.org").map_err(|why| anyhow!(why))?;
        let mail = MailSettings { sender, configuration_set: "staffroom".to_owned() };
        let queue = MessageQueue::new(&config, QUEUE.to_owned());
        let deliverer = Deliverer::new(services.clone(), keys.clone(), queue.clone());
        let runner = Runner::new(
            services.clone(),
            Mailer::new(&config, mail),
            Schedules::new(&config, schedule_settings()),
            files.clone(),
            queue,
            ses_rate,
        );
        let (folder, without, turns) = (folder.clone(), without.into(), Arc::default());
        Ok(Self { aws, services, files, keys, runner, deliverer, folder, without, turns })
    }

    /// The HTTP functions, with the local controls and presigned downloads beside them.
    pub fn router(&self) -> Router {
        self.router_within(None)
    }

    /// As [`Self::router`], where a function has only so long to answer.
    pub(crate) fn router_within(&self, timeout: Option<Duration>) -> Router {
        let functions = staffroom_functions::http::app(
            self.services.clone(),
            self.files.clone(),
            self.keys.clone(),
        );
        controls::router(self.clone()).fallback_service(gateway::in_front_of(functions, timeout))
    }
}

fn schedule_settings() -> ScheduleSettings {
    ScheduleSettings {
        group: "staffroom".to_owned(),
        role_arn: "arn:aws:iam::000000000000:role/staffroom-schedules".to_owned(),
        boundary_arn: format!("arn:aws:lambda:{REGION}:000000000000:function:boundary"),
        dead_letter_arn: format!("arn:aws:sqs:{REGION}:000000000000:staffroom-dead-letters"),
    }
}
