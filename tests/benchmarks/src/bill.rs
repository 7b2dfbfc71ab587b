//! A month's bill: each kind of use is counted once on the seeded data, then multiplied by how
//! often it is assumed to happen, and by its price.

use anyhow::Result;
use axum::http::Method;
use chrono::TimeDelta;
use serde_json::json;
use staffroom::Deployment;
use staffroom_services::clock::Clock;

use crate::{
    application::Application,
    client::{Client, json_of, text},
    meter::{Usage, stored_bytes, usage_of},
    report,
    seed::{self, OWNER, Seed},
    staff::{self, SEARCHED_NAME},
};

const WORKING_DAYS: f64 = 21.0;

/// Every function is priced as the largest, and as if it made its calls one after another.
const FUNCTION_GB: f64 = 1769.0 / 1024.0;
const SECONDS_AN_INVOCATION: f64 = 0.005;
const SECONDS_A_CALL: f64 = 0.01;
const SECONDS_A_HASH: f64 = 0.05;
const LOG_GB_AN_INVOCATION: f64 = 800.0 / 1e9;

/// A message is sent, received and deleted.
const SQS_REQUESTS_A_MESSAGE: f64 = 3.0;
/// Lambda keeps five polls of the queue open, each for 20 seconds, even when it is empty.
const SQS_POLLS_A_MONTH: f64 = 5.0 * 3.0 * 60.0 * 24.0 * 30.0;

/// Twenty-three alarms, two metrics, two secrets and a dashboard.
const FIXED_DOLLARS: f64 = 23.0 * 0.10 + 2.0 * 0.30 + 2.0 * 0.40 + 3.0;

struct Use {
    name: &'static str,
    times_a_month: f64,
    requests: f64,
    hashes: f64,
    usage: Usage,
}

impl Use {
    fn invocations(&self) -> f64 {
        self.requests.max(1.0) + self.usage.jobs + self.usage.messages
    }

    fn seconds(&self) -> f64 {
        self.invocations() * SECONDS_AN_INVOCATION
            + self.usage.calls * SECONDS_A_CALL
            + self.hashes * SECONDS_A_HASH
    }
}

pub async fn estimate(seeds: &[Seed]) -> Result<()> {
    for seed in seeds {
        let folder = seed.copy()?;
        let stored_gb = stored_bytes(folder.path())? / 1e9;
        let deployment =
            seed::open(folder.path(), Clock::standing_at(Clock::system().now())).await?;
        let uses = count_uses(&deployment, seed.size).await?;

        report::table(
            &format!("Use at {} staff, who take {:.0} MB", seed.size, stored_gb * 1000.0),
            &["", "Times a month", "AWS calls", "Read units", "Write units", "Mails", "Messages"],
        );
        for Use { name, times_a_month, usage, .. } in &uses {
            let Usage { calls, read_units, write_units, mails, messages, .. } = usage;
            println!(
                "| {name} | {times_a_month:.0} | {calls} | {read_units} | {write_units} | {mails} | {messages} |"
            );
        }
        report::table(&format!("A month at {} staff", seed.size), &["", "US dollars"]);
        let lines = price(&uses, stored_gb);
        let total = ("Total", lines.iter().map(|(_, dollars)| dollars).sum());
        for (name, dollars) in lines.into_iter().chain([total]) {
            println!("| {name} | {dollars:.2} |");
        }
    }
    Ok(())
}

/// On-demand prices in US East, with no free tier.
fn price(uses: &[Use], stored_gb: f64) -> [(&'static str, f64); 9] {
    let total =
        |of: fn(&Use) -> f64| uses.iter().map(|one| of(one) * one.times_a_month).sum::<f64>();
    let invocations = total(Use::invocations);
    let sqs_requests = total(|one| one.usage.messages) * SQS_REQUESTS_A_MESSAGE + SQS_POLLS_A_MONTH;
    [
        ("DynamoDB reads", total(|one| one.usage.read_units) * 0.125 / 1e6),
        ("DynamoDB writes", total(|one| one.usage.write_units) * 0.625 / 1e6),
        ("DynamoDB storage and backup", stored_gb * (0.25 + 0.20)),
        ("Lambda", invocations * 0.20 / 1e6 + total(Use::seconds) * FUNCTION_GB * 0.000_016_666_7),
        ("API Gateway", total(|one| one.requests) * 1.00 / 1e6),
        ("SES", total(|one| one.usage.mails) * 0.10 / 1e3),
        ("SQS", sqs_requests * 0.40 / 1e6),
        ("Logs", invocations * LOG_GB_AN_INVOCATION * 0.50),
        ("Alarms, metrics, secrets and the dashboard", FIXED_DOLLARS),
    ]
}

struct Counter<'a> {
    deployment: &'a Deployment,
    uses: Vec<Use>,
}

