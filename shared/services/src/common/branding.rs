//! The institution's branding, for pages that have no caller's catalog to take it from.

use std::sync::{Arc, Mutex};

use chrono::TimeDelta;
use staffroom_rules::{Instant, catalog::Branding};

use super::lock;
use crate::Services;

const KEPT_FOR: TimeDelta = TimeDelta::minutes(1);

/// With the time at which it was read.
pub(crate) type Remembered = Arc<Mutex<Option<(Instant, Branding)>>>;

impl Services {
    /// It decides nothing, so a page is better shown without it than not at all.
    pub async fn branding(&self) -> Branding {
        let held = lock(&self.branding).clone();
        if held.is_none_or(|(at, _)| (self.clock.now() - at).abs() >= KEPT_FOR) {
            match self.store.catalog().await {
                Ok(catalog) => self.remember_branding(catalog.branding.clone()),
                Err(error) => tracing::warn!(%error, "the institution's branding was not read"),
            }
        }
        self.remembered_branding()
    }

    /// Reads nothing.
    pub fn remembered_branding(&self) -> Branding {
        let held = lock(&self.branding).clone();
        held.map(|(_, branding)| branding).unwrap_or_default()
    }

    pub fn remember_branding(&self, branding: Branding) {
        *lock(&self.branding) = Some((self.clock.now(), branding));
    }
}
