//! Sponsors and their guests. The clock starts on 3 March, so 90 days reach to 1 June.

mod approving;
mod helping;
mod hiring;
mod inviting;
mod leaving;
mod lists;
mod office;
mod reminders;
mod renewing;
mod returning;

use serde_json::json;
use staffroom::aws::Mail;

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

/// Lets the sweep run, and gives the subject and text of each mail to `address`, each on one line.
async fn mails(app: &App, address: &str) -> Vec<String> {
    app.settle().await;
    let one_line = |mail: Mail| format!("{}: {}", mail.subject, mail.text.replace('\n', " "));
    app.mail(address).await.into_iter().map(one_line).collect()
}

async fn mails_about(app: &App, address: &str, words: &str) -> Vec<String> {
    mails(app, address).await.into_iter().filter(|mail| mail.contains(words)).collect()
}
