//! Woken by a one-shot schedule at either end of someone's access window.

use staffroom_services::{Result, Services, staff::BoundaryHint};

pub async fn handle(services: &Services, hint: BoundaryHint) -> Result<()> {
    services.reach_boundary(&hint).await?;
    tracing::info!(staff_id = %hint.staff_id, "reached a boundary");
    Ok(())
}
