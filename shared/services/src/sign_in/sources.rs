//! Limits on one network address, so that one password cannot be tried on everyone.

use staffroom_rules::Refusal;
use staffroom_store::{SourceAllowance, SourceCount, retry::until_uncontended};

use crate::{Error, Result, Services};

impl Services {
    /// Takes one attempt from the allowance of `source`, or says how long to wait.
    pub(super) async fn charge(&self, source: &SourceAllowance) -> Result<()> {
        until_uncontended(|_| async {
            let read = self.store.source_count(source).await?;
            self.store
                .save_allowance(source, read, read.allowance.less_one(self.clock.now())?)
                .await
        })
        .await
    }

    /// Runs `verdict`, and charges `source` if the password was wrong.
    ///
    /// A whole campus shares this item, so a right password usually writes nothing to it. Once half
    /// the allowance is gone, each guess is charged first, and many at once gain nothing.
    pub(super) async fn charged_if_wrong(
        &self,
        source: &SourceAllowance,
        read: SourceCount,
        verdict: impl Future<Output = Result<()>>,
    ) -> Result<()> {
        let pays_first = read.allowance.is_half_used(self.clock.now());
        if pays_first {
            self.charge(source).await?;
        }
        let outcome = verdict.await;
        match (matches!(outcome, Err(Error::Refused(Refusal::InvalidCredentials))), pays_first) {
            (true, false) => self.charge(source).await?,
            (false, true) => self.refund(source).await,
            _ => {}
        }
        outcome
    }

    async fn refund(&self, source: &SourceAllowance) {
        let refunded = until_uncontended(|_| async {
            let read = self.store.source_count(source).await?;
            self.store.save_allowance(source, read, read.allowance.plus_one()).await
        });
        if let Err(error) = refunded.await {
            tracing::warn!(%error, "a right password stays counted against its network address");
        }
    }
}
