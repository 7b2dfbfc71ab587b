//! Carrying out a form once however often it is sent.

use std::time::Duration;

use chrono::TimeDelta;
use serde::{Serialize, de::DeserializeOwned};
use staffroom_store::{Submission, SubmissionStage, TokenHash};

use crate::{Error, Result, Services, common::sealer::Keys, sign_in::SESSION_LIFETIME};

/// No request runs for longer.
const LONGEST_RUN: TimeDelta = TimeDelta::seconds(30);
const BETWEEN_LOOKS: Duration = Duration::from_millis(200);
/// These take less than a function's timeout.
const LOOKS: u32 = 120;
/// An item holds 400 KB.
const LARGEST: usize = 390_000;

/// The right to carry out one form.
pub struct Claim {
    id: TokenHash,
    keys: Keys,
    version: u64,
}

pub enum Sent<R> {
    First(Claim),
    /// With the first reply.
    Again(R),
}

impl Services {
    /// `content` is all that was sent, which holds something random. If the same is being carried
    /// out now, this waits for its reply. It is carried out again unless that reply `stands`.
    pub async fn claim_form<R: DeserializeOwned>(
        &self,
        content: &[&str],
        stands: impl Fn(&R) -> bool,
    ) -> Result<Sent<R>> {
        let secret = TokenHash::of(content).0;
        let (id, keys) = (TokenHash::of(&["submission", &secret]), Keys::of(&secret)?);
        // There is nearly always none yet. If there is one, the write fails and the next try reads.
        let mut earlier: Option<Submission> = None;
        for _ in 0..LOOKS {
            let now = self.clock.now();
            let is_free = match &earlier {
                Some(Submission { stage: SubmissionStage::Running, at, .. }) => {
                    now - *at > LONGEST_RUN
                }
                Some(Submission { stage: SubmissionStage::Answered(sealed), .. }) => {
                    let reply = keys.open_json(sealed)?;
                    if stands(&reply) {
                        return Ok(Sent::Again(reply));
                    }
                    true
                }
                Some(Submission { stage: SubmissionStage::Released, .. }) | None => true,
            };
            if is_free {
                let version = earlier.map_or(0, |earlier| earlier.version) + 1;
                let claim = Submission { version, at: now, stage: SubmissionStage::Running };
                match self.store.claim_submission(&id, &claim, now + SESSION_LIFETIME).await {
                    Err(Error::Contended) => {}
                    claimed => return claimed.map(|()| Sent::First(Claim { id, keys, version })),
                }
            } else {
                tokio::time::sleep(BETWEEN_LOOKS).await;
            }
            earlier = self.store.submission(&id).await?;
        }
        Err(Error::Unavailable("a form that was sent before is still being carried out".to_owned()))
    }

    /// With no `reply`, the form may be sent again.
    pub async fn finish_form(&self, claim: Claim, reply: Option<impl Serialize>) -> Result<()> {
        let sealed = reply.map(|reply| claim.keys.seal_json(&reply)).transpose()?;
        let sealed = sealed.filter(|sealed| sealed.0.len() <= LARGEST);
        let (at, stage) =
            (self.clock.now(), sealed.map_or(SubmissionStage::Released, SubmissionStage::Answered));
        let done = Submission { version: claim.version, at, stage };
        self.store.finish_submission(&claim.id, &done, at + SESSION_LIFETIME).await
    }
}
