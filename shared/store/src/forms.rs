//! Forms that browsers have sent. What they hold is encrypted with a key that only the browser has.

use serde::{Deserialize, Serialize};
use staffroom_rules::{Instant, value::Sealed};

use crate::{
    Result, Store, TokenHash,
    table::{Item, Key},
};

#[derive(Clone, Serialize, Deserialize)]
pub struct Submission {
    pub version: u64,
    pub at: Instant,
    pub stage: SubmissionStage,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SubmissionStage {
    Running,
    /// It may be sent again.
    Released,
    Answered(Sealed),
}

impl Store {
    pub async fn submission(&self, id: &TokenHash) -> Result<Option<Submission>> {
        self.get(Key::of("submission", &id.0)).await
    }

    /// Writes over the version before, so that only one request can be running.
    pub async fn claim_submission(
        &self,
        id: &TokenHash,
        claim: &Submission,
        until: Instant,
    ) -> Result<()> {
        self.put_version(item(id, claim, until)?, claim.version).await
    }

    pub async fn finish_submission(
        &self,
        id: &TokenHash,
        done: &Submission,
        until: Instant,
    ) -> Result<()> {
        self.put(item(id, done, until)?).await
    }
}

fn item(id: &TokenHash, submission: &Submission, until: Instant) -> Result<Item> {
    let item = Item::new(Key::of("submission", &id.0), submission)?;
    Ok(item.with_version(submission.version).expiring(until))
}
