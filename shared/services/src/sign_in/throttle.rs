//! Judging a password or a code, under the waits that follow failures.
//!
//! A guess is counted before it is judged, by a conditional write. So however many arrive at once,
//! no more are judged than if they had come one by one.

use chrono::TimeDelta;
use futures_util::future::OptionFuture;
use staffroom_rules::{
    Refusal,
    profile::Profile,
    sign_ins::{Method, Outcome},
    value::{Password, PasswordHash, StaffId},
};
use staffroom_store::{
    Count, Counter, Lane, SourceAllowance, TokenHash,
    retry::{unless_overtaken, until_uncontended},
};
use tokio::sync::oneshot;

use super::{Device, passwords};
use crate::{Error, Result, Services, token::Token};

pub const BROWSER_KNOWN_FOR: TimeDelta = TimeDelta::days(180);
/// After this, the request that was judging a guess is taken to have died.
const LONGEST_JUDGEMENT: TimeDelta = TimeDelta::seconds(10);
/// How often a guess looks again at one that is being judged, over a second or two.
const PATIENCE: u32 = 14;

/// Tied to the password, so that someone who once knew it cannot have stocked up on counts.
fn browser_key(token: &Token, password: Option<&PasswordHash>) -> TokenHash {
    TokenHash::of(&["browser", token.expose(), password.map_or("", |hash| &hash.0)])
}

impl Services {
    /// Costs the same whether or not `address` has a profile, or that has a password.
    pub(super) async fn check_password(
        &self,
        address: &str,
        profile: Option<&Profile>,
        typed: Password,
        device: &Device,
    ) -> Result<()> {
        let stored = profile.and_then(|profile| profile.credentials.password.as_ref());
        let source = device.address.map(SourceAllowance::of_sign_ins);
        let count =
            OptionFuture::from(source.as_ref().map(|source| self.store.source_count(source)));
        let (browser, count) = tokio::join!(self.known_browser(profile, device), count);
        let browser = browser?;
        let counter =
            browser.as_ref().map_or_else(|| Counter::of_address(address), Counter::of_browser);
        let (tell_of_failure, failure) = oneshot::channel();
        let verdict = Box::pin(self.throttled(&counter, async {
            if passwords::matches(typed, stored.cloned()).await? {
                return Ok(());
            }
            tell_of_failure.send(()).ok();
            Err(Refusal::InvalidCredentials.into())
        }));
        let judged = async {
            match source.zip(count).filter(|_| browser.is_none()) {
                Some((source, count)) => self.charged_if_wrong(&source, count?, verdict).await,
                None => verdict.await,
            }
        };
        // While the failure is being charged for, rather than afterwards.
        let noted = async {
            if failure.await.is_ok() {
                let id = profile.map(|profile| profile.id);
                self.note_failure(id, Method::Password, Outcome::WrongPassword, device).await;
            }
        };
        tokio::join!(biased; judged, noted).0
    }

    /// The browser's key, if it has signed in to `profile` with the present password.
    pub(super) async fn known_browser(
        &self,
        profile: Option<&Profile>,
        device: &Device,
    ) -> Result<Option<TokenHash>> {
        let Some(token) = &device.token else { return Ok(None) };
        let key =
            browser_key(token, profile.and_then(|profile| profile.credentials.password.as_ref()));
        let until = self.store.browser_known_until(&key).await?;
        Ok(until.is_some_and(|until| self.clock.now() < until).then_some(key))
    }

    /// Gives a browser its own count for `profile`, and returns the token for its cookie. With no
    /// password to tie that to, it would be known for every address that has none.
    pub(super) async fn remember_browser(
        &self,
        profile: &Profile,
        device: &Device,
    ) -> Result<Option<Token>> {
        if profile.credentials.password.is_none() {
            return Ok(None);
        }
        let token = device.token.clone().map_or_else(Token::random, Ok)?;
        let key = browser_key(&token, profile.credentials.password.as_ref());
        self.store.remember_browser(&key, self.clock.now() + BROWSER_KNOWN_FOR).await?;
        Ok(Some(token))
    }

    /// As [`Self::throttled`] for a code. The waits are forgotten after a day, so wrong codes are
    /// also counted in the profile.
    pub(super) async fn judge_code<T>(
        &self,
        id: StaffId,
        (method, device): (Method, &Device),
        verdict: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        let outcome = self.throttled(&Counter::of_codes(id), verdict).await;
        if matches!(outcome, Err(Error::Refused(Refusal::InvalidCode))) {
            let counted = self.amend_in(Lane::Urgent, id, |change, _| {
                change.count_wrong_code();
                Ok(())
            });
            tokio::join!(
                Box::pin(counted),
                self.note_failure(Some(id), method, Outcome::WrongCode, device)
            )
            .0?;
        }
        outcome
    }

    /// Counts a guess, runs `verdict`, and clears the count if that succeeds.
    async fn throttled<T>(
        &self,
        counter: &Counter,
        verdict: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        let count = until_uncontended(|tried| self.count_guess(counter, tried)).await?;
        let outcome = verdict.await;
        if outcome.is_ok() {
            self.store.clear_count(counter).await?;
        } else if count.failures.start_a_wait() {
            let started = until_uncontended(|tried| self.start_wait(counter, count, tried));
            unless_overtaken(started.await)?;
        }
        outcome
    }

    /// From the verdict on the guess that made `count`, unless the count has moved on since.
    async fn start_wait(&self, counter: &Counter, count: Count, tried: u32) -> Result<()> {
        // The write can also lose to that of a refused guess, which changes nothing.
        if tried > 0 && self.store.failure_count(counter).await?.version != count.version {
            return Ok(());
        }
        let mut decided = Count { version: count.version + 1, undecided: false, ..count };
        decided.failures.latest = self.clock.now();
        self.store.save_count(counter, decided).await
    }

    async fn count_guess(&self, counter: &Counter, tried: u32) -> Result<Count> {
        // There is nearly always no count yet. If there is one, the write fails and the next try reads.
        let Count { version, failures, undecided } =
            if tried == 0 { Count::default() } else { self.store.failure_count(counter).await? };
        let now = self.clock.now();
        let failures = match failures.and_another(now) {
            // Else the sixth of several right passwords sent at once would be refused.
            Err(_)
                if undecided && tried < PATIENCE && now - failures.latest < LONGEST_JUDGEMENT =>
            {
                return Err(Error::Contended);
            }
            counted => counted?,
        };
        let count = Count { version: version + 1, failures, undecided: true };
        self.store.save_count(counter, count).await?;
        Ok(count)
    }
}
