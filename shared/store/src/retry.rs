//! Trying again after losing a race. The SDK does not do this for transactions.

use std::time::Duration;

use crate::{Error, Result};

const TRIES: u32 = 20;

/// Runs `attempt`, which must read afresh each time, until it is not [`Error::Contended`].
pub async fn until_uncontended<T, F: Future<Output = Result<T>>>(
    mut attempt: impl FnMut(u32) -> F,
) -> Result<T> {
    for tried in 0..TRIES - 1 {
        match attempt(tried).await {
            Err(Error::Contended) => pause(tried).await,
            outcome => return outcome,
        }
    }
    attempt(TRIES - 1).await
}

/// For a write that is not needed if another has got there first.
pub fn unless_overtaken(outcome: Result<()>) -> Result<()> {
    match outcome {
        Err(Error::Contended) => Ok(()),
        outcome => outcome,
    }
}

pub(crate) async fn pause(tried: u32) {
    let longest = 10 << tried.min(5);
    let time = real(Duration::from_millis(fastrand::u64(..longest)));
    if !time.is_zero() {
        tokio::time::sleep(time).await;
    }
}

tokio::task_local! {
    static SIMULATED: ();
}

/// For a simulation, which must replay exactly and does its own holding back. Within `work` no
/// pause takes time, and a job's step does as little as it can.
pub async fn without_real_time<T>(work: impl Future<Output = T>) -> T {
    SIMULATED.scope((), work).await
}

/// `time`, or none within [`without_real_time`].
pub fn real(time: Duration) -> Duration {
    SIMULATED.try_with(|()| Duration::ZERO).unwrap_or(time)
}
