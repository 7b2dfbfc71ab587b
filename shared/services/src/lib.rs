//! Staffroom's use cases, and its AWS adapters: [`store`], [`mail`], [`schedules`], [`files`] and
//! [`secrets`].

pub mod account;
pub mod batches;
pub mod catalog;
pub mod clock;
pub mod codes;
pub mod directory;
pub mod dormancy;
mod erasure;
pub mod exports;
pub mod guesses;
pub mod history;
pub mod jobs;
pub mod keys;
pub mod links;
pub mod mail;
pub mod oidc;
pub mod overview;
pub mod owners;
pub mod paging;
mod passwords;
pub mod provisioning;
mod resets;
pub mod schedules;
pub mod secrets;
pub mod sessions;
pub mod settings;
mod shortlist;
pub mod sign_in;
pub mod staff;
pub mod sweep;
pub mod token;
mod zone_change;

use std::sync::Arc;

use staffroom_aws::SdkConfig;
use staffroom_rules::Moment;
use staffroom_store::Store;
pub use staffroom_store::{Error, Result};

use crate::{clock::Clock, secrets::Secrets, settings::Settings};

/// What every function needs: the settings, the time and the table.
#[derive(Clone)]
pub struct Services {
    pub settings: Arc<Settings>,
    pub clock: Clock,
    pub secrets: Secrets,
    store: Store,
}

impl Services {
    pub fn new(aws: &SdkConfig, settings: Settings, clock: Clock) -> Self {
        let store = Store::new(aws, &settings.table);
        let secrets = Secrets::new(aws, settings.secret_id.clone());
        Self { settings: settings.into(), clock, secrets, store }
    }

    pub fn moment(&self) -> Moment {
        Moment { now: self.clock.now(), zone: self.settings.zone }
    }
}
