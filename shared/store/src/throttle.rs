//! Counts of failed guesses, and the browsers that have a count of their own.

use std::net::IpAddr;

use serde::{Deserialize, Serialize};
use staffroom_rules::{
    Instant,
    throttle::{Allowance, Failures},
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

/// What one network address may try, whoever it tries it on.
#[derive(Clone, Debug)]
pub struct SourceAllowance(Key);

impl SourceAllowance {
    pub fn of_sign_ins(address: IpAddr) -> Self {
        Self::of("sign-ins", address)
    }

    pub fn of_resets(address: IpAddr) -> Self {
        Self::of("resets", address)
    }

    /// One machine can have all the IPv6 addresses that share their first half.
    fn of(kind: &str, address: IpAddr) -> Self {
        let network = match address.to_canonical() {
            IpAddr::V4(address) => address.to_string(),
            IpAddr::V6(address) => format!("{:x}", address.to_bits() >> 64),
        };
        Self(Key::of("source", TokenHash::of(&[kind, &network]).0))
    }
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct SourceCount {
    version: u64,
    pub allowance: Allowance,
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
        let item = Item::new(counter.0.clone(), &count)?;
        self.put_version(item.expiring(count.failures.forgotten_at()), count.version).await
    }

    pub async fn source_count(&self, source: &SourceAllowance) -> Result<SourceCount> {
        Ok(self.get(source.0.clone()).await?.unwrap_or_default())
    }

    /// Writes `allowance` over what was `read`.
    pub async fn save_allowance(
        &self,
        source: &SourceAllowance,
        read: SourceCount,
        allowance: Allowance,
    ) -> Result<()> {
        let count = SourceCount { version: read.version + 1, allowance };
        let item = Item::new(source.0.clone(), &count)?;
        self.put_version(item.expiring(allowance.whole_at), count.version).await
    }

    pub async fn browser_known_until(&self, browser: &TokenHash) -> Result<Option<Instant>> {
        self.get(Key::of("browser", &browser.0)).await
    }

    pub async fn remember_browser(&self, browser: &TokenHash, until: Instant) -> Result<()> {
        self.put(Item::new(Key::of("browser", &browser.0), &until)?.expiring(until)).await
    }
}
