//! Runs every five minutes, for whatever a schedule or the stream missed.

use staffroom_services::{Error, Result, Services};

/// Says whether it has left more for the next.
pub async fn handle(services: &Services) -> Result<bool> {
    // All are tried, so that trouble with one does not hold up the others.
    let zone = services.notice_zone(services.settings.former_zone).await;
    let (index, webhooks) = (services.sweep_index().await, services.sweep_webhooks().await);
    let (profiles, jobs) = (services.sweep_profiles().await, services.sweep_jobs().await);
    let (stamp, feeds) = (services.stamp_catalog().await, services.sweep_feeds().await);
    let connectors = services.sweep_connectors().await;
    let (profiles, jobs, ..) =
        (profiles?, jobs?, zone?, index?, webhooks?, stamp?, feeds?, connectors?);
    // The alarm for overdue jobs reads this line.
    tracing::info!(
        profiles = profiles.done,
        jobs = jobs.done,
        overdue_jobs = jobs.overdue,
        "swept"
    );
    match profiles.failed + jobs.failed {
        0 => Ok(profiles.has_more),
        failed => Err(Error::Unavailable(format!("the sweep left {failed} for next time"))),
    }
}
