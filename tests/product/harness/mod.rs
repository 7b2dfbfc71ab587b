//! A Staffroom of its own for each test, with a clock that stands still.
//!
//! Nothing runs in the background. Jobs, schedules and the sweep run only in [`App::settle`] and
//! [`App::advance_to`], so a test decides what has and has not happened yet.

mod api_keys;
mod authenticator;
mod browser;
mod client;
mod faults;
mod feeds;
mod passkey;
mod people;
mod process;
mod receiver;
mod reply;
mod sdk;
mod seam;
mod sponsors;
mod spreadsheets;

use std::{ops::Deref, path::Path};

pub use authenticator::Authenticator;
use axum::Router;
pub use browser::{Browser, Filled};
use chrono::TimeDelta;
pub use client::{Client, Request, encoded};
pub use faults::{Fault, Faults, Write};
pub use feeds::{Feed, HR_HEADINGS};
pub use passkey::Passkey;
pub use people::{OWNER, PASSWORD, Person, profile};
pub use process::{Server, command, printed_link};
pub use receiver::Receiver;
pub use reply::{Reply, column, hidden_value};
pub use seam::{has_writes, transaction_conflict};
pub use spreadsheets::{LOGO, MULTIPART, multipart, starters, upload};
use staffroom::{DataFolder, Deployment, Options, Trigger, gateway};
use staffroom_rules::Instant;
use staffroom_services::{Services, clock::Clock, settings::Settings};
use tempfile::TempDir;
use tokio::sync::Mutex;

use crate::template::permissions::{Denials, by_function};

/// Nothing listens here: requests go straight to the router.
pub const BASE_URL: &str = "http://127.0.0.1:7070";
/// The same, by a name that passkeys take.
pub const LOCALHOST: &str = "http://localhost:7070";
/// A Monday.
pub const START: &str = "2031-03-03T09:00:00Z";

pub struct Builder(Options);

impl Builder {
    pub fn at(mut self, now: &str) -> Self {
        self.0.clock = Clock::standing_at(instant(now));
        self
    }

    pub fn zone(mut self, zone: &str) -> Self {
        self.0.zone = zone.parse().unwrap();
        self
    }

    pub fn without(mut self, triggers: &[Trigger]) -> Self {
        self.0.without = triggers.to_vec();
        self
    }

    /// Changes any other option.
    pub fn with(mut self, change: impl FnOnce(&mut Options)) -> Self {
        change(&mut self.0);
        self
    }

    /// Starts with one person: an owner, [`OWNER`], who has set their password.
    pub async fn start(self) -> App {
        let app = self.start_empty().await;
        app.add_first_owner().await;
        app
    }

    pub async fn start_empty(self) -> App {
        App::open(TempDir::new().unwrap(), self.0).await
    }
}

/// Derefs to its [`Deployment`], for `settle`, `run_jobs`, `services` and `aws`.
pub struct App {
    deployment: Deployment,
    router: Router,
    options: Options,
    owner: Mutex<Option<(Instant, Client)>>,
    folder: TempDir,
    _denials: Denials,
}

impl Deref for App {
    type Target = Deployment;

    fn deref(&self) -> &Deployment {
        &self.deployment
    }
}

impl App {
    /// At [`START`], in UTC.
    pub fn builder() -> Builder {
        Builder(Options {
            base_url: BASE_URL.to_owned(),
            institution: "Example University".to_owned(),
            zone: chrono_tz::UTC,
            clock: Clock::standing_at(instant(START)),
            ses_rate: None,
            without: Vec::new(),
        })
    }

    pub async fn start() -> Self {
        Self::builder().start().await
    }

    pub async fn with_passkeys() -> Self {
        Self::builder().with(|options| options.base_url = LOCALHOST.to_owned()).start().await
    }

    async fn open(folder: TempDir, options: Options) -> Self {
        let data = DataFolder::create(folder.path()).unwrap();
        let deployment =
            Deployment::open_with(&data, options.clone(), sdk::isolated).await.unwrap();
        let (router, _denials) =
            (by_function(deployment.router()), Denials::watch(&deployment.aws));
        Self { router, deployment, options, owner: Mutex::default(), folder, _denials }
    }

    /// As if the process had been killed and started again. Earlier clients must not be used.
    pub async fn restart(self) -> Self {
        let app = Self::open(self.folder, self.options).await;
        app.services.recover_jobs().await.unwrap();
        app
    }

    pub async fn restart_with(mut self, change: impl FnOnce(&mut Options)) -> Self {
        change(&mut self.options);
        self.restart().await
    }

    /// Another Staffroom with the data as it is now.
    pub async fn copy(&self) -> Self {
        let folder = TempDir::new().unwrap();
        for file in std::fs::read_dir(self.folder.path()).unwrap().map(Result::unwrap) {
            if file.path().is_file() {
                std::fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
            }
        }
        Self::open(folder, self.options.clone()).await
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn now(&self) -> Instant {
        self.services.clock.now()
    }

    /// Moves the clock, and lets nothing run.
    pub fn set_clock(&self, now: &str) {
        self.services.clock.move_to(instant(now));
    }

    pub async fn advance_to(&self, now: &str) {
        self.set_clock(now);
        self.settle().await;
    }

    pub async fn advance_by(&self, time: TimeDelta) {
        self.advance_to(&(self.now() + time).to_rfc3339()).await;
    }

    /// As a function that has just started, with nothing in its memory.
    pub fn another_instance(&self) -> Router {
        let Services { settings, clock, .. } = &self.services;
        let aws = sdk::isolated(self.aws.sdk_config(BASE_URL));
        let services = Services::new(&aws, Settings::clone(settings), clock.clone());
        let functions =
            staffroom_functions::http::app(services, self.files.clone(), self.keys.clone());
        by_function(gateway::in_front_of(functions, None))
    }

    pub fn anonymous(&self) -> Client {
        Client::anonymous(self.router.clone())
    }
}

pub fn instant(text: &str) -> Instant {
    text.parse().unwrap()
}
