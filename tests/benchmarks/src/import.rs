//! How long a preview takes, and whom an import keeps waiting, when each call to AWS takes 10 ms.

use std::{
    ops::Range,
    time::{Duration, Instant},
};

use anyhow::{Result, anyhow, ensure};
use axum::http::Method;
use serde_json::{Value, json};
use staffroom::{DataFolder, Deployment, Options};
use staffroom_rules::value::Email;
use staffroom_services::{clock::Clock, jobs::Lane};

use crate::{
    client::{Client, json_of, text},
    report::{self, at_most, median},
    scratch::Scratch,
    seed::{self, OWNER, Seed},
    staff,
};

const ROUND_TRIP: Duration = Duration::from_millis(10);
const ROUNDS: usize = 3;
/// Half of what API Gateway allows.
const MOST_SECONDS: f64 = 15.0;
const QUEUED: usize = 5000;

pub async fn measure(seed: &Seed) -> Result<()> {
    previews(seed).await?;
    invitations_by_hand().await
}

async fn previews(seed: &Seed) -> Result<()> {
    let folder = seed.copy()?;
    let deployment = seed::open(folder.path(), Clock::system()).await?;
    let owner = Client::of(&deployment).signed_in(OWNER).await?;
    deployment.aws.seam.set_delay(ROUND_TRIP);
    report::table(
        &format!("Previews among {} staff, median of {ROUNDS}", seed.size),
        &["", "AWS calls", "Seconds", "Goal"],
    );
    for (action, first) in [("create", seed.size), ("update", 0)] {
        let mut times = Vec::new();
        for rows in [2000, 20_000] {
            let file = spreadsheet(first..first + rows)?;
            let preview = async || {
                let counts = upload(&owner, file.clone()).await?["counts"].take();
                ensure!(counts[action] == rows, "the preview counts {counts}");
                Ok(())
            };
            times.push(timed(&deployment, &format!("{rows} rows to {action}"), preview).await?);
        }
        println!("| The ratio of those | | {} |", at_most(times[1] / times[0], 12.0));
    }
    let everyone = json!({"action": "suspend", "filter": {"role": "staff::academic"}});
    let preview = async || owner.post("/api/v1/bulk-actions", &everyone).await.map(drop);
    timed(&deployment, "Suspending all but the owner", preview).await.map(drop)
}

/// Prints a row, and gives its seconds.
async fn timed(
    deployment: &Deployment,
    name: &str,
    work: impl AsyncFn() -> Result<()>,
) -> Result<f64> {
    deployment.aws.seam.take_calls();
    let mut times = Vec::new();
    for _ in 0..ROUNDS {
        let started = Instant::now();
        work().await?;
        times.push(started.elapsed().as_secs_f64());
    }
    let calls = deployment.aws.seam.take_calls().values().sum::<usize>() / ROUNDS;
    let seconds = median(times);
    println!("| {name} | {calls} | {} |", at_most(seconds, MOST_SECONDS));
    Ok(seconds)
}

/// While thousands of invitations wait their turn at 14 a second, and another import runs.
async fn invitations_by_hand() -> Result<()> {
    let folder = Scratch::new()?;
    let options = Options { ses_rate: Some(14.0), ..seed::options(Clock::system()) };
    let deployment = Deployment::open(&DataFolder::create(folder.path())?, options).await?;
    let owner = seed::first_owner(&deployment).await?;
    let first = apply(&owner, 0..QUEUED).await?;
    deployment.run_lane(Lane::Urgent).await;
    ensure!(owner.get(&first).await?["status"] == "done", "the first import is not done");

    let second = apply(&owner, QUEUED..2 * QUEUED).await?;
    deployment.aws.seam.set_delay(ROUND_TRIP);
    let (_background, mut slowest) = (deployment.run_in_background(), Duration::ZERO);
    for n in 0..10 {
        let email = Email::parse(&format!("hand{n}@uni.example")).map_err(|why| anyhow!(why))?;
        let person = json!({
            "first_name": "By", "last_name": "Hand", "email": email, "roles": ["staff::general"],
        });
        let asked = Instant::now();
        owner.post("/api/v1/staff", &person).await?;
        while deployment.aws.inbox.latest(Some(&email), None, 1).await?.is_empty() {
            ensure!(asked.elapsed() < Duration::from_mins(1), "an invitation never went out");
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
        slowest = slowest.max(asked.elapsed());
    }
    ensure!(owner.get(&second).await?["status"] == "running", "the second import ended too soon");
    report::table(
        &format!("Slowest of ten invitations by hand, behind {QUEUED}"),
        &["Seconds", "Goal"],
    );
    println!("| {} |", at_most(slowest.as_secs_f64(), 5.0));
    Ok(())
}

/// Gives each of these people a last day that no seed has. One that is centuries away would mean none.
fn spreadsheet(people: Range<usize>) -> Result<String> {
    let mut file = "First name,Last name,Email,Roles,Access until\r\n".to_owned();
    for person in people.map(staff::person) {
        let [first, last, email] =
            ["first_name", "last_name", "email"].map(|name| text(&person, name));
        file += &format!("{},{},{},Academic,30/06/2049\r\n", first?, last?, email?);
    }
    Ok(file)
}

async fn upload(owner: &Client, file: String) -> Result<Value> {
    json_of(owner.send(Method::POST, "/api/v1/imports", &[], file).await?)
}

/// Gives the import's path.
pub async fn preview(owner: &Client, people: Range<usize>) -> Result<String> {
    let preview = upload(owner, spreadsheet(people)?).await?;
    Ok(format!("/api/v1/imports/{}", text(&preview, "id")?))
}

async fn apply(owner: &Client, people: Range<usize>) -> Result<String> {
    let import = preview(owner, people).await?;
    owner.post(&format!("{import}/apply"), &json!({})).await?;
    Ok(import)
}
