//! Counts of failed guesses, and the browsers that have a count of their own.

use serde::{Deserialize, Serialize};
use staffroom_rules::{
    Instant,
    throttle::Failures,
    value::{Email, StaffId},
};

use crate::{
    Result, Store, TokenHash, Transaction,
    table::{Expect, Item, Key},
};

/// Whose failures are counted together.
#[derive(Clone, Debug)]
pub struct Counter(Key);

impl Counter {
    /// By its hash: what is typed as an address may be a stranger's, or a password.
    pub fn of_address(address: &str) -> Self {
        Self(Key::of("failures", TokenHash::of(&["address", address]).0))
    }

    pub fn of_email(email: &Email) -> Self {
        Self::of_address(email.as_str())
    }

    pub fn of_browser(browser: &TokenHash) -> Self {
        Self(Key::of("failures", &browser.0))
    }

    pub fn of_codes(holder: StaffId) -> Self {
        Self(Key::of("failures", holder))
    }
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Count {
    pub version: u64,
    pub failures: Failures,
    /// Whether the latest guess is still being judged, and so may yet clear the count.
    pub undecided: bool,
}

impl Transaction {
    pub fn clear_count(&mut self, counter: &Counter) {
        self.delete(counter.0.clone(), Expect::Anything);
    }
}

impl Store {
    pub async fn failure_count(&self, counter: &Counter) -> Result<Count> {
        Ok(self.get(counter.0.clone()).await?.unwrap_or_default())
    }

    pub async fn clear_count(&self, counter: &Counter) -> Result<()> {
        self.delete(counter.0.clone()).await
    }

    /// Writes `count` over the version before it.
    pub async fn save_count(&self, counter: &Counter, count: Count) -> Result<()> {
        let item = Item::new(counter.0.clone(), &count)?.with_version(count.version);
        let mut transaction = Transaction::default();
        let before = Expect::Version(count.version - 1);
        transaction.put(item.expiring(count.failures.forgotten_at()), before);
        self.commit(transaction).await
    }

    pub async fn browser_known_until(&self, browser: &TokenHash) -> Result<Option<Instant>> {
        self.get(Key::of("browser", &browser.0)).await
    }

    pub async fn remember_browser(&self, browser: &TokenHash, until: Instant) -> Result<()> {
        self.put(Item::new(Key::of("browser", &browser.0), &until)?.expiring(until)).await
    }
}
