//! How long an urgent mail waits while a review ends 5,000 people, and while retention erases them.

use std::{
    cell::Cell,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use axum::http::Method;
use chrono::{DateTime, TimeDelta, Utc};
use serde_json::json;
use tokio::time::sleep;

use crate::{
    Options,
    busy::until,
    client::{Client, json_of, text},
    report::{self, at_most, median},
    seed::{OWNER, Seed},
    servers::Server,
};

const GOAL_IN_SECONDS: f64 = 2.0;
const QUIET: Duration = Duration::from_secs(10);
const STAFF: &str = "/api/v1/staff?role=staff::academic&limit=1";

pub async fn measure(options: &Options, seed: &Seed) -> Result<()> {
    let start = Utc::now();
    let server =
        Server::staffroom_in(options, seed.copy()?, &["--clock", &start.to_rfc3339()]).await?;
    let scene = Scene { client: &server.client, start, probes: Cell::new(0) };
    report::table(
        &format!("An invitation's wait during an audit of {} staff, in seconds", seed.size),
        &["While", "Which took", "Probes", "Median", "Worst", "Goal"],
    );
    let quiet = async {
        sleep(QUIET).await;
        Ok(())
    };
    scene.probe_during("Nothing else happens", quiet).await?;

    let terms = json!({
        "name": "Everyone", "filter": {"role": "staff::academic"}, "reviewer": OWNER,
        "due": start.date_naive(), "unanswered": "end",
    });
    let review = format!(
        "/api/v1/reviews/{}",
        text(&server.client.post("/api/v1/reviews", &terms).await?, "id")?
    );
    scene.move_to(1).await?;
    let owner = scene.owner().await?;
    let ending = async {
        owner.post(&format!("{review}/close"), &json!({"unanswered": "end"})).await?;
        owner.post("/_local/settle", &json!({})).await.map(drop)
    };
    scene.probe_during("A review ends everyone", ending).await?;
    let ended = owner.get(&review).await?;
    ensure!(ended["status"] == "closed" && ended["progress"]["answered"] == seed.size, "{ended}");

    // By then even the latest first day is long past.
    scene.move_to(1000).await?;
    let owner = scene.owner().await?;
    json_of(owner.send_json(Method::PUT, "/api/v1/retention", &json!({"staff_months": 1})).await?)?;
    scene.move_to(1000).await?;
    scene.probe_during("Retention erases everyone", scene.move_to(1014)).await?;
    let left = scene.owner().await?.get(STAFF).await?;
    ensure!(left["total"] == 0, "{} were not erased", left["total"]);
    Ok(())
}

struct Scene<'a> {
    client: &'a Client,
    start: DateTime<Utc>,
    probes: Cell<usize>,
}

impl Scene<'_> {
    /// No session lasts until the next day.
    async fn owner(&self) -> Result<Client> {
        self.client.signed_in(OWNER).await
    }

    /// Returns when all that is due by then has been done.
    async fn move_to(&self, day: i64) -> Result<()> {
        let now = self.start + TimeDelta::days(day);
        self.client.post("/_local/clock", &json!({"now": now})).await.map(drop)
    }

    async fn probe_during(&self, name: &str, load: impl Future<Output = Result<()>>) -> Result<()> {
        let (started, took) = (Instant::now(), Cell::new(None));
        let load = async { load.await.map(|()| took.set(Some(started.elapsed()))) };
        let probing = async {
            // So that the clock has moved before anyone signs in.
            sleep(Duration::from_secs(1)).await;
            let (owner, mut waits, mut random) =
                (self.owner().await?, Vec::new(), fastrand::Rng::with_seed(1));
            while took.get().is_none() {
                waits.push(self.probe(&owner).await?);
                sleep(Duration::from_millis(random.u64(..1000))).await;
            }
            Ok(waits)
        };
        let ((), waits) = tokio::try_join!(load, probing)?;
        ensure!(waits.len() >= 5, "only {} probes met the load", waits.len());
        let worst = at_most(waits.iter().copied().fold(f64::NAN, f64::max), GOAL_IN_SECONDS);
        let took = took.get().unwrap_or_default().as_secs();
        println!("| {name} | {took} | {} | {:.2} | {worst} |", waits.len(), median(waits.clone()));
        Ok(())
    }

    /// From the request that adds someone until their invitation is in the inbox.
    async fn probe(&self, owner: &Client) -> Result<f64> {
        let email = format!("urgent{}@uni.example", self.probes.replace(self.probes.get() + 1));
        let person = json!({"first_name": "By", "last_name": "Hand", "email": email, "roles": ["staff::general"]});
        let asked = Instant::now();
        owner.post("/api/v1/staff", &person).await?;
        until("an invitation", async || owner.invitation_to(&email).await).await?;
        Ok(asked.elapsed().as_secs_f64())
    }
}
