//! Sponsors and their guests. The clock starts on 3 March, so 90 days reach to 1 June.

mod helping;
mod inviting;
mod office;
mod reminders;
mod renewing;

use serde_json::json;

use crate::harness::{App, Client, Person};

/// Sue, and her guest Gil, who has accepted and whose last day is 10 March.
async fn start() -> (App, Client, Person) {
    let app = App::start().await;
    let sue = app.sponsor("Sue Sponsor", &["london/law"]).await;
    let gil = app.confirm(&sue.invite("Gil Guest", "2031-03-10").await).await.person;
    (app, sue, gil)
}

/// Moves the clock, and signs the sponsor in again.
async fn later(app: &App, sponsor: &Client, day: &str) -> Client {
    app.advance_to(&format!("{day}T09:00:00Z")).await;
    app.sign_in(&sponsor.person.email).await
}

async fn define(app: &App, role: &str, days: u16) {
    app.owner()
        .await
        .put(&format!("/api/v1/roles/{role}"), json!({"sponsor_days": days}))
        .await
        .ok();
}
