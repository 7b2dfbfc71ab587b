//! Staffroom's use cases, in a folder for each subject.
//!
//! A folder uses only the folders on earlier lines of this list:
//!
//! 1. `common`
//! 2. `mail`, `sign_in`
//! 3. `forms`, `staff`, `institution`, `reviews`
//! 4. `exports`, `guests`
//! 5. `batches`, `connectors`, `oidc`, `scim`, `webhooks`
//! 6. `jobs`
//!
//! The same goes for the methods that each gives [`Services`]. `tests/product/layout.rs` checks both.

#[macro_use]
extern crate staffroom_languages;

pub mod batches;
mod common;
pub mod connectors;
pub mod exports;
pub mod forms;
pub mod guests;
pub mod institution;
pub mod jobs;
pub mod mail;
pub mod oidc;
pub mod reviews;
pub mod scim;
pub mod sign_in;
pub mod staff;
pub mod webhooks;

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

pub use common::{clock, index::Changes, jose::SigningKey, paging, settings, token};
use staffroom_aws::SdkConfig;
use staffroom_rules::{Instant, Moment, value::StaffId};
use staffroom_store::Store;
pub use staffroom_store::{Error, Result};

use crate::{
    clock::Clock,
    common::{branding::Remembered, index::Cache, sealer::Sealer},
    settings::Settings,
};

/// What every function needs: the settings, the time and the table.
#[derive(Clone)]
pub struct Services {
    pub settings: Arc<Settings>,
    pub clock: Clock,
    sealer: Sealer,
    store: Store,
    aws: Arc<SdkConfig>,
    cache: Cache,
    branding: Remembered,
    /// When this function last noted the use of each API key.
    key_uses: Arc<Mutex<HashMap<StaffId, Instant>>>,
}

impl Services {
    pub fn new(aws: &SdkConfig, settings: Settings, clock: Clock) -> Self {
        let store = Store::new(aws, &settings.table);
        let sealer = Sealer::new(aws, settings.secret_id.clone());
        Self {
            settings: settings.into(),
            clock,
            sealer,
            store,
            aws: aws.clone().into(),
            cache: Cache::default(),
            branding: Remembered::default(),
            key_uses: Arc::default(),
        }
    }

    pub fn moment(&self) -> Moment {
        Moment { now: self.clock.now(), zone: self.settings.zone }
    }
}