impl Counter<'_> {
    /// `work` makes `requests` requests, of which `hashes` hash a password.
    async fn count(
        &mut self,
        (name, times_a_month): (&'static str, f64),
        (requests, hashes): (u8, u8),
        work: impl AsyncFnOnce() -> Result<()>,
    ) -> Result<()> {
        let usage = usage_of(self.deployment, work()).await?;
        self.uses.push(Use {
            name,
            times_a_month,
            requests: requests.into(),
            hashes: hashes.into(),
            usage,
        });
        Ok(())
    }

    async fn request(
        &mut self,
        how_often: (&'static str, f64),
        client: &Client,
        path: &str,
    ) -> Result<()> {
        self.count(how_often, (1, 0), async || client.get(path).await.map(drop)).await
    }
}

async fn count_uses(deployment: &Deployment, size: usize) -> Result<Vec<Use>> {
    let (people, mut counter) = (size as f64, Counter { deployment, uses: Vec::new() });
    let (anonymous, clock) = (Client::of(deployment), &deployment.services.clock);
    let owner = anonymous.signed_in(OWNER).await?;
    let mut person = staff::person(size + 50);
    (person["access_from"], person["access_until"]) = (json!(null), json!("2999-06-30"));
    let (email, mut id) = (text(&person, "email")?, String::new());
    deployment.settle().await;

    let join = async || {
        id = text(&owner.post("/api/v1/staff", &person).await?, "id")?;
        anonymous.confirm(&seed::mailed_link(deployment, &email).await?).await
    };
    counter.count(("Add, invite and confirm", people * 0.03), (2, 1), join).await?;
    let profile = format!("/api/v1/staff/{id}");
    let change = json!({"access_until": "2999-12-31"});
    let edit = async || json_of(owner.send_json(Method::PATCH, &profile, &change).await?).map(drop);
    counter.count(("Change a date", people * 0.1), (1, 0), edit).await?;
    let search = format!("/settings/staff?q={SEARCHED_NAME}");
    counter
        .request(("The list's page, with its overview", 2000.0), &owner, "/settings/staff")
        .await?;
    counter.request(("A search's page", people), &owner, &search).await?;
    counter.request(("A profile's page", people), &owner, &format!("/settings/staff/{id}")).await?;
    let export = async || owner.post("/api/v1/exports", &json!({})).await.map(drop);
    counter.count(("Export everyone", WORKING_DAYS), (1, 0), export).await?;
    let sweep = async || {
        Ok(staffroom_functions::background::sweep::handle(&deployment.services).await.map(drop)?)
    };
    counter.count(("An idle sweep", 30.0 * 24.0 * 12.0), (0, 0), sweep).await?;
    let application = Application::register(&owner).await?;

    clock.move_to(clock.now() + TimeDelta::days(1));
    deployment.settle().await;
    let (daily, mut them) = (people * WORKING_DAYS, anonymous.clone());
    let sign_in = async || anonymous.signed_in(&email).await.map(|client| them = client);
    counter.count(("Sign in", daily), (1, 1), sign_in).await?;
    counter.request(("Session check", daily * 3.0), &them, "/api/v1/me").await?;
    // Before it is counted, as the first use of an application does more than later ones.
    application.sign_in(&them).await?;
    let use_application = async || application.sign_in(&them).await.map(drop);
    counter.count(("Sign in to an application", daily), (2, 0), use_application).await?;

    let (owner, suspend) = (anonymous.signed_in(OWNER).await?, format!("{profile}/suspend"));
    let suspend = async || owner.post(&suspend, &json!({})).await.map(drop);
    counter.count(("Suspend", people * 0.03), (1, 0), suspend).await?;
    Ok(counter.uses)
}
