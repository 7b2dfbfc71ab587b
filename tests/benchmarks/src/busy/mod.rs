//! How long urgent work waits in `staffroom serve`, during an export, an import, a midnight's
//! leavers and the calls to a dead receiver.

mod loads;
mod receivers;

use std::{
    cell::Cell,
    ops::Range,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use futures_util::future::try_join_all;
use loads::Loads;
use receivers::Receivers;
use serde_json::json;
use tokio::time::sleep;

use crate::{
    Options,
    application::Application,
    client::{Client, text},
    report::{self, at_most, median},
    seed::Seed,
    servers::Server,
};

/// Each with its goal, in seconds.
const PROBES: [(&str, f64); 3] =
    [("An invitation", 2.0), ("A logout", 2.0), ("A suspension's event", 5.0)];
const PEOPLE_AT_ONCE: usize = 4;
const FEWEST_UNDER_ALL_LOADS: usize = 10;
const LONGEST_WAIT: Duration = Duration::from_mins(5);

/// For each of `PROBES`, from before its request was sent until what it causes had arrived.
type Waits = [Range<Instant>; 3];

pub async fn measure(options: &Options, seeds: &[Seed]) -> Result<()> {
    for seed in seeds {
        let folder = seed.copy()?;
        let ids = loads::lengthen_log(folder.path()).await?;
        let server = Server::staffroom_in(options, folder, &[]).await?;
        let (owner, receivers) = (&server.client, &Receivers::start().await?);
        let mut applications = Vec::new();
        for n in 0..PEOPLE_AT_ONCE {
            let logout = format!("{}/logout/{n}", receivers.url);
            applications.push(Application::with_logout(owner, Some(logout)).await?);
        }

        let loads = Loads::start(owner, receivers, &ids).await?;
        let scene = Scene { owner, receivers, is_over: Cell::new(false) };
        let watching = async { loads.watch().await.inspect(|_| scene.is_over.set(true)) };
        let probing = applications.iter().enumerate().map(|(n, it)| scene.keep_probing(n, it));
        let (spans, waits) = tokio::try_join!(watching, try_join_all(probing))?;
        let fewest = print(seed, &spans, &waits.concat());
        loads.check().await?;
        ensure!(fewest >= FEWEST_UNDER_ALL_LOADS, "only {fewest} probes met all four loads");
    }
    Ok(())
}

/// Gives the least number of probes in any row.
fn print(seed: &Seed, spans: &[Range<Instant>; 4], waits: &[Waits]) -> usize {
    let seconds = |span: &Range<Instant>| (span.end - span.start).as_secs_f64();
    report::table(
        &format!("Urgent work under load at {} staff, in seconds", seed.size),
        &["", "Asked for under", "Probes", "Median", "Worst", "Goal"],
    );
    let mut fewest = usize::MAX;
    for (at, (name, goal)) in PROBES.into_iter().enumerate() {
        for (under, least) in [("All four loads", spans.len()), ("Any load", 0)] {
            // By its start, as one that is held up until a load ends must count.
            let counts = |wait: &&Range<_>| {
                spans.iter().filter(|span| span.contains(&wait.start)).count() >= least
            };
            let times = Vec::from_iter(waits.iter().map(|of| &of[at]).filter(counts).map(seconds));
            let worst = at_most(times.iter().copied().fold(f64::NAN, f64::max), goal);
            fewest = fewest.min(times.len());
            println!("| {name} | {under} | {} | {:.2} | {worst} |", times.len(), median(times));
        }
    }
    let [export, import, leavers, _] = spans.each_ref().map(seconds);
    println!(
        "\nThe export was at work for {export:.0} s, the import for {import:.0} s, and the leavers' events for {leavers:.0} s."
    );
    fewest
}

struct Scene<'a> {
    owner: &'a Client,
    receivers: &'a Receivers,
    is_over: Cell<bool>,
}

impl Scene<'_> {
    /// One person after another is invited, signs in to application `n`, and is suspended.
    async fn keep_probing(&self, n: usize, application: &Application) -> Result<Vec<Waits>> {
        let Self { owner, receivers, is_over } = self;
        let (mut waits, mut random) = (Vec::new(), fastrand::Rng::with_seed(n as u64));
        // Otherwise each request would come at the same point of a long job's step.
        let mut pause = || sleep(Duration::from_millis(random.u64(..1000)));
        while !is_over.get() {
            let email = format!("urgent{n}.{}@uni.example", waits.len());
            let person = json!({
                "first_name": "By", "last_name": "Hand", "email": email, "roles": ["staff::general"],
            });
            pause().await;
            let invited = Instant::now();
            let id = text(&owner.post("/api/v1/staff", &person).await?, "id")?;
            let link = until("an invitation", async || owner.invitation_to(&email).await).await?;
            let invitation = invited..Instant::now();

            let anonymous = Client::over_http(owner.base_url.clone());
            anonymous.confirm(&link).await?;
            application.sign_in(&anonymous.signed_in(&email).await?).await?;
            pause().await;
            let asked = Instant::now();
            owner.post(&format!("/api/v1/staff/{id}/suspend"), &json!({})).await?;
            let logout =
                until("a logout", async || Ok(receivers.heard().logouts.remove(&n))).await?;
            ensure!(logout > asked, "a logout came twice, or before its cause");
            let event = async || Ok(receivers.heard().access_ended.get(&id).copied());
            waits.push([invitation, asked..logout, asked..until("an event", event).await?]);
        }
        Ok(waits)
    }
}

pub async fn until<T>(awaited: &str, look: impl AsyncFn() -> Result<Option<T>>) -> Result<T> {
    let started = Instant::now();
    loop {
        if let Some(found) = look().await? {
            return Ok(found);
        }
        ensure!(started.elapsed() < LONGEST_WAIT, "{awaited} never came");
        sleep(Duration::from_millis(20)).await;
    }
}
